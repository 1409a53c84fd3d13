"""Exponential smoothing: Holt-Winters and Theta.

statsmodels has both, but it takes no gaps and cannot follow a clock that changes.
"""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cache, lru_cache
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from ..series import Forecasts, PeriodicSeries, lagged

DAMPING = 0.9
_SEARCH_ROWS = 4_000
_SEARCH_CYCLES = 8
_LEVEL_RATES = (0.003, 0.02, 0.1, 0.3, 0.6, 0.85, 0.99)
_TREND_RATES = (0.0, 0.05, 0.3)
_CYCLE_RATES = (0.0, 0.1, 0.3, 1.0)


class Rates(NamedTuple):
    """The shares of each one-step error that go to the level, the trend and the cycle."""

    level: float
    trend: float
    cycle: float


def holt_winters(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """Additive Holt-Winters with a damped trend. Each horizon gets the rates that suit it.

    Rates fitted one step ahead would chase the latest value, and do badly hours ahead.
    """
    rows = _search_rows(series)

    @cache
    def trial(rates: Rates) -> np.ndarray:
        return smooth(series.values[rows], series.phase[rows], series.phase_mean, rates)

    @lru_cache(maxsize=1)
    def states(rates: Rates) -> np.ndarray:
        return smooth(series.values, series.phase, series.phase_mean, rates)

    for horizon in horizons:
        level, trend, cycle = states(_best_rates(series, trial, horizon))
        yield series.bounded(_drift(level, trend, horizon) + series.cycles_back(cycle, horizon))


def smooth(
    values: np.ndarray, phase: np.ndarray, first_cycle: np.ndarray, rates: Rates
) -> np.ndarray:
    """The level, trend and cycle after each value, as three rows.

    In a gap the states move on without a correction.
    """
    alpha, beta, gamma = rates.level, rates.level * rates.trend, (1 - rates.level) * rates.cycle
    cycle = first_cycle.tolist()
    level = trend = 0.0
    states = np.empty((3, len(values)))
    # Through memory views the loop handles plain floats, several times faster than NumPy's.
    views: list[Any] = [row.data for row in states]
    levels, trends, cycles = views
    for row, (value, at) in enumerate(zip(values.data, phase.data, strict=True)):
        trend *= DAMPING
        level += trend
        if value == value:
            error = value - level - cycle[at]
            level += alpha * error
            trend += beta * error
            cycle[at] += gamma * error
        levels[row], trends[row], cycles[row] = level, trend, cycle[at]
    return states


def _drift(level: np.ndarray, trend: np.ndarray, horizon: int) -> np.ndarray:
    return lagged(level + DAMPING * (1 - DAMPING**horizon) / (1 - DAMPING) * trend, horizon)


def _best_rates(
    series: PeriodicSeries, trial: Callable[[Rates], np.ndarray], horizon: int
) -> Rates:
    """Search one rate at a time, on the end of the training period."""
    values = series.values[_search_rows(series)]
    steps = min(horizon, len(values) // 4)
    back = -(-steps // series.period) * series.period

    def squares(rates: Rates) -> float:
        level, trend, cycle = trial(rates)
        return np.nansum((_drift(level, trend, steps) + lagged(cycle, back) - values) ** 2)

    best = Rates(level=0.5, trend=0.0, cycle=0.1)
    best = min((best._replace(level=rate) for rate in _LEVEL_RATES), key=squares)
    best = min((best._replace(cycle=rate) for rate in _CYCLE_RATES), key=squares)
    return min((best._replace(trend=rate) for rate in _TREND_RATES), key=squares)


def theta(series: PeriodicSeries, horizons: Sequence[int], seed: int) -> Forecasts:
    """Simple exponential smoothing with half the training trend, around the mean cycle."""
    usual = series.phase_mean[series.phase]
    adjusted = series.values - usual
    known = np.flatnonzero(~np.isnan(series.training))
    steps = series.clock[known]
    slope = np.polyfit(steps - steps.mean(), adjusted[known], 1)[0]
    recent = adjusted[_search_rows(series)]
    rate = min(_LEVEL_RATES, key=lambda r: np.nansum((recent[1:] - _level(recent, r)[:-1]) ** 2))
    level = _level(adjusted, rate)
    for horizon in horizons:
        yield series.bounded(usual + lagged(level, horizon) + slope / 2 * (horizon - 1 + 1 / rate))


def _level(values: np.ndarray, rate: float) -> np.ndarray:
    return pd.Series(values).ewm(alpha=rate, adjust=False, ignore_na=True).mean().to_numpy()


def _search_rows(series: PeriodicSeries) -> slice:
    known = np.flatnonzero(~np.isnan(series.training))
    recent = known[-max(_SEARCH_ROWS, _SEARCH_CYCLES * series.period) :]
    return slice(recent[0], recent[-1] + 1)
