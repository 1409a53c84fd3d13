"""Irradiance laid out on whole solar days, beside the irradiance above the atmosphere."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..data import Label, Site, average, describe_duration, midpoints
from ..errors import InputError
from ..solar import extraterrestrial_horizontal, solar_midnight

MINUTE = pd.Timedelta(minutes=1)
LONGEST_STEP = pd.Timedelta(hours=3)
ROUNDING_STEP = 0.1
# The sun is then about 5° high. Below that, twilight makes GHI / ETI grow without bound.
LOW_SUN_ETI = 120.0

ONE_DAY = np.timedelta64(1, "D")
_DAYS_PER_BLOCK = 125
_MICROSECOND = pd.Timedelta(microseconds=1)


@dataclass(frozen=True, eq=False)
class Daylight:
    """Every step from sunrise to sunset of some days; `ghi` is NaN where the data have none.

    `day` is each sample's place in `dates`, and `night_ghi` each day's sum outside daylight.
    """

    dates: np.ndarray
    step: pd.Timedelta
    day: np.ndarray
    times_us: np.ndarray
    ghi: np.ndarray
    eti: np.ndarray
    night_ghi: np.ndarray

    @cached_property
    def paired(self) -> np.ndarray:
        """Whether each sample and the next are both present and of one day."""
        present = ~np.isnan(self.ghi)
        return present[:-1] & present[1:] & (self.day[:-1] == self.day[1:])

    @cached_property
    def rounded_changes(self) -> np.ndarray:
        """The change to the next sample in GHI / ETI, counted in tenths after rounding both."""
        return np.diff(np.rint(self.ghi / self.eti * (1 / ROUNDING_STEP)))

    def total(self, values: np.ndarray) -> np.ndarray:
        """Each day's sum of a value per sample, or per pair of samples."""
        return np.bincount(self.day[: len(values)], values, len(self.dates))


def check_step(step: pd.Timedelta) -> None:
    if step > LONGEST_STEP:
        raise InputError(
            f"A day's sky needs irradiance at least every {describe_duration(LONGEST_STEP)}, and "
            f"ideally every minute, but the step is {describe_duration(step)}. Use finer data."
        )


def daylight_blocks(
    ghi: pd.Series, site: Site, step: pd.Timedelta, label: Label
) -> Iterator[Daylight]:
    """The solar days that have data, some months at a time so that memory stays level."""
    check_step(step)
    if getattr(ghi.index, "tz", None) is None:
        raise InputError("The sun's position needs stamps with a time zone, but these have none.")
    if ghi.empty:
        return
    if not ghi.index.is_monotonic_increasing:
        ghi = ghi.sort_index()
    first, last = ghi.index[[0, -1]].tz_convert(None).to_numpy().astype("datetime64[D]")
    for start in np.arange(first - ONE_DAY, last + 2 * ONE_DAY, _DAYS_PER_BLOCK * ONE_DAY):
        dates = start + np.arange(_DAYS_PER_BLOCK) * ONE_DAY
        if (block := daylight(ghi, site, step, label, dates)) is not None:
            yield block


def daylight(
    ghi: pd.Series, site: Site, step: pd.Timedelta, label: Label, dates: np.ndarray
) -> Daylight | None:
    """Those of some consecutive solar `dates` that a sorted series has values on, if any."""
    midnights = solar_midnight(np.append(dates, dates[-1] + ONE_DAY), site)
    margin = 2 * max(step, MINUTE)
    first, last = (midnights[0] - margin).ceil("s"), (midnights[-1] + margin).ceil("s")
    # Slicing by label would leave a hash table, four times the column's size, on the index.
    ghi = ghi.iloc[ghi.index.searchsorted(first) : ghi.index.searchsorted(last, "right")]
    ghi = ghi[np.isfinite(ghi.to_numpy(dtype=float))]
    if step < MINUTE and len(ghi):
        ghi, step, label = average(ghi, step, label, MINUTE).dropna(), MINUTE, "end"
    if ghi.empty:
        return None
    width = step // _MICROSECOND
    phase, slots, values = _on_grid(ghi, width, step, label)
    first_slot = -((phase - midnights.as_unit("us").asi8) // width)
    first_row = np.searchsorted(slots, first_slot)
    days = np.flatnonzero(np.diff(first_row))
    if not len(days):
        return None
    # The days are laid end to end; `shift` takes a place in that layout to its slot in time.
    lengths = np.diff(first_slot)[days]
    shift = first_slot[days] - (np.cumsum(lengths) - lengths)
    times_us = (np.arange(lengths.sum()) + np.repeat(shift, lengths)) * width + phase
    rows = slice(first_row[0], first_row[-1])
    laid_out = np.full(len(times_us), np.nan)
    laid_out[slots[rows] - np.repeat(shift, np.diff(first_row)[days])] = np.maximum(values[rows], 0)
    interval = None if label == "instant" else step
    eti = extraterrestrial_horizontal(utc_index(times_us), site, interval)
    day, up = np.repeat(np.arange(len(days)), lengths), eti > 0
    at_night = ~up & (laid_out > 0)
    night_ghi = np.bincount(day[at_night], laid_out[at_night], len(days))
    return Daylight(dates[days], step, day[up], times_us[up], laid_out[up], eti[up], night_ghi)


def utc_index(times_us: np.ndarray) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(times_us.view("datetime64[us]"), tz="UTC", name="time")


def _on_grid(
    ghi: pd.Series, width: int, step: pd.Timedelta, label: Label
) -> tuple[int, np.ndarray, np.ndarray]:
    """The grid's offset, the slots nearest to the intervals' middles, and each slot's mean."""
    times_us = midpoints(ghi.index, step, label).as_unit("us").asi8
    offsets, counts = np.unique(times_us[:: len(times_us) // 1000 + 1] % width, return_counts=True)
    phase = int(offsets[counts.argmax()])
    slots = (times_us + (width // 2 - phase)) // width
    values = ghi.to_numpy(dtype=float)
    if (slots[1:] == slots[:-1]).any():
        slots, starts, counts = np.unique(slots, return_index=True, return_counts=True)
        values = np.add.reduceat(values, starts) / counts
    return phase, slots, values
