"""Errors of a point forecast. A pair with a missing side is not scored."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike


def _errors(forecast: ArrayLike, observed: ArrayLike) -> np.ndarray:
    errors = np.asarray(forecast, dtype=float) - np.asarray(observed, dtype=float)
    return errors[~np.isnan(errors)]


def _mean(values: np.ndarray) -> float:
    return float(values.mean()) if values.size else float("nan")


def mbe(forecast: ArrayLike, observed: ArrayLike) -> float:
    """Mean of forecast minus observed.

    In the unit of the values. A forecast that is too high has a positive bias.
    """
    return _mean(_errors(forecast, observed))


def mae(forecast: ArrayLike, observed: ArrayLike) -> float:
    """Mean absolute error.

    mean(|forecast - observed|), in the unit of the values.
    """
    return _mean(np.abs(_errors(forecast, observed)))


def rmse(forecast: ArrayLike, observed: ArrayLike) -> float:
    """Root of the mean squared error.

    √mean((forecast - observed)²), in the unit of the values.
    """
    return _mean(_errors(forecast, observed) ** 2) ** 0.5
