"""Regressions on a window of past values: AR, periodic AR and the extreme learning machine.

Each has one set of coefficients per horizon, so no forecast is fed back as an input.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..profiles import index, reference
from ..series import Forecasts, PeriodicSeries, filled, lagged
from .linear import chunks, history, ridge_ahead

_HIGHEST_AR_ORDER = 24
_MOST_TRAINING_ROWS = 200_000
_MOST_PAR_LAGS = 48
_MOST_PAR_GROUPS = 48
_POOLED_PAR_ROWS = 8_000
_PAR_PRIOR_CYCLES = 10
_POOLED_PAR_PENALTY = 10
_ELM_CYCLES = 2
_MOST_ELM_INPUTS = 48
_ELM_UNITS = 192
_ELM_TRAINING_ROWS = 16_000
_ELM_ROWS_AT_ONCE = 2_000
_ELM_PENALTY = 10.0


def ar(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """Autoregression on k, of the order the PACF gives. Nights and gaps count as the mean k."""
    k = index(series)
    mean = np.nanmean(k[: series.train_end])
    training = k[: series.train_end] - mean
    order = pacf_order(np.nan_to_num(training))
    past = history(k - mean, order, order)
    origins = np.arange(series.train_end)[-_MOST_TRAINING_ROWS:]
    weights = ridge_ahead(past(origins), origins, training, horizons, penalty=1e-6)
    for horizon, column in zip(horizons, weights.T, strict=True):
        ahead = np.convolve(np.nan_to_num(k - mean), column)[: len(series)]
        yield series.bounded((mean + lagged(ahead, horizon)) * reference(series, horizon))


def pacf_order(centred: np.ndarray) -> int:
    """The last lag before the partial autocorrelation first falls within ±1.96/√n; at least 1."""
    highest = min(_HIGHEST_AR_ORDER, len(centred) // 4)
    products = np.array(
        [centred[lag:] @ centred[: len(centred) - lag] for lag in range(highest + 1)]
    )
    if not products[0]:
        return 1
    for order in range(2, highest + 1):
        lags = np.arange(order)
        partial = np.linalg.solve(products[np.abs(lags[:, None] - lags)], products[1 : order + 1])
        if abs(partial[-1]) < 1.96 / np.sqrt(len(centred)):
            return order - 1
    return max(highest, 1)


def par(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """Periodic autoregression of order T on the departures from the mean cycle.

    A phase has one row per cycle for T coefficients, so they lean on those of all phases.
    """
    usual = series.phase_mean[series.phase]
    anomaly = (series.values - usual) / series.scale
    training = anomaly[: series.train_end]
    past = history(anomaly, series.period, _MOST_PAR_LAGS)
    groups = min(series.period, _MOST_PAR_GROUPS)
    sample = np.flatnonzero(~np.isnan(training))
    sample = sample[:: -(-len(sample) // _POOLED_PAR_ROWS)]
    slight = _POOLED_PAR_PENALTY * _step_variance(training) + 1e-12
    pooled = ridge_ahead(past(sample), sample, training, horizons, slight)
    penalty = _PAR_PRIOR_CYCLES * series.period / groups * np.nanvar(training) + 1e-12
    group = series.phase * groups // series.period
    ahead = np.full((len(horizons), len(series)), np.nan, dtype=np.float32)
    for each in range(groups):
        rows = np.flatnonzero(group == each)
        origins = rows[rows < series.train_end]
        weights = ridge_ahead(past(origins), origins, training, horizons, penalty, pooled)
        issued = rows[rows >= series.train_end - 1]
        ahead[:, issued] = (past(issued) @ weights).T
    for horizon, row in zip(horizons, ahead, strict=True):
        yield series.bounded(usual + series.scale * lagged(row, horizon))


def elm(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """The last two cycles through a random layer of rectifiers, then a ridge regression.

    The inputs reach the regression directly too, so the layer only has to add what is not linear.
    """
    rng = np.random.default_rng(seed)
    mean, spread = np.nanmean(series.training), np.nanstd(series.training)
    scaled = (filled(series.values, series.phase_mean[series.phase]) - mean) / spread
    past = history(scaled, _ELM_CYCLES * series.period, _MOST_ELM_INPUTS)
    inputs = min(_ELM_CYCLES * series.period, _MOST_ELM_INPUTS)
    layer = rng.normal(size=(inputs, _ELM_UNITS)) / np.sqrt(inputs)
    bias = rng.uniform(-1, 1, _ELM_UNITS)

    def design(origins: np.ndarray) -> np.ndarray:
        rows = np.ones((len(origins), 1 + inputs + _ELM_UNITS))
        for part in chunks(np.arange(len(origins)), _ELM_ROWS_AT_ONCE):
            window = past(origins[part])
            rows[part, 1:] = np.hstack([window, np.maximum(window @ layer + bias, 0)])
        return rows

    origins = np.flatnonzero(~np.isnan(series.training))
    origins = np.sort(rng.permutation(origins)[:_ELM_TRAINING_ROWS])
    target = (series.training - mean) / spread
    weights = ridge_ahead(design(origins), origins, target, horizons, _ELM_PENALTY)
    ahead = np.full((len(horizons), len(series)), np.nan, dtype=np.float32)
    for issued in chunks(np.arange(series.train_end - 1, len(series)), _ELM_ROWS_AT_ONCE):
        ahead[:, issued] = (design(issued) @ weights).T
    for horizon, row in zip(horizons, ahead, strict=True):
        yield series.bounded(mean + spread * lagged(row, horizon))


def _step_variance(values: np.ndarray) -> float:
    changes = np.diff(values)
    changes = changes[~np.isnan(changes)]
    return float(changes.var()) if len(changes) else 0.0
