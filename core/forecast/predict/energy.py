"""Each day's energy, whose range is not the sum of its steps' ranges.

Errors within a day partly cancel. Past errors at the same times of the cycle say how much: their
ranks pick a quantile for each step, and each past cycle so gives one possible day. Source: the
Schaake shuffle of Clark et al. (2004).
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..quantiles import Fan

_MOST_DAYS = 400
_FEWEST_DAYS = 5


def daily_totals(
    fan: Fan, quantiles: np.ndarray, dates: np.ndarray, levels: np.ndarray
) -> pd.DataFrame:
    """By date: the number of `steps`, and each of `levels` of their sum. NaN with little past."""
    series, rows = fan.series, {}
    lit = np.ones(len(series), dtype=bool) if series.daylight is None else series.daylight
    errors: dict[int, np.ndarray] = {}
    for date in np.unique(dates):
        steps = np.flatnonzero(dates == date)
        # Errors hang together as they do at the horizon of the middle of that day.
        horizon = fan.horizons[np.searchsorted(fan.horizons, steps[len(steps) // 2] + 1)]
        if horizon not in errors:
            errors[horizon] = np.where(lit, series.values - fan.centres[horizon], np.nan)
        targets = series.last_row + 1 + steps
        day = pd.Timedelta(days=1) // series.step
        back = -(-(steps[-1] + 1) // day) + np.arange(_MOST_DAYS)
        earlier = targets - day * back[:, None]
        past = pd.DataFrame(errors[horizon][earlier[earlier[:, 0] >= 0]])
        counts = past.count(axis=1)
        past = past[counts >= 0.8 * counts.median()]
        totals = np.full(len(levels), np.nan)
        if len(past) >= _FEWEST_DAYS:
            ranks = (past.rank() / (past.count() + 1)).interpolate(axis=1, limit_direction="both")
            paths = [
                np.interp(rank, fan.levels, quantiles[step])
                for step, rank in zip(steps, ranks.fillna(0.5).to_numpy().T, strict=True)
            ]
            totals = np.quantile(np.sum(paths, axis=0), levels, method="weibull")
        rows[date] = [len(steps), *totals]
    return pd.DataFrame.from_dict(rows, "index", columns=["steps", *range(len(levels))])
