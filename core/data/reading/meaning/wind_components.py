"""Wind given only as eastward and northward components, as weather models write it."""

from __future__ import annotations

import re

import numpy as np

from ...meaning import Meaning
from ...names.words import words
from ..table import Notes, Part, quoted

_EASTWARD = re.compile(r"\b(?:u|uas|ugrd|uwnd|uwind|eastward|zonal)\b")
_NORTHWARD = {"eastward": "northward", "zonal": "meridional"}
_WIND = re.compile(r"\b(wind|nwp|uas|ugrd|uwnd|uwind)\b")


def add_wind(part: Part, notes: Notes) -> None:
    """A speed and a direction for each pair such as u100 and v100, if the file has no speed."""
    meanings, frame = part.meanings, part.frame
    if any(m.quantity == "wind_speed" and m.is_level and m.is_named for m in meanings.values()):
        return
    by_words = {words(name): name for name in meanings}
    for plain, east in sorted(by_words.items(), key=lambda pair: -len(pair[0])):  # u100 before u10
        other = _EASTWARD.sub(lambda found: _NORTHWARD.get(found[0], f"v{found[0][1:]}"), plain)
        if other == plain or not (north := by_words.get(other)):
            continue
        height = int(found[0]) if (found := re.search(r"\d+", plain)) else None
        unit = meanings[east].unit
        # U1 and V1 are as likely voltages; no wind is reported that near the ground.
        if unit == "V" or (height or 10) < 10 or not (height or unit or _WIND.search(plain)):
            continue
        speed, direction = (
            f"wind_{name}_{height}m" if height else f"wind_{name}"
            for name in ("speed", "direction")
        )
        if speed in frame or direction in frame:
            continue
        frame[speed] = np.hypot(frame[east], frame[north])
        frame[direction] = np.degrees(np.arctan2(-frame[east], -frame[north])) % 360
        for name, quantity, own in (
            (speed, "wind_speed", unit),
            (direction, "wind_direction", "°"),
        ):
            meanings[name] = Meaning(
                quantity,
                own,
                height_m=height and float(height),
                role=meanings[east].role,
                quantity_basis="inferred",
                unit_basis="stated" if own else "assumed",
                is_named=True,
                is_certain=True,
            )
        for name in (east, north):
            part.revise(name, quantity=None, is_other=True)
        notes.log.append(
            f"{quoted(speed)} and {quoted(direction)} were computed from {quoted(east)} and "
            f"{quoted(north)}."
        )
