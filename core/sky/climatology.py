"""What a site's classified days add up to. Each function takes the `daily` table of one site."""

from __future__ import annotations

from itertools import pairwise

import numpy as np
import pandas as pd

from ..stats import empirical_cdf, transition_counts
from .classes import CLASS_NAMES, KINDS

SEASONS = ("summer", "spring and autumn", "winter")
_NORTHERN_SEASON_OF_MONTH = np.array([2, 2, 1, 1, 0, 0, 0, 0, 1, 1, 2, 2])
_K_D_GROUP_EDGES = (0.15, 0.25, 0.35, 0.45, 0.55, 0.65, 0.75)
_CDF_GRID = np.arange(101) / 100
_JOINT_GRID = np.arange(21) / 20


def season_index(dates: pd.Series | np.ndarray, latitude: float) -> np.ndarray:
    """The place in `SEASONS` of each date. Summer is May to August, mirrored in the south."""
    months = pd.DatetimeIndex(dates).month.to_numpy() - 1
    return _NORTHERN_SEASON_OF_MONTH[(months + (6 if latitude < 0 else 0)) % 12]


def class_summary(daily: pd.DataFrame) -> pd.DataFrame:
    """Each class's share of the days and its mean clearness and steadiness."""
    groups = daily.groupby("sky_class")
    days = groups.size().reindex(list(CLASS_NAMES), fill_value=0)
    return pd.DataFrame(
        {
            "name": pd.Series(CLASS_NAMES),
            "days": days,
            "share_pct": 100 * days / len(daily),
            "mean_k_d": groups["k_d"].mean(),
            "mean_pop_k_d": groups["pop_k_d"].mean(),
        }
    ).reset_index(names="sky_class")


def kind_summary(daily: pd.DataFrame) -> pd.DataFrame:
    """The share of sunny, mixed and overcast days, and what each brings on average."""
    groups = daily.groupby("kind")
    days = groups.size().reindex(list(KINDS), fill_value=0)
    measures = daily.columns.intersection(["k_d", "pop_k_d", "ghi_kwh_m2", "energy_kwh"])
    means = groups[list(measures)].mean().add_prefix("mean_")
    table = pd.DataFrame({"days": days, "share_pct": 100 * days / len(daily)})
    return table.join(means).reset_index(names="kind")


def monthly_summary(daily: pd.DataFrame) -> pd.DataFrame:
    """The means of each calendar month, and its share of each kind of day."""
    month = daily["date"].dt.month.rename("month")
    means = daily.groupby(month).agg(
        days=("k_d", "size"),
        mean_k_d=("k_d", "mean"),
        mean_pop_k_d=("pop_k_d", "mean"),
        mean_ghi_kwh_m2=("ghi_kwh_m2", "mean"),
    )
    shares = {f"{kind}_pct": 100 * (daily["kind"] == kind).groupby(month).mean() for kind in KINDS}
    return means.assign(**shares).reset_index()


def yearly_summary(daily: pd.DataFrame) -> pd.DataFrame:
    """Mean and standard deviation of the days of each calendar year."""
    years = daily.groupby(daily["date"].dt.year.rename("year"))
    return years.agg(
        days=("k_d", "size"),
        mean_k_d=("k_d", "mean"),
        std_k_d=("k_d", "std"),
        mean_pop_k_d=("pop_k_d", "mean"),
        std_pop_k_d=("pop_k_d", "std"),
    ).reset_index()


def monthly_classes(daily: pd.DataFrame) -> pd.DataFrame:
    """Each class's share of each calendar month, marking the commonest."""
    counts = pd.crosstab(daily["date"].dt.month.rename("month"), daily["sky_class"])
    counts = counts.reindex(columns=list(CLASS_NAMES), fill_value=0)
    table = counts.stack().rename("days").reset_index()
    of_month = table.groupby("month")["days"]
    return table.assign(
        share_pct=100 * table["days"] / of_month.transform("sum"),
        dominant=table["days"] == of_month.transform("max"),
    )


def class_transitions(daily: pd.DataFrame) -> pd.DataFrame:
    """How often each class follows each other, over consecutive days only."""
    classes = daily.set_index("date")["sky_class"]
    counts = transition_counts(classes, pd.Timedelta(days=1), list(CLASS_NAMES))
    table = counts.stack().rename("pairs").rename_axis(["from_class", "to_class"]).reset_index()
    totals = table.groupby("from_class")["pairs"].transform("sum")
    return table.assign(probability=table["pairs"] / totals)


def seasonal_distributions(daily: pd.DataFrame, latitude: float) -> pd.DataFrame:
    """By season, the share of days whose clearness, and whose steadiness, is at most `value`."""
    parts = [
        pd.DataFrame(
            {
                "season": season,
                "days": len(days),
                "value": _CDF_GRID,
                "k_d_share": empirical_cdf(days["k_d"], _CDF_GRID),
                "pop_k_d_share": empirical_cdf(days["pop_k_d"], _CDF_GRID),
            }
        )
        for season, days in _by_season(daily, latitude).items()
    ]
    return pd.concat(parts, ignore_index=True)


def seasonal_joint_distribution(daily: pd.DataFrame, latitude: float) -> pd.DataFrame:
    """By season, the share of days at or below both a clearness and a steadiness."""
    k_d, pop_k_d = (axis.ravel() for axis in np.meshgrid(_JOINT_GRID, _JOINT_GRID, indexing="ij"))
    parts = []
    for season, days in _by_season(daily, latitude).items():
        darker, jumpier = (
            (days[name].to_numpy() <= _JOINT_GRID[:, None]).astype(float)
            for name in ("k_d", "pop_k_d")
        )
        share = (darker @ jumpier.T).ravel() / len(days)
        parts.append(
            pd.DataFrame({"season": season, "k_d": k_d, "pop_k_d": pop_k_d, "share": share})
        )
    return pd.concat(parts, ignore_index=True)


def steadiness_boxes(daily: pd.DataFrame) -> pd.DataFrame:
    """Box-plot figures of steadiness in eight clearness groups; whiskers reach 1.5 IQR at most."""
    edges = _K_D_GROUP_EDGES
    names = [
        f"below {edges[0]}",
        *(f"{a} to {b}" for a, b in pairwise(edges)),
        f"{edges[-1]} and up",
    ]
    rows = []
    for group, values in daily["pop_k_d"].groupby(np.digitize(daily["k_d"], edges)):
        lower, median, upper = values.quantile([0.25, 0.5, 0.75])
        reach = 1.5 * (upper - lower)
        near = values[values.between(lower - reach, upper + reach)]
        rows.append(
            {
                "group": group + 1,
                "k_d_range": names[group],
                "days": len(values),
                "lower_whisker": near.min(),
                "lower_quartile": lower,
                "median": median,
                "upper_quartile": upper,
                "upper_whisker": near.max(),
            }
        )
    return pd.DataFrame(rows)


def _by_season(daily: pd.DataFrame, latitude: float) -> dict[str, pd.DataFrame]:
    groups = daily.groupby(season_index(daily["date"], latitude))
    return {SEASONS[season]: days for season, days in groups}
