"""Following a lasting change of level, such as a new tenant or a lost string."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..series import PeriodicSeries, filled, lagged, window_means

_WINDOW = pd.Timedelta(days=14)
_FEWEST_STEPS = 14
# In standard deviations of the trailing mean error: ignored below, fully followed above.
_NOISE, _SHIFT = 2.5, 4.5
_MEDIAN_TO_SD = 1.48


def window(series: PeriodicSeries) -> int:
    return max(_WINDOW // series.step, _FEWEST_STEPS)


def usual_drift(series: PeriodicSeries, errors: np.ndarray) -> float:
    """How far the trailing mean of the training period's errors strays without a shift."""
    training, steps = errors[: series.train_end], window(series)
    cycles = max(steps / series.period, 1)
    # A short period holds too few windows to show this, so the cycles' own scatter is a floor.
    by_cycle, by_window = (
        _MEDIAN_TO_SD * np.nanmedian(np.abs(window_means(training, each)))
        for each in (min(series.period, steps), steps)
    )
    return float(max(by_window, by_cycle / np.sqrt(cycles), 1e-9 * series.scale))


def correction(
    series: PeriodicSeries, errors: np.ndarray, horizon: int, drift: float
) -> np.ndarray:
    """The trailing 14-day mean of `errors` at each target's origin, where it is beyond `drift`."""
    steps = window(series)
    mean = filled(lagged(window_means(errors, steps), horizon), 0.0)
    followed = ((np.abs(mean) / drift - _NOISE) / (_SHIFT - _NOISE)).clip(0, 1)
    # A few errors at the start, or after a gap, are no evidence of a shift.
    share = filled(lagged(window_means(np.isfinite(errors) * 1.0, steps), horizon), 0.0)
    followed[: steps + horizon] = 0
    followed *= share >= 0.5 * np.isfinite(errors[: series.train_end]).mean()
    cycles = steps // series.period
    if cycles >= _FEWEST_STEPS // 2 and followed.any():
        by_phase = series.over_cycles(
            errors,
            lambda table: pd.DataFrame(table).rolling(cycles, min_periods=1).mean().to_numpy(),
        )
        mean = filled(series.cycles_back(by_phase, horizon), 0.0)
    return followed * mean
