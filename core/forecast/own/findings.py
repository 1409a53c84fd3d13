"""The scores of the user's forecasts in plain sentences."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd

from ...headline import SHARE, Figure
from ...wording import amount, joined
from ...wording import percent as fine_percent
from ..models import MODELS
from ..significance import FEWEST_TO_RANK, LEVEL
from ..wording import describe_horizon, named, percent


def sentences(
    own: Mapping[str, pd.DataFrame], errors: pd.DataFrame | None, solar: bool
) -> list[str]:
    """On the best forecast. `errors` are the nRMSE by horizon and model, if enough to rank."""
    if "own_scores" not in own:
        return []
    name, rows = _best(own["own_scores"])
    count = own["own_scores"]["forecast"].nunique()
    subject = (
        f"Your forecast {name!r}"
        if count == 1
        else f"The best of your {count} forecasts, {name!r},"
    )
    base = "the daylight mean" if solar else "the mean"
    said = [f"{subject} has an error (RMSE) of {percent(_overall(rows))} of {base}{_span(rows)}."]
    compared = own.get("own_comparison", pd.DataFrame(columns=["forecast"]))
    compared = compared[compared["forecast"] == name]
    said.append(_range(rows))
    if errors is not None and name in errors:
        said.append(_against_horizons(errors, name))
    elif len(compared) and compared["is_its_lead"].all():
        said.append(_against_leads(compared))
    if len(compared) and compared["horizon_hours"].is_unique:
        said.append(_gain(compared.iloc[len(compared) // 2]))
    return said


def figures(own: Mapping[str, pd.DataFrame], fewest: int) -> list[Figure]:
    if "own_scores" not in own:
        return []
    _, rows = _best(own["own_scores"])
    if rows["n"].sum() < fewest:
        return []
    found = [Figure("own_nrmse", "Error of your forecast", _overall(rows), SHARE)]
    if len(ranges := _with_range(rows)):
        label = f"Within its {_range_name(ranges)}"
        found.append(Figure("own_coverage", label, _mean(ranges, "coverage"), SHARE))
    return found


def _best(scores: pd.DataFrame) -> tuple[str, pd.DataFrame]:
    """One that covers far less time than another may only have had easier weather."""
    groups = dict(list(scores.groupby("forecast", sort=False)))
    most = max(rows["n"].max() for rows in groups.values())
    full = [name for name, rows in groups.items() if 2 * rows["n"].sum() >= most]
    name = min(full, key=lambda each: _overall(groups[each]))
    return name, groups[name]


def _overall(rows: pd.DataFrame) -> float:
    """The nRMSE of all leads together; with several sites, the mean of theirs."""
    sizes = (rows["rmse"] / rows["nrmse"]).fillna(0)
    sums = rows[["n"]].assign(squares=rows["n"] * rows["rmse"] ** 2, size=rows["n"] * sizes)
    sums = sums.groupby(rows.get("site", np.zeros(len(rows)))).sum()
    return float((np.sqrt(sums["squares"] * sums["n"]) / sums["size"]).fillna(0).mean())


def _mean(rows: pd.DataFrame, column: str) -> float:
    return float(np.average(rows[column], weights=rows["n"]))


def _span(rows: pd.DataFrame) -> str:
    leads = rows["lead_h"].dropna()
    if leads.empty:
        return " over all the time it covers"
    ends = dict.fromkeys(map(describe_horizon, (leads.min(), leads.max())))
    return f", {' to '.join(ends)} ahead"


def _with_range(rows: pd.DataFrame) -> pd.DataFrame:
    return rows.dropna(subset="coverage") if "coverage" in rows else rows[:0]


def _range_name(rows: pd.DataFrame) -> str:
    low, high = 100 * rows[["lower_quantile", "upper_quantile"]].iloc[0]
    return f"P{low:g} to P{high:g}"


def _range(rows: pd.DataFrame) -> str:
    if (rows := _with_range(rows)).empty:
        return ""
    claimed = rows["upper_quantile"].iloc[0] - rows["lower_quantile"].iloc[0]
    return (
        f"Its range from {_range_name(rows)} held {fine_percent(_mean(rows, 'coverage'))} of the "
        f"outcomes, where {fine_percent(claimed)} is right, and was "
        f"{amount(_mean(rows, 'width'), rows['unit'].iloc[0])} wide on average."
    )


def _against_horizons(errors: pd.DataFrame, name: str) -> str:
    best = errors[[each for each in errors if each in MODELS]].min(axis=1)
    beats = errors[name] < best
    start = f"In the test period its error is {percent(errors[name].mean())}"
    if not beats.any():
        return f"{start}, no less than the best model's at any horizon."
    if beats.all():
        return f"{start}, less than every model's at every horizon."
    where = joined([describe_horizon(hours) for hours in best.index[beats]])
    if beats.is_monotonic_increasing:
        where = f"{describe_horizon(beats.idxmax())} or more"
    return f"{start}, less than that of every model that forecasts {where} ahead."


def _against_leads(compared: pd.DataFrame) -> str:
    if compared["n"].sum() < FEWEST_TO_RANK:
        return ""
    shares = compared[["rmse", "model_rmse"]].div(compared["mean_observed"], axis=0)
    by_lead = shares.groupby(compared["horizon_hours"]).mean()
    wins = int((by_lead["rmse"] < by_lead["model_rmse"]).sum())
    start = "On the same targets and at the same lead, it has"
    if len(by_lead) == 1:
        own, model = map(percent, by_lead.iloc[0])
        return f"{start} an error of {own} and the best model one of {model}."
    return f"{start} less error than the best model at {wins} of the {len(by_lead)} leads compared."


def _gain(row: pd.Series) -> str:
    if row["n"] < FEWEST_TO_RANK or not row["rmse"] > 0:
        return ""
    lead = describe_horizon(row["horizon_hours"])
    start = f"Its error at {lead} ahead" if row["is_its_lead"] else "Its error"
    ways = {
        "recalibrated": "correcting it by its own past errors",
        "combined": f"combining it with {named(row['combined_with'])} at {lead} ahead",
    }
    gains = [
        f"by {percent(1 - row[f'{kind}_rmse'] / row['rmse'])} from {way}"
        for kind, way in ways.items()
        if row[f"{kind}_rmse"] < row["rmse"] and row[f"{kind}_p_value"] < LEVEL
    ]
    if not gains:
        return f"Neither {' nor '.join(ways.values())} gains more than chance."
    return f"{start} would have fallen {', and '.join(gains)}."
