"""Wind given only as eastward and northward components, as weather models write it."""

from __future__ import annotations

import re

import numpy as np

from ..table import Notes, Part, quoted

_EASTWARD = re.compile(r"u_?(\d+) ?m?|u_?(?:wind|component_of_wind)(?:_?(\d+)m?)?", re.IGNORECASE)


def add_wind(part: Part, notes: Notes) -> None:
    """A speed and a direction for each pair such as u100 and v100, if the file has no speed."""
    frame, facts = part.frame, part.facts
    if "wind_speed" in facts.quantities.values():
        return
    for east in sorted(facts.quantities, key=len, reverse=True):  # u100 before u10
        north = {"u": "v", "U": "V"}.get(east[0], "") + east[1:]
        if not (found := _EASTWARD.fullmatch(east)) or north not in facts.quantities:
            continue
        height = found[1] or found[2]
        speed, direction = (
            f"wind_{name}_{height}m" if height else f"wind_{name}"
            for name in ("speed", "direction")
        )
        # U1 and V1 are as likely voltages; no wind is reported that near the ground.
        if int(height or 10) < 10 or speed in frame or direction in frame:
            continue
        frame[speed] = np.hypot(frame[east], frame[north])
        frame[direction] = np.degrees(np.arctan2(-frame[east], -frame[north])) % 360
        facts.quantities |= {speed: "wind_speed", direction: "wind_direction"}
        facts.units |= {direction: "°"} | (
            {speed: facts.units[east]} if east in facts.units else {}
        )
        notes.log.append(
            f"{quoted(speed)} and {quoted(direction)} were computed from {quoted(east)} and "
            f"{quoted(north)}."
        )
