"""Open-Meteo."""

from __future__ import annotations

import re

import pyarrow as pa
import pyarrow.compute as pc

from ..table import Table
from .known import number, zone_at
from .metadata import header_pairs


def is_open_meteo(table: Table, text: str) -> bool:
    pairs = header_pairs(table)
    if "utc_offset_seconds" not in pairs:
        return False
    # The zone it names is only a label: every stamp is at the one offset.
    table.facts.zone = zone_at(number(pairs["utc_offset_seconds"]))
    table.facts.origin = "reanalysis"
    _place_locations(table)
    averaged = any(re.match(r"shortwave_radiation(?!_instant)", name) for name in table.columns)
    is_daily = "time" in table.columns and len(str(table.columns["time"][0])) == len("2024-06-01")
    is_daily |= any(re.search(r"_(sum|mean|max|min|dominant)\b", name) for name in table.columns)
    table.facts.label = "start" if is_daily else "end" if averaged else "instant"
    return True


def _place_locations(table: Table) -> None:
    """Open-Meteo lists several locations above the table, each on its own clock."""
    listed = [row for row in table.above if len(row) > 4 and row[0].isdecimal()]
    if "location_id" not in table.columns or len(listed) < 2:
        return
    ids = pa.array([row[0] for row in listed])
    rows = pc.index_in(table.columns["location_id"].cast(pa.string()), ids)
    for name, place in (("latitude", 1), ("longitude", 2)):
        table.columns[name] = pa.chunked_array([[number(row[place]) for row in listed]]).take(rows)
    zones = [zone_at(number(row[4])) or "" for row in listed]
    if len(set(zones)) > 1:
        table.columns["utc offset"] = pa.chunked_array([zones]).take(rows)
