"""Providers whose files need no work, only knowledge: what their codes and stamps mean."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, field

from ...dataset import Origin
from ...grid import Label
from ..table import Table


@dataclass(frozen=True)
class Convention:
    """A file follows it if each of `columns` matches a name and `marker` is above the table.

    `meanings` gives the quantity and unit of the columns that match a pattern. A zone is stated
    only where the provider offers no other.
    """

    columns: tuple[str, ...] = ()
    marker: str = ""
    zone: str | None = None
    label: Label | None = None
    origin: Origin = "measured"
    meanings: dict[str, tuple[str | None, str]] = field(default_factory=dict)
    accumulated: str = ""
    unit_varies: str = ""
    doubt: Callable[[Table], str | None] | None = None


def _early_meteoswiss(table: Table) -> str | None:
    year = re.search(r"\d{4}", str(table.columns["reference_timestamp"][0]))
    if year and year[0] < "2018" and any(name.endswith("h0") for name in table.columns):
        return (
            "MeteoSwiss formed hourly values before 2018 on the timetable of synoptic reports, so "
            "their hour ends some minutes before the stamp. All were read as ending at it."
        )
    return None


_CONVENTIONS = {
    "ERA5": Convention(
        ("valid_time", "latitude", "t2m|ssrd|[uv]100?"),
        accumulated="ssrdc?|fdir|tp",
        zone="UTC",
        label="end",
        origin="reanalysis",
        meanings={
            "t2m": ("temperature", "K"),
            "sp|msl": ("pressure", "Pa"),
            "ssrd": ("ghi", "J/m²"),
            "ssrdc": ("clear_sky", "J/m²"),
            "fdir": (None, "J/m²"),
            "d2m": ("dew_point", "K"),
            "i?10fg|fg10": (None, "m/s"),
            "tp": ("rain", "m"),
            "tcc": ("cloud", "fraction"),
            "[uv]100?": (None, "m/s"),
        },
    ),
    "CAMS": Convention(
        ("Observation period", "TOA"),
        label="start",
        origin="modelled",
        meanings={
            "GHI": ("ghi", "Wh/m²"),
            "Clear sky GHI": ("clear_sky", "Wh/m²"),
            "TOA|(Clear sky )?(BHI|DHI|BNI)|.* no corr": (None, "Wh/m²"),
        },
    ),
    "Solargis": Convention(marker="(?i)solargis", origin="modelled"),
    "Vortex": Convention(
        marker="vortexfdc", origin="simulated", meanings={r"D\(deg\)": ("wind_direction", "°")}
    ),
    "BSRN": Convention(marker=r"(?s)DATA DESCRIPTION.*(BSRN|Baseline Surface)", zone="UTC"),
    "FLUXNET": Convention(
        ("TIMESTAMP_START", "TIMESTAMP_END", r"(TA|SW_IN|WS)(_.*)?"),
        meanings={
            r".*_QC|SW_IN_POT": (None, ""),
            r"TA(_.*)?": ("temperature", "°C"),
            r"SW_IN(_.*)?": ("ghi", "W/m²"),
            r"WS(_.*)?": ("wind_speed", "m/s"),
            r"PA(_.*)?": ("pressure", "kPa"),
            r"P(_F|_ERA)?": ("rain", "mm"),
        },
    ),
    "Iowa Environmental Mesonet": Convention(
        ("station", "valid", "sknt|sped|tmpf"),
        meanings={
            "tmpf": ("temperature", "°F"),
            "relh": ("humidity", "%"),
            "sknt|gust": ("wind_speed", "knots"),
            "sped|gust_mph": ("wind_speed", "mph"),
        },
    ),
    "Meteostat": Convention(
        ("wspd", "wpgt|tsun|coco|cldc|wspd_source|rhum|tavg"),
        meanings={
            "wspd": ("wind_speed", "km/h"),
            "wpgt": (None, "km/h"),
            "cldc": ("cloud", "okta"),
            "tavg": ("temperature", "°C"),
        },
    ),
    "Météo-France": Convention(
        ("NUM_POSTE", "AAAAMMJJHH"),
        label="end",
        meanings={
            "FF": ("wind_speed", "m/s"),
            "DD": ("wind_direction", "°"),
            "T": ("temperature", "°C"),
            "U": ("humidity", "%"),
            "PMER|PSTAT": ("pressure", "hPa"),
            "GLO": ("ghi", "J/cm²"),
            "RR1": ("rain", "mm"),
            "N": ("cloud", "okta"),
            ".*": (None, ""),
        },
    ),
    "MeteoSwiss": Convention(
        ("station_abbr", "reference_timestamp", r"[a-z]{3}\w{3}[hsz]0"),
        zone="UTC",
        label="end",
        doubt=_early_meteoswiss,
        meanings={
            "tre200[hs]0": ("temperature", "°C"),
            "ure200[hs]0": ("humidity", "%"),
            "prestas0|prestah0": ("pressure", "hPa"),
            "gre000[hz]0": ("ghi", "W/m²"),
            "fkl010[dhz]0|fve010[dhz]0": ("wind_speed", "m/s"),
            "fu3010[dhz]0": ("wind_speed", "km/h"),
            "dkl010[hz]0": ("wind_direction", "°"),
            "rre150[hz]0": ("rain", "mm"),
        },
    ),
    "AEMO": Convention(
        ("INTERVAL_DATETIME|SETTLEMENTDATE", "I|REGIONID|DUID"),
        marker="AEMO",
        zone="UTC+10:00",
        label="end",
        meanings={"POWER|SCADAVALUE|TOTALDEMAND": ("power", "MW")},
    ),
    "PVsyst": Convention(
        marker="(?i)^PVSYST",
        label="start",
        origin="simulated",
        meanings={
            "GlobHor": ("ghi", ""),
            "GlobInc": ("poa", ""),
            "DiffHor": ("dhi", ""),
            "E_Grid|EOutInv|EArray": ("power", ""),
            "WindVel": ("wind_speed", ""),
            "T.?Amb": ("temperature", ""),
            ".*": (None, ""),
        },
    ),
    "Visual Crossing": Convention(("windspeed", "windgust", "winddir"), unit_varies="windspeed"),
    "Campbell TOA5": Convention(marker="^TOA5", label="end"),
    "Greenbyte": Convention(marker="Greenbyte", label="start"),
}


def apply_convention(table: Table, text: str) -> None:
    """Add what is known of the table's provider, if any. `text` is what surrounds the table."""
    for title, convention in _CONVENTIONS.items():
        named = (any(re.fullmatch(p, name) for name in table.columns) for p in convention.columns)
        if re.search(convention.marker, text) and all(named):
            _apply(convention, table)
            table.format = title
            return


def _apply(convention: Convention, table: Table) -> None:
    facts = table.facts
    facts.zone, facts.label = facts.zone or convention.zone, facts.label or convention.label
    facts.origin = convention.origin
    for name in table.columns:
        known = (m for pattern, m in convention.meanings.items() if re.fullmatch(pattern, name))
        if meaning := next(known, None):
            facts.quantities[name] = meaning[0]
            # A unit that the file states, as in NetCDF, is more specific than the habit.
            facts.units[name] = facts.units.get(name) or meaning[1]
    facts.accumulated = tuple(n for n in table.columns if re.fullmatch(convention.accumulated, n))
    if convention.unit_varies:
        facts.doubts[convention.unit_varies] = "its provider offers km/h, mph and m/s"
    if convention.doubt and (doubt := convention.doubt(table)):
        table.notes.doubt(doubt)
