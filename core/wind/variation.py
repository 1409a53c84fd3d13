"""Seasonal and annual statistics of the in-range speeds, and their trend."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..reuse import reusable
from .censoring import CLASS_NAMES
from .estimates import Estimates, ratio
from .periods import SEASONS

_PERCENTILES = (50, 90, 99)
_LISTED = 5


@dataclass(frozen=True)
class Trend:
    """A least-squares slope per year, with its Student's t interval. NaN with too few years."""

    slope: float = np.nan
    lower: float = np.nan
    upper: float = np.nan
    p_value: float = np.nan


def linear_trend(years: ArrayLike, values: ArrayLike, level: float = 0.95) -> Trend:
    """The trend of one value a year. A slope needs two years, and its interval three.

    Ordinary least squares with a t interval. The slope is in the unit of the values per year.
    """
    from scipy.special import stdtr, stdtrit

    x, y = np.asarray(years, dtype=float), np.asarray(values, dtype=float)
    x, y = x[np.isfinite(y)], y[np.isfinite(y)]
    if len(x) < 2:
        return Trend()
    x, y = x - x.mean(), y - y.mean()
    slope = float(x @ y / (x @ x))
    if not (freedom := len(x) - 2):
        return Trend(slope)
    error = np.sqrt(((y - slope * x) ** 2).sum() / freedom / (x @ x))
    margin = float(stdtrit(freedom, (1 + level) / 2) * error)
    p_value = 2 * stdtr(freedom, -abs(slope) / error) if error else float(slope == 0)
    return Trend(slope, slope - margin, slope + margin, float(p_value))


def slice_table(estimates: Estimates) -> pd.DataFrame:
    """Statistics of each period's in-range speeds, each weighted by the time it stands for."""
    node, periods = estimates.node, estimates.periods
    hours, speeds = node.in_range_hours, node.speeds
    total = periods.total(hours)
    mean = ratio(periods.total(hours * speeds), total)
    variance = ratio(periods.total(hours * (speeds - mean[periods.of_reading]) ** 2), total)
    percentiles = _percentiles(speeds, hours, periods.of_reading, len(periods))
    shares = {
        f"{name}_share": ratio(
            periods.total(node.hours * (node.classes == code)), periods.total(node.hours)
        )
        for code, name in enumerate(CLASS_NAMES)
    }
    return pd.DataFrame(
        {
            "node_id": node.name,
            **periods.keys,
            "count": periods.total(hours > 0).astype(int),
            "mean_ms": mean,
            "std_ms": np.sqrt(variance),
            **{f"p{p}_ms": row for p, row in zip(_PERCENTILES, percentiles, strict=True)},
            "fitted_mean_ms": np.where(estimates.fit.plausible, estimates.fit.moment(1), np.nan),
            "coverage": periods.coverage(node.hours),
            **shares,
            "censored_share": shares["below_share"] + shares["above_share"],
        }
    )


def annual_table(estimates: Estimates, min_year_coverage: float) -> pd.DataFrame:
    table = slice_table(estimates)
    covered = table["coverage"] >= min_year_coverage - 1e-9
    return table.assign(in_trend=covered & table["mean_ms"].notna())


@reusable
def _percentiles(
    speeds: np.ndarray, weights: np.ndarray, groups: np.ndarray, count: int
) -> np.ndarray:
    """Weighted percentiles that are the usual linear ones where the weights are equal."""
    kept = np.flatnonzero(weights > 0)
    kept = kept[np.argsort(groups[kept], kind="stable")]
    found = np.full((len(_PERCENTILES), count), np.nan)
    for group, rows in enumerate(np.split(kept, np.searchsorted(groups[kept], range(1, count)))):
        if len(rows):
            rows = rows[np.argsort(speeds[rows])]
            ranks = np.cumsum(weights[rows]) - weights[rows] / 2
            wanted = ranks[0] + np.array(_PERCENTILES) / 100 * (ranks[-1] - ranks[0])
            found[:, group] = np.interp(wanted, ranks, speeds[rows])
    return found


def variation_summary(
    node: str, seasonal: pd.DataFrame, annual: pd.DataFrame, level: float
) -> dict[str, object]:
    """A node's seasonal swing and trend, from its seasonal and annual slices."""
    means = seasonal.set_index("season")["mean_ms"].dropna()
    used = annual[annual["in_trend"]]
    trend = linear_trend(used["year"], used["mean_ms"], level)
    left_out = annual.loc[~annual["in_trend"], "year"]
    return {
        "node_id": node,
        "seasonal_amplitude_ms": means.max() - means.min(),
        "seasonal_std_ms": means.std(ddof=0),
        "seasons_covered": len(means),
        "strongest_season": means.idxmax() if len(means) else "",
        "weakest_season": means.idxmin() if len(means) else "",
        "missing_seasons": " ".join(season for season in SEASONS if season not in means),
        "trend_ms_per_year": trend.slope,
        "trend_lower_ms_per_year": trend.lower,
        "trend_upper_ms_per_year": trend.upper,
        "trend_p_value": trend.p_value,
        "fitted_trend_ms_per_year": linear_trend(used["year"], used["fitted_mean_ms"]).slope,
        "trend_years": len(used),
        "years_left_out": " ".join(map(str, left_out)),
        "trend_note": {
            0: "No year has enough in-range data, so there is no trend.",
            1: "Only one year has enough data, so there is no trend.",
            2: "Two years give a slope but no interval.",
        }.get(len(used), ""),
    }


def highlights(summary: pd.DataFrame) -> pd.DataFrame:
    """The medians over nodes, the widest swings, the strongest trends and the seasonal gaps."""
    by_node = summary.set_index("node_id")
    amplitude, trend = by_node["seasonal_amplitude_ms"].dropna(), by_node["trend_ms_per_year"]
    spread, trend = by_node["seasonal_std_ms"].dropna(), trend.dropna()
    rows = [
        (f"median {measure}", "", values.median(), unit)
        for measure, values, unit in (
            ("seasonal amplitude", amplitude, "m/s"),
            ("deviation of seasonal means", spread, "m/s"),
            ("trend", trend, "m/s per year"),
        )
        if len(values)
    ]
    for measure, ranked, unit in (
        ("top seasonal amplitude", amplitude.nlargest(_LISTED), "m/s"),
        ("strongest rising trend", trend[trend > 0].nlargest(_LISTED), "m/s per year"),
        ("strongest falling trend", trend[trend < 0].nsmallest(_LISTED), "m/s per year"),
    ):
        rows += [(measure, node, value, unit) for node, value in ranked.items()]
    gaps = by_node.loc[by_node["missing_seasons"] != "", "missing_seasons"]
    rows += [
        (f"seasonal gap: {missing}", node, len(missing.split()), "seasons")
        for node, missing in gaps.items()
    ]
    return pd.DataFrame(rows, columns=["measure", "node_id", "value", "unit"])
