"""The day-ahead estimate's main points, in sentences."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from ...headline import SHARE, Figure
from ...wording import counted
from ..classes import describe_class
from .conversion import PUBLISHED_METHODS
from .evaluation import Models


def describe(tables: Mapping[str, pd.DataFrame], models: Models, has_forecast: bool) -> list[str]:
    found = []
    if "tomorrow" in tables:
        found += _tomorrow(tables["tomorrow"].iloc[0])
    if "scores" in tables:
        found += _scores(tables["scores"], has_forecast)
    if "cover_bias" in tables:
        bias = tables["cover_bias"]["mean_bias"].iloc[0]
        found.append(f"On average the forecast has {_excess(bias)} was observed.")
    if "tomorrow" not in tables:
        clear, half, overcast = models.clearness[models.preferred].estimate([0, 0.5, 1]).value
        found.append(
            f"A clear sky lets through {clear:.0%} of the light above the atmosphere, half cover "
            f"{half:.0%} and an overcast sky {overcast:.0%}."
        )
    return found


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


def _scores(scores: pd.DataFrame, has_forecast: bool) -> list[str]:
    overall = scores[scores["level"] == "all"].set_index("method")
    errors, hits = overall["rmse"], overall["hit_rate"]
    published = list(PUBLISHED_METHODS)
    best = errors[published].idxmin()
    against = f"{errors[best]:.3f} for the best published method ({best.replace('_', ' ')})"
    least, most = f"{hits[published].min():.0%}", f"{hits[published].max():.0%}"
    bands = f"on {least}" if least == most else f"on {least} to {most}"
    if "fitted" in overall.index:
        against = f"{errors['fitted']:.3f} when fitted to this site, against {against}"
        bands = (
            f"The fitted 95% band held on {hits['fitted']:.0%} of test days, the published ones "
            f"{bands}."
        )
    else:
        bands = f"The published 95% bands held {bands} of test days."
    return [
        f"Over {counted(overall['days'].iloc[0], 'day')} of testing, "
        f"{'forecast' if has_forecast else 'observed'} cover gives a day's clearness (0 to 1) "
        f"with a root-mean-square error of {against}, {errors['climatology']:.3f} for the "
        f"seasonal mean and {errors['persistence']:.3f} for repeating the day before.",
        bands,
    ]


def figures(tables: Mapping[str, pd.DataFrame], models: Models) -> list[Figure]:
    found = []
    if "tomorrow" in tables:
        day = tables["tomorrow"].iloc[0]
        found += [
            Figure("tomorrow_ghi_kwh_m2", "Sunshine expected", day["ghi_kwh_m2"], "kWh/m²"),
            Figure("tomorrow_clearness", "Clearness expected", day["k_d"], SHARE),
        ]
    if "scores" in tables:
        overall = tables["scores"].query("level == 'all'").set_index("method")
        row = overall.loc[models.preferred]
        found += [
            Figure("rmse", "Error in clearness", row["rmse"]),
            Figure("hit_rate", "Days within the 95% band", row["hit_rate"], SHARE),
        ]
    return found
