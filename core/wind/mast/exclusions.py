"""The user's log of periods in which a sensor is not to be believed."""

from __future__ import annotations

import csv
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from ...errors import InputError

_LAYOUT = (
    "Give CSV with the columns sensor, start, stop and reason, and times such as 2024-06-01 12:00."
)
_MOST_LINES = 5000


@dataclass(frozen=True)
class Exclusion:
    """From `start` up to `stop`, on the data's own clock. An empty time is an open end."""

    sensor: str
    start: pd.Timestamp | None
    stop: pd.Timestamp | None
    reason: str

    def concerns(self, column: str) -> bool:
        """A sensor stands for every column with it in its name, and "All" for all."""
        return self.sensor.casefold() == "all" or self.sensor.casefold() in column.casefold()


@lru_cache(maxsize=2)
def parse_exclusions(text: str) -> tuple[Exclusion, ...]:
    lines = [line for line in text.lstrip("\ufeff").splitlines() if line.strip(" ,;\t")]
    if not 0 < len(lines) <= _MOST_LINES:
        raise InputError(f"The exclusion log needs 1 to {_MOST_LINES:,} lines. {_LAYOUT}")
    try:
        rows = [
            [c.strip() for c in row]
            for row in csv.reader(lines, delimiter=max(",;\t", key=lines[0].count))
        ]
    except csv.Error:
        raise InputError(f"The exclusion log is not CSV. {_LAYOUT}") from None
    has_header = not any(cell[:1].isdigit() for cell in rows[0][1:3])
    return tuple(_exclusion(row) for row in rows[has_header:])


def _exclusion(row: list[str]) -> Exclusion:
    try:
        start, stop = (
            pd.to_datetime(cell, format="ISO8601") if cell else None for cell in row[1:3]
        )
        if row[0] and not (start and stop and stop < start):
            return Exclusion(row[0], start, stop, " ".join(row[3:]))
    except (ValueError, TypeError):
        pass
    raise InputError(f"The exclusion log's line {', '.join(row)[:80]!r} is no period. {_LAYOUT}")


def excluded_rows(text: str, column: str, index: pd.DatetimeIndex, zone: str | None) -> np.ndarray:
    def row(moment: pd.Timestamp | None, otherwise: int) -> int:
        if moment is None:
            return otherwise
        if moment.tz is None:
            moment = moment.tz_localize(zone or "UTC", ambiguous=True, nonexistent="shift_forward")
        return int(index.searchsorted(moment.as_unit("us")))

    excluded = np.zeros(len(index), dtype=bool)
    for each in parse_exclusions(text):
        if each.concerns(column):
            excluded[row(each.start, 0) : row(each.stop, len(index))] = True
    return excluded
