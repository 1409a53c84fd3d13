"""What the sun, the day and the week say of the change to come. All of it is known beforehand."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..plant import Power, fading, lagged
from ..plant.sun import clear_days, clear_sky

_DAY_US = 86_400_000_000
_SUN_FROM = pd.Timedelta(minutes=5)
_CALENDAR_FROM = pd.Timedelta(hours=1)
# Beyond this, yesterday's value at the time ahead may not have happened yet.
_LONGEST_SPAN = pd.Timedelta(hours=22)
_LEAST_DAYS = 7
_DIM = 0.03
_RIDGE = 1e-3


@dataclass(frozen=True, eq=False)
class Cycles:
    """Curves that output may follow, for every row and `reach` rows beyond the last.

    `suns` are cloudless outputs as shares of capacity, and `echoes` are the output at the same time
    on earlier days. `week` is the time of the week, in days on the data's own clock.
    """

    power: Power
    suns: tuple[np.ndarray, ...]
    echoes: tuple[np.ndarray, ...]
    week: np.ndarray

    def pulls(self, horizon: int) -> list[np.ndarray]:
        """Changes over `horizon` steps that the curves suggest, in the unit of the output."""
        total, pulls = self.power.total, []
        for sun in self.suns:
            now, later = self.pair(sun, horizon)
            index = total / (now + _DIM)
            pulls += [index * (later - now), (self.power.capacity - index) * later]
            pulls += [(fading(index, each) - index) * later for each in (1, 4, 30)]
        for echo in self.echoes:
            now, later = self.pair(echo, horizon)
            pulls += [later - now, now - total, lagged(now - total, 1)]
        return [np.nan_to_num(each) for each in pulls]

    def expected_change(self, horizon: int, train: np.ndarray) -> np.ndarray:
        """The blend of `pulls` that best fits the rows `train`."""
        pulls, total = self.pulls(horizon), self.power.total
        design = np.column_stack([pull[train] for pull in pulls])
        gram = design.T @ design
        penalty = _RIDGE * np.diag(np.diag(gram) + 1e-9 * self.power.capacity**2)
        weights = np.linalg.solve(
            gram + penalty, design.T @ (total[train + horizon] - total[train])
        )
        return sum(
            (weight * pull for weight, pull in zip(weights, pulls, strict=True)), np.zeros(1)
        )

    def light(self, horizon: int) -> np.ndarray:
        """How large errors are for the light there will be; 1 without a sun."""
        if not self.suns:
            return np.ones(len(self.power.total))
        return np.nan_to_num(self.pair(self.suns[0], horizon)[1], nan=0.5) + _DIM

    def pair(self, curve: np.ndarray, horizon: int) -> tuple[np.ndarray, np.ndarray]:
        """A curve at each row, and `horizon` steps later."""
        rows = len(self.power.total)
        return curve[:rows], curve[horizon : horizon + rows]


def may_have_cycles(span: pd.Timedelta) -> bool:
    """Whether a cycle can matter so far ahead."""
    return _SUN_FROM <= span <= _LONGEST_SPAN


def find_cycles(power: Power, reach: int) -> Cycles | None:
    """The cycles that matter `reach` steps ahead, or None where that is too soon for any."""
    span, days = reach * power.step, power.days(slice(power.fit_end))
    has_sun = bool(power.sun_shapes)
    has_calendar = not power.solar and span >= _CALENDAR_FROM and days >= _LEAST_DAYS
    if not (has_sun or has_calendar) or not may_have_cycles(span):
        return None
    beyond = pd.date_range(power.times[-1], periods=reach + 1, freq=power.step, unit="us")[1:]
    times, total = power.times.append(beyond), np.r_[power.total, np.full(reach, np.nan)]
    # People keep to the clock on the wall, also when it is put forward.
    wall = power.local(times).tz_localize(None).as_unit("us").asi8
    week = (wall % (7 * _DAY_US) / _DAY_US).astype(np.float32)
    if has_sun:
        suns = [clear_days(times, power.step, total / power.capacity)]
        if power.sun_site:
            sky = clear_sky(times + power.to_middle, power.step, power.sun_site)
            suns = [np.where(np.isnan(suns[0]), sky, suns[0]), sky]
        return Cycles(power, tuple(suns), (), week)
    daily = [_earlier(total, wall, back) for back in range(1, 8)]
    weekly = [daily[-1], *(_earlier(total, wall, back) for back in (14, 21, 28))]
    return Cycles(power, (), (daily[0], _mean(daily), daily[-1], _mean(weekly)), week)


def _earlier(values: np.ndarray, wall: np.ndarray, days: int) -> np.ndarray:
    wanted = wall - days * _DAY_US
    rows = np.maximum.accumulate(wall).searchsorted(wanted)
    return np.where(wall[rows] == wanted, values[rows], np.nan).astype(np.float32)


def _mean(curves: list[np.ndarray]) -> np.ndarray:
    counts = sum(~np.isnan(each) for each in curves)
    return np.nansum(curves, axis=0) / np.where(counts, counts, np.nan)
