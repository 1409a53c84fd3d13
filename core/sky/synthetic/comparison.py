"""Synthetic years beside the observed days.

Each observed date is matched with the same date of every synthetic year, so a record with gaps,
or with two summers and one winter, is compared with the same mix of seasons.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...stats import empirical_cdf, ksi_over
from ..classes import CLASS_NAMES, class_shares_pct
from .months import CALENDAR, calendar_position

Years = dict[str, pd.DataFrame]

MEASURES = ("k_d", "pop_k_d")
_CDF_GRID = np.arange(101) / 100


def compare_classes(daily: pd.DataFrame, years: Years, chosen: str) -> pd.DataFrame:
    shares = {
        f"{method}_pct": class_shares_pct(_matched(drawn, "sky_class", daily))
        for method, drawn in years.items()
    }
    return pd.DataFrame(
        {
            "sky_class": list(CLASS_NAMES),
            "observed_pct": class_shares_pct(daily["sky_class"]),
            "synthetic_pct": shares[f"{chosen}_pct"],
            **shares,
        }
    )


def total_variation(classes: pd.DataFrame, method: str) -> float:
    """Half the summed differences of the class shares, in percentage points."""
    return float((classes[f"{method}_pct"] - classes["observed_pct"]).abs().sum() / 2)


def compare_measures(daily: pd.DataFrame, years: Years, classes: pd.DataFrame) -> pd.DataFrame:
    follows = (daily["date"].diff() == pd.Timedelta(days=1)).to_numpy()[1:]
    position = calendar_position(daily["date"])
    # A synthetic year does not run on into its own January.
    follows_within_year = follows & (np.diff(position) == 1)
    rows = []
    for method, drawn in years.items():
        for measure in MEASURES:
            observed, synthetic = daily[measure].to_numpy(), _matched(drawn, measure, daily)
            mean = observed.mean()
            rows.append(
                {
                    "method": method,
                    "measure": measure,
                    "observed_mean": mean,
                    "synthetic_mean": synthetic.mean(),
                    "mean_difference_pct": 100 * (synthetic.mean() / mean - 1) if mean else np.nan,
                    **ksi_over(synthetic, observed)._asdict(),
                    "observed_lag_1": _lag_1(observed[None], follows),
                    "synthetic_lag_1": _lag_1(synthetic, follows_within_year),
                    "class_total_variation_pct": total_variation(classes, method),
                }
            )
    return pd.DataFrame(rows)


def compare_distributions(daily: pd.DataFrame, years: Years) -> pd.DataFrame:
    """The share of days at or below each value."""
    parts = [
        pd.DataFrame(
            {
                "measure": measure,
                "value": _CDF_GRID,
                "observed_share": empirical_cdf(daily[measure], _CDF_GRID),
                **{
                    f"{method}_share": empirical_cdf(_matched(drawn, measure, daily), _CDF_GRID)
                    for method, drawn in years.items()
                },
            }
        )
        for measure in MEASURES
    ]
    return pd.concat(parts, ignore_index=True)


def _matched(drawn: pd.DataFrame, column: str, daily: pd.DataFrame) -> np.ndarray:
    by_year = drawn[column].to_numpy().reshape(-1, len(CALENDAR))
    return by_year[:, calendar_position(daily["date"])]


def _lag_1(values: np.ndarray, follows: np.ndarray) -> float:
    before, after = values[:, :-1][:, follows].ravel(), values[:, 1:][:, follows].ravel()
    if len(before) < 3 or min(np.ptp(before), np.ptp(after)) < 1e-12:
        return float("nan")
    return float(np.corrcoef(before, after)[0, 1])
