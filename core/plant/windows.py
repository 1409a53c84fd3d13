"""Shifts and trailing windows on a regular grid. Only `ahead` reads later rows."""

from __future__ import annotations

import numpy as np
import pandas as pd


def lagged(values: np.ndarray, steps: int) -> np.ndarray:
    """The value `steps` rows earlier; NaN where there is none."""
    shifted = np.full(len(values), np.nan)
    shifted[steps:] = values[: max(len(values) - steps, 0)]
    return shifted


def ahead(values: np.ndarray, steps: int) -> np.ndarray:
    """The value `steps` rows later: an outcome, never a feature."""
    return lagged(values[::-1], steps)[::-1]


def trailing(values: np.ndarray, steps: int, statistic: str = "mean") -> np.ndarray:
    """The "mean", "std", "min" or "max" of the last `steps` rows, this one included.

    It is NaN where more than half of them are missing.
    """
    window = pd.Series(values, copy=False).rolling(steps, min_periods=(steps + 1) // 2)
    return (window.std(ddof=0) if statistic == "std" else getattr(window, statistic)()).to_numpy()


def fading(values: np.ndarray, half_life: float) -> np.ndarray:
    """The mean of all earlier rows and this one, with weights that halve every `half_life` rows."""
    return pd.Series(values, copy=False).ewm(halflife=half_life).mean().to_numpy()


def spaced(rows: np.ndarray, most: int) -> np.ndarray:
    """Evenly spaced rows, no more than `most`. Neighbouring samples add little to a fit."""
    return rows[:: max(-(-len(rows) // most), 1)]
