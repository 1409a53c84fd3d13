"""Heliovane's own model: a ridge regression for each phase and horizon.

A phase borrows rows from its neighbours and from the whole cycle. How much it borrows, and the
penalty, are chosen by cross-validation on the quarters of the training period. All of that works on
sums of products, so it costs the same for any length of series.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ...errors import InputError
from ..series import Forecasts, PeriodicSeries
from .features import Features
from .linear import chunks, rows_to_forecast

_MOST_GROUPS = 24
_FOLDS = 4
_FEWEST_PAIRS = 12
_PENALTIES = (1e-5, 1e-3, 1e-2, 1e-1, 1.0, 30.0)
# The weight of a neighbouring phase's rows, and of any other phase's.
_BORROWING = ((0.0, 0.0005), (0.3, 0.003), (0.7, 0.03), (1.0, 1.0))
_BEST_AVERAGED = 6


def phase_regression(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """Regress the target on recent values, the last cycles and ratios to their envelope."""
    features = Features(series)
    groups = min(series.period, _MOST_GROUPS)
    group = series.phase * groups // series.period
    lit = np.ones(len(series), dtype=bool) if series.daylight is None else series.daylight
    known = ~np.isnan(series.values)
    for horizon in horizons:
        rows = np.arange(max(horizon, series.period), series.train_end)
        rows = rows[known[rows] & known[rows - horizon] & lit[rows]]
        if len(rows) < _FEWEST_PAIRS:
            raise InputError(f"It has only {len(rows)} training pairs {horizon} steps apart.")
        weights = _fit(_products(series, features, horizon, rows, group, groups), features.basic)
        # Nights are not fitted: their recent mean is all there is to say.
        result = features.profile(horizon)
        targets = rows_to_forecast(series, horizon)
        for part in chunks(targets[lit[targets]]):
            result[part] = np.einsum(
                "ij,ij->i", features.matrix(horizon, part), weights[group[part]]
            )
        yield series.bounded(result)


def _products(
    series: PeriodicSeries,
    features: Features,
    horizon: int,
    rows: np.ndarray,
    group: np.ndarray,
    groups: int,
) -> np.ndarray:
    """[X y]' [X y] for each fold and group of phases."""
    fold = np.arange(len(rows)) * _FOLDS // len(rows)
    cell = (fold * groups + group[rows]).astype(np.int16)
    width = features.matrix(horizon, rows[:1]).shape[1] + 1
    products = np.zeros((_FOLDS * groups, width, width))
    for part in chunks(np.argsort(cell, kind="stable")):
        table = np.column_stack([features.matrix(horizon, rows[part]), series.values[rows[part]]])
        cells, starts = np.unique(cell[part], return_index=True)
        for each, block in zip(cells, np.split(table, starts[1:]), strict=True):
            products[each] += block.T @ block
    return products.reshape(_FOLDS, groups, width, width)


def _fit(products: np.ndarray, basic: int) -> np.ndarray:
    """Each group's coefficients: the mean of the settings that validate best."""
    whole = products.sum(axis=0)
    extra = np.arange(whole.shape[-1] - 1) >= basic
    penalties = [np.where(extra, penalty, _PENALTIES[0]) for penalty in _PENALTIES]
    candidates = [(borrowing, penalty) for borrowing in _BORROWING for penalty in penalties]
    errors = []
    for candidate in candidates:
        weights = _solve(whole - products, *candidate)
        residual = np.concatenate([weights, -np.ones((*weights.shape[:-1], 1))], axis=-1)
        errors.append((residual[..., None, :] @ products @ residual[..., None]).sum())
    best = np.argsort(errors)[:_BEST_AVERAGED]
    return np.mean([_solve(whole, *candidates[i]) for i in best], axis=0)


def _solve(products: np.ndarray, borrowing: tuple[float, float], penalty: np.ndarray) -> np.ndarray:
    near, far = borrowing
    groups, width = products.shape[-3], products.shape[-1]
    apart = np.abs(np.arange(groups)[:, None] - np.arange(groups))
    kernel = near ** np.minimum(apart, groups - apart) + far
    mixed = (kernel @ products.reshape(*products.shape[:-2], -1)).reshape(products.shape)
    gram, moment = mixed[..., :-1, :-1], mixed[..., :-1, -1:]
    diagonal = np.arange(width - 1)
    squares = gram[..., diagonal, diagonal]
    # The first column is constant, so this is each column's spread about its mean.
    spread = squares - gram[..., 0, :] ** 2 / gram[..., :1, 0]
    gram[..., diagonal, diagonal] += penalty * spread + 1e-10 * gram[..., :1, 0]
    return np.linalg.solve(gram, moment)[..., 0]
