"""A series of cloud cover reduced to each day's mean (TKC) and steadiness (POP-TKC)."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...data import Site, average, infer_step
from ...solar import solar_date, solar_midnight, zenith
from ..samples import MINUTE, ONE_DAY, utc_index

HOUR = pd.Timedelta(hours=1)
LARGEST_ZENITH = 80.0

_LEAST_COVERAGE = 0.9
_MICROSECOND = pd.Timedelta(microseconds=1)


def daily_cover(
    cover: pd.Series,
    site: Site,
    longest_gap: pd.Timedelta = 6 * HOUR,
    step: pd.Timedelta = HOUR,
) -> pd.DataFrame:
    """Mean `cover` and its steadiness `pop_cover` by solar date, with the sun over 10° high.

    `cover` is a fraction on a sorted, zoned index. It is averaged or interpolated to `step`, but
    not across more than `longest_gap`. A day needs 90% of its steps, and two for `pop_cover`.
    """
    cover = cover.dropna()
    if len(cover) > 1 and (own := infer_step(cover.index)) < step:
        cover = average(cover, own, "middle", step).dropna()
        cover.index -= step / 2
    if cover.empty:
        return no_days()
    known_us, width = cover.index.as_unit("us").asi8, step // _MICROSECOND
    offsets, counts = np.unique(known_us % width, return_counts=True)
    dates = np.unique(solar_date(cover.index, site))
    day, times_us = sunlit_steps(dates, site, width, int(offsets[counts.argmax()]))
    values = interpolate(times_us, known_us, cover.to_numpy(), longest_gap)
    return summarise(dates, day, values)


def daily_observed_cover(cover: pd.Series, site: Site, longest_gap: pd.Timedelta) -> pd.DataFrame:
    """As `daily_cover`, but observations keep their own step, from a minute to an hour."""
    known = cover.dropna().index
    step = min(max(infer_step(known), MINUTE), HOUR) if len(known) > 1 else HOUR
    return daily_cover(cover, site, longest_gap, step)


def typed_cover(values: np.ndarray, date: np.datetime64, site: Site) -> pd.DataFrame:
    """As `daily_cover`, for values spread evenly over the sunlit hours of one day."""
    dates = np.array([date])
    day, _ = sunlit_steps(dates, site, HOUR // _MICROSECOND)
    hourly = np.interp(np.linspace(0, 1, len(day)), np.linspace(0, 1, len(values)), values)
    return summarise(dates, day, hourly)


def sunlit_steps(
    dates: np.ndarray, site: Site, width: int, phase: int = 0
) -> tuple[np.ndarray, np.ndarray]:
    """The grid points with the sun high enough, and the place in `dates` of each."""
    begins, ends = (
        solar_midnight(each, site).as_unit("us").asi8 for each in (dates, dates + ONE_DAY)
    )
    first = begins + (phase - begins) % width
    times_us = first[:, None] + width * np.arange(25 * (HOUR // _MICROSECOND) // width)
    angle = zenith(utc_index(times_us.ravel()), site).reshape(times_us.shape)
    sunlit = (angle < LARGEST_ZENITH) & (times_us < ends[:, None])
    return np.nonzero(sunlit)[0], times_us[sunlit]


def interpolate(
    times_us: np.ndarray, known_us: np.ndarray, values: np.ndarray, longest_gap: pd.Timedelta
) -> np.ndarray:
    """Linear in time; NaN outside the known values and inside a gap that is too long."""
    after = np.minimum(np.searchsorted(known_us, times_us), len(known_us) - 1)
    gap = known_us[after] - known_us[np.maximum(after - 1, 0)]
    bridged = (known_us[after] == times_us) | (gap <= longest_gap // _MICROSECOND)
    return np.where(bridged, np.interp(times_us, known_us, values, np.nan, np.nan), np.nan)


def summarise(dates: np.ndarray, day: np.ndarray, values: np.ndarray) -> pd.DataFrame:
    """One row for each of `dates` that has enough of its `values`; a date may be repeated."""

    def total(weights: np.ndarray) -> np.ndarray:
        return np.bincount(day[: len(weights)], weights, len(dates))

    present = ~np.isnan(values)
    # Rounding twice keeps 0.35 and 35% on the same side of a half.
    changes = np.diff(np.rint(np.round(values * 10, 9)))
    paired = ~np.isnan(changes) & (day[:-1] == day[1:])
    with np.errstate(invalid="ignore"):
        days = pd.DataFrame(
            {
                "cover": total(np.where(present, values, 0)) / total(present),
                "pop_cover": total(paired & (changes == 0)) / total(paired),
            },
            index=pd.DatetimeIndex(dates, name="date").as_unit("us"),
        )
        return days[total(present) / total(np.ones(len(day))) >= _LEAST_COVERAGE]


def no_days() -> pd.DataFrame:
    return summarise(np.array([], "datetime64[D]"), np.array([], int), np.array([]))
