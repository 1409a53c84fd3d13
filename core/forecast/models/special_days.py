"""Holidays as part of a Sunday: w × (Sunday's profile - that weekday's)."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...errors import InputError
from ..series import PeriodicSeries, lagged

ORDINARY, HOLIDAY, BRIDGE, YEAR_END, EVE, MORROW = range(6)
# The weights that hold until the data have shown such days.
_PRIOR = {HOLIDAY: 0.9, BRIDGE: 0.3, YEAR_END: 0.4, EVE: 0.0, MORROW: 0.0}
_PRIOR_DAYS = 0.5
_WEEKS_AROUND = 3
_SUNDAY = 6


def public_holidays(region: str, years: range) -> pd.DatetimeIndex:
    """The dates for a country such as "DE", or a part of one such as "DE-BY"."""
    import holidays

    country, _, part = region.strip().upper().partition("-")
    try:
        dates = holidays.country_holidays(country, subdiv=part or None, years=years)
    except (NotImplementedError, TypeError, KeyError):
        raise InputError(
            f"No calendar of holidays (--holidays) is called {region!r}. Give a country's "
            "two-letter code, such as DE, or a region's, such as DE-BY or US-CA."
        ) from None
    return pd.DatetimeIndex(sorted(dates))


def kinds_of_day(dates: pd.DatetimeIndex, region: str) -> np.ndarray:
    """ORDINARY, HOLIDAY and so on for each of the local `dates`."""
    free = public_holidays(region, range(dates[0].year - 1, dates[-1].year + 2))
    day, weekday = pd.Timedelta(days=1), dates.day_of_week
    before, after = (dates + day).isin(free), (dates - day).isin(free)
    year_end = ((dates.month == 12) & (dates.day >= 24)) | (dates.day_of_year <= 2)
    rules = {
        HOLIDAY: dates.isin(free),
        YEAR_END: year_end & ((free.month == 12) & (free.day == 25)).any(),
        BRIDGE: (before & (weekday == 0)) | (after & (weekday == 4)),
        MORROW: after,
        EVE: before,
    }
    return np.select(list(rules.values()), list(rules), ORDINARY).astype(np.int8)


def holiday_effect(series: PeriodicSeries) -> np.ndarray:
    """What the special days add to each row, with weights fitted to the training period."""
    effect, kinds, end = np.zeros(len(series)), series.day_kinds, series.train_end
    if kinds is None:
        return effect
    day = pd.Timedelta(days=1) // series.step
    week, slot = 7 * day, series.clock % (7 * day)
    ordinary = np.where(kinds[:end] == ORDINARY, series.training, np.nan)
    profile = pd.Series(ordinary).groupby(slot[:end]).mean().reindex(range(week)).to_numpy()
    by_day = profile.reshape(7, day)
    to_sunday = np.nan_to_num(by_day[_SUNDAY] - by_day)
    # A second shape, a working day's, lets a holiday at a weekend fall below its Sunday.
    working = np.where(series.weekday >= 5, to_sunday[2].mean(), 0)
    shapes = np.column_stack([to_sunday.ravel()[slot], working])
    around = [
        lagged(ordinary[::way], weeks * week)[::way]
        for weeks in range(1, _WEEKS_AROUND + 1)
        for way in (1, -1)
    ]
    excess = series.training - pd.DataFrame(np.transpose(around)).mean(axis=1).to_numpy()
    firmness = _PRIOR_DAYS * (to_sunday[2] ** 2).sum() + 1e-12
    for kind, prior in _PRIOR.items():
        rows = np.flatnonzero((kinds[:end] == kind) & ~np.isnan(excess))
        design = shapes[rows]
        weights = np.linalg.solve(
            design.T @ design + firmness * np.eye(2),
            excess[rows] @ design + firmness * np.array([prior, 0]),
        )
        effect[kinds == kind] = shapes[kinds == kind] @ weights
    return effect
