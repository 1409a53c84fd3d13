"""The bounds themselves: all horizons at one moment, or one horizon over time."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..errors import InputError
from .model import Intervals


def issue_times(intervals: Intervals) -> pd.DatetimeIndex:
    """The moments at which bounds are issued: the test period without gaps and nights."""
    return intervals.power.times[intervals.power.fit_end :][~np.isnan(intervals.now)]


def typical_moment(intervals: Intervals) -> pd.Timestamp:
    """The moment of median volatility whose outcome is known. How it turned out plays no part."""
    rows = np.flatnonzero(~np.isnan(intervals.observed(intervals.horizons[-1])))
    row = rows[np.argsort(intervals.spread[rows], kind="stable")[len(rows) // 2]]
    return intervals.power.times[intervals.power.fit_end + row]


def fan(intervals: Intervals, moment: pd.Timestamp, method: str = "conformal") -> pd.DataFrame:
    """The bounds for every horizon as last issued by `moment`, and what then happened."""
    power, times = intervals.power, issue_times(intervals)
    if not times[0] <= moment <= power.times[-1]:
        raise InputError(
            f"The moment (--moment) must be in the test period, {times[0]:%Y-%m-%d %H:%M:%S} UTC "
            f"to {power.times[-1]:%Y-%m-%d %H:%M:%S} UTC, but is {moment:%Y-%m-%d %H:%M:%S} UTC."
        )
    issued = times[times <= moment][-1]
    place = power.times.searchsorted(issued)
    row = place - power.fit_end
    horizons = np.array(intervals.horizons)
    bounds = np.array([intervals.bounds(method, each, row, row + 1) for each in intervals.horizons])
    return pd.DataFrame(
        {
            "method": method,
            "issued": issued,
            "time": issued + pd.to_timedelta(horizons * power.step),
            "horizon_s": horizons * power.step.total_seconds(),
            "lower": bounds[:, 0, 0],
            "upper": bounds[:, 1, 0],
            "observed": pd.Series(power.total, copy=False).reindex(place + horizons).to_numpy(),
            "unit": power.unit,
        }
    )


def bounds_over_time(intervals: Intervals, horizon: int, method: str = "conformal") -> pd.DataFrame:
    """Each interval issued `horizon` steps ahead, at the time it is for."""
    issued, kept = issue_times(intervals), ~np.isnan(intervals.now)
    lower, upper = intervals.bounds(method, horizon)
    return pd.DataFrame(
        {
            "issued": issued,
            "time": issued + horizon * intervals.power.step,
            "lower": lower[kept],
            "upper": upper[kept],
            "observed": intervals.observed(horizon)[kept],
        }
    )
