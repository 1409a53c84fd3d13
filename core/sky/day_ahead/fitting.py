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

from .conversion import ClearnessModel, SteadinessModel, box_cox, cover_level

# With fewer held-out errors, even the largest and smallest do not span 95%.
FEWEST_DAYS = 40

_POWERS = np.arange(10, 401) / 100
_DARKEST = 1e-3
_FOLDS = 8
_FEWEST_DAYS_AT_A_LEVEL = 10
_BISQUARE_REACH = 4.685
_MAD_OF_A_NORMAL = 0.6745
_MOST_ITERATIONS = 50


def fit_clearness(days: pd.DataFrame) -> ClearnessModel:
    model = _clearness_curve(days)
    held_out = _held_out(days, lambda rest, part: _clearness_curve(rest).estimate(part["cover"])[0])
    errors = box_cox(days["k_d"].to_numpy(), model.power) - box_cox(held_out, model.power)
    return replace(model, band=band_of(errors))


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


def bisquare_line(x: np.ndarray, y: np.ndarray) -> tuple[float, float]:
    """Slope and intercept by least squares, reweighted with Tukey's bisquare against outliers."""
    line = _weighted_line(x, y, np.ones(len(x)))
    for _ in range(_MOST_ITERATIONS):
        residuals = y - line[0] * x - line[1]
        scale = np.median(np.abs(residuals)) / _MAD_OF_A_NORMAL
        if scale < 1e-12:
            break
        weights = np.maximum(1 - (residuals / (_BISQUARE_REACH * scale)) ** 2, 0) ** 2
        before, line = line, _weighted_line(x, y, weights)
        if math.dist(before, line) < 1e-7:
            break
    return line


def box_cox_power(x: np.ndarray, y: np.ndarray) -> float:
    """The power, 0.1 to 4, under which a line in `x` is the likeliest model of `y`."""
    # Dividing by the geometric mean makes the residuals of different powers comparable.
    logs = np.log(np.maximum(y, _DARKEST))
    transformed = np.expm1(np.outer(logs - logs.mean(), _POWERS)) / _POWERS
    transformed -= transformed.mean(axis=0)
    centred = x - x.mean()
    explained = (centred @ transformed) ** 2 / max(centred @ centred, 1e-12)
    return float(_POWERS[np.argmin((transformed**2).sum(axis=0) - explained)])


def _weighted_line(x: np.ndarray, y: np.ndarray, weights: np.ndarray) -> tuple[float, float]:
    weights = weights / weights.sum()
    centred = x - weights @ x
    variance = weights @ centred**2
    slope = weights @ (centred * y) / variance if variance > 1e-12 else 0.0
    return float(slope), float(weights @ (y - slope * x))


def _clearness_curve(days: pd.DataFrame) -> ClearnessModel:
    cover, k_d = days["observed_cover"].to_numpy(), days["k_d"].to_numpy()
    forecast = days["cover"].to_numpy()
    power = box_cox_power(cover, k_d)
    slope, intercept = bisquare_line(cover, box_cox(k_d, power))
    excess, levels = forecast - cover, cover_level(forecast)
    biases = [excess[levels == level] for level in range(3)]
    means = [(each if len(each) >= _FEWEST_DAYS_AT_A_LEVEL else excess).mean() for each in biases]
    return ClearnessModel(power, slope, intercept, tuple(map(float, means)))


def _steadiness_line(days: pd.DataFrame) -> SteadinessModel:
    forecast, observed = days["pop_cover"].to_numpy(), days["observed_pop_cover"].to_numpy()
    scale = np.ptp(observed) / np.ptp(forecast) if np.ptp(forecast) else 0.0
    offset = observed.min() - scale * forecast.min() if scale else observed.mean()
    slope, intercept = bisquare_line(observed, days["pop_k_d"].to_numpy())
    return SteadinessModel(float(scale), float(offset), slope, intercept)


def _held_out(
    days: pd.DataFrame, predict: Callable[[pd.DataFrame, pd.DataFrame], np.ndarray]
) -> np.ndarray:
    """Each run of consecutive days, predicted from a fit to the other runs."""
    fold = np.arange(len(days)) * _FOLDS // len(days)
    return np.concatenate(
        [predict(days[fold != each], days[fold == each]) for each in range(_FOLDS)]
    )
