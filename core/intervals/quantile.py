"""Gradient-boosted quantiles of the change from now, at a few horizons."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..errors import InputError
from ..plant import Power, lagged, spaced
from ..result import Progress
from ..wording import counted
from .features import change_scale, interval_features

_MOST_ROWS = 12_000
_FEWEST_ROWS = 50
_LEAST_HALF_WIDTH = 1e-5
_ROWS_AT_ONCE = 50_000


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
) -> QuantileBands:
    """Learn from outcomes before `train_end`, and give bands for every row from there on."""
    scored = power.scored
    trains = [_training_rows(scored[:train_end], horizon) for horizon in horizons]
    asked = np.flatnonzero(scored[train_end:])
    scale = change_scale(power, reach)
    rows = np.concatenate([*trains, asked + train_end])
    features = np.column_stack(
        [np.nan_to_num(each[rows].astype("f4")) for each in interval_features(power, reach, scale)]
    )
    *learned, later = np.split(features, np.cumsum([len(train) for train in trains]))
    middle, half = np.full((2, len(horizons), len(scored) - train_end), np.nan, np.float32)
    # A stopped or capped plant often stays exactly where it is, which a near miss would not cover.
    still = (power.total == lagged(power.total, 1))[asked + train_end]
    for place, (horizon, train) in enumerate(zip(horizons, trains, strict=True)):
        progress(0.1 + 0.7 * place / len(horizons), "Fitting the bounds")
        change = (power.total[train + horizon] - power.total[train]) / scale[train]
        low, high = (
            _boost(learned[place], change, quantile, later) * scale[asked + train_end]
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


def _boost(
    learned: np.ndarray, change: np.ndarray, quantile: float, asked: np.ndarray
) -> np.ndarray:
    from sklearn.ensemble import HistGradientBoostingRegressor
    from threadpoolctl import threadpool_limits

    # A leaf must be large enough to hold a few outcomes beyond its quantile.
    leaf = int(min(4 / min(quantile, 1 - quantile), len(change) / 4))
    model = HistGradientBoostingRegressor(
        loss="quantile",
        quantile=quantile,
        learning_rate=0.2,
        max_iter=20,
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
