"""NASA POWER, and Renewables.ninja, which simulates from the same reanalysis."""

from __future__ import annotations

import re

from ...unit_names import canonical_unit
from ..table import Table, site_at
from .known import zone_at


def is_nasa_power(table: Table, text: str) -> bool:
    if "NASA/POWER" not in text:
        return False
    facts = table.facts
    facts.label, facts.origin, facts.zone = "start", "reanalysis", None
    if re.search(r"\bin UTC\b", text):
        facts.zone = "UTC"
    elif re.search(r"\bin LST\b", text) and facts.site:
        facts.zone = zone_at(round(facts.site.longitude / 15) * 3600)
        table.notes.log.append(f"Local solar time was taken as {facts.zone}, from the longitude.")
    if facts.site and (height := re.search(r"Elevation.*= *(-?\d+\.?\d*) meters", text)):
        facts.site = site_at(facts.site.latitude, facts.site.longitude, float(height[1]))
    facts.missing = dict.fromkeys(table.columns, (-999.0,))
    return True


def is_ninja(table: Table, text: str) -> bool:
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
