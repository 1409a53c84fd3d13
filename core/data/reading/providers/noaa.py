"""NOAA's buoys and airports."""

from __future__ import annotations

import pyarrow as pa
import pyarrow.compute as pc

from ..table import Table
from .known import describe

_NDBC = {
    **dict.fromkeys(("WSPD", "GST"), ("wind_speed", "m/s")),
    **dict.fromkeys(("WDIR", "WD"), ("wind_direction", "°")),
    **dict.fromkeys(("PRES", "BAR"), ("pressure", "hPa")),
    "ATMP": ("temperature", "°C"),
}
_NDBC_CODES = {
    **dict.fromkeys(("WVHT", "DPD", "APD", "VIS", "TIDE"), (99.0,)),
    **dict.fromkeys(("MWD", "WTMP", "DEWP"), (999.0,)),
}
# Column: the group it is packed in, its place there, its missing-value code, quantity and unit.
_ISD = {
    "wind_direction": ("WND", 0, 999.0, "wind_direction", "°"),
    "wind_speed": ("WND", 3, 9999.0, "wind_speed", "0.1 m/s"),
    "temperature": ("TMP", 0, 9999.0, "temperature", "0.1 °C"),
    "sea_level_pressure": ("SLP", 0, 99_999.0, "pressure", "0.1 hPa"),
}
_LCD = {
    "HourlyWindSpeed": ("wind_speed", "mph", "m/s"),
    "HourlyWindGustSpeed": ("wind_speed", "mph", "m/s"),
    "HourlyWindDirection": ("wind_direction", "°", "°"),
    "HourlyDryBulbTemperature": ("temperature", "°F", "°C"),
    "HourlyDewPointTemperature": ("dew_point", "°F", "°C"),
    "HourlyRelativeHumidity": ("humidity", "%", "%"),
    "HourlyStationPressure": ("pressure", "inHg", "hPa"),
}
_ISD_FIELD = r"^(?:[^,]*,){{{}}}(?P<value>[-+]?\d+)"


def is_ndbc(table: Table, text: str) -> bool:
    if not {"MM", "DD", "hh", "WSPD"} <= set(table.columns):
        return False
    describe(table, _NDBC, only=True)
    table.facts.zone, table.facts.label = "UTC", "instant"
    table.facts.missing, table.facts.at_sea = dict(_NDBC_CODES), True
    return True


def is_isd(table: Table, text: str) -> bool:
    """A cell packs values and quality codes, as in 160,1,N,0046,1 for the wind."""
    if not {"STATION", "DATE", "WND"} <= set(table.columns):
        return False
    packed = dict(table.columns)
    for name, (source, place, code, quantity, unit) in _ISD.items():
        if source in packed:
            fields = pc.extract_regex(packed[source].cast(pa.string()), _ISD_FIELD.format(place))
            table.columns.pop(source, None)
            table.columns[name] = _checked(
                table, name, packed[source], pc.struct_field(fields, "value")
            )
            table.facts.quantities[name], table.facts.units[name] = quantity, unit
            table.facts.missing[name] = (code,)
    for name in packed.keys() - {"STATION", "DATE", "LATITUDE", "LONGITUDE", "NAME"}:
        table.columns.pop(name, None)
    table.facts.zone, table.facts.label = "UTC", "instant"
    table.notes.log.append(
        "Wind, temperature and pressure were unpacked, and other groups left out."
    )
    return True


def _checked(
    table: Table, name: str, cells: pa.ChunkedArray, values: pa.ChunkedArray
) -> pa.ChunkedArray:
    """A calm is a speed of 0 even where the speed is left out. Codes 3 and 7 mean erroneous."""
    cells, place = cells.cast(pa.string()), _ISD[name][1]
    if name == "wind_speed":
        values = pc.if_else(pc.match_substring(cells, ",C,9999"), "0000", values)
    wrong = pc.match_substring_regex(cells, rf"^(?:[^,]*,){{{place + 1}}}[37]").fill_null(False)
    if count := pc.sum(wrong).as_py():
        table.notes.count_missing(name, "marked erroneous", count)
    return pc.if_else(wrong, pa.scalar(None, pa.string()), values)


def is_lcd(table: Table, text: str) -> bool:
    """Files with 11-digit station numbers are in US units; the newer, with GHCN names, metric."""
    if not {"STATION", "DATE", "REPORT_TYPE"} <= set(table.columns):
        return False
    if not set(_LCD) & set(table.columns):
        return False
    is_metric = str(table.columns["STATION"][0])[:1].isalpha()
    describe(table, {n: (q, units[is_metric]) for n, (q, *units) in _LCD.items()}, only=True)
    table.facts.label = "instant"
    return True
