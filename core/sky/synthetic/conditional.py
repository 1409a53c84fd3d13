"""Steadiness drawn given clearness.

A day's steadiness is a quantile of the observed days nearest to it in clearness. On the normal
scale, that quantile has a mean for each month and follows the day before, as in the record.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.lib.stride_tricks import sliding_window_view

from .months import MONTH_OF_DAY, solve_increasing

_LARGEST_SHIFT = 3.0
_CALIBRATION_DAYS = 200
_CALIBRATION_QUANTILES = (np.arange(25) + 0.5) / 25


@dataclass(frozen=True, eq=False)
class _Neighbours:
    """The observed clearness in order, and for each the sorted steadiness of the days around it."""

    k_d: np.ndarray
    pop_k_d: np.ndarray

    @classmethod
    def of(cls, days: pd.DataFrame) -> _Neighbours:
        ordered = days.sort_values("k_d")
        half = round(len(days) ** 0.5 / 2)
        # Mirroring the ends puts every day in equally many windows.
        padded = np.pad(ordered["pop_k_d"].to_numpy(), half, mode="symmetric")
        return cls(ordered["k_d"].to_numpy(), np.sort(sliding_window_view(padded, 2 * half + 1)))

    def row(self, k_d: np.ndarray) -> np.ndarray:
        return np.searchsorted((self.k_d[1:] + self.k_d[:-1]) / 2, k_d)

    def value(self, row: np.ndarray, quantile: np.ndarray) -> np.ndarray:
        width = self.pop_k_d.shape[1]
        rank = np.clip(quantile * width - 0.5, 0, width - 1)
        below = np.minimum(rank.astype(int), width - 2)
        low, high = self.pop_k_d[row, below], self.pop_k_d[row, below + 1]
        return low + (rank - below) * (high - low)

    def quantile(self, k_d: np.ndarray, pop_k_d: np.ndarray) -> np.ndarray:
        around, own = self.pop_k_d[self.row(k_d)], pop_k_d[:, None]
        middle_rank = ((around < own).mean(axis=1) + (around <= own).mean(axis=1)) / 2
        margin = 0.5 / around.shape[1]
        return np.clip(middle_rank, margin, 1 - margin)


def draw_steadiness(
    days: pd.DataFrame, k_d: np.ndarray, monthly_pop: Sequence[float], rng: np.random.Generator
) -> np.ndarray:
    """Steadiness for synthetic clearness of shape (years, 365); `days` is indexed by date."""
    from scipy.special import ndtr

    neighbours = _Neighbours.of(days)
    spread, persistence = _within_months(days, neighbours)
    scores = rng.standard_normal(k_d.shape)
    for day in range(1, k_d.shape[1]):
        fresh = (1 - persistence**2) ** 0.5 * scores[:, day]
        scores[:, day] = persistence * scores[:, day - 1] + fresh
    rows = neighbours.row(k_d)
    shifts = [
        _shift_to_mean(neighbours, rows[:, month == MONTH_OF_DAY], spread, mean)
        for month, mean in enumerate(monthly_pop)
    ]
    return neighbours.value(rows, ndtr(spread * scores + np.array(shifts)[MONTH_OF_DAY]))


def _within_months(days: pd.DataFrame, neighbours: _Neighbours) -> tuple[float, float]:
    """Spread and day-to-day correlation of the normal scores about their calendar month's mean."""
    from scipy.special import ndtri

    quantiles = neighbours.quantile(days["k_d"].to_numpy(), days["pop_k_d"].to_numpy())
    scores = pd.Series(ndtri(quantiles), days.index)
    anomalies = scores - scores.groupby(days.index.month).transform("mean")
    if anomalies.std() < 1e-9:
        return 0.0, 0.0
    products = (anomalies * anomalies.shift(1, freq="D")).dropna()
    persistence = products.mean() / anomalies.var() if len(products) else 0.0
    return anomalies.std() / scores.std(), float(np.clip(persistence, -0.95, 0.95))


def _shift_to_mean(neighbours: _Neighbours, rows: np.ndarray, spread: float, mean: float) -> float:
    from scipy.special import ndtr, ndtri

    shares = (np.arange(_CALIBRATION_DAYS) + 0.5) / _CALIBRATION_DAYS
    typical = np.quantile(rows, shares, method="nearest")[:, None]
    scores = spread * ndtri(_CALIBRATION_QUANTILES)
    return solve_increasing(
        lambda shift: neighbours.value(typical, ndtr(scores + shift)).mean(), mean, _LARGEST_SHIFT
    )
