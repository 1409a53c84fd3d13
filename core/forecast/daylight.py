"""Whether a series is solar, and when its sun is up."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..data import IRRADIANCES, Dataset
from ..solar import zenith

MAX_ZENITH = 85.0
_DAY = pd.Timedelta(days=1)
_LONGEST_SOLAR_STEP = pd.Timedelta(hours=6)
_DARK = 0.02
# A clear sky gives about this share of its noon peak with the sun 5° above the horizon.
_LIT = 0.05
_SEASON_DAYS = 7
_FEWEST_DAYS = 5
_YEAR_DAYS = 366
_JUNE_SOLSTICE = 171
_FINEST_SLOT = pd.Timedelta(minutes=5)
_FEWEST_DARK_HOURS = 4


def is_solar(dataset: Dataset, column: str, training: pd.Series) -> bool:
    """True for irradiance, and for anything else that is near zero for hours every day."""
    if dataset.step > _LONGEST_SOLAR_STEP:
        return False
    if dataset.quantities.get(column) in IRRADIANCES:
        return True
    known = training.dropna().abs()
    if known.empty or dataset.quantities.get(column) not in (None, "power"):
        return False
    high = known.groupby(known.index.hour).quantile(0.95)
    if dataset.step <= pd.Timedelta(hours=1):
        high = high.reindex(range(24), fill_value=0)
    return bool((high < _DARK * high.max()).mean() >= _FEWEST_DARK_HOURS / 24)


def sun_is_up(
    dataset: Dataset, middles: pd.DatetimeIndex, angles: np.ndarray | None, training: pd.Series
) -> tuple[np.ndarray, str]:
    """Daylight at the middles of some intervals, and a sentence on how it was found.

    `angles` are the file's own zenith angles there, and `training` is stamped at its middles.
    """
    rule = f"Only daylight is scored: a solar zenith angle under {MAX_ZENITH:g}°"
    if angles is not None:
        return angles < MAX_ZENITH, f"{rule}, from the column {zenith_column(dataset)!r}."
    if dataset.site is not None and dataset.timezone is not None:
        return zenith(middles, dataset.site) < MAX_ZENITH, f"{rule}, computed for the site."
    return learned_daylight(training, middles), (
        "Only daylight is scored. Without a site and time zone or a zenith column, nights were "
        f"found from the training data: the times that stay under {_LIT:.0%} of the peak in "
        "weeks with days of that length."
    )


def zenith_column(dataset: Dataset) -> str | None:
    return next(iter(dataset.find("zenith")), None)


def learned_daylight(training: pd.Series, times: pd.DatetimeIndex) -> np.ndarray:
    """Whether `training` was ever bright at that time of day, within a week of that date.

    For a date it has not seen, the date with the most similar length of day stands in.
    """
    training = training.dropna()
    days, slots = _day_and_slot(training.index)
    lit = np.full((_YEAR_DAYS, _DAY // _FINEST_SLOT), np.nan)
    np.fmax.at(lit, (days, slots), training > _LIT * training.quantile(0.995))
    nearby, is_logged, evidence = lit, ~np.isnan(lit).all(axis=1), np.zeros(_YEAR_DAYS)
    for shift in range(-_SEASON_DAYS, _SEASON_DAYS + 1):
        nearby = np.fmax(nearby, np.roll(lit, shift, axis=0))
        evidence += np.roll(is_logged, shift)
    days, slots = _day_and_slot(times)
    # A date at the edge of the record may rest on one day, which may be dull or cut short.
    seen_days = np.flatnonzero(evidence >= min(_FEWEST_DAYS, evidence.max()))
    # A time of day that was never logged is a night left out of the file.
    return nearby[_day_most_alike(seen_days)[days], slots] > 0


def _day_and_slot(times: pd.DatetimeIndex) -> tuple[np.ndarray, np.ndarray]:
    return times.day_of_year.to_numpy() - 1, ((times - times.floor("D")) // _FINEST_SLOT).to_numpy()


def _day_most_alike(seen: np.ndarray) -> np.ndarray:
    """For each day of the year, the one of those `seen` that is nearest to it in length."""
    days = np.arange(_YEAR_DAYS)
    from_solstice = _days_apart(days, _JUNE_SOLSTICE)
    unlike = np.abs(from_solstice[:, None] - from_solstice[seen])
    return seen[(unlike + _days_apart(days[:, None], seen) / _YEAR_DAYS).argmin(axis=1)]


def _days_apart(first: np.ndarray, second: np.ndarray | int) -> np.ndarray:
    apart = np.abs(first - second)
    return np.minimum(apart, _YEAR_DAYS - apart)
