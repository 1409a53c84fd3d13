"""How far apart two samples' distributions are."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

_GRID_POINTS = 100
_CRITICAL_99 = 1.63


class DistributionGap(NamedTuple):
    """KSI and OVER, in percent of the area under the critical value."""

    ksi_pct: float
    over_pct: float


def empirical_cdf(sample: ArrayLike, at: ArrayLike) -> np.ndarray:
    """The share of the sample that is at most each value of `at`. NaN is left out."""
    ordered = np.sort(_known(sample))
    if not ordered.size:
        return np.full(np.shape(at), np.nan)
    return np.searchsorted(ordered, np.asarray(at), side="right") / ordered.size


def ksi_over(estimated: ArrayLike, observed: ArrayLike) -> DistributionGap:
    """The Kolmogorov-Smirnov integral and its part above the critical value (Kang 2014, 3.5).

    With D the distance between the two cumulative distributions at 100 points over their joint
    range, and V = 1.63 / √n for n observed values: KSI = mean(D) / V and
    OVER = mean(max(D - V, 0)) / V. An OVER of 0 passes the test at 99% confidence.
    """
    estimated, observed = _known(estimated), _known(observed)
    if not (estimated.size and observed.size):
        return DistributionGap(float("nan"), float("nan"))
    both = np.concatenate([estimated, observed])
    grid = np.linspace(both.min(), both.max(), _GRID_POINTS)
    distance = np.abs(empirical_cdf(estimated, grid) - empirical_cdf(observed, grid))
    in_critical_values = distance * observed.size**0.5 / _CRITICAL_99
    excess = np.maximum(in_critical_values - 1, 0)
    return DistributionGap(100 * float(in_critical_values.mean()), 100 * float(excess.mean()))


def _known(sample: ArrayLike) -> np.ndarray:
    values = np.asarray(sample, dtype=float).ravel()
    return values[~np.isnan(values)]
