"""The forecast from the end of the data."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .backtesting import backtest
from .series import PeriodicSeries

_QUANTILES = (0.1, 0.9)
_RECENT_CYCLES = 60
_FEWEST_ERRORS = 10
_POINTS = (8, 48)
# Each point costs a pass over the series, so a long series gets fewer.
_ROWS_IN_ALL = 2_600_000


def next_forecast(series: PeriodicSeries, model: str, longest: int, seed: int) -> pd.DataFrame:
    """A model's forecast from the last value to `longest` steps ahead, with an 80% range.

    The range is that of the model's errors at the same horizon and time of the cycle, give or
    take 1/48 of it, over the last 60 cycles of the test period.
    """
    points = int(np.clip(_ROWS_IN_ALL // len(series), *_POINTS))
    horizons = sorted({1, *range(longest, 0, -longest // points)})
    test = backtest(series, horizons, [model], seed=seed)
    origin, reach = series.last_row - series.train_end, series.period // 48
    cycles = np.arange(1, _RECENT_CYCLES + 1)[:, None] * series.period
    before = (cycles + np.arange(-reach, reach + 1)).ravel()
    rows = []
    for horizon, forecasts in zip(test.horizons, test.forecasts[model], strict=True):
        target = origin + horizon
        alike = target - before[before <= target]
        value = float(forecasts[target])
        low, high = series.bounded(value + _spread(test.observed[alike] - forecasts[alike]))
        rows.append((test.times[origin], test.times[target], model, horizon, value, low, high))
    columns = ["issued", "time", "model", "horizon_steps", "forecast", "lower_80", "upper_80"]
    return pd.DataFrame(rows, columns=columns)


def _spread(misses: np.ndarray) -> np.ndarray:
    known = misses[~np.isnan(misses)]
    return np.quantile(known, _QUANTILES) if len(known) >= _FEWEST_ERRORS else np.full(2, np.nan)
