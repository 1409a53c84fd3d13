"""The European Commission's PVGIS."""

from __future__ import annotations

import re

from ...zones import offset_name
from ..table import Table
from .known import describe

_PVGIS = {
    "G(h)": ("ghi", "W/m²"),
    "T2m": ("temperature", "°C"),
    "RH": ("humidity", "%"),
    "WS10m": ("wind_speed", "m/s"),
    "WD10m": ("wind_direction", "°"),
    "SP": ("pressure", "Pa"),
    "P": ("power", "W"),
    "G(i)": ("poa", "W/m²"),
    "Gb(n)": ("dni", "W/m²"),
    "Gd(h)": ("dhi", "W/m²"),
    **dict.fromkeys(("Gb(i)", "Gd(i)", "Gr(i)", "IR(h)"), (None, "W/m²")),
}


def is_pvgis(table: Table, text: str) -> bool:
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
