"""The assumptions behind the analysis, and the criteria that a convincing result meets."""

from __future__ import annotations

import warnings
from collections.abc import Iterator

import numpy as np
import pandas as pd

from ...stability.hourly import every_hour
from ...stability.labels import Labels, unbroken_runs
from ...stability.weather import RELATED_STATIONS, Weather
from ..soundness.persistence import effective_hours
from .days import ratio
from .hourly_tests import cohens_d
from .verdict import PRACTICAL_PCT, SIGNIFICANCE, Comparison

ENOUGH_HOURS = 1000
_ADF_LAGS_H = 24
_FEWEST_ADF_HOURS = 100
_GRANGER_LAGS_H = 3
_MEDIUM_EFFECT = 0.3
_ENOUGH_POWER = 0.8

Check = tuple[str, str, str, float, str, bool]
"""The check, its subject, the measure, its value, the rule, and whether the rule is met."""


def assumption_table(
    weather: Weather, wsi: pd.Series, labels: Labels, comparison: Comparison | None
) -> pd.DataFrame:
    """Stationarity, sample size and power; with errors, also whether the index precedes them."""
    checks = [_stationarity(wsi), *_sample_size(wsi, labels)]
    if weather.station_correlation is not None:
        mean = weather.station_correlation["correlation"].mean()
        rule = f"at least {RELATED_STATIONS}"
        met = mean >= RELATED_STATIONS
        checks.append(("Stations share their weather", "index", "correlation", mean, rule, met))
    by_model = [] if comparison is None else list(_error_checks(weather.index, comparison))
    table = pd.concat([_table(checks, "subject"), _table(by_model, "model")], ignore_index=True)
    return table[["check", "subject", "model", "measure", "value", "rule", "met"]]


def _table(checks: list[Check], subject: str) -> pd.DataFrame:
    table = pd.DataFrame(checks, columns=["check", subject, "measure", "value", "rule", "met"])
    return table.astype({"value": float, "met": bool})


def _p_check(check: str, subject: str, measure: str, p_value: float) -> Check:
    return check, subject, measure, p_value, f"under {SIGNIFICANCE}", p_value < SIGNIFICANCE


def _power_check(check: str, subject: str, standard_errors: float) -> Check:
    from scipy.stats import norm

    power = norm.cdf(standard_errors - norm.isf(SIGNIFICANCE))
    return check, subject, "power", power, f"at least {_ENOUGH_POWER}", power >= _ENOUGH_POWER


def _stationarity(wsi: pd.Series) -> Check:
    from statsmodels.tsa.stattools import adfuller

    runs = unbroken_runs(wsi.index)
    longest = wsi[runs == np.bincount(runs).argmax()].to_numpy()
    p_value = np.nan
    if len(longest) >= _FEWEST_ADF_HOURS and np.ptp(longest) > 0:
        with warnings.catch_warnings(action="ignore"):  # statsmodels 0.15 announces a new type
            p_value = adfuller(longest, _ADF_LAGS_H, autolag=None)[1]
    subject = f"longest unbroken run, {len(longest):,} h"
    return _p_check("The index is stationary", subject, "ADF p", p_value)


def _sample_size(wsi: pd.Series, labels: Labels) -> Iterator[Check]:
    for state, name in enumerate(labels.names):
        hours = int((labels.state == state).sum())
        rule = f"over {ENOUGH_HOURS:,}"
        yield "Enough hours in the regime", name, "hours", hours, rule, hours > ENOUGH_HOURS
    effective, share = effective_hours(wsi), labels.unstable.mean()
    yield _power_check(
        f"An effect of {_MEDIUM_EFFECT} standard deviations would be found",
        f"{effective:,.0f} effective hours",
        _MEDIUM_EFFECT * np.sqrt(effective * share * (1 - share)),
    )


def _error_checks(index: pd.Series, comparison: Comparison) -> Iterator[Check]:
    for model, error in comparison.errors.items():
        p_value = granger_p_value(index, error)
        yield _p_check("The index precedes the errors", str(model), "Granger p", p_value)
    draws = comparison.mae_draws
    increase = pd.DataFrame(ratio(draws[..., 1], draws[..., 0]))
    spread = np.log(increase.where(increase > 0)).std().to_numpy()
    distances = ratio(np.log1p(PRACTICAL_PCT / 100), spread)
    for model, distance in zip(comparison.errors, distances, strict=True):
        yield _power_check(f"A {PRACTICAL_PCT}% increase would be found", model, distance)


def granger_p_value(cause: pd.Series, effect: pd.Series, lags: int = _GRANGER_LAGS_H) -> float:
    """F test that the last hours of `cause` add to those of `effect` in predicting it.

    Rows that would reach across a gap are left out, which statsmodels' own test cannot do.
    """
    from scipy.stats import f

    both = every_hour(pd.DataFrame({"effect": effect, "cause": cause}))
    past = [both[name].shift(lag) for name in both for lag in range(1, lags + 1)]
    rows = np.column_stack([both["effect"], np.ones(len(both)), *past])
    rows = rows[np.isfinite(rows).all(axis=1)]
    freedom = len(rows) - 2 * lags - 1
    if freedom < 1 or rows[:, 0].std() <= 1e-9 * rows[:, 0].mean():
        return float("nan")

    def unexplained(design: np.ndarray) -> float:
        return np.square(rows[:, 0] - design @ np.linalg.lstsq(design, rows[:, 0])[0]).sum()

    alone, together = unexplained(rows[:, 1 : lags + 2]), unexplained(rows[:, 1:])
    return float(f.sf(ratio((alone - together) / lags, together / freedom), lags, freedom))


def checklist_table(comparison: Comparison, table: pd.DataFrame) -> pd.DataFrame:
    """For each model: four statistical criteria of a convincing increase, and a practical one."""
    effects = cohens_d(comparison.errors.to_numpy(), comparison.unstable)
    positive = (comparison.mae_draws[..., 1] > comparison.mae_draws[..., 0]).mean(axis=0)
    checks: list[Check] = []
    for row, effect, share in zip(table.itertuples(), effects, positive, strict=True):
        checks.append(_p_check("More than chance", row.model, "corrected p", row.p_adjusted))
        checks += [
            (check, row.model, measure, value, f"over {limit}", value > limit)
            for check, measure, value, limit in (
                ("At least a medium effect", "Cohen's d", effect, _MEDIUM_EFFECT),
                ("The interval excludes zero", "lower end (%)", row.rpd_low_pct, 0),
                ("The bootstrap confirms it", "share of resamples above zero", share, 0.95),
                ("Large enough to matter", "increase (%)", row.rpd_pct, PRACTICAL_PCT),
            )
        ]
    return _table(checks, "model")
