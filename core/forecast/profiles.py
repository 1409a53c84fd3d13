"""The usual shape of a cycle, and how the series stands against it."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..errors import InputError
from .series import PeriodicSeries, filled

MEAN_CYCLES = 30
MAX_CYCLES = 21
# Against a reference near zero, a ratio is all noise.
_SMALLEST_REFERENCE = 0.01
_LARGEST_SOLAR_INDEX = 2.0


def trailing(series: PeriodicSeries, statistic: str, cycles: int) -> np.ndarray:
    """The "mean" or "max" at each row's phase over the last `cycles`, the row itself included.

    After a longer gap the last one known is kept.
    """

    def reduce(table: np.ndarray) -> np.ndarray:
        windows = pd.DataFrame(table).rolling(cycles, min_periods=1)
        return getattr(windows, statistic)().ffill().to_numpy()

    key = (statistic, cycles)
    if key not in series.shared:
        usual = series.phase_mean[series.phase]
        series.shared[key] = filled(series.over_cycles(series.values, reduce), usual)
    return series.shared[key]


def seasonal(series: PeriodicSeries) -> np.ndarray:
    """The clear sky, or else each phase's mean, which follows the seasons if a year was seen."""
    usual = series.phase_mean[series.phase]
    known = np.flatnonzero(~np.isnan(series.training))
    if series.clear_sky is not None:
        clear = filled(series.clear_sky, 0.0)
        return clear * series.values[known].sum() / (clear[known].sum() or 1)
    for wave in series.seasons.T:
        rest, phase = (series.values - usual)[known], series.phase[known]
        squares = np.bincount(phase, wave[known] ** 2, series.period)
        slope = np.bincount(phase, rest * wave[known], series.period) / (squares + 1)
        usual = usual + slope[series.phase] * wave
    return series.bounded(usual)


def reference(series: PeriodicSeries, horizon: int) -> np.ndarray:
    """The clear sky at each target, else a profile learned from the cycles before the origin."""
    if series.clear_sky is not None:
        return series.clear_sky
    solar = series.daylight is not None
    past = trailing(series, "max", MAX_CYCLES) if solar else trailing(series, "mean", MEAN_CYCLES)
    return series.cycles_back(past, horizon)


def index(series: PeriodicSeries) -> np.ndarray:
    """k = value / reference. NaN at night, in gaps and where the reference is next to nothing."""
    if "index" not in series.shared:
        base = reference(series, 1)
        usable = np.abs(base) > _SMALLEST_REFERENCE * series.scale
        if series.daylight is not None:
            usable &= series.daylight
        k = np.divide(series.values, base, out=np.full(len(series), np.nan), where=usable)
        if np.isnan(k[: series.train_end]).all():
            raise InputError("Its reference is missing or near zero all through training.")
        solar = series.daylight is not None
        series.shared["index"] = np.clip(k, 0, _LARGEST_SOLAR_INDEX) if solar else k
    return series.shared["index"]
