"""The eight reference operators of Voyant et al.: persistence, and its blends with the cycle."""

from __future__ import annotations

import numpy as np

from ...errors import InputError
from ..profiles import index, reference
from ..series import Forecaster, PeriodicSeries, carried, filled, lagged
from ..weights import correlation, moments


def persistence(series: PeriodicSeries, seed: int = 0) -> Forecaster:
    """P = y(t)."""
    return lambda horizon: lagged(series.values, horizon)


def cyclic_persistence(series: PeriodicSeries, seed: int = 0) -> Forecaster:
    """C = y(t + h - mT), with the smallest m that puts it at or before t."""
    return lambda horizon: series.cycles_back(series.values, horizon)


def smart_persistence(series: PeriodicSeries, seed: int = 0) -> Forecaster:
    """k(t) · ref(t+h), with the last daylight k carried through the night."""
    k = carried(usable_index(series))
    return lambda horizon: lagged(k, horizon) * reference(series, horizon)


def cliper(series: PeriodicSeries, seed: int = 0) -> Forecaster:
    """λμ + (1-λ)P with λ = 1 - ρ(h); on k under a clear sky, where a night gives the mean k."""
    values = series.values if series.clear_sky is None else usable_index(series)
    training = values[: series.train_end]
    mean = float(np.nanmean(training))

    def forecast(horizon: int) -> np.ndarray:
        weight = np.clip(1 - correlation(training, lagged(training, horizon)), 0, 1)
        mixed = weight * mean + (1 - weight) * lagged(values, horizon)
        return mixed if series.clear_sky is None else filled(mixed, mean) * series.clear_sky

    return forecast


def cyclic_cliper(series: PeriodicSeries, seed: int = 0) -> Forecaster:
    """λμ(t+h) + (1-λ)P, with λ by phase."""
    mean = series.phase_mean[series.phase]

    def forecast(horizon: int) -> np.ndarray:
        weight = moments(series, horizon).cyclic_cliper[series.phase]
        return weight * mean + (1 - weight) * lagged(series.values, horizon)

    return forecast


def blend(series: PeriodicSeries, seed: int = 0) -> Forecaster:
    """λP + (1-λ)C, with one λ for all phases."""
    return lambda h: _mix(series, h, moments(series, h, by_phase=False).blend)


def cyclic_blend(series: PeriodicSeries, seed: int = 0) -> Forecaster:
    """λP + (1-λ)C, with the least-squares λ of each phase."""
    return lambda h: _mix(series, h, moments(series, h).cyclic_blend[series.phase])


def simplified_blend(series: PeriodicSeries, seed: int = 0) -> Forecaster:
    """λP + (1-λ)C, with λ = (1 + ρ(t,h)) / 2."""
    return lambda h: _mix(series, h, moments(series, h).simplified_blend[series.phase])


def usable_index(series: PeriodicSeries) -> np.ndarray:
    k = index(series)
    if np.isnan(k[: series.train_end]).all():
        raise InputError("Its reference is missing or near zero throughout the training period.")
    return k


def _mix(series: PeriodicSeries, horizon: int, weight: np.ndarray) -> np.ndarray:
    latest, cyclic = lagged(series.values, horizon), series.cycles_back(series.values, horizon)
    return weight * latest + (1 - weight) * cyclic
