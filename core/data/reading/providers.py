"""What the exports of known providers mean, beyond what any table shows by itself."""

from __future__ import annotations

import re
from collections.abc import Callable, Mapping

import pyarrow as pa
import pyarrow.compute as pc

from ..unit_names import canonical_unit
from ..zones import offset_name
from .conventions import apply_convention
from .metadata import header_pairs, site_at, text_lines
from .numbers import plain_numbers
from .table import Table, distinct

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
# Column: the group it is packed in, its place there, its missing-value code, quantity and unit.
_ISD = {
    "wind_direction": ("WND", 0, 999.0, "wind_direction", "°"),
    "wind_speed": ("WND", 3, 9999.0, "wind_speed", "0.1 m/s"),
    "temperature": ("TMP", 0, 9999.0, "temperature", "0.1 °C"),
    "sea_level_pressure": ("SLP", 0, 99_999.0, "pressure", "0.1 hPa"),
}
_ISD_FIELD = r"^(?:[^,]*,){{{}}}(?P<value>[-+]?\d+)"


def apply_provider(table: Table) -> None:
    """Recognise the provider, if any, and add what is known of its files."""
    text = "\n".join(text_lines(table))
    for title, recognise in _PROVIDERS.items():
        if recognise(table, text):
            table.format = title
            return
    apply_convention(table, text)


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
    beside = re.search(r"Data Timezone (\S+)", text)
    hours = header_pairs(table).get("data timezone") or (beside[1] if beside else None)
    table.facts.zone = _offset(_number(hours) * 3600) if hours else "UTC"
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
    follow_pvgis_offset(table, text)
    return True


def follow_pvgis_offset(table: Table, text: str) -> None:
    """PVGIS stamps in UTC, whatever an EPW header says, and gives irradiance for a nearby moment.

    The zone and label are chosen to put the sun within a quarter of an hour of that moment.
    """
    if not (found := re.search(r"Irradiance Time Offset \(h\): *(-?[01](\.\d*)?)(?!\d)", text)):
        return
    offset = float(found[1])
    halves = round(2 * offset)
    hours = int(halves / 2)
    table.facts.zone = offset_name(-3600 * hours)
    table.facts.label = "instant" if halves % 2 == 0 else "start" if halves > 0 else "end"
    if minutes := round(60 * offset - 30 * halves):
        table.notes.log.append(
            f"By the file's Irradiance Time Offset, its irradiance is for {abs(minutes)} min "
            f"{'after' if minutes > 0 else 'before'} the moment at which the sun is placed."
        )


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
    _place_locations(table)
    averaged = any(re.match(r"shortwave_radiation(?!_instant)", name) for name in table.columns)
    table.facts.label = "end" if averaged else "instant"
    return True


def _place_locations(table: Table) -> None:
    """Open-Meteo lists several locations above the table, each on its own clock."""
    listed = [row for row in table.above if len(row) > 4 and row[0].isdecimal()]
    if "location_id" not in table.columns or len(listed) < 2:
        return
    ids = pa.array([row[0] for row in listed])
    rows = pc.index_in(table.columns["location_id"].cast(pa.string()), ids)
    for name, place in (("latitude", 1), ("longitude", 2)):
        table.columns[name] = pa.chunked_array([[_number(row[place]) for row in listed]]).take(rows)
    zones = [_offset(_number(row[4])) or "" for row in listed]
    if len(set(zones)) > 1:
        table.columns["utc offset"] = pa.chunked_array([zones]).take(rows)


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


def _dwd_portal(table: Table, text: str) -> bool:
    """Long tables, whose product codes end in the archive's column names."""
    if not {"Produkt_Code", "SDO_ID", "Zeitstempel"} <= set(table.columns):
        return False
    codes = distinct(table.columns["Produkt_Code"])[0].to_pylist()
    for code in codes:
        if known := _DWD.get(code.split("_", 3)[-1]):
            table.facts.quantities[code], table.facts.units[code] = known
    table.facts.zone = "UTC"
    return True


def _ndbc(table: Table, text: str) -> bool:
    if not {"MM", "DD", "hh", "WSPD"} <= set(table.columns):
        return False
    describe(table, _NDBC, only=True)
    table.facts.zone, table.facts.label = "UTC", "instant"
    table.facts.missing = dict(_NDBC_CODES)
    return True


def _isd(table: Table, text: str) -> bool:
    """A cell packs values and quality codes, as in 160,1,N,0046,1 for the wind."""
    if not {"STATION", "DATE", "WND"} <= set(table.columns):
        return False
    packed = dict(table.columns)
    for name, (source, place, code, quantity, unit) in _ISD.items():
        if source in packed:
            fields = pc.extract_regex(packed[source].cast(pa.string()), _ISD_FIELD.format(place))
            table.columns.pop(source, None)
            table.columns[name] = pc.struct_field(fields, "value")
            table.facts.quantities[name], table.facts.units[name] = quantity, unit
            table.facts.missing[name] = (code,)
    for name in packed.keys() - {"STATION", "DATE", "LATITUDE", "LONGITUDE", "NAME"}:
        table.columns.pop(name, None)
    table.facts.zone, table.facts.label = "UTC", "instant"
    table.notes.log.append(
        "Wind, temperature and pressure were unpacked; quality codes and other groups left out."
    )
    return True


def _ninja(table: Table, text: str) -> bool:
    if not text.startswith("Renewables.ninja"):
        return False
    facts = table.facts
    table.columns.pop("local_time", None)
    facts.zone, facts.label, facts.origin = "UTC", "start", "simulated"
    if place := re.search(r" - (-?\d+\.\d+),? +(-?\d+\.\d+) - ", text):
        facts.site = site_at(float(place[1]), float(place[2]))
    for name, written in re.findall(r"(\w+) in ([^\s,]+)", text):
        if name in table.columns and (unit := canonical_unit(written)):
            facts.units[name] = unit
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
    "DWD Climate Data Center": _dwd_portal,
    "NOAA NDBC": _ndbc,
    "NOAA ISD": _isd,
    "Renewables.ninja": _ninja,
}
