"""What the exports of known providers mean, beyond what any table shows by itself."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

import pyarrow as pa

from ..unit_names import canonical_unit
from ..zones import offset_name
from .metadata import header_pairs, site_at, text_lines
from .numbers import plain_numbers
from .table import Table

_KNMI = {
    "DD": ("wind_direction", "°"),
    "DDVEC": ("wind_direction", "°"),
    **dict.fromkeys(("FH", "FF", "FG"), ("wind_speed", "0.1 m/s")),
    **dict.fromkeys(("FX", "FXX", "FHX", "FHN", "FHVEC"), (None, "0.1 m/s")),
    **dict.fromkeys(("T", "TG"), ("temperature", "0.1 °C")),
    **dict.fromkeys(("T10N", "TD", "TN", "TX"), (None, "0.1 °C")),
    **dict.fromkeys(("P", "PG"), ("pressure", "0.1 hPa")),
    **dict.fromkeys(("N", "NG"), ("cloud", "okta")),
    **dict.fromkeys(("U", "UG"), ("humidity", "%")),
    "Q": ("ghi", "J/cm²"),
    "RH": ("rain", "0.1 mm"),
}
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
_PVGIS = {
    "G(h)": ("ghi", "W/m²"),
    "T2m": ("temperature", "°C"),
    "RH": ("humidity", "%"),
    "WS10m": ("wind_speed", "m/s"),
    "WD10m": ("wind_direction", "°"),
    "SP": ("pressure", "Pa"),
    "P": ("power", "W"),
    **dict.fromkeys(("G(i)", "Gb(i)", "Gd(i)", "Gr(i)", "Gb(n)", "Gd(h)", "IR(h)"), (None, "W/m²")),
}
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


def apply_provider(table: Table) -> None:
    """Recognise the provider, if any, and add what is known of its files."""
    text = "\n".join(text_lines(table))
    for title, recognise in _PROVIDERS.items():
        if recognise(table, text):
            table.format = title
            return


def describe(table: Table, known: Mapping[str, tuple[str | None, str]], only: bool = False) -> None:
    """Set quantities and units. With `only`, no other column holds a quantity."""
    for name in table.columns:
        if name in known:
            table.facts.quantities[name], table.facts.units[name] = known[name]
        elif only:
            table.facts.quantities[name] = None


def _tmy3(table: Table, text: str) -> bool:
    first = table.above[0] if table.above else []
    if "ETR (W/m^2)" not in table.columns or len(first) < 7:
        return False
    hours, north, east, height = map(_number, first[3:7])
    facts = table.facts
    facts.zone, facts.site = _offset(hours * 3600), site_at(north, east, height)
    facts.label, facts.origin, facts.typical_year = "end", "modelled", True
    facts.missing = dict.fromkeys(table.columns, (-9900.0,))
    return True


def _nsrdb(table: Table, text: str) -> bool:
    pairs = header_pairs(table)
    if "location id" not in pairs or "time zone" not in pairs:
        return False
    facts = table.facts
    facts.zone = _offset(_number(pairs["time zone"]) * 3600)
    facts.label, facts.origin = "instant", "modelled"
    for name in table.columns:
        if unit := canonical_unit(pairs.get(f"{name.lower()} units", "")):
            facts.units[name] = unit
    return True


def _wind_toolkit(table: Table, text: str) -> bool:
    if not text.startswith("SiteID"):
        return False
    hours = re.search(r"Data Timezone (\S+)", text)
    table.facts.zone = _offset(_number(hours[1]) * 3600) if hours else "UTC"
    table.facts.label, table.facts.origin = "instant", "simulated"
    return True


def _pvgis(table: Table, text: str) -> bool:
    if "PVGIS" not in text and not (
        {"G(h)", "G(i)"} & set(table.columns) and "T2m" in table.columns
    ):
        return False
    describe(table, _PVGIS)
    facts = table.facts
    facts.zone, facts.label, facts.origin = "UTC", "instant", "modelled"
    facts.typical_year = "month year" in text
    if offset := re.search(r"Irradiance Time Offset \(h\): *(-?\d+\.?\d*)", text):
        table.notes.log.append(
            f"The file says that its irradiance is for {float(offset[1]) * 60:.0f} min after "
            "each stamp. The stamps were not moved."
        )
    return True


def _nasa_power(table: Table, text: str) -> bool:
    if "NASA/POWER" not in text:
        return False
    facts = table.facts
    facts.label, facts.origin, facts.zone = "start", "reanalysis", None
    if re.search(r"\bin UTC\b", text):
        facts.zone = "UTC"
    elif re.search(r"\bin LST\b", text) and facts.site:
        facts.zone = _offset(round(facts.site.longitude / 15) * 3600)
        table.notes.log.append(f"Local solar time was taken as {facts.zone}, from the longitude.")
    if facts.site and (height := re.search(r"Elevation.*= *(-?\d+\.?\d*) meters", text)):
        facts.site = site_at(facts.site.latitude, facts.site.longitude, float(height[1]))
    facts.missing = dict.fromkeys(table.columns, (-999.0,))
    return True


def _open_meteo(table: Table, text: str) -> bool:
    pairs = header_pairs(table)
    if "utc_offset_seconds" not in pairs:
        return False
    # The zone it names is only a label: every stamp is at the one offset.
    table.facts.zone = _offset(_number(pairs["utc_offset_seconds"]))
    table.facts.origin = "reanalysis"
    averaged = any(re.match(r"shortwave_radiation(?!_instant)", name) for name in table.columns)
    table.facts.label = "end" if averaged else "instant"
    return True


def _knmi(table: Table, text: str) -> bool:
    if not {"STN", "YYYYMMDD"} <= set(table.columns):
        return False
    describe(table, _KNMI, only=True)
    facts = table.facts
    facts.zone, facts.label = "UTC", "end" if {"HH", "H"} & set(table.columns) else "start"
    stations = re.findall(r"^\d{3}:? +(-?\d+\.\d+) +(\d+\.\d+) +(-?\d+\.\d+)", text, re.M)
    if len(stations) == 1:
        east, north, height = map(float, stations[0])
        facts.site = site_at(north, east, height)
    if "RH" in table.columns:
        table.notes.log.append("In 'RH', -1 stands for under 0.05 mm of rain and was read as 0.")
        if (rain := plain_numbers(table.columns["RH"])) is not None:
            table.columns["RH"] = pa.chunked_array(
                [pa.array(rain + (rain == -1), from_pandas=True)]
            )
    return True


def _dwd(table: Table, text: str) -> bool:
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
    return True


def _ndbc(table: Table, text: str) -> bool:
    if not {"MM", "DD", "hh", "WSPD"} <= set(table.columns):
        return False
    describe(table, _NDBC, only=True)
    table.facts.zone, table.facts.label = "UTC", "instant"
    table.facts.missing = dict(_NDBC_CODES)
    return True


def _campbell(table: Table, text: str) -> bool:
    if not text.startswith("TOA5"):
        return False
    table.facts.label = "end"
    return True


def _greenbyte(table: Table, text: str) -> bool:
    if "Greenbyte" not in text:
        return False
    table.facts.label = "start"
    return True


def _number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return float("nan")


def _offset(seconds: float) -> str | None:
    return offset_name(seconds) if abs(seconds) <= 14 * 3600 else None


_PROVIDERS: dict[str, Callable[[Table, str], bool]] = {
    "NREL TMY3": _tmy3,
    "NREL NSRDB": _nsrdb,
    "NREL WIND Toolkit": _wind_toolkit,
    "PVGIS": _pvgis,
    "NASA POWER": _nasa_power,
    "Open-Meteo": _open_meteo,
    "KNMI": _knmi,
    "DWD": _dwd,
    "NOAA NDBC": _ndbc,
    "Campbell TOA5": _campbell,
    "Greenbyte": _greenbyte,
}
