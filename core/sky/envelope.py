"""A plant's clear-day envelope: what shade, clipping, heat and trackers do to a plane's curve."""

from __future__ import annotations

import numpy as np
import pandas as pd

_BINS_AN_HOUR = 2
_BEST_DAYS, _AMONG_DAYS = 4, 31
_SEASON_DAYS, _LEAST_OF_THE_SEASON = 121, 0.75
_NEAREST_DAYS = 7
_UPPER_QUANTILE = 0.6
_LEAST_FACTOR = 0.05


def envelope_factors(
    output: np.ndarray, model: np.ndarray, dates: np.ndarray, solar_hours: np.ndarray
) -> np.ndarray:
    """For each sample, the output of the nearest clear days at that time, as a share of `model`.

    A clear day is among the four best of the month around it, and not far below the best of the
    season, so that a month without sun is not mistaken for a clear one.
    """
    known = ~np.isnan(output)
    day, days = pd.factorize(dates, sort=True)
    place = solar_hours * _BINS_AN_HOUR
    width = 24 * _BINS_AN_HOUR
    cells = day * width + place.astype(int) % width
    got, possible = (
        np.bincount(cells[known], each[known], len(days) * width).reshape(-1, width)
        for each in (output, model)
    )
    whole = possible.sum(axis=1) >= 0.8 * np.bincount(day, model)
    with np.errstate(invalid="ignore"):
        ratios = got / possible
        levels = np.where(whole, got.sum(axis=1) / possible.sum(axis=1), np.nan)
    clear = _clear_days(pd.Series(levels, pd.DatetimeIndex(days)))
    if not len(clear):
        return np.ones(len(output))
    factors = np.empty(len(output))
    bounds = np.searchsorted(day, np.arange(len(days) + 1))
    shapes: dict[bytes, tuple[np.ndarray, np.ndarray]] = {}
    for number, date in enumerate(days):
        nearest = np.sort(clear[np.argsort(abs(days[clear] - date), kind="stable")[:_NEAREST_DAYS]])
        if (key := nearest.tobytes()) not in shapes:
            shapes[key] = _shape(ratios[nearest])
        rows = slice(bounds[number], bounds[number + 1])
        factors[rows] = np.interp(place[rows], *shapes[key])
    return np.maximum(factors, _LEAST_FACTOR)


def _clear_days(levels: pd.Series) -> np.ndarray:
    month, season = (
        levels.rolling(f"{days}D", center=True, min_periods=1)
        for days in (_AMONG_DAYS, _SEASON_DAYS)
    )
    best = month.apply(lambda each: np.sort(each[~np.isnan(each)])[-_BEST_DAYS:][0], raw=True)
    bright = levels >= np.maximum(_LEAST_OF_THE_SEASON * season.max(), 0.9 * month.max())
    return np.flatnonzero((levels >= best) & bright & (levels > 0.25))


def _shape(ratios: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The middles of the bins that have values, and their upper quantile over the days."""
    ordered, counts = np.sort(ratios, axis=0), (~np.isnan(ratios)).sum(axis=0)
    bins = np.flatnonzero(counts)
    return bins + 0.5, ordered[np.rint(_UPPER_QUANTILE * (counts[bins] - 1)).astype(int), bins]
