"""What the known-ahead columns alone say of the output.

An additive ridge regression gives each input a broken line, such as a power curve or the heating
and cooling slopes of load. A kernel ridge regression then adds what the inputs do together. Both
are cross-fitted: no training row is forecast by weights that have seen it.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ...errors import InputError
from ..series import PeriodicSeries
from .linear import FOLDS, chunks, interleaved_folds
from .weather_inputs import WeatherInputs

FEWEST_ROWS = 24
_MOST_ROWS = 40_000
_KNOTS = (0.15, 0.4, 0.6, 0.8, 0.95)
_LINE_SHARE, _HIGH = 0.3, (0.9, 1.0)
_CHUNK_ROWS = 4000
_LANDMARKS = 500
_KERNEL_DECAY = 0.5
_ADDITIVE_PENALTIES = (1.0, 10.0, 100.0, 1000.0)
_KERNEL_PENALTIES = (0.01, 0.05, 0.25, 1.5, 10.0, 1000.0)
# Scales a column up until the penalty hardly touches it.
_UNPENALISED = 30.0


@dataclass(frozen=True, eq=False)
class Signal:
    """The output that the inputs suggest, NaN where they are missing, and their leading columns."""

    values: np.ndarray
    leading: np.ndarray


class Weather:
    """Fitted once, to the latest issues. `at(horizon)` applies it to those of that origin."""

    def __init__(self, series: PeriodicSeries, seed: int) -> None:
        self._series, self._inputs = series, WeatherInputs(series)
        self.is_issued = any(each.is_issued for each in series.ahead)
        table, present = self._inputs.table(1)
        rows = series.fitted_rows[present[series.fitted_rows]]
        if len(rows) < FEWEST_ROWS:
            raise InputError(
                f"The known-ahead columns (--known-ahead) have values beside only {len(rows)} "
                f"observations of the training period, and {FEWEST_ROWS} are needed. Add their "
                "past values, or leave them out (--no-find-known-ahead)."
            )
        self._fold = np.full(len(series), FOLDS)
        self._fold[: series.train_end] = interleaved_folds(
            np.arange(series.train_end), rows, series.period
        )
        rng = np.random.default_rng(seed)
        if len(rows) > _MOST_ROWS:
            rows = np.sort(rng.choice(rows, _MOST_ROWS, replace=False))
        self._mean, self._sd = series.values[rows].mean(), series.values[rows].std() or 1.0
        target = ((series.values[rows] - self._mean) / self._sd).astype(np.float32)
        self._knots = np.quantile(table[rows][:, self._inputs.bent], _KNOTS, axis=0).astype("f4")
        fold = self._fold[rows]
        self._additive, first = _cross_fit(
            self._broken_lines(table, rows), target, fold, _ADDITIVE_PENALTIES
        )
        points = self._points(table, rows, first)
        self._decay = np.float32(_KERNEL_DECAY / points.var(axis=0).sum())
        self._landmarks = points[rng.choice(len(rows), min(_LANDMARKS, len(rows) // 3), False)]
        sizes, axes = np.linalg.eigh(self._similarity(self._landmarks).astype(float))
        whitening = (axes / np.sqrt(sizes.clip(1e-4))).astype(np.float32)
        design = np.empty((len(rows), len(self._landmarks) + 2), dtype=np.float32)
        for part in chunks(np.arange(len(rows)), _CHUNK_ROWS):
            design[part] = self._kernel_design(table, rows[part], first[part])
            design[part, 2:] = design[part, 2:] @ whitening
        self._kernel, _ = _cross_fit(design, target, fold, _KERNEL_PENALTIES)
        del design
        # Applied to the weights, the whitening costs nothing for each row.
        self._kernel[2:] = whitening @ self._kernel[2:]
        self._top = np.quantile(series.values[rows], _HIGH)
        self._line = _plain_line(self._inputs.main.at(1)[rows], series.values[rows])
        self._signals = {1: self._apply(1, table, present)}
        self._final: Signal | None = None

    def at(self, horizon: int) -> Signal:
        """For every target, from the issues that were out `horizon` steps before it."""
        if not self.is_issued:
            return self._signals[1]
        if horizon not in self._signals:
            self._signals[horizon] = self._apply(horizon, *self._inputs.table(horizon))
        return self._signals[horizon]

    def for_forecast(self, horizon: int) -> Signal:
        """`at`, but a series that is all training gets the last origin's issues for its future."""
        series = self._series
        if not self.is_issued or series.train_end <= series.last_row:
            return self.at(horizon)
        self._final = self._final or self._apply(None, *self._inputs.table(None))
        # Few past targets had an issue as long before as the longest lead: learn from a shorter.
        past, end = self.at(min(horizon, self._inputs.usual_reach)), series.train_end
        return Signal(
            np.concatenate([past.values[:end], self._final.values[end:]]),
            np.concatenate([past.leading[:end], self._final.leading[end:]]),
        )

    def _apply(self, horizon: int | None, table: np.ndarray, present: np.ndarray) -> Signal:
        values = np.full(len(table), np.nan)
        additive = np.zeros(len(table), dtype=np.float32)
        # Every row is computed, in the same pieces, so that rounding does not depend on others.
        for part in chunks(np.arange(len(table)), _CHUNK_ROWS):
            own = np.arange(len(part)), self._fold[part]
            additive[part] = (self._broken_lines(table, part) @ self._additive)[own]
            values[part] = (self._kernel_design(table, part, additive[part]) @ self._kernel)[own]
        values = self._mean + self._sd * values
        if self._line is not None:
            values = _follow(
                values, np.polyval(self._line, self._inputs.main.at(horizon)), self._top
            )
        values = self._series.bounded(values)
        if self._series.daylight is not None:
            values = np.where(self._series.daylight, values, self._series.phase_mean.min())
        leading = np.column_stack([additive, table[:, self._inputs.leading]])
        return Signal(np.where(present, values, np.nan), leading)

    def _broken_lines(self, table: np.ndarray, rows: np.ndarray) -> np.ndarray:
        plain = table[rows]
        bent = plain[:, self._inputs.bent]
        columns = [plain, *(np.maximum(bent - knot, 0) for knot in self._knots)]
        if (envelope := self._inputs.envelope) is not None:
            # Cloud takes a share of what the sun could give, not a fixed amount.
            columns = [plain, *(each * envelope[rows, None] for each in columns)]
        constant = np.full((len(rows), 1), _UNPENALISED, dtype=np.float32)
        return np.hstack([constant, *columns, self._inputs.calendar(rows)])

    def _points(self, table: np.ndarray, rows: np.ndarray, additive: np.ndarray) -> np.ndarray:
        weights = self._inputs.weights
        lead = np.float32(0.45 * np.linalg.norm(weights))
        return np.column_stack([table[rows] * weights, lead * additive])

    def _similarity(self, points: np.ndarray) -> np.ndarray:
        apart = points @ self._landmarks.T
        apart *= 2
        apart -= (points**2).sum(axis=1)[:, None]
        apart -= (self._landmarks**2).sum(axis=1)
        apart *= self._decay
        return np.exp(apart, out=apart)

    def _kernel_design(
        self, table: np.ndarray, rows: np.ndarray, additive: np.ndarray
    ) -> np.ndarray:
        smooth = self._similarity(self._points(table, rows, additive))
        free = _UNPENALISED * np.column_stack([np.ones_like(additive), additive])
        return np.hstack([free, smooth])


