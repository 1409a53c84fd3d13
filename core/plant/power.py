"""A plant's output on a regular grid, with its capacity, nights and clock."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
import pandas as pd

from ..data import Site
from ..data.zones import offset_name, to_tzinfo
from .durations import fit_duration
from .sun import clear_days, clear_sky, steepest_course

FLOOR_SHARE = 0.1
_DAY = pd.Timedelta(days=1)
_NO_TIME = pd.Timedelta(0)


@dataclass(frozen=True, eq=False)
class Power:
    """Output with one row per step, NaN in gaps and never negative unless it is `signed`.

    A gap longer than a day (and than 500 steps) is cut to that length, so that months far apart
    cost nothing: `times` jumps inside it, and no window reaches across. Rows before `fit_end` may
    be fitted on. `units` has one float32 column per unit, if asked for. `sun_site` is the site of
    solar output, where the sun's position is known, and `to_middle` leads from a stamp to the
    middle of its interval. `timezone` is the data's own clock.
    """

    times: pd.DatetimeIndex
    total: np.ndarray
    step: pd.Timedelta
    capacity: float
    night: np.ndarray
    fit_end: int
    capacity_given: bool = False
    solar: bool = False
    columns: tuple[str, ...] = ()
    unit: str = ""
    units: np.ndarray | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()
    signed: bool = False
    timezone: str | None = "UTC"
    sun_site: Site | None = None
    to_middle: pd.Timedelta = _NO_TIME

    @property
    def floor(self) -> float:
        """The least denominator of any ratio: 10% of capacity."""
        return FLOOR_SHARE * self.capacity

    @property
    def scored(self) -> np.ndarray:
        """The rows that have a value and are not a solar night."""
        return ~(np.isnan(self.total) | self.night)

    @property
    def test_note(self) -> str:
        """A sentence on which period is scored."""
        return (
            f"All scores are for {self.when(self.times[self.fit_end])} to "
            f"{self.when(self.times[-1])}. Everything was fitted on earlier data."
        )

    @property
    def clock(self) -> str:
        """The name of the data's own clock."""
        if self.timezone and self.timezone.startswith("Etc/"):
            # Their signs are the reverse of everyone's.
            return offset_name(self.local(self.times[0]).utcoffset().total_seconds())
        return self.timezone or "as written"

    @cached_property
    def sun_shapes(self) -> tuple[np.ndarray, ...]:
        """What a cloudless day gives: by the plant's earlier days and, with a site, the clear sky.

        Empty unless output is solar, and one of them is known for a good part of the record.
        """
        if not self.solar:
            return ()
        learnt = clear_days(self.times, self.step, self.total / self.capacity)
        if self.sun_site is not None:
            return learnt, clear_sky(self.times + self.to_middle, self.step, self.sun_site)
        fitted = self.scored[: self.fit_end]
        known = np.count_nonzero(fitted & ~np.isnan(learnt[: self.fit_end]))
        return (learnt,) if 4 * known > np.count_nonzero(fitted) else ()

    def sun_course(self, window: int, lag: int = 0) -> np.ndarray | None:
        """The factor by which the sun alone lifts output above its mean; NaN where not yet known.

        The mean is that of the `window` steps that end `lag` steps ago.
        """
        if self.sun_shapes and (window, lag) not in self._courses:
            self._courses[window, lag] = steepest_course(self.sun_shapes, self.step, window, lag)
        return self._courses.get((window, lag))

    def forget_courses(self) -> None:
        """Free what `sun_course` keeps, before a result is stored."""
        self._courses.clear()

    @cached_property
    def _courses(self) -> dict[tuple[int, int], np.ndarray]:
        return {}

    @property
    def sun_notes(self) -> list[str]:
        """How the sun's course is told from fluctuation."""
        if not self.sun_shapes:
            return []
        source = (
            "the clear sky and the brightest of the 14 days before"
            if self.sun_site
            else "the brightest of the 14 days before, so a first day is not scored"
        )
        return [f"A change that follows the sun is no fluctuation. Its course is that of {source}."]

    @property
    def sun_warnings(self) -> list[str]:
        if self.sun_shapes or not self.solar:
            return []
        return [
            "The record is too short to learn the sun's course from, so sunrise and sunset count "
            "as fluctuation. Give the site (--lat and --lon) and time zone, or three days or more."
        ]

    def local(self, times: Any) -> Any:
        """Stamps, or one stamp, on the data's own clock."""
        return times.tz_convert(to_tzinfo(self.timezone)) if self.timezone else times

    def when(self, moment: pd.Timestamp) -> str:
        """A moment on the data's own clock, for a sentence."""
        return f"{self.local(moment):%Y-%m-%d %H:%M} {self.clock if self.timezone else ''}".strip()

    def steps(self, seconds: float, at_least: int = 1) -> int:
        """The whole number of steps nearest to a duration."""
        return fit_duration(seconds, self.step, min_steps=at_least)[0]

    def days(self, rows: slice) -> float:
        """The days that some rows have values for, with the nights that a solar logger left out."""
        distances = np.diff(np.flatnonzero(~np.isnan(self.total[rows]))) * (self.step / _DAY)
        is_night = self.solar & (distances > 4 / 24) & (distances < 20 / 24)
        return (np.count_nonzero(~is_night) + 1) * (self.step / _DAY) + distances[is_night].sum()

    def amount(self, value: float) -> str:
        """A value to three figures or more, with its unit."""
        return f"{value:{',.0f' if abs(value) >= 100 else '.3g'}} {self.unit}".strip()
