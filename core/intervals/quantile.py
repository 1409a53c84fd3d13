"""Gradient-boosted quantiles of the change from now, at a few horizons."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..plant import Power, fading, lagged, spaced
from ..result import Progress
from ..reuse import reusable
from ..wording import counted
from .cycles import Cycles
from .features import change_scale, interval_features

_MOST_ROWS = 12_000
_FEWEST_ROWS = 50
_LEAST_HALF_WIDTH = 1e-5
_ROWS_AT_ONCE = 50_000
_ROUNDS, _ROUNDS_WITH_CYCLES = 20, 40


@dataclass(frozen=True, eq=False)
class QuantileBands:
    """The middle (as a change from now) and half-width of the interval: (horizons, rows)."""

    horizons: tuple[int, ...]
    middle: np.ndarray
    half_width: np.ndarray

    def at(self, horizon: int, rows: slice) -> tuple[np.ndarray, np.ndarray]:
        """Between fitted horizons, linear in the horizon's square root, as a random walk is."""
        after = int(np.searchsorted(self.horizons, horizon))
        middle, half = self.middle[after, rows], self.half_width[after, rows]
        if self.horizons[after] == horizon:
            return middle, half
        near, far = self.horizons[after - 1 : after + 1]
        near_middle, near_half = self.middle[after - 1, rows], self.half_width[after - 1, rows]
        share = (horizon**0.5 - near**0.5) / (far**0.5 - near**0.5)
        return near_middle + (middle - near_middle) * share, near_half + (half - near_half) * share


def pairs(scored: np.ndarray, horizon: int) -> np.ndarray:
    """The rows that can be scored, as can the row `horizon` steps later."""
    return np.flatnonzero(scored[:-horizon] & scored[horizon:])


def fit_bands(
    power: Power,
    horizons: Sequence[int],
    level: float,
    train_end: int,
    reach: int,
    progress: Progress,
    cycles: Cycles | None = None,
) -> QuantileBands:
    """Learn from outcomes before `train_end`, and give bands for every row from there on.

    With `cycles`, the trees learn what is left of the change that those lead one to expect.
    """
    scored = power.scored
    trains = [_training_rows(scored[:train_end], horizon) for horizon in horizons]
    asked = np.flatnonzero(scored[train_end:])
    issued = asked + train_end
    scale = change_scale(power, reach)
    rows = np.concatenate([*trains, issued])
    features = np.column_stack(
        [np.nan_to_num(each[rows].astype("f4")) for each in interval_features(power, reach, scale)]
    )
    *learned, later = np.split(features, np.cumsum([len(train) for train in trains]))
    middle, half = np.full((2, len(horizons), len(scored) - train_end), np.nan, np.float32)
    # A stopped or capped plant often stays exactly where it is, which a near miss would not cover.
    still = (power.total == lagged(power.total, 1))[issued]
    for place, (horizon, train) in enumerate(zip(horizons, trains, strict=True)):
        progress(0.1 + 0.7 * place / len(horizons), "Fitting the bounds")
        expected, past, present = np.zeros(len(scale)), learned[place], later
        if cycles:
            expected, scale, more = _beyond_cycles(cycles, horizon, train, reach)
            past, present = (
                np.column_stack([known, *(np.nan_to_num(each[own].astype("f4")) for each in more)])
                for known, own in ((past, train), (present, issued))
            )
        change = (power.total[train + horizon] - power.total[train] - expected[train]) / scale[
            train
        ]
        rounds = _ROUNDS_WITH_CYCLES if cycles else _ROUNDS
        low, high = (
            expected[issued] + _boost(past, change, quantile, present, rounds) * scale[issued]
            for quantile in ((1 - level) / 2, (1 + level) / 2)
        )
        low, high = np.minimum(low, high), np.maximum(low, high)
        low[still], high[still] = low[still].clip(max=0), high[still].clip(min=0)
        middle[place, asked] = (low + high) / 2
        half[place, asked] = (high - low) / 2 + _LEAST_HALF_WIDTH * power.capacity
    return QuantileBands(tuple(horizons), middle, half)


def _training_rows(scored: np.ndarray, horizon: int) -> np.ndarray:
    rows = pairs(scored, horizon)
    if len(rows) < _FEWEST_ROWS:
        raise InputError(
            f"The series is too short: fitting needs {_FEWEST_ROWS} values with another "
            f"{counted(horizon, 'step')} after them, but the earlier part has {len(rows)}. "
            "Use a longer series or shorter horizons (--horizons)."
        )
    return spaced(rows, _MOST_ROWS)


def _beyond_cycles(
    cycles: Cycles, horizon: int, train: np.ndarray, reach: int
) -> tuple[np.ndarray, np.ndarray, list[np.ndarray]]:
    """The expected change, the recent size of its errors, and features that tell of the cycles."""
    power = cycles.power
    expected, light = cycles.expected_change(horizon, train), cycles.light(horizon)
    error = np.where(power.scored, power.total - lagged(power.total + expected, horizon), np.nan)
    error /= lagged(light, horizon)
    usual = np.nanmean(np.abs(error[train + horizon]))
    short, long = (
        np.nan_to_num(fading(np.abs(error), each * reach), nan=usual) for each in (0.3, 10)
    )
    scale = ((short + long + usual) / 3 + _LEAST_HALF_WIDTH * power.capacity) * light
    week = cycles.pair(cycles.week, horizon)[1]
    columns = [
        expected / scale,
        error * light / scale,
        short / (long + 1e-9 * power.capacity),
        week % 1,
    ]
    for sun in cycles.suns:
        now, later = cycles.pair(sun, horizon)
        columns += [later, power.total / power.capacity / (now + 0.03)]
        columns += [(later * power.capacity - power.total - expected) / scale]
    if cycles.suns:
        columns += [(power.total + expected) / scale]
    else:
        columns += [week // 1]
    for echo in cycles.echoes:
        now, later = cycles.pair(echo, horizon)
        columns += [(later - now - expected) / scale, (now - power.total) / scale]
    return expected, scale, columns


@reusable
def _boost(
    learned: np.ndarray, change: np.ndarray, quantile: float, asked: np.ndarray, rounds: int
) -> np.ndarray:
    from sklearn.ensemble import HistGradientBoostingRegressor
    from threadpoolctl import threadpool_limits

    # A leaf must be large enough to hold a few outcomes beyond its quantile.
    leaf = int(min(4 / min(quantile, 1 - quantile), len(change) / 4))
    model = HistGradientBoostingRegressor(
        loss="quantile",
        quantile=quantile,
        learning_rate=0.2,
        max_iter=rounds,
        max_leaf_nodes=8,
        min_samples_leaf=max(leaf, 20),
        max_bins=32,
        early_stopping=False,
        random_state=0,
    )
    parts = np.array_split(asked, len(asked) // _ROWS_AT_ONCE + 1)
    # On fits this small, threads only wait for each other, and badly so on a busy server.
    with threadpool_limits(1, "openmp"):
        model.fit(learned, change)
        return np.concatenate([model.predict(part) if len(part) else [] for part in parts])
