"""How good intervals were."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .model import Intervals
from .settings import METHODS

_VOLATILITY_CLASSES = ("calmest", "calm", "middling", "restless", "most restless")


def interval_scores(
    lower: np.ndarray, upper: np.ndarray, observed: np.ndarray, level: float
) -> dict[str, float]:
    """Coverage, mean width, Winkler score and pinball loss, where nothing is missing.

    Winkler is the width plus 2 / (1 - level) times the distance by which an outcome is missed.
    Pinball is the mean of the two bounds' quantile losses, which is Winkler · (1 - level) / 4.

    `level` and coverage are shares; the rest is in the unit of the values. Source: Winkler (1972).
    """
    under, over = lower - observed, observed - upper
    known = ~np.isnan(under + over)
    if not known.all():
        under, over = under[known], over[known]
    n = len(under)
    below, above = np.count_nonzero(under > 0), np.count_nonzero(over > 0)
    share = 1 / n if n else np.nan
    width = -float((under + over).sum(dtype=float)) * share
    missed = float(np.maximum(np.maximum(under, over), 0).sum(dtype=float)) * share
    winkler = width + 2 / (1 - level) * missed
    return {
        "coverage": 1 - (below + above) * share,
        "width": width + 0.0,
        "winkler": winkler,
        "pinball": winkler * (1 - level) / 4,
        "below": below * share,
        "above": above * share,
        "n": n,
    }


def score_table(intervals: Intervals) -> pd.DataFrame:
    step_s = intervals.power.step.total_seconds()
    rows: dict[str, list[dict[str, object]]] = {method: [] for method in METHODS}
    for horizon in intervals.horizons:
        observed = intervals.observed(horizon)
        for method, own in rows.items():
            scores = interval_scores(*intervals.bounds(method, horizon), observed, intervals.level)
            own.append({"method": method, "horizon_s": horizon * step_s, **scores})
    table = pd.DataFrame(row for own in rows.values() for row in own)
    baseline = np.tile(table.loc[table["method"] == "constant", "winkler"], len(METHODS))
    table["winkler_gain"] = 1 - table["winkler"] / np.where(baseline > 0, baseline, np.nan)
    return table.assign(unit=intervals.power.unit)


def volatility_table(intervals: Intervals) -> pd.DataFrame:
    """Scores at the fitted horizons in each fifth of the moments, from calm to restless."""
    rows = np.flatnonzero(~np.isnan(intervals.now))
    ordered = rows[np.argsort(intervals.spread[rows], kind="stable")]
    groups = [
        ({"volatility": name, "trailing_std": float(intervals.spread[part].mean())}, part)
        for name, part in zip(_VOLATILITY_CLASSES, np.array_split(ordered, 5), strict=True)
    ]
    return _grouped_scores(intervals, groups)


def period_table(intervals: Intervals, periods: int = 12) -> pd.DataFrame:
    """Scores at the fitted horizons in consecutive stretches of the test period."""
    rows = np.flatnonzero(~np.isnan(intervals.now))
    times = intervals.power.times[intervals.power.fit_end :]
    parts = np.array_split(rows, periods)
    return _grouped_scores(
        intervals, [({"start": times[each[0]], "end": times[each[-1]]}, each) for each in parts]
    )


def _grouped_scores(intervals: Intervals, groups: list[tuple[dict, np.ndarray]]) -> pd.DataFrame:
    table = []
    for method in METHODS:
        for horizon in intervals.bands.horizons:
            arrays = (*intervals.bounds(method, horizon), intervals.observed(horizon))
            key = {"method": method, "horizon_s": horizon * intervals.power.step.total_seconds()}
            for labels, rows in groups:
                lower, upper, observed = (each[rows] for each in arrays)
                table.append(
                    key | labels | interval_scores(lower, upper, observed, intervals.level)
                )
    return pd.DataFrame(table)
