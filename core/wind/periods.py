"""Sorting readings into months, seasons and years, in UTC."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

SEASONS = ("DJF", "MAM", "JJA", "SON")
SEASON_MONTHS = {
    "DJF": "December to February",
    "MAM": "March to May",
    "JJA": "June to August",
    "SON": "September to November",
}
SEASON_HOURS, _MONTH_HOURS = 2160, 672
FEWEST_SEASON_HOURS = 720
"""A sentence about a season, or about a year, needs 30 days of each."""
SEASON_DAYS = {"DJF": 90.25, "MAM": 92.0, "JJA": 92.0, "SON": 91.0}


@dataclass(frozen=True, eq=False)
class Periods:
    """The periods that have readings: the columns naming each, and each reading's period."""

    keys: dict[str, object]
    hours: np.ndarray
    of_reading: np.ndarray

    def __len__(self) -> int:
        return len(self.hours)

    def total(self, values: np.ndarray | None = None) -> np.ndarray:
        """The sum of a value per reading over each period; without values, the count."""
        if values is None or not len(values):
            return np.bincount(self.of_reading, values, len(self))
        # Readings are in the order of time, and whole runs add up far faster than single ones.
        starts = self._run_starts
        sums = np.add.reduceat(values, starts, dtype=float)
        return np.bincount(self.of_reading[starts], sums, len(self))

    @cached_property
    def _run_starts(self) -> np.ndarray:
        return np.flatnonzero(np.diff(self.of_reading, prepend=-1))

    def coverage(self, hours: np.ndarray) -> np.ndarray:
        return (self.total(hours) / self.hours).clip(max=1)


def month_numbers(times: np.ndarray) -> np.ndarray:
    """Months since January 1970, for sorted stamps."""
    if not len(times):
        return np.array([], dtype=np.int32)
    first, last = times[[0, -1]].astype("datetime64[M]").astype(int)
    months = np.arange(first, last + 1).astype("datetime64[M]")
    counts = np.diff(np.searchsorted(times, months.astype(times.dtype)), append=len(times))
    return np.repeat(months.astype(np.int32), counts)


def by_month(months: np.ndarray) -> Periods:
    numbers, of_reading = _distinct(months)
    keys = {
        "year": 1970 + numbers // 12,
        "month": numbers % 12 + 1,
        "period_start": _start(numbers),
    }
    return Periods(keys, _hours(numbers, 1), of_reading)


def by_season(months: np.ndarray) -> Periods:
    """Each season of each year. December belongs to the next year's winter."""
    numbers, of_reading = _distinct((months + 1) // 3)
    keys = {
        "season_year": 1970 + numbers // 4,
        "season": np.array(SEASONS)[numbers % 4],
        "period_start": _start(numbers * 3 - 1),
    }
    return Periods(keys, _hours(numbers * 3 - 1, 3), of_reading)


def by_season_pooled(months: np.ndarray) -> Periods:
    """The four seasons, each over all the years in which it has readings."""
    each = by_season(months)
    numbers, pooled = _distinct(pd.Index(SEASONS).get_indexer(each.keys["season"]))
    keys = {"season": np.array(SEASONS)[numbers], "years": np.bincount(pooled)}
    return Periods(keys, np.bincount(pooled, each.hours), pooled[each.of_reading])


def by_year(months: np.ndarray) -> Periods:
    numbers, of_reading = _distinct(months // 12)
    return Periods({"year": 1970 + numbers}, _hours(numbers * 12, 12), of_reading)


def evidence_weights(hours: np.ndarray, full_hours: float) -> np.ndarray:
    """How fully each period counts: wholly from 40% of the best recorded, a sliver by its hours.

    So a patchy winter still stands for winter, and one stray reading never stands for a season.
    """
    share = hours / min(hours.max(initial=0) or 1, full_hours)
    return np.asarray(np.maximum(share, (share / 0.4) ** 2).clip(max=1))


def mean_of_monthly_means(months: np.ndarray, speeds: np.ndarray, hours: np.ndarray) -> float:
    """Each calendar month's mean counts alike, so that a twice recorded winter does not tilt it."""
    time = np.bincount(months % 12, hours, 12)
    weights = evidence_weights(time, _MONTH_HOURS)
    if not weights.any():
        return float("nan")
    means = np.bincount(months % 12, speeds * hours, 12) / np.where(time > 0, time, 1)
    return float(weights @ means / weights.sum())


def _distinct(numbers: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """`np.unique` with its inverse, without the sort."""
    first = numbers.min() if len(numbers) else 0
    present = np.bincount(numbers - first) > 0
    return np.flatnonzero(present) + first, (np.cumsum(present) - 1)[numbers - first]


def _start(months: np.ndarray) -> pd.DatetimeIndex:
    return pd.DatetimeIndex(months.astype("datetime64[M]").astype("datetime64[us]"), tz="UTC")


def _hours(first_months: np.ndarray, length: int) -> np.ndarray:
    start, end = (each.astype("datetime64[M]") for each in (first_months, first_months + length))
    return (end.astype("datetime64[h]") - start).astype(float)
