"""The sun's own course, which is no fluctuation."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..reuse import reusable
from ..solar import Site, clear_sky_ghi

_DAY_S = 86_400
_SLOT_S = 300
_DAYS_REMEMBERED = 14
_SMOOTHED_OVER_S = 1800
_DIM = 0.3
_TWILIGHT_S = 1200
_FAINT = 1e-4
_STEEPEST = 50.0


@reusable
def clear_sky(midpoints: pd.DatetimeIndex, step: pd.Timedelta, site: Site) -> np.ndarray:
    """Clear-sky GHI in kW/m² for every row of a regular grid."""
    # The sun moves slowly, so faster data share the values of a coarser grid.
    stride = max(int(_SLOT_S // step.total_seconds()), 1)
    rows = np.unique(np.r_[0 : len(midpoints) : stride, len(midpoints) - 1])
    sky = clear_sky_ghi(midpoints[rows], site, step)
    return np.interp(np.arange(len(midpoints)), rows, sky / 1000).astype(np.float32)


def clear_days(times: pd.DatetimeIndex, step: pd.Timedelta, share: np.ndarray) -> np.ndarray:
    """The highest `share` of capacity at this time of day in the 14 days before.

    It knows the array's tilt, shade and clipping, reads nothing later than 23 hours before, and
    is NaN where there is no such day.
    """
    slots = max(int(_DAY_S // max(step.total_seconds(), _SLOT_S)), 1)
    stamps = times.as_unit("us").asi8
    day, within = np.divmod(stamps - stamps[0], _DAY_S * 1_000_000)
    place = within * (slots / (_DAY_S * 1e6))
    # Days far apart stay out of each other's memory, without a row for each day between.
    day = np.r_[0, np.diff(day).clip(max=_DAYS_REMEMBERED + 1).cumsum()]
    cell = day * slots + (place + 1e-6).astype(int).clip(max=slots - 1)
    known, size = ~np.isnan(share), (day[-1] + 1) * slots
    counts = np.bincount(cell[known], minlength=size)
    sums = np.bincount(cell[known], share[known], size)
    means = pd.DataFrame((sums / np.where(counts, counts, np.nan)).reshape(-1, slots))
    best = means.rolling(_DAYS_REMEMBERED, min_periods=1).max().shift().to_numpy().ravel()
    # Hours that are never logged, after output has faded, are night.
    faded = pd.Series(best).ffill(limit=max(slots * 3 // 4, 1)) < _DIM / 3
    best = np.where(np.isnan(best) & faded, 0, best)
    width = _SMOOTHED_OVER_S * slots // _DAY_S // 2 * 2 + 1
    smooth = pd.Series(best).rolling(width, min_periods=1, center=True).mean().to_numpy()
    smooth = np.where(np.isnan(best), np.nan, smooth.clip(min=0))
    middle = 0.5 - 0.5 * min(step.total_seconds() * slots / _DAY_S, 1)
    return np.interp(day * slots + place - middle, np.arange(size), smooth).astype(np.float32)


@reusable
def steepest_course(
    shapes: Sequence[np.ndarray], step: pd.Timedelta, window: int, lag: int
) -> np.ndarray:
    """Each shape over its mean of the `window` steps that end `lag` ago; the farthest from 1."""
    course = np.full(len(shapes[0]), np.nan, np.float32)
    reach = int(_TWILIGHT_S // step.total_seconds())
    for shape in shapes:
        mean = pd.Series(shape).rolling(window, min_periods=1).mean().shift(lag).to_numpy()
        ratio = ((shape + _FAINT) / (mean + _FAINT)).clip(1 / _STEEPEST, _STEEPEST)
        # Dawn and dusk move from day to day, so in dim light the steepest moment nearby counts.
        nearby = pd.Series(ratio).rolling(2 * reach + 1, min_periods=1, center=True)
        ratio = np.where(mean < _DIM, np.where(ratio > 1, nearby.max(), nearby.min()), ratio)
        unknown = pd.Series(np.isnan(shape)).rolling(window + lag, min_periods=1).sum()
        ratio[unknown > 0] = np.nan
        steeper = np.isnan(course) | (np.abs(np.log(ratio)) > np.abs(np.log(course)))
        course[steeper] = ratio[steeper]
    return course


def follow_sun(values: np.ndarray, mean: np.ndarray, course: np.ndarray | None) -> np.ndarray:
    """The reference: `mean`, moved towards `values` as far as the sun's course explains."""
    if course is None:
        return mean
    return np.clip(values, mean * np.minimum(course, 1), mean * np.maximum(course, 1))
