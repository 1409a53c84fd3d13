"""Every method's estimates for the test days, and how good they were."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...stats import empirical_cdf, ksi_over, mbe, rmse
from ..classes import LEVELS, level_index, sky_class
from .conversion import Estimate, cover_level
from .fitting import band_of

_SEASON_REACH_DAYS = 30
_FEWEST_DAYS_IN_SEASON = 20
_CDF_GRID = np.arange(101) / 100
_CRITICAL_99 = 1.63


def baselines(
    observed: pd.Series, train: pd.DatetimeIndex, test: pd.DatetimeIndex
) -> dict[str, Estimate]:
    """The latest earlier day, and the fitted days' mean at that time of year, with 95% bands."""
    past = observed[train]
    estimates = {}
    for name, guess in (
        ("persistence", observed.shift(1)),
        ("climatology", _seasonal_mean(past, observed.index)),
    ):
        band = band_of((past - guess[train]).dropna().to_numpy())
        values = guess[test].to_numpy()
        estimates[name] = Estimate(values, *(np.clip(values + each, 0, 1) for each in band))
    return estimates


def tabulate(estimates: Mapping[str, Estimate], test: pd.DataFrame, measure: str) -> pd.DataFrame:
    """One row per method and test day; `level` is that of the observed clearness."""
    parts = [
        pd.DataFrame(
            {
                "date": test.index,
                "method": method,
                "level": np.array(LEVELS)[level_index(test["k_d"])],
                "observed": test[measure].to_numpy(),
                "estimate": estimate.value,
                "lower": estimate.lower,
                "upper": estimate.upper,
            }
        )
        for method, estimate in estimates.items()
    ]
    return pd.concat(parts, ignore_index=True)


def score(estimates: pd.DataFrame) -> pd.DataFrame:
    """Errors (estimate minus observed) and the share of days inside the band, by level."""
    rows = []
    for method, own in estimates.groupby("method", sort=False):
        for level in ("all", *LEVELS):
            days = own if level == "all" else own[own["level"] == level]
            if days.empty:
                continue
            estimate, observed, lower, upper = (
                days[name].to_numpy() for name in ("estimate", "observed", "lower", "upper")
            )
            inside = (lower <= observed) & (observed <= upper)
            rows.append(
                {
                    "method": method,
                    "level": level,
                    "days": len(days),
                    "rmse": rmse(estimate, observed),
                    "mbe": mbe(estimate, observed),
                    "hit_rate": np.nan if np.isnan(lower).all() else inside.mean(),
                    "band_width": (upper - lower).mean(),
                    **ksi_over(estimate, observed)._asdict(),
                }
            )
    return pd.DataFrame(rows)


def distributions(estimates: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    """By measure and method, the shares of test days estimated and observed at or below a value.

    `limit` is the gap that chance allows at 99% confidence (Kang 2014, Figures 4.12 and 5.12).
    """
    parts = [
        pd.DataFrame(
            {
                "measure": measure,
                "method": method,
                "value": _CDF_GRID,
                "estimated_share": empirical_cdf(days["estimate"], _CDF_GRID),
                "observed_share": empirical_cdf(days["observed"], _CDF_GRID),
                "limit": _CRITICAL_99 / len(days) ** 0.5,
            }
        )
        for measure, table in estimates.items()
        for method, days in table.groupby("method", sort=False)
    ]
    return pd.concat(parts, ignore_index=True)


def steadiness_method(method: str) -> str:
    """The five published methods share one line for steadiness."""
    return "published" if method.startswith("method_") else method


def score_classes(k_d: pd.DataFrame, pop_k_d: pd.DataFrame) -> pd.DataFrame:
    """How often each method names the day's class."""
    paired = k_d.assign(line=k_d["method"].map(steadiness_method)).merge(
        pop_k_d.rename(columns={"method": "line"}), on=["date", "line"], suffixes=("", "_pop")
    )
    estimated = sky_class(paired["estimate"], paired["estimate_pop"])
    paired["right"] = estimated == sky_class(paired["observed"], paired["observed_pop"])
    methods = paired.groupby("method", sort=False, as_index=False)
    return methods.agg(days=("right", "size"), right_class_share=("right", "mean"))


def cover_bias(days: pd.DataFrame) -> pd.DataFrame:
    """Forecast minus observed mean cover, by the level observed and by the level forecast."""
    days = days.dropna(subset="observed_cover")
    excess = days["cover"] - days["observed_cover"]
    rows = []
    for basis, levels in (
        ("observed", level_index(days["k_d"])),
        ("forecast", cover_level(days["cover"])),
    ):
        groups = {"all": excess} | {LEVELS[each]: part for each, part in excess.groupby(levels)}
        rows += [(basis, name, len(part), part.mean(), part.std()) for name, part in groups.items()]
    return pd.DataFrame(rows, columns=["level_from", "level", "days", "mean_bias", "std_bias"])


def _seasonal_mean(past: pd.Series, dates: pd.DatetimeIndex) -> pd.Series:
    """The mean within 30 days of each date in the year, or of all days where few lie there."""
    apart = np.abs(np.arange(1, 367)[:, None] - past.index.day_of_year.to_numpy())
    near = np.minimum(apart, 366 - apart) <= _SEASON_REACH_DAYS
    counts = near.sum(axis=1)
    means = near @ past.to_numpy() / np.maximum(counts, 1)
    means[counts < _FEWEST_DAYS_IN_SEASON] = past.mean()
    return pd.Series(means[dates.day_of_year - 1], dates)
