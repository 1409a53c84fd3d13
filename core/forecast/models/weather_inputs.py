"""The known-ahead columns as a table: each with its neighbours in time, and the calendar."""

from __future__ import annotations

from bisect import bisect_left
from functools import cached_property

import numpy as np
import pandas as pd

from ..profiles import seasonal
from ..series import Ahead, PeriodicSeries, filled, lagged, window_means

_HOUR, _DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
_REACH = 3
_LEADING = 14
_COMPONENTS, _LEADING_COMPONENTS = 24, 6
_BINS = 10
_FURTHEST_SD = 8


class WeatherInputs:
    """Scales are learned from the training rows; `table` then serves any horizon.

    `weights` say how much each column counts in a distance, `bent` which get a broken line, and
    `leading` which matter most. `envelope` is the usual output of a solar series, about 0 to 1.
    """

    def __init__(self, series: PeriodicSeries) -> None:
        self._series, self._rows = series, series.fitted_rows
        self._unit = max(_HOUR // series.step, 1)
        usual = seasonal(series)
        self.envelope = None if series.daylight is None else (usual / usual.max()).astype("f4")
        anomaly = (series.values - usual)[self._rows]
        relevance = {
            each.name: _relevance(each.at(1)[self._rows], usual[self._rows], anomaly)
            for each in series.ahead
        }
        self.main = max(series.ahead, key=lambda each: relevance[each.name])
        top = relevance[self.main.name] or 1.0
        self._weight = {name: 0.3 + 0.7 * np.sqrt(r / top) for name, r in relevance.items()}
        self._axes: np.ndarray | None = None
        self._scales: dict[str, tuple[np.ndarray, np.ndarray]] = {}
        self._clock = self._clock_columns(usual)

        weights, bent = [], []
        for each in series.ahead:
            shares = (1.0, 1.0) if each.is_angle else (1.0, 0.6, 0.6, 0.8, 0.6, 0.6)
            weights += [self._weight[each.name] * share for share in shares]
            bent += [False] * 2 if each.is_angle else [True, False, False, True, False, True]
        own, others = len(weights), self._neighbours(1).shape[1]
        # The calendar keeps its say however many inputs there are.
        say = max(np.linalg.norm(weights) / 3.5, 0.8)
        sizes = self._sizes if others else []
        self.weights = np.array([*weights, *sizes, *[say] * self._clock.shape[1]], dtype="f4")
        self.bent = np.flatnonzero(bent)
        self.leading = np.concatenate(
            [
                np.argsort(-self.weights[:own], kind="stable")[:_LEADING],
                own + np.arange(min(others, _LEADING_COMPONENTS)),
            ]
        )

    def table(self, horizon: int | None) -> tuple[np.ndarray, np.ndarray]:
        """Standardised columns, and the rows that have the input that matters most.

        Any other missing value counts as its mean. `horizon` is as in `Ahead.at`.
        """
        own = [
            self._standardised(each.name, self._expanded(each, horizon))
            for each in self._series.ahead
        ]
        table = np.hstack([*own, self._neighbours(horizon), self._clock])
        return table, ~np.isnan(self.main.at(horizon))

    def calendar(self, rows: np.ndarray) -> np.ndarray:
        """The time of the cycle and, for a series that follows the week, the kind of day."""
        series = self._series
        groups = min(series.period, 24)
        phase = np.eye(groups, dtype=np.float32)[series.phase[rows] * groups // series.period]
        if not series.follows_the_week:
            return 3 * phase
        day = series.weekday[rows, None]
        return 3 * np.hstack([phase, phase * (day == 5), phase * (day == 6), day == np.arange(5)])

    @cached_property
    def usual_reach(self) -> int:
        """The longest horizon, in steps, at which most training targets had an issue."""

        def count(horizon: int) -> int:
            return int(np.isfinite(self.main.at(horizon)[self._rows]).sum())

        horizons = range(1, len(self._series) - self._series.train_end + 1)
        return max(bisect_left(horizons, True, key=lambda h: count(h) < 0.7 * count(1)), 1)

    def _expanded(self, column: Ahead, horizon: int | None) -> np.ndarray:
        """Its value, an hour either side, the centred 7 h mean and the past 4 h and day."""
        now = column.at(horizon)
        if column.is_angle:
            return np.column_stack([np.sin(np.radians(now)), np.cos(np.radians(now))])
        unit = self._unit
        earlier, later = [now], [now]
        for steps in range(unit, (_REACH + 1) * unit, unit):
            earlier.append(filled(lagged(now, steps), earlier[-1]))
            # A later time is further from the origin, so it needs an issue of a longer lead.
            further = column.at(None if horizon is None else horizon + steps)
            later.append(filled(lagged(further[::-1], steps)[::-1], later[-1]))
        centred = np.mean([*earlier, *later[1:]], axis=0)
        day = max(_DAY // self._series.step, 2)
        past = (window_means(now, steps) for steps in (4 * unit, day))
        return np.column_stack([now, earlier[1], later[1], centred, *past])

    def _neighbours(self, horizon: int | None) -> np.ndarray:
        """The principal components of the other sites' inputs."""
        others = [each for each in self._series.neighbours if not each.is_angle]
        if not others:
            return np.empty((len(self._series), 0), dtype=np.float32)
        columns = []
        for each in others:
            now = each.at(horizon)
            around = [now, filled(lagged(now, self._unit), now)]
            if not each.is_issued:
                around.append(filled(lagged(now[::-1], self._unit)[::-1], now))
            columns.append(np.mean(around, axis=0))
        table = self._standardised("\nothers", np.column_stack(columns))
        if self._axes is None:
            weights = np.array([self._weight[each.name] for each in others])
            scaled = table[self._rows] * weights
            variances, axes = np.linalg.eigh(scaled.T @ scaled / len(scaled))
            sizes = np.sqrt(variances[::-1][:_COMPONENTS].clip(1e-4))
            self._axes = (weights[:, None] * axes[:, ::-1][:, :_COMPONENTS] / sizes).astype("f4")
            # Together the other sites count about as much as this one.
            own = np.linalg.norm([self._weight[each.name] for each in self._series.ahead])
            self._sizes = 1.6 * own * np.sqrt(sizes / sizes.sum())
        return table @ self._axes

    def _standardised(self, key: str, columns: np.ndarray) -> np.ndarray:
        if key not in self._scales:
            training = pd.DataFrame(columns[self._rows])
            sd = training.std().to_numpy()
            self._scales[key] = training.mean().to_numpy(), np.where(sd > 1e-12, sd, np.inf)
        mean, sd = self._scales[key]
        scaled = ((columns - mean) / sd).astype(np.float32)
        return np.nan_to_num(scaled, copy=False).clip(-_FURTHEST_SD, _FURTHEST_SD)

    def _clock_columns(self, usual: np.ndarray) -> np.ndarray:
        series = self._series
        angle = 2 * np.pi * series.phase / series.period
        # The more of the output the cycle explains, the more its time counts.
        share = usual[self._rows].std() / (series.values[self._rows].std() or 1)
        columns = [np.sin(angle), np.cos(angle), *series.seasons.T]
        if series.follows_the_week:
            columns += [series.weekday == 5, series.weekday == 6]
        table = (0.7 + 1.3 * share) * np.column_stack(columns)
        level = 2 * share * self._standardised("\nusual", usual[:, None])
        return np.hstack([table, level]).astype(np.float32)


def _relevance(values: np.ndarray, usual: np.ndarray, anomaly: np.ndarray) -> float:
    """The variance of the anomaly that deciles of `values` explain, at like usual levels."""
    known = ~np.isnan(values)
    if known.sum() < 2:
        return 0.0
    bins = int(np.clip(known.sum() // 30, 2, _BINS))
    cell = np.zeros(known.sum(), dtype=int)
    for each, count in ((usual[known], 3), (values[known], bins)):
        cell = cell * count + np.searchsorted(np.quantile(each, np.arange(1, count) / count), each)
    sums, counts = np.bincount(cell, anomaly[known]), np.bincount(cell)
    return float((sums**2 / counts.clip(1)).sum() / len(values))
