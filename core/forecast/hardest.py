"""When the best model is furthest off, in a sentence."""

from __future__ import annotations

import calendar

import pandas as pd

from ..errors import InputError
from .sites import SiteBenchmark
from .wording import describe_horizon

_FEWEST_TARGETS = 20


def describe_hardest_times(site: SiteBenchmark) -> str:
    """The hour and month with the largest RMSE, for the winner at the middle horizon."""
    winners = site.table("winners")
    best = winners.iloc[len(winners) // 2]
    horizon = best["horizon_steps"]

    def errors(table: str, group: str) -> pd.Series:
        rows = site.table(table)
        own = (rows["model"] == best["model"]) & (rows["horizon_steps"] == horizon)
        return rows[own & (rows["n"] >= _FEWEST_TARGETS)].set_index(group)["rmse"]

    scores = site.scores.set_index(["model", "horizon_steps"])
    overall = scores.loc[(best["model"], horizon), "rmse"]
    hours, months = errors("by_hour", "hour"), errors("by_month", "month")
    parts = []
    if len(hours) > 1 and overall > 0:
        clock = site.dataset.timezone or "on the file's clock"
        parts.append(
            f"in the hour from {hours.idxmax():02}:00 {clock} ({hours.max() / overall - 1:+.0%})"
        )
    if len(months) > 1 and overall > 0:
        month = calendar.month_name[months.idxmax()]
        parts.append(f"in {month} ({months.max() / overall - 1:+.0%})")
    if not parts:
        raise InputError("Too few forecasts were scored to compare hours or months.")
    return (
        f"{describe_horizon(best['horizon_hours'])} ahead, the best model's error is furthest "
        f"above its average {', and '.join(parts)}."
    )