def _plain_line(main: np.ndarray, observed: np.ndarray) -> np.ndarray | None:
    """The straight line from the main input to the output, if it is a forecast of the output."""
    if np.ptp(main) == 0 or np.ptp(observed) == 0:
        return None
    line = np.polyfit(main, observed, 1)
    is_level = 0.7 < line[0] < 1.4 and abs(line[1]) < 0.3 * np.abs(observed).mean()
    return line if is_level and np.corrcoef(main, observed)[0, 1] > 0.7 else None


def _follow(learned: np.ndarray, line: np.ndarray, top: np.ndarray) -> np.ndarray:
    """A forecast of the output knows of new capacity, so its highest values are left to it."""
    share = _LINE_SHARE + (1 - _LINE_SHARE) * ((line - top[0]) / (np.ptp(top) or 1)).clip(0, 1)
    return learned + share * (line - learned)


def _cross_fit(
    design: np.ndarray, target: np.ndarray, fold: np.ndarray, penalties: tuple[float, ...]
) -> tuple[np.ndarray, np.ndarray]:
    """Ridge weights without each fold and then with all, and the held-out forecasts."""
    from scipy.linalg import cho_factor, cho_solve

    parts = [np.flatnonzero(fold == each) for each in range(FOLDS)]
    grams, moments = [], []
    for part in parts:
        block = design[part].astype(float)
        grams.append(block.T @ block)
        moments.append(target[part] @ block)
        del block
    gram, moment, identity = sum(grams), sum(moments), np.eye(design.shape[1])
    best: tuple[float, float, list[np.ndarray]] = np.inf, penalties[0], []
    for penalty in penalties:
        weights = [
            cho_solve(cho_factor(gram - g + penalty * identity), moment - m)
            for g, m in zip(grams, moments, strict=True)
        ]
        error = sum(w @ g @ w - 2 * w @ m for w, g, m in zip(weights, grams, moments, strict=True))
        if error >= best[0]:
            break
        best = error, penalty, weights
    whole = np.linalg.solve(gram + best[1] * identity, moment)
    columns = np.column_stack([*best[2], whole]).astype(np.float32)
    return columns, (design @ columns)[np.arange(len(target)), fold]
