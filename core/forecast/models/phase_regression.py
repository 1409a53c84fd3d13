"""Heliovane's own model: a ridge regression for each phase and horizon.

A phase borrows rows from its neighbours and from the whole cycle. How much it borrows, and the
penalty, are chosen by cross-validation on the quarters of the training period. All of that works on
sums of products, so it costs the same for any length of series.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace

import numpy as np

from ...errors import InputError
from ..series import Forecasts, PeriodicSeries, filled
from . import shifts
from .features import Features, WeatherFeatures
from .linear import FOLDS, chunks
from .special_days import holiday_effect
from .weather import Weather

_MOST_GROUPS = 24
_FEWEST_PAIRS = 12
_PENALTIES = (1e-5, 1e-3, 1e-2, 1e-1, 1.0, 30.0)
# The weight of a neighbouring phase's rows, and of any other phase's.
_BORROWING = ((0.0, 0.0005), (0.3, 0.003), (0.7, 0.03), (1.0, 1.0))
_CANDIDATES = tuple((each, penalty) for each in _BORROWING for penalty in _PENALTIES)
# A spread of the candidates, for when many horizons are wanted.
_QUICK = tuple(_CANDIDATES[i] for i in (1, 6, 8, 13, 15, 20, 22, 23))
_SHARE_AVERAGED = 1 / 4

_Design = Callable[[np.ndarray], np.ndarray]


def phase_regression(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """Regress the target on recent values, the last cycles and any known-ahead columns.

    A target without those columns is forecast from the series' past alone.
    """
    model = Regression(series, seed)
    for horizon in horizons:
        forecasts = model.forecast(horizon)
        if model.weather and np.isnan(forecasts[series.train_end - 1 + horizon :]).any():
            forecasts = filled(forecasts, model.forecast(horizon, with_weather=False))
        yield forecasts


class Regression:
    """Forecasts every row at any horizon; a training row with weights that have not seen it."""

    def __init__(self, series: PeriodicSeries, seed: int, quick: bool = False) -> None:
        self._given, self._effect = series, holiday_effect(series)
        if series.day_kinds is not None:
            series = replace(series, values=series.values - self._effect, day_kinds=None)
        self._series, self._features = series, Features(series)
        self.weather = Weather(series, seed) if series.ahead else None
        self._ahead = WeatherFeatures(series, self.weather) if self.weather else None
        self._candidates = _QUICK if quick else _CANDIDATES
        self._groups = min(series.period, _MOST_GROUPS)
        self._group = series.phase * self._groups // series.period

    def forecast(self, horizon: int, with_weather: bool = True) -> np.ndarray:
        """NaN in the first cycle and, `with_weather`, where the known-ahead columns are missing."""
        series = self._series
        design, basic, usable = self._design(horizon, with_weather)
        usable[: max(horizon, series.period)] = False
        rows = series.fitted_rows
        rows = rows[usable[rows] & ~np.isnan(series.values[rows - horizon])]
        if len(rows) < _FEWEST_PAIRS:
            if with_weather and self.weather:
                return np.full(len(series), np.nan)
            raise InputError(f"It has only {len(rows)} training pairs {horizon} steps apart.")
        fold = np.searchsorted(rows, np.arange(len(series))).clip(max=len(rows) - 1)
        fold = fold * FOLDS // len(rows)
        held_out, whole = _fit(self._products(design, rows, fold), basic, self._candidates)

        lit = np.ones(len(series), dtype=bool) if series.daylight is None else series.daylight
        # Nights are not fitted: their recent mean is all there is to say.
        past = np.where(usable | ~lit, self._features.profile(horizon), np.nan)
        later, end = past.copy(), series.train_end
        for part in chunks(np.flatnonzero(usable & lit)):
            matrix, group = design(part), self._group[part]
            later[part] = np.einsum("ij,ij->i", matrix, whole[group])
            past[part] = np.einsum("ij,ij->i", matrix, held_out[fold[part], group])
        # Each set of weights is corrected by its own errors.
        errors = [np.where(lit, series.values - series.bounded(f), np.nan) for f in (past, later)]
        drift = shifts.usual_drift(series, errors[0])
        past += shifts.correction(series, errors[0], horizon, drift)
        later += shifts.correction(series, errors[1], horizon, drift)
        return self._given.bounded(np.concatenate([past[:end], later[end:]]) + self._effect)

    def _design(self, horizon: int, with_weather: bool) -> tuple[_Design, int, np.ndarray]:
        """From targets to their rows; how many columns are basic; the targets that have all."""
        features = self._features
        if not (with_weather and self.weather and self._ahead):
            usable = np.ones(len(self._series), dtype=bool)
            return lambda rows: features.matrix(horizon, rows), features.basic, usable
        ahead = self._ahead.columns(horizon)

        def design(rows: np.ndarray) -> np.ndarray:
            own, more = features.matrix(horizon, rows), ahead(rows)
            return np.hstack([own[:, :1], more[:, :1], own[:, 1:], more[:, 1:]])

        return design, 2, ~np.isnan(self.weather.for_forecast(horizon).values)

    def _products(self, design: _Design, rows: np.ndarray, fold: np.ndarray) -> np.ndarray:
        """[X y]' [X y] for each fold and group of phases."""
        cell = (fold[rows] * self._groups + self._group[rows]).astype(np.int16)
        width = design(rows[:1]).shape[1] + 1
        products = np.zeros((FOLDS * self._groups, width, width))
        for part in chunks(np.argsort(cell, kind="stable")):
            table = np.column_stack([design(rows[part]), self._series.values[rows[part]]])
            cells, starts = np.unique(cell[part], return_index=True)
            for each, block in zip(cells, np.split(table, starts[1:]), strict=True):
                products[each] += block.T @ block
        return products.reshape(FOLDS, self._groups, width, width)


def _fit(
    products: np.ndarray, basic: int, candidates: Sequence[tuple[tuple[float, float], float]]
) -> tuple[np.ndarray, np.ndarray]:
    """Each group's coefficients without each fold, and with all: the mean of the best settings."""
    whole = products.sum(axis=0)
    others, extra = whole - products, np.arange(whole.shape[-1] - 1) >= basic
    settings = [(each, np.where(extra, penalty, _PENALTIES[0])) for each, penalty in candidates]
    held_out, errors = [], []
    for each in settings:
        weights = _solve(others, *each)
        residual = np.concatenate([weights, -np.ones((*weights.shape[:-1], 1))], axis=-1)
        errors.append((residual[..., None, :] @ products @ residual[..., None]).sum())
        held_out.append(weights)
    best = np.argsort(errors)[: round(len(settings) * _SHARE_AVERAGED)]
    return (
        np.mean([held_out[i] for i in best], axis=0),
        np.mean([_solve(whole, *settings[i]) for i in best], axis=0),
    )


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
