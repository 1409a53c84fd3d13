"""The forecast from the end of the data."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ..data import Dataset
from ..result import Progress, no_progress
from .models import MODELS, OPERATORS
from .prepare import prepare
from .quantiles import PERCENTILES, Fan, ladder, regression_fan
from .quantiles.fan import with_twilight
from .series import PeriodicSeries, filled
from .settings import Settings

_SHOWN = (9, 49, 89)
_RUNGS = (8, 48)
# Each horizon costs a pass over the series, so a long series gets fewer.
_ROWS_IN_ALL = 2_600_000
_OPERATOR_SPEED = 3


def next_forecast(dataset: Dataset, settings: Settings, model: str) -> pd.DataFrame:
    """A model's forecast of every step to the longest horizon, with an 80% range."""
    steps, is_ours = settings.horizons[-1], model == "phase_regression"
    series = prepare(dataset, settings, fit_all=is_ours).series
    if is_ours:
        quantiles, *_ = every_step(series, steps, PERCENTILES, settings.seed)
        low, centre, high = quantiles[:, _SHOWN].T
    else:
        centre, quantiles = _fan_of(series, model, steps, settings.seed).ahead()
        low, _, high = quantiles[:, _SHOWN].T
        low, high = np.minimum(low, centre), np.maximum(high, centre)
    columns = {"issued": series.times[series.last_row], "time": series.times[-steps:]}
    columns |= {"model": model, "horizon_steps": np.arange(1, steps + 1), "forecast": centre}
    return pd.DataFrame(columns | {"lower_80": low, "upper_80": high})


def every_step(
    series: PeriodicSeries,
    steps: int,
    levels: np.ndarray,
    seed: int,
    capacity: float | None = None,
    progress: Progress = no_progress,
) -> tuple[np.ndarray, Fan, int]:
    """The quantiles of each step ahead, their model, and how many steps lacked the inputs.

    Those steps are forecast from the series' past alone.
    """
    horizons = ladder(steps, series.period)
    fan = regression_fan(series, horizons, levels, seed, capacity, progress)
    quantiles = fan.ahead()[1]
    if lacking := int(np.isnan(quantiles[:, 0]).sum()):
        plain = replace(series, ahead=(), neighbours=())
        other = regression_fan(
            plain, horizons, levels, seed, capacity, lambda _, doing: progress(1.0, doing)
        )
        quantiles = filled(quantiles, other.ahead()[1])
    return quantiles, fan, lacking


def _fan_of(series: PeriodicSeries, model: str, steps: int, seed: int) -> Fan:
    """An operator fits too little to flatter itself, so its training errors count as well."""
    is_operator = model in OPERATORS
    rungs = int(np.clip(_ROWS_IN_ALL // len(series), *_RUNGS))
    horizons = ladder(steps, series.period, rungs * (_OPERATOR_SPEED if is_operator else 1))
    centres = {}
    for horizon, each in zip(horizons, MODELS[model].forecast(series, horizons, seed), strict=True):
        centres[horizon] = each.astype(np.float32)
        if not is_operator:
            centres[horizon][: series.train_end - 1 + horizon] = np.nan
    whole = with_twilight(replace(series, train_end=series.last_row + 1))
    rows = whole.fitted_rows
    return Fan(whole, centres, rows if is_operator else rows[rows >= series.train_end], seed=seed)
