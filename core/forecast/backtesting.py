"""Run every model from every origin of the test period."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..errors import InputError
from ..result import Progress, no_progress
from .models import MODELS
from .series import PeriodicSeries

_NARROWING = 0.1
_SMALLEST_MEAN = 0.1


@dataclass(frozen=True, eq=False)
class Backtest:
    """Forecasts of the test period and just beyond it, a row per horizon and a column per time.

    `scored` marks the targets that every forecast has at every horizon, so that all are judged on
    the same ones.
    """

    times: pd.DatetimeIndex
    observed: np.ndarray
    horizons: tuple[int, ...]
    forecasts: dict[str, np.ndarray]
    scored: np.ndarray
    warnings: tuple[str, ...]

    @property
    def names(self) -> list[str]:
        return list(self.forecasts)

    @property
    def nbytes(self) -> int:
        return sum(each.nbytes for each in self.forecasts.values())

    @property
    def mean_is_usable(self) -> bool:
        """Whether errors can be given as a share of the mean, which needs it well above zero."""
        targets = self.observed[self.scored.any(axis=0)]
        return bool(targets.mean() > _SMALLEST_MEAN * np.abs(targets).mean())

    def errors(self, horizon: int) -> tuple[np.ndarray, np.ndarray]:
        """The positions of the scored targets, and forecast minus observed there, by model."""
        row = self.horizons.index(horizon)
        at = np.flatnonzero(self.scored[row])
        return at, np.array([each[row, at] for each in self.forecasts.values()]) - self.observed[at]

    def frame(self, horizon: int) -> pd.DataFrame:
        """The observations and every forecast at one horizon, by target time."""
        row = self.horizons.index(horizon)
        columns = {"observed": self.observed, "scored": self.scored[row]}
        columns |= {name: each[row] for name, each in self.forecasts.items()}
        return pd.DataFrame(columns, index=self.times)

    def scores(self) -> pd.DataFrame:
        """RMSE, MAE and MBE of each model and horizon, also as shares of the targets' mean."""
        rows, signed = [], not self.mean_is_usable
        for horizon in self.horizons:
            at, errors = self.errors(horizon)
            mean = (np.abs(self.observed[at]) if signed else self.observed[at]).mean()
            plain = np.array(
                [
                    np.sqrt((errors**2).mean(axis=1)),
                    np.abs(errors).mean(axis=1),
                    errors.mean(axis=1),
                ]
            )
            for name, own in zip(self.names, plain.T, strict=True):
                rows.append((name, horizon, len(at), *own / mean, *own))
        columns = ["model", "horizon_steps", "n", "nrmse", "nmae", "nmbe", "rmse", "mae", "mbe"]
        return pd.DataFrame(rows, columns=columns)


def backtest(
    series: PeriodicSeries,
    horizons: Sequence[int],
    models: Sequence[str] = tuple(MODELS),
    own: Mapping[str, np.ndarray] | None = None,
    seed: int = 0,
    progress: Progress = no_progress,
) -> Backtest:
    """Fit `models` to the training rows and forecast from the last of them on.

    `own` holds further forecasts, by target row. They are scored alike at every horizon.
    A model that fails is named in the warnings and left out.
    """
    test = slice(series.train_end, None)
    observed = series.values[test]
    issued = np.arange(len(observed)) >= np.array(horizons)[:, None] - 1
    scored = issued & ~np.isnan(observed)
    if series.daylight is not None:
        scored &= series.daylight[test]
    forecasts, warnings = {}, []
    for done, name in enumerate(models):
        progress(done / len(models), MODELS[name].title)
        try:
            forecasts[name] = _run(name, series, horizons, seed, issued, scored)
        except Exception as error:  # One model's failure must not hide the others' results.
            warnings.append(f"The model {name} failed and is left out. {error}")
    if not forecasts:
        raise InputError(f"No model could be scored. {warnings[0]}")
    for each in forecasts.values():
        scored &= np.isfinite(each)
    for name, values in (own or {}).items():
        narrowed = scored & np.isfinite(values[test])
        warnings += _coverage_warnings(name, narrowed.sum(), scored.sum())
        if narrowed.any():
            forecasts[name], scored = np.broadcast_to(values[test], scored.shape), narrowed
    whole = Backtest(
        series.times[test], observed, tuple(horizons), forecasts, scored, tuple(warnings)
    )
    return _on_common_targets(_without_empty_horizons(whole))


def _run(
    name: str,
    series: PeriodicSeries,
    horizons: Sequence[int],
    seed: int,
    issued: np.ndarray,
    wanted: np.ndarray,
) -> np.ndarray:
    rows = np.empty(issued.shape, dtype=np.float32)
    for row, each in zip(rows, MODELS[name].forecast(series, horizons, seed), strict=True):
        row[:] = each[series.train_end :]
    rows[~issued] = np.nan
    if wanted.any() and not (wanted & np.isfinite(rows)).any():
        raise InputError("It lacks an input at every target of the test period.")
    return rows


def _coverage_warnings(name: str, covered: int, wanted: int) -> list[str]:
    if covered >= (1 - _NARROWING) * wanted:
        return []
    if not covered:
        return [f"The forecast {name!r} has no value at any target of the test period."]
    return [
        f"The forecast {name!r} has values at only {covered / wanted:.0%} of the targets. "
        "Every model is scored on those alone."
    ]


def _on_common_targets(test: Backtest) -> Backtest:
    common = test.scored.all(axis=0)
    if 2 * common.sum() >= test.scored.sum(axis=1).min() and test.observed[common].any():
        return replace(test, scored=np.broadcast_to(common, test.scored.shape))
    warning = (
        "The data have so many gaps that few targets can be forecast at every horizon. Each "
        "horizon is scored on its own targets, so the horizons are not strictly comparable."
    )
    return replace(test, warnings=(*test.warnings, warning))


def _without_empty_horizons(test: Backtest) -> Backtest:
    usable = (test.scored & (test.observed != 0)).any(axis=1)
    if usable.all():
        return test
    if not usable.any():
        raise InputError(
            f"Nothing can be scored from {test.times[0]:%Y-%m-%d} on: the targets are all zero, "
            "at night, or without the earlier values that the models need. Choose another test "
            "period (--test-from) or other horizons (--horizons)."
        )
    horizons = np.array(test.horizons)
    lost = ", ".join(map(str, horizons[~usable]))
    return Backtest(
        test.times,
        test.observed,
        tuple(horizons[usable].tolist()),
        {name: each[usable] for name, each in test.forecasts.items()},
        test.scored[usable],
        (*test.warnings, f"No target can be scored at these horizons (steps): {lost}."),
    )
