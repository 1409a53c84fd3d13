"""A periodic series on a regular grid: what every model is fitted to."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

_STANDBY_SHARE = 0.05
MONTH = pd.Timedelta(hours=730.5)
"""The step of monthly data."""
_MOST_OF_A_YEAR = 0.9
_DAY = pd.Timedelta(days=1)
_A_MONDAY = np.datetime64("1970-01-05")

Forecasts = Iterator[np.ndarray]
"""For each horizon h in turn, the forecast of every row as issued h rows earlier.

Only forecasts issued from the last training row on count. Earlier rows may hold anything.
"""


@dataclass(frozen=True, eq=False)
class Ahead:
    """A column that is known before its time, such as a weather forecast.

    `at(h)` has a value for each row from the latest issue that was out h steps earlier, and
    `at(None)` from the latest that was out at the last observation. Unless it `is_issued`, all
    are the same.
    """

    name: str
    at: Callable[[int | None], np.ndarray]
    is_issued: bool = False
    is_angle: bool = False


@dataclass(frozen=True, eq=False)
class PeriodicSeries:
    """One value per step, NaN in gaps and in the future, of which `train_end` are for fitting.

    `timezone` is the clock that the cycle follows. `clear_sky` and `daylight` must be known in
    advance, because a model may read them at its target. `times` may skip the middle of a gap
    that is longer than any model looks back. `ahead` are the site's known-ahead columns and
    `neighbours` those of other sites. `day_kinds` marks holidays and the days around them.
    """

    times: pd.DatetimeIndex
    values: np.ndarray
    period: int
    train_end: int
    timezone: str = "UTC"
    clear_sky: np.ndarray | None = None
    daylight: np.ndarray | None = None
    ahead: tuple[Ahead, ...] = ()
    neighbours: tuple[Ahead, ...] = ()
    day_kinds: np.ndarray | None = None
    shared: dict[Any, Any] = field(default_factory=dict, init=False, repr=False)

    def __len__(self) -> int:
        return len(self.values)

    @property
    def step(self) -> pd.Timedelta:
        step = self.times[1] - self.times[0]
        return MONTH if 28 <= step.days <= 31 and self.times[1].day == 1 else step

    @property
    def training(self) -> np.ndarray:
        return self.values[: self.train_end]

    @cached_property
    def last_row(self) -> int:
        """The row of the last value. Those after it are the future."""
        return int(np.flatnonzero(~np.isnan(self.values))[-1])

    @cached_property
    def clock(self) -> np.ndarray:
        """Steps since a Monday midnight on the wall clock. It jumps when the clock changes."""
        wall = self.times.tz_convert(self.timezone).tz_localize(None)
        if self.step == MONTH:
            return wall.to_numpy().astype("M8[M]").astype(np.int64)
        return (wall.to_numpy() - _A_MONDAY) // self.step.to_timedelta64()

    @cached_property
    def phase(self) -> np.ndarray:
        return self.clock % self.period

    @cached_property
    def weekday(self) -> np.ndarray:
        """0 on a Monday, on the cycle's clock."""
        return self.times.tz_convert(self.timezone).day_of_week.to_numpy().astype(np.int8)

    @cached_property
    def fitted_rows(self) -> np.ndarray:
        """The training rows that have a value and are not at night."""
        lit = True if self.daylight is None else self.daylight[: self.train_end]
        return np.flatnonzero(~np.isnan(self.training) & lit)

    @cached_property
    def seasons(self) -> np.ndarray:
        """The sine and cosine of the time of year; no columns until training has seen a year."""
        days = self.times.day_of_year.to_numpy()
        seen = np.unique(days[: self.train_end][~np.isnan(self.training)])
        if len(seen) < _MOST_OF_A_YEAR * 366 or self.step > _DAY:
            return np.empty((len(self), 0), dtype=np.float32)
        angle = (2 * np.pi / 365.25 * days).astype(np.float32)
        return np.column_stack([np.sin(angle), np.cos(angle)])

    @cached_property
    def follows_the_week(self) -> bool:
        """Whether the training period's changes from day to day depend on the weekday."""
        if self.period * self.step != _DAY or self.daylight is not None:
            return False
        days = self.clock[: self.train_end] // self.period
        change = self.training - self.cycles_back(self.values, 1)[: self.train_end]
        daily = pd.Series(change).groupby(days).mean().dropna()
        if len(daily) < 3 * 7:
            return False
        by_weekday = daily.groupby(daily.index % 7).transform("mean")
        explained, rest = by_weekday.var(), (daily - by_weekday).var()
        # An F ratio of 4 on six degrees of freedom is rarely chance.
        return bool(explained / 6 > 4 * rest / (len(daily) - 7))

    @cached_property
    def scale(self) -> float:
        """A large but not extreme training value, to judge what counts as small."""
        sizes = np.abs(self.training)
        return float(np.nanquantile(sizes, 0.99) or np.nanmax(sizes))

    @cached_property
    def phase_mean(self) -> np.ndarray:
        """The training mean at each phase; the overall mean at a phase never seen."""
        known = ~np.isnan(self.training)
        phase, values = self.phase[: self.train_end][known], self.training[known]
        counts = np.bincount(phase, minlength=self.period)
        sums = np.bincount(phase, values, self.period)
        return np.where(counts > 0, sums / np.maximum(counts, 1), values.mean())

    def bounded(self, forecasts: np.ndarray) -> np.ndarray:
        """Keep forecasts from going negative, unless the training values clearly do."""
        return np.maximum(forecasts, self._floor)

    def cycles_back(self, values: np.ndarray, horizon: int, cycle: int | None = None) -> np.ndarray:
        """For each target row, the latest of `values` at its phase that is known at the origin.

        `cycle` is a length in steps other than the period, such as a week.
        """
        cycle = cycle or self.period
        if self._clock_is_steady:
            return lagged(values, math.ceil(horizon / cycle) * cycle)
        rows = self.rows_back(np.arange(len(self)), horizon, cycle)
        return np.where(rows >= 0, values[rows], np.nan)

    def rows_back(self, targets: np.ndarray, horizon: int, cycle: int | None = None) -> np.ndarray:
        """The rows that `cycles_back` reads for these targets; negative where there is none."""
        cycle = cycle or self.period
        if self._clock_is_steady:
            return targets - math.ceil(horizon / cycle) * cycle
        origins, clock = targets - horizon, self.clock[targets]
        ahead = clock - self.clock[np.maximum(origins, 0)]
        wanted = clock - np.maximum(-(-ahead // cycle), 1) * cycle
        rows = self._row_at(wanted)
        late = rows > origins
        rows[late] = self._row_at(wanted[late] - cycle)
        return np.where(rows <= origins, rows, -1)

    def over_cycles(
        self, values: np.ndarray, reduce: Callable[[np.ndarray], np.ndarray]
    ) -> np.ndarray:
        """Apply `reduce` to a table with a row per cycle and a column per phase.

        `reduce` may only look up a column. An hour that the clock repeats is entered once.
        """
        slots = self.clock - self.clock.min()
        table = np.full(-(-(slots.max() + 1) // self.period) * self.period, np.nan)
        first = self._first_at_clock
        table[slots[first]] = values[first]
        return reduce(table.reshape(-1, self.period)).ravel()[slots]

    @cached_property
    def _floor(self) -> float:
        lowest = min(float(np.nanmin(self.training)), 0.0)
        # A plant at rest draws a little power.
        return lowest if lowest > -_STANDBY_SHARE * self.scale else -np.inf

    @cached_property
    def _clock_is_steady(self) -> bool:
        return bool((np.diff(self.clock) == 1).all())

    @cached_property
    def _first_at_clock(self) -> np.ndarray:
        return np.diff(np.maximum.accumulate(self.clock), prepend=self.clock[0] - 1) > 0

    @cached_property
    def _rows_by_clock(self) -> np.ndarray:
        """The first row at each clock reading; for one the clock skips, the row after."""
        readings = np.arange(self.clock[0], self.clock.max() + 1)
        return np.searchsorted(np.maximum.accumulate(self.clock), readings)

    def _row_at(self, clock: np.ndarray) -> np.ndarray:
        slots = clock - self.clock[0]
        return np.where(slots >= 0, self._rows_by_clock[np.maximum(slots, 0)], -1)


def lagged(values: np.ndarray, steps: int) -> np.ndarray:
    """The values `steps` rows earlier, NaN before the start."""
    moved = np.empty(len(values), dtype=np.result_type(values.dtype, np.float32))
    moved[:steps] = np.nan
    moved[steps:] = values[: max(len(values) - steps, 0)]
    return moved


def carried(values: np.ndarray) -> np.ndarray:
    """Each NaN replaced by the last value before it."""
    rows = np.where(np.isnan(values), 0, np.arange(len(values)))
    return values[np.maximum.accumulate(rows)]


def filled(values: np.ndarray, fallback: np.ndarray | float) -> np.ndarray:
    return np.where(np.isnan(values), fallback, values)


def window_sums(values: np.ndarray, steps: int) -> np.ndarray:
    """The sum of each row and the `steps - 1` before it, a gap counting as nothing."""
    totals = np.cumsum(filled(values, 0.0))
    return totals - filled(lagged(totals, steps), 0.0)


def window_means(values: np.ndarray, steps: int) -> np.ndarray:
    """The mean of the values in the same window; NaN where it has none."""
    counts = window_sums((~np.isnan(values)).astype(float), steps)
    return window_sums(values, steps) / np.where(counts > 0, counts, np.nan)
