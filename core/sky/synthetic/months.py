"""The synthetic calendar, and the monthly means that its years follow."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd

CALENDAR = pd.date_range("2001-01-01", "2001-12-31")
MONTH_OF_DAY = CALENDAR.month.to_numpy() - 1
FEWEST_DAYS_IN_A_MONTH = 7

_HALVINGS = 16


def in_usable_months(daily: pd.DataFrame) -> pd.DataFrame:
    """The days of the months that have enough of them for a mean."""
    sizes = daily.groupby(daily["date"].dt.to_period("M"))["k_d"].transform("size")
    return daily[sizes >= FEWEST_DAYS_IN_A_MONTH].reset_index(drop=True)


def observed_means(daily: pd.DataFrame) -> pd.DataFrame:
    """Mean clearness and steadiness of calendar months 1 to 12; NaN where there are no days."""
    means = daily.groupby(daily["date"].dt.month)[["k_d", "pop_k_d"]].mean()
    return means.reindex(range(1, 13))


def fill_round_the_year(means: pd.Series) -> np.ndarray:
    known = means.dropna()
    return np.interp(means.index, known.index, known, period=12)


def calendar_position(dates: pd.Series) -> np.ndarray:
    """Each date's place in `CALENDAR`. 29 February takes that of the 28th."""
    after_leap_day = dates.dt.is_leap_year & (dates.dt.day_of_year >= 60)
    return (dates.dt.day_of_year - 1 - after_leap_day).to_numpy()


def solve_increasing(function: Callable[[float], float], target: float, reach: float) -> float:
    """Where an increasing function meets `target` within ±`reach`, or else the nearer end."""
    low, high = -reach, reach
    for _ in range(_HALVINGS):
        middle = (low + high) / 2
        low, high = (middle, high) if function(middle) < target else (low, middle)
    return (low + high) / 2
