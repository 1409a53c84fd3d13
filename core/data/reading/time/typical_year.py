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
    index = pd.DatetimeIndex(wall - tick)
    # Months may be cut at midnight UTC, so the year can change at any hour.
    years, months = np.diff(index.year), np.diff(index.month)
    in_order = ((months == 0) | (months == 1)).all()
    patched = months.sum() == 11 and np.count_nonzero(years) > 1
    if not in_order or not years.any() or not (is_declared or patched):
        return None
    if (np.diff(index.month * 32 + index.day)[years != 0] < 0).any():
        return None
    has_leap_day = bool(((index.month == 2) & (index.day == 29)).any())
    year = next(y for y in range(index[0].year, 0, -1) if calendar.isleap(y) == has_leap_day)
    days = calendar_dates(np.full(len(wall), year), index.month.to_numpy(), index.day.to_numpy())
    notes.log.append(
        f"This is a typical year, with months from {index.year.min()} to {index.year.max()}. "
        f"All were placed in {year}."
    )
    return np.asarray(days + (index - index.normalize()).to_numpy() + tick)
