"""The conversion refitted to a site's history, with bands from errors on held-out days.

`days` has `k_d`, `pop_k_d`, the forecast `cover` and `pop_cover`, and `observed_cover` and
`observed_pop_cover`. It is in date order and has no NaN.
"""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd

from ...stats import rmse
from .conversion import ClearnessModel, SteadinessModel, box_cox, cover_level

# With fewer held-out errors, even the largest and smallest do not span 95%.
FEWEST_DAYS = 40

_POWERS = np.arange(2, 33) / 4
_FOLDS = 8
_FEWEST_DAYS_AT_A_LEVEL = 10
_BISQUARE_REACH = 4.685
_MAD_OF_A_NORMAL = 0.6745
_MOST_ITERATIONS = 50
_TINY = 1e-12


def fit_clearness(days: pd.DataFrame) -> ClearnessModel:
    held_out = _held_out(days, lambda rest, part: _clearness_curve(rest).estimate(part["cover"])[0])
    # Inside the bracket, a band would be too narrow on sunny days and reach 0 on cloudy ones.
    margin = band_of(days["k_d"].to_numpy() - held_out)
    return replace(_clearness_curve(days), band=(0.0, 0.0), margin=margin)


def fit_steadiness(days: pd.DataFrame) -> SteadinessModel:
    held_out = _held_out(
        days, lambda rest, part: _steadiness_line(rest).estimate(part["pop_cover"])[0]
    )
    return replace(_steadiness_line(days), band=band_of(days["pop_k_d"].to_numpy() - held_out))


def band_of(errors: np.ndarray) -> tuple[float, float]:
    """The errors between which a further one falls 95% of the time; the band includes 0."""
    if not len(errors):
        return math.nan, math.nan
    lower, upper = np.quantile(errors, [0.025, 0.975], method="weibull")
    return min(float(lower), 0.0), max(float(upper), 0.0)


def bisquare_line(x: np.ndarray, y: np.ndarray) -> np.ndarray:
    """Slope and intercept by least squares, reweighted with Tukey's bisquare against outliers.

    If `y` has rows, each gets its own line, and the result has shape (2, rows).
    """
    line = _weighted_line(x, y, np.ones_like(y))
    for _ in range(_MOST_ITERATIONS):
        residuals = y - line[0] * x - line[1]
        scale = np.median(np.abs(residuals), axis=-1, keepdims=True) / _MAD_OF_A_NORMAL
        reach = _BISQUARE_REACH * np.maximum(scale, _TINY)
        before, line = line, _weighted_line(x, y, np.maximum(1 - (residuals / reach) ** 2, 0) ** 2)
        if np.abs(line - before).max() < 1e-5:
            break
    return line[..., 0]


def box_cox_curve(cover: np.ndarray, k_d: np.ndarray) -> ClearnessModel:
    """Of the bisquare lines through `k_d` under powers 0.5 to 8, the one nearest to `k_d` itself.

    The likeliest power would even out the scatter rather than follow the curve, and overshoots
    at both ends.
    """
    lines = bisquare_line(cover, box_cox(k_d, _POWERS[:, None]))
    curves = [ClearnessModel(*each) for each in np.c_[_POWERS, lines.T].tolist()]
    return min(curves, key=lambda curve: rmse(curve.estimate(cover).value, k_d))


def _weighted_line(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> np.ndarray:
    weights = weights / weights.sum(axis=-1, keepdims=True)

    def mean(values: np.ndarray) -> np.ndarray:
        return (weights * values).sum(axis=-1, keepdims=True)

    centred = x - mean(x)
    variance = mean(centred**2)
    slope = mean(centred * y) / np.where(variance > _TINY, variance, np.inf)
    return np.array([slope, mean(y - slope * x)])


def _clearness_curve(days: pd.DataFrame) -> ClearnessModel:
    cover, k_d = days["observed_cover"].to_numpy(), days["k_d"].to_numpy()
    forecast = days["cover"].to_numpy()
    excess, levels = forecast - cover, cover_level(forecast)
    biases = [excess[levels == level] for level in range(3)]
    means = [(each if len(each) >= _FEWEST_DAYS_AT_A_LEVEL else excess).mean() for each in biases]
    return replace(box_cox_curve(cover, k_d), biases=tuple(map(float, means)))


def _steadiness_line(days: pd.DataFrame) -> SteadinessModel:
    forecast, observed = days["pop_cover"].to_numpy(), days["observed_pop_cover"].to_numpy()
    scale = np.ptp(observed) / np.ptp(forecast) if np.ptp(forecast) else 0.0
    offset = observed.min() - scale * forecast.min() if scale else observed.mean()
    slope, intercept = bisquare_line(observed, days["pop_k_d"].to_numpy()).tolist()
    return SteadinessModel(float(scale), float(offset), slope, intercept)


def _held_out(
    days: pd.DataFrame, predict: Callable[[pd.DataFrame, pd.DataFrame], np.ndarray]
) -> np.ndarray:
    """Each run of consecutive days, predicted from a fit to the other runs."""
    fold = np.arange(len(days)) * _FOLDS // len(days)
    return np.concatenate(
        [predict(days[fold != each], days[fold == each]) for each in range(_FOLDS)]
    )
