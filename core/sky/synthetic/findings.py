"""The synthetic years' main points, in sentences."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from ...headline import Figure
from .comparison import total_variation
from .settings import Settings

_YEARS_FOR_A_RANGE = 10


def describe(tables: Mapping[str, pd.DataFrame], settings: Settings) -> list[str]:
    method, typed = settings.method, bool(settings.monthly_k_d or settings.monthly_pop)
    guessed = 0 if settings.monthly_k_d else tables["monthly"]["observed_k_d"].isna().sum()
    rows = tables["comparison"].set_index(["method", "measure"]).loc[method]
    k_d, pop_k_d = rows.loc["k_d"], rows.loc["pop_k_d"]
    found = [
        _yearly_total(tables["annual"]["ghi_kwh_m2"], guessed),
        _classes(tables["classes"], method, typed),
        f"Mean clearness is {k_d['synthetic_mean']:.3f} against {k_d['observed_mean']:.3f} "
        f"observed, and mean steadiness {pop_k_d['synthetic_mean']:.3f} against "
        f"{pop_k_d['observed_mean']:.3f}. " + _distributions(rows["over_pct"].max()),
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


def _yearly_total(totals: pd.Series, guessed_months: int) -> str:
    if guessed_months:
        return (
            f"A synthetic year receives about {round(totals.mean(), -1):,.0f} kWh/m², but "
            f"{guessed_months} of its 12 monthly means had to be guessed."
        )
    if len(totals) < _YEARS_FOR_A_RANGE:
        return f"A synthetic year receives {totals.mean():,.0f} kWh/m² on average."
    low, high = totals.quantile([0.1, 0.9])
    return (
        f"Eight in ten of the {len(totals):,} synthetic years receive {low:,.0f} to {high:,.0f} "
        "kWh/m². All share the same monthly means, so real years can differ by more."
    )


def _distributions(over_pct: float) -> str:
    if over_pct == 0:
        return "Both distributions stay within the 99% limits of the observed ones."
    return f"A distribution leaves the 99% limits of the observed one (OVER is {over_pct:.2g}%)."


def figures(tables: Mapping[str, pd.DataFrame], settings: Settings) -> list[Figure]:
    """A year's total needs every month, observed or typed, and its range ten years."""
    totals = tables["annual"]["ghi_kwh_m2"]
    distance = total_variation(tables["classes"], settings.method)
    found = [Figure("class_distance_pct", "Off the observed classes", distance, "points")]
    if not settings.monthly_k_d and tables["monthly"]["observed_k_d"].isna().any():
        return found
    ranged = totals if len(totals) >= _YEARS_FOR_A_RANGE else totals[:0]
    return [
        Figure("annual_ghi_kwh_m2", "Sunshine a year", totals.mean(), "kWh/m²"),
        Figure("dull_year_kwh_m2", "A dull year, 1 in 10", ranged.quantile(0.1), "kWh/m²"),
        Figure("bright_year_kwh_m2", "A bright year, 1 in 10", ranged.quantile(0.9), "kWh/m²"),
        *found,
    ]
