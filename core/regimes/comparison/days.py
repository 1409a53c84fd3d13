"""Resampling and shifting by whole days, which keeps the dependence between nearby hours."""

from __future__ import annotations

import warnings

import numpy as np
import pandas as pd

from ...stability.hourly import HOUR
from ...stats import block_bootstrap_counts

_RESAMPLES_AT_ONCE = 250
_TIE = 1e-9


def ratio(top: np.ndarray | float, bottom: np.ndarray | float) -> np.ndarray:
    """top / bottom, and NaN where the bottom is not positive."""
    top, bottom = np.broadcast_arrays(top, bottom)
    return np.divide(top, bottom, out=np.full(top.shape, np.nan), where=bottom > 0)


def increase_pct(before: np.ndarray, after: np.ndarray) -> np.ndarray:
    """The rise in percent. From zero to zero it is 0; from zero to more it is undefined."""
    return np.where((before == 0) & (after == 0), 0.0, 100 * ratio(after - before, before))


def interval(draws: np.ndarray) -> np.ndarray:
    """The 95% percentile interval over the first axis, ignoring undefined draws."""
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        return np.nanpercentile(draws, [2.5, 97.5], axis=0)


class Days:
    """The days that hold some hours, in order. Days without any are skipped."""

    def __init__(self, times: pd.DatetimeIndex) -> None:
        self._first = times[0].floor("D")
        self._numbers, self.day = np.unique(self._hours(times) // 24, return_inverse=True)
        self.count = len(self._numbers)
        self.block = max(2, round(self.count ** (1 / 3)))

    def _hours(self, times: pd.DatetimeIndex) -> np.ndarray:
        return ((times - self._first) // HOUR).to_numpy()

    def table(self, values: pd.Series) -> np.ndarray:
        """A row per day and a column per hour; zero where `values` has none."""
        number, hour = np.divmod(self._hours(values.index), 24)
        kept = np.isin(number, self._numbers)
        table = np.zeros((self.count, 24))
        table[np.searchsorted(self._numbers, number[kept]), hour[kept]] = values.to_numpy()[kept]
        return table

    def totals(self, values: np.ndarray, groups: np.ndarray, count: int) -> np.ndarray:
        """Sums of hourly values by day (rows) and group (columns)."""
        sums = np.bincount(self.day * count + groups, values, self.count * count)
        return sums.reshape(self.count, count)

    def resample(self, totals: np.ndarray, resamples: int, seed: int) -> np.ndarray:
        """Daily totals summed over each block resample. One seed always draws the same days."""
        rng, flat = np.random.default_rng(seed), totals.reshape(self.count, -1)
        sums = [
            block_bootstrap_counts(
                self.count, self.block, min(_RESAMPLES_AT_ONCE, resamples - done), rng
            )
            @ flat
            for done in range(0, resamples, _RESAMPLES_AT_ONCE)
        ]
        return np.concatenate(sums).reshape(resamples, *totals.shape[1:])


def shifted_increases(errors: pd.DataFrame, unstable: pd.Series) -> np.ndarray:
    """(unstable MAE - stable MAE) / their sum, with the labels moved round by 0, 1, 2 ... days.

    One row per shift and one column per model. That contrast rises with the percentage increase,
    but stays finite. `unstable` may cover more hours than `errors`, such as the nights.
    """
    days = Days(errors.index)

    def spectrum(values: pd.Series) -> np.ndarray:
        return np.fft.rfft(days.table(values), axis=0)

    regimes = np.conj([spectrum(~unstable), spectrum(unstable)])

    def sums_by_shift(values: pd.Series) -> np.ndarray:
        return np.fft.irfft((regimes * spectrum(values)).sum(axis=2), days.count, axis=1)

    hours = sums_by_shift(pd.Series(1.0, errors.index)).round()
    contrasts = []
    for _, error in errors.items():
        in_stable, in_unstable = ratio(sums_by_shift(error), hours)
        both = in_stable + in_unstable
        contrasts.append(np.where(both == 0, 0.0, ratio(in_unstable - in_stable, both)))
    return np.column_stack(contrasts)


def shift_p_values(contrasts: np.ndarray) -> np.ndarray:
    """The share of all shifts, the real one included, with at least the real increase."""
    as_large = (contrasts >= contrasts[0] - _TIE).sum(axis=0)
    possible = np.isfinite(contrasts).sum(axis=0)
    return np.where(np.isfinite(contrasts[0]), ratio(as_large, possible), np.nan)
