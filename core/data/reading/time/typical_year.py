"""Typical years, whose months are taken from different years."""

from __future__ import annotations

import calendar

import numpy as np
import pandas as pd

from ..table import Notes
from .dates import calendar_dates

_MOST_ROWS = 366 * 1440


def onto_one_year(wall: np.ndarray, is_declared: bool, notes: Notes) -> np.ndarray | None:
    """The stamps moved onto one year; None if they are an ordinary record."""
    if len(wall) > _MOST_ROWS or np.ptp(wall[:: len(wall) // 500 + 1]) < np.timedelta64(367, "D"):
        return None
    # A midnight that ends the last interval of a month belongs to that month.
    ends = wall[0] != wall[0].astype("M8[D]") and wall[-1] == wall[-1].astype("M8[D]")
    tick = np.timedelta64(int(ends), "us")
    months = (wall - tick).astype("M8[M]").astype("int64")
    sequence = months[np.diff(months, prepend=months[0] - 1) != 0]
    jumps = np.diff(sequence)
    in_order = (np.diff(sequence % 12) == 1).all()
    patched = len(sequence) == 12 and (jumps != 1).sum() > 1
    if not in_order or (jumps == 1).all() or not (is_declared or patched):
        return None
    index = pd.DatetimeIndex(wall - tick)
    has_leap_day = bool(((index.month == 2) & (index.day == 29)).any())
    year = next(y for y in range(index[0].year, 0, -1) if calendar.isleap(y) == has_leap_day)
    days = calendar_dates(np.full(len(wall), year), index.month.to_numpy(), index.day.to_numpy())
    notes.log.append(
        f"This is a typical year, with months from {index.year.min()} to {index.year.max()}. "
        f"All were placed in {year}."
    )
    return np.asarray(days + (index - index.normalize()).to_numpy() + tick)
