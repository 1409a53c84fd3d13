"""Scores of quantile forecasts."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike


def pinball(observed: ArrayLike, quantiles: ArrayLike, levels: ArrayLike) -> np.ndarray:
    """max(τe, (τ - 1)e) with e = observed - quantile, for each row and level τ (0 to 1).

    It is in the unit of the observations. Source: Koenker and Bassett (1978).
    """
    errors = np.asarray(observed, dtype=float)[:, None] - np.asarray(quantiles, dtype=float)
    return np.maximum(errors * np.asarray(levels), errors * (np.asarray(levels) - 1))


def crps(observed: ArrayLike, quantiles: ArrayLike, levels: ArrayLike) -> np.ndarray:
    """Twice the integral of the pinball loss over the levels, for each row, in the same unit.

    Quantiles are joined by straight lines, and held level beyond the outermost. Source: Gneiting
    and Ranjan (2011).
    """
    grid, given = (np.arange(100) + 0.5) / 100, np.asarray(levels, dtype=float)
    spread = np.array([np.interp(grid, given, each) for each in np.eye(len(given))])
    return 2 * pinball(observed, np.asarray(quantiles, dtype=float) @ spread, grid).mean(axis=1)
