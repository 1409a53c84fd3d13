"""NREL's typical years, solar database and wind toolkit."""

from __future__ import annotations

import re

from ...unit_names import canonical_unit
from ..table import Table, site_at
from .known import number, zone_at
from .metadata import header_pairs

_SAM_UNITS = dict.fromkeys(("ghi", "dni", "dhi"), "W/m²") | {"wind speed": "m/s", "wspd": "m/s"}


def is_tmy3(table: Table, text: str) -> bool:
    first = table.above[0] if table.above else []
    if "ETR (W/m^2)" not in table.columns or len(first) < 7:
        return False
    hours, north, east, height = map(number, first[3:7])
    facts = table.facts
    facts.zone, facts.site = zone_at(hours * 3600), site_at(north, east, height)
    facts.label, facts.origin, facts.typical_year = "end", "modelled", True
    facts.missing = dict.fromkeys(table.columns, (-9900.0,))
    return True


def is_nsrdb(table: Table, text: str) -> bool:
    pairs = header_pairs(table)
    if not {"location id", "source"} & set(pairs) or "time zone" not in pairs:
        return False
    facts = table.facts
    facts.zone = zone_at(number(pairs["time zone"]) * 3600)
    # In SAM's layout, which the NSRDB shares, rows without a minute stand for the hour they begin.
    has_minutes = any(name.lower() == "minute" for name in table.columns)
    facts.label, facts.origin = "instant" if has_minutes else "start", "modelled"
    if "location id" not in pairs:
        table.format = "SAM weather file"
    for name in table.columns:
        written = pairs.get(f"{name.lower()} units") or _SAM_UNITS.get(name.lower(), "")
        if unit := canonical_unit(written):
            facts.units[name] = unit
    return True


def is_wind_toolkit(table: Table, text: str) -> bool:
    if not text.startswith("SiteID"):
        return False
    beside = re.search(r"Data Timezone (\S+)", text)
    hours = header_pairs(table).get("data timezone") or (beside[1] if beside else None)
    table.facts.zone = zone_at(number(hours) * 3600) if hours else "UTC"
    table.facts.label, table.facts.origin = "instant", "simulated"
    return True
