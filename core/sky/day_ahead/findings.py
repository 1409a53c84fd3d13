"""The day-ahead estimate's main points, in sentences."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from ...headline import SHARE, Figure
from ...wording import counted, joined
from ..classes import describe_class
from .conversion import PUBLISHED_METHODS
from .evaluation import Evaluation, Models

_DAYS_FOR_AN_ERROR = 20
# With fewer, a single miss already takes a band under 95%.
_DAYS_FOR_A_HIT_RATE = 40
_COVERS = {"a clear sky": 0.0, "half cover": 0.5, "an overcast sky": 1.0}
_NEAR_COVER, _DAYS_NEAR_A_COVER = 0.15, 3


def describe(done: Evaluation, has_forecast: bool) -> list[str]:
    tables, found = done.tables, []
    if "tomorrow" in tables:
        found += _tomorrow(tables["tomorrow"].iloc[0])
    if "scores" in tables:
        found += _scores(_overall(tables), done.models.preferred, has_forecast)
    if (
        "cover_bias" in tables
        and (bias := tables["cover_bias"].iloc[0])["days"] >= _DAYS_FOR_AN_ERROR
    ):
        found.append(f"On average the forecast has {_excess(bias['mean_bias'])} was observed.")
    if "tomorrow" not in tables:
        found += _curve(done)
    return found


def _overall(tables: Mapping[str, pd.DataFrame]) -> pd.DataFrame:
    return tables["scores"].query("level == 'all'").set_index("method")


def _curve(done: Evaluation) -> list[str]:
    """What the fitted curve gives at those of three covers that the fitted days come near."""
    if (seen := done.fitted_on) is None:
        return []
    curve = done.models.clearness["fitted"].for_observed_cover()
    parts = [
        f"{curve.estimate(cover).value:.0%} with {name}"
        for name, cover in _COVERS.items()
        if ((seen - cover).abs() <= _NEAR_COVER).sum() >= _DAYS_NEAR_A_COVER
    ]
    basis = "observed" if seen.name == "observed_cover" else "forecast"
    sentence = (
        f"By {basis} cover, the share of the light above the atmosphere that arrives is "
        f"{joined(parts)}."
    )
    return [sentence] if parts else []


def _excess(bias: float) -> str:
    if points := round(100 * abs(bias), 1):
        return f"{points} percentage points {'more' if bias > 0 else 'less'} cover than"
    return "as much cover as"


def _tomorrow(day: pd.Series) -> list[str]:
    source = ", by the line published for Golden" if day["pop_line"] == "published" else ""
    return [
        f"With {day['cover']:.0%} cloud cover on {day['date']:%Y-%m-%d}, expect "
        f"{day['ghi_kwh_m2']:.1f} kWh/m² (95% band {day['lower_ghi_kwh_m2']:.1f} to "
        f"{day['upper_ghi_kwh_m2']:.1f}), a clearness of {day['k_d']:.2f}.",
        f"That day's steadiness should be about {day['pop_k_d']:.2f} ({day['lower_pop_k_d']:.2f} "
        f"to {day['upper_pop_k_d']:.2f}{source}), which points to "
        f"{describe_class(day['sky_class'])}.",
    ]


def _scores(overall: pd.DataFrame, preferred: str, has_forecast: bool) -> list[str]:
    errors, days = overall["rmse"], overall["days"].iloc[0]
    if days < _DAYS_FOR_AN_ERROR:
        return [f"Stating an error takes {_DAYS_FOR_AN_ERROR} test days, and the data give {days}."]
    best = errors[list(PUBLISHED_METHODS)].idxmin()
    curve = "fitted to this site" if preferred == "fitted" else "published for Golden"
    return [
        f"Over {counted(days, 'test day')}, {'forecast' if has_forecast else 'observed'} cover "
        f"gave a day's clearness (0 to 1) with a typical error (RMSE) of {errors[preferred]:.3f}, "
        f"by the curve {curve}.",
        f"The error is {errors[best]:.3f} for the best published method "
        f"({best.replace('_', ' ')}), {errors['climatology']:.3f} for the seasonal mean and "
        f"{errors['persistence']:.3f} for repeating the day before."
        + (_bands(overall["hit_rate"]) if days >= _DAYS_FOR_A_HIT_RATE else ""),
    ]


def _bands(hits: pd.Series) -> str:
    published = hits[list(PUBLISHED_METHODS)]
    held = " to ".join(dict.fromkeys([f"{published.min():.0%}", f"{published.max():.0%}"]))
    if "fitted" not in hits:
        return f" The published 95% bands held on {held} of test days."
    return (
        f" The fitted 95% band held on {hits['fitted']:.0%} of test days, the published ones on "
        f"{held}."
    )


def figures(tables: Mapping[str, pd.DataFrame], models: Models) -> list[Figure]:
    found = []
    if "tomorrow" in tables:
        day = tables["tomorrow"].iloc[0]
        found += [
            Figure("tomorrow_ghi_kwh_m2", "Sunshine expected", day["ghi_kwh_m2"], "kWh/m²"),
            Figure("tomorrow_clearness", "Clearness expected", day["k_d"], SHARE),
        ]
    if "scores" not in tables:
        return found
    overall = _overall(tables)
    row = overall.loc[models.preferred]
    if row["days"] >= _DAYS_FOR_AN_ERROR:
        found.append(Figure("rmse", "Error in clearness", row["rmse"]))
        if "tomorrow" not in tables:
            seasonal = overall.loc["climatology", "rmse"]
            found.append(Figure("climatology_rmse", "Error of the seasonal mean", seasonal))
    if row["days"] >= _DAYS_FOR_A_HIT_RATE:
        found.append(Figure("hit_rate", "Days within the 95% band", row["hit_rate"], SHARE))
    return found
