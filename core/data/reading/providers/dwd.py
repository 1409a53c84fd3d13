"""Germany's weather service."""

from __future__ import annotations

from ..table import Table, distinct
from .known import describe

_DWD = {
    **dict.fromkeys(("F", "FF", "FF_10", "FM"), ("wind_speed", "m/s")),
    **dict.fromkeys(("D", "DD", "DD_10"), ("wind_direction", "°")),
    **dict.fromkeys(("TT_TU", "TT_10", "TT", "TMK"), ("temperature", "°C")),
    **dict.fromkeys(("RF_TU", "RF_10", "UPM"), ("humidity", "%")),
    **dict.fromkeys(("P", "P0", "PP_10", "PM"), ("pressure", "hPa")),
    **dict.fromkeys(("FG_LBERG", "FG_STRAHL", "GS_10"), ("ghi", "J/cm²")),
    **dict.fromkeys(("R1", "RWS_10", "RSK"), ("rain", "mm")),
    **dict.fromkeys(("V_N", "NM"), ("cloud", "okta")),
    "ZENIT": ("zenith", "°"),
}


def is_dwd(table: Table, text: str) -> bool:
    if not {"STATIONS_ID", "MESS_DATUM"} <= set(table.columns):
        return False
    table.columns.pop("eor", None)
    describe(table, _DWD, only=True)
    table.facts.missing = dict.fromkeys(table.columns, (-999.0,)) | {"V_N": (-999.0, -1.0)}
    first = str(table.columns["MESS_DATUM"][0]).strip().removesuffix(".0")
    table.facts.zone, table.facts.label = "UTC", "start" if len(first) == 8 else "end"
    if len(first) == 12 and first < "2000":
        table.notes.doubt(
            "The DWD stamped 10-minute data before 2000 in UTC+1 and later data in UTC. "
            "All were read as UTC."
        )
    elif len(first) == 10 and first < "2003" and not {"FG_LBERG", "FG_STRAHL"} & set(table.columns):
        table.notes.doubt(
            "The DWD's notes put early hourly data of some stations in UTC+1 (MEZ), until between "
            "1991 and 2002. All were read as UTC, so those years may be an hour late. See "
            "Metadaten_Parameter in the station's zip."
        )
    return True


def is_dwd_portal(table: Table, text: str) -> bool:
    """Long tables, whose product codes end in the archive's column names."""
    if not {"Produkt_Code", "SDO_ID", "Zeitstempel"} <= set(table.columns):
        return False
    codes = distinct(table.columns["Produkt_Code"])[0].to_pylist()
    for code in codes:
        if known := _DWD.get(code.split("_", 3)[-1]):
            table.facts.quantities[code], table.facts.units[code] = known
    table.facts.zone = "UTC"
    return True
