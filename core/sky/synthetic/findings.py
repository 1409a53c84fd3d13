"""The synthetic years' main points, in sentences."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from ...headline import Figure
from .comparison import total_variation
from .settings import Settings

_YEARS_FOR_A_RANGE = 10
_WORDS = {"k_d": "clearness", "pop_k_d": "steadiness"}


def describe(
    tables: Mapping[str, pd.DataFrame], settings: Settings, has_classes: bool = True
) -> list[str]:
    method, typed = settings.method, bool(settings.monthly_k_d or settings.monthly_pop)
    rows = tables["comparison"].set_index(["method", "measure"]).loc[method]
    rows = rows if has_classes else rows.loc[["k_d"]]
    k_d = rows.loc["k_d"]
    means = ", and ".join(
        f"mean {_WORDS[measure]} is {row['synthetic_mean']:.3f} against "
        f"{row['observed_mean']:.3f} observed"
        for measure, row in rows.iterrows()
    )
    found = [
        _yearly_total(tables["annual"]["ghi_kwh_m2"], _unknown_months(tables, settings)),
        *([_classes(tables["classes"], method, typed)] if has_classes else []),
        f"On the dates observed, {means}. {_distributions(rows['over_pct'])}",
    ]
    if k_d[["observed_lag_1", "synthetic_lag_1"]].notna().all():
        found.append(
            f"A day's clearness correlates with the day before at {k_d['synthetic_lag_1']:.2f}, "
            f"against {k_d['observed_lag_1']:.2f} observed."
        )
    return found


def _classes(classes: pd.DataFrame, method: str, typed: bool) -> str:
    other = "independent" if method == "joint" else "joint"
    own, others = total_variation(classes, method), total_variation(classes, other)
    if typed:
        return (
            f"With the typed monthly means, the mix of sky classes moves {own:.1f} percentage "
            f"points from the observed one ({others:.1f} with the {other} generator)."
        )
    return (
        f"The {method} generator's mix of sky classes is {own:.1f} percentage points from the "
        f"observed mix; the {other} generator's is {others:.1f} points from it."
    )


def _unknown_months(tables: Mapping[str, pd.DataFrame], settings: Settings) -> int:
    return 0 if settings.monthly_k_d else int(tables["monthly"]["observed_k_d"].isna().sum())


def _yearly_total(totals: pd.Series, unknown_months: int) -> str:
    if unknown_months:
        return (
            f"There is no yearly total, as the data cover {12 - unknown_months} of the 12 months."
        )
    if len(totals) < _YEARS_FOR_A_RANGE:
        return f"A synthetic year receives {totals.mean():,.0f} kWh/m² on average."
    low, high = totals.quantile([0.1, 0.9])
    return (
        f"Eight in ten of the {len(totals):,} synthetic years receive {low:,.0f} to {high:,.0f} "
        "kWh/m². All share the same monthly means, so real years can differ by more."
    )


def _distributions(over_pct: pd.Series) -> str:
    if not over_pct.any():
        return "The synthetic days stay within the 99% limits of the observed distribution."
    return (
        f"Synthetic {_WORDS[over_pct.idxmax()]} leaves the 99% limits of the observed distribution "
        f"(OVER is {over_pct.max():.2g}%)."
    )


def figures(
    tables: Mapping[str, pd.DataFrame], settings: Settings, has_classes: bool = True
) -> list[Figure]:
    """A year's total needs every month, observed or typed, and its range ten years."""
    totals = tables["annual"]["ghi_kwh_m2"]
    distance = total_variation(tables["classes"], settings.method)
    found = [Figure("class_distance_pct", "Off the observed classes", distance, "points")]
    found *= has_classes
    if _unknown_months(tables, settings):
        return found
    ranged = totals if len(totals) >= _YEARS_FOR_A_RANGE else totals[:0]
    return [
        Figure("annual_ghi_kwh_m2", "Sunshine a year", totals.mean(), "kWh/m²"),
        Figure("dull_year_kwh_m2", "Dull synthetic year", ranged.quantile(0.1), "kWh/m²"),
        Figure("bright_year_kwh_m2", "Bright synthetic year", ranged.quantile(0.9), "kWh/m²"),
        *found,
    ]
