"""The forecast from the end of the data."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .backtesting import Backtest
from .models import MODELS

_QUANTILES = (0.1, 0.9)
_RECENT_CYCLES = 60
_FEWEST_ERRORS = 10


def next_forecast(test: Backtest, period: int) -> pd.DataFrame:
    """Each model's forecast at each horizon from the last value, with an 80% range.

    The range is that of the model's errors at the same time of the cycle, give or take 1/48 of
    it, over the last 60 cycles of the test period.
    """
    origin = np.flatnonzero(~np.isnan(test.observed))[-1]
    reach = period // 48
    cycles = np.arange(1, _RECENT_CYCLES + 1)[:, None] * period
    before = (cycles + np.arange(-reach, reach + 1)).ravel()
    floor = min(np.nanmin(test.observed), 0) if np.nanmean(test.observed) > 0 else -np.inf
    rows = []
    for name in (name for name in test.names if name in MODELS):
        for horizon, forecasts in zip(test.horizons, test.forecasts[name], strict=True):
            target = origin + horizon
            alike = target - before[before <= target]
            misses = test.observed[alike] - forecasts[alike]
            misses = misses[~np.isnan(misses)]
            enough = len(misses) >= _FEWEST_ERRORS
            spread = np.quantile(misses, _QUANTILES) if enough else np.full(2, np.nan)
            bounds = np.maximum(forecasts[target] + spread, floor)
            rows.append((test.times[target], name, horizon, float(forecasts[target]), *bounds))
    columns = ["time", "model", "horizon_steps", "forecast", "lower_80", "upper_80"]
    table = pd.DataFrame(rows, columns=columns)
    table.insert(0, "issued", test.times[origin])
    return table
