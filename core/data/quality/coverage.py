"""Where values are missing."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ..zones import to_tzinfo
from .timeline import Timeline, run_totals, timeline, to_times, true_runs


def find_gaps(index: pd.DatetimeIndex, step: pd.Timedelta, present: np.ndarray) -> pd.DataFrame:
    """Stretches without a row, or where `present` is False: start, end, hours, missing_samples.

    `start` is the first stamp that lacks a value, and `end` the next stamp that has one.
    """
    line = timeline(index, step)
    # Rows alternate with the spaces after them, so an empty row joins the gap beside it.
    edges = np.empty(2 * len(index) + 1)
    edges[0:-1:2], edges[1::2] = line.seconds, line.seconds + line.covers
    edges[-1] = edges[-2]
    missing = np.zeros(2 * len(index))
    missing[0::2] = ~present
    missing[2 * line.before_gap + 1] = _rows_lost(line)
    empty = missing > 0
    empty[1:-1:2] |= ~present[:-1] & ~present[1:]
    starts, stops = true_runs(empty)
    return pd.DataFrame(
        {
            "start": to_times(edges[starts]),
            "end": to_times(edges[stops]),
            "hours": (edges[stops] - edges[starts]) / 3_600,
            "missing_samples": run_totals(missing, starts, stops).astype(np.int64),
        }
    )


def gap_rows(index: pd.DatetimeIndex, step: pd.Timedelta) -> int:
    return int(_rows_lost(timeline(index, step)).sum())


def gap_stamps(index: pd.DatetimeIndex, step: pd.Timedelta) -> pd.DatetimeIndex:
    """The stamps that the rows missing from `index` would have."""
    line = timeline(index, step)
    lost = _rows_lost(line)
    before = np.repeat(line.before_gap, lost)
    place = np.arange(1, len(before) + 1) - np.repeat(lost.cumsum() - lost, lost)
    return to_times(line.seconds[before] + place * line.covers[before])


def _rows_lost(line: Timeline) -> np.ndarray:
    before = line.before_gap
    steps = (line.seconds[before + 1] - line.seconds[before]) / line.covers[before]
    return np.maximum(np.round(steps) - 1, 1).astype(np.int64)


def daily_coverage(
    index: pd.DatetimeIndex,
    step: pd.Timedelta,
    masks: Mapping[str, np.ndarray],
    timezone: str | None = "UTC",
) -> pd.DataFrame:
    """For each mask, the share of each local day that its rows cover; indexed by date.

    `index` holds the start of each row's interval.
    """
    line = timeline(index, step)
    zone = to_tzinfo(timezone or "UTC")
    last = to_times(line.seconds[-1:] + line.covers[-1:] * 0.999)
    first_day, last_day = (t.tz_convert(zone).tz_localize(None)[0] for t in (index[:1], last))
    dates = pd.date_range(first_day.normalize(), last_day.normalize() + pd.Timedelta(days=1))
    midnights = dates.tz_localize(
        zone, ambiguous=np.ones(len(dates), bool), nonexistent="shift_forward"
    )
    edges = midnights.as_unit("us").asi8 / 1e6
    shares = {name: _covered(line, mask, edges) for name, mask in masks.items()}
    return pd.DataFrame(shares, index=dates[:-1].rename("date"))


def _covered(line: Timeline, mask: np.ndarray, edges: np.ndarray) -> np.ndarray:
    covers = line.covers * mask
    row = np.maximum(np.searchsorted(line.seconds, edges, side="right") - 1, 0)
    until = covers.cumsum()[row] - covers[row] + np.clip(edges - line.seconds[row], 0, covers[row])
    return (np.diff(until) / np.maximum(np.diff(edges), 1)).clip(0, 1).round(6)
