"""The eight reference operators of Voyant et al.: persistence, and its blends with the cycle."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from ..profiles import index, reference
from ..series import Forecasts, PeriodicSeries, carried, filled, lagged
from ..weights import correlation, moments


def persistence(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """P = y(t)."""
    return (lagged(series.values, h) for h in horizons)


def cyclic_persistence(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """C = y(t + h - mT), with the smallest m that puts it at or before t."""
    return (series.cycles_back(series.values, h) for h in horizons)


def smart_persistence(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """k(t) · ref(t+h), with the last daylight k carried through the night."""
    k = carried(index(series))
    return (lagged(k, h) * reference(series, h) for h in horizons)


def cliper(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """λμ + (1-λ)P with λ = 1 - ρ(h); on k under a clear sky, where a night gives the mean k."""
    values = series.values if series.clear_sky is None else index(series)
    training = values[: series.train_end]
    mean = float(np.nanmean(training))
    for h in horizons:
        weight = np.clip(1 - correlation(training, lagged(training, h)), 0, 1)
        mixed = weight * mean + (1 - weight) * lagged(values, h)
        yield mixed if series.clear_sky is None else filled(mixed, mean) * series.clear_sky


def cyclic_cliper(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """λμ(t+h) + (1-λ)P, with λ by phase."""
    mean = series.phase_mean[series.phase]
    for h in horizons:
        weight = moments(series, h).cyclic_cliper[series.phase]
        yield weight * mean + (1 - weight) * lagged(series.values, h)


def blend(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """λP + (1-λ)C, with one λ for all phases."""
    return (_mix(series, h, moments(series, h, by_phase=False).blend) for h in horizons)


def cyclic_blend(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """λP + (1-λ)C, with the least-squares λ of each phase."""
    return (_mix(series, h, moments(series, h).cyclic_blend[series.phase]) for h in horizons)


def simplified_blend(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """λP + (1-λ)C, with λ = (1 + ρ(t,h)) / 2."""
    return (_mix(series, h, moments(series, h).simplified_blend[series.phase]) for h in horizons)


def _mix(series: PeriodicSeries, horizon: int, weight: np.ndarray) -> np.ndarray:
    latest, cyclic = lagged(series.values, horizon), series.cycles_back(series.values, horizon)
    return weight * latest + (1 - weight) * cyclic
