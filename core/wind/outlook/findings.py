"""The outlook in a few sentences."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd

from ...headline import SHARE, Figure
from ...wording import counted, joined
from ..notes import listed
from .backtest import FEWEST_YEARS, p_value_of_lead
from .models import CLIMATOLOGY, MODEL_NAMES
from .node import FITTED, NOT_CONVERGED, TOO_SHORT
from .settings import Settings

_CHANCE = 0.05


def _leading_months(outlook: pd.DataFrame) -> pd.DataFrame:
    nodes = outlook.groupby("node_id", sort=False).agg(
        start=("period_start", "first"),
        power=("forecast_kw", "mean"),
        is_whole=("forecast_kw", lambda kw: kw.notna().all()),
    )
    # An outlook that ended years before the others' is not the one to lead with.
    current = nodes[nodes["start"] >= nodes["start"].max() - pd.DateOffset(months=6)]
    return outlook[
        outlook["node_id"] == current["power"].where(current["is_whole"]).fillna(-1).idxmax()
    ]


def findings(tables: Mapping[str, pd.DataFrame], settings: Settings, name_node: bool) -> list[str]:
    months = _leading_months(tables["outlook"])
    sentences = [_total(months, tables["outlook_total"], settings.level, name_node)]
    if len(scores := tables["backtest"]):
        sentences += [
            _contest(scores, tables["backtest_forecasts"]),
            _coverage(scores, settings.level),
        ]
    is_whole = months["forecast_kw"].notna().all()
    return [*sentences, _extremes(months, settings.level)] if is_whole else sentences


def _total(months: pd.DataFrame, totals: pd.DataFrame, level: float, name_node: bool) -> str:
    first, last = months.iloc[0], months.iloc[-1]
    place = f" at {first.node_id}" if name_node else ""
    if len(unknown := months[months["forecast_kw"].isna()]):
        names = joined(dict.fromkeys(unknown["period_start"].dt.strftime("%B")))
        return (
            f"There is no total{place}, and no forecast for {names}: a month must have been "
            f"measured in {FEWEST_YEARS} years or more."
        )
    span = f"From {first.period_start:%B %Y} to {last.period_start:%B %Y}"
    if len(months) == 1:
        span = f"In {first.period_start:%B %Y}"
    total = totals.set_index("node_id").loc[first.node_id]
    others = f" The table has {counted(len(totals) - 1, 'more site')}." if len(totals) > 1 else ""
    return (
        f"{span} the turbine{place} should produce about {total.energy_mwh:,.0f} MWh ({level:.0%} "
        f"interval {total.lower_mwh:,.0f} to {total.upper_mwh:,.0f}), running at "
        f"{months['capacity_factor'].mean():.0%} of its rating.{others}"
    )


def _contest(scores: pd.DataFrame, replayed: pd.DataFrame) -> str:
    errors = scores.set_index("model")["rmse_kw"].sort_values(kind="stable")
    plain = "the plain average of each calendar month (climatology)"
    best = errors.index[0]
    # Two models get a try at climatology, so each is allowed half the chance.
    clear = best != CLIMATOLOGY and p_value_of_lead(replayed, best, CLIMATOLOGY) < _CHANCE / 2
    verdict = f"{MODEL_NAMES[best] if clear else 'no model clearly'} beat {plain}"
    each = ", ".join(f"{error:,.0f} kW for {MODEL_NAMES[name]}" for name, error in errors.items())
    return f"On past months, {verdict}. Typical (root-mean-square) errors: {each}."


def _coverage(scores: pd.DataFrame, level: float) -> str:
    held = ", ".join(
        f"{row.interval_coverage:.0%} for {MODEL_NAMES[row.model]}" for row in scores.itertuples()
    )
    return f"The {level:.0%} intervals held this share of those months: {held}."


def _extremes(months: pd.DataFrame, level: float) -> str:
    high, low = (months.iloc[at] for at in months["forecast_kw"].argsort().iloc[[-1, 0]])
    interval = f"({level:.0%} interval {high.lower_kw:,.0f} to {high.upper_kw:,.0f})"
    if high.forecast_kw == low.forecast_kw:
        return f"Mean power is expected to be {high.forecast_kw:,.0f} kW {interval}."
    return (
        f"{high.period_start:%B} has the highest forecast, at {high.forecast_kw:,.0f} kW "
        f"{interval}, and {low.period_start:%B} the lowest, at {low.forecast_kw:,.0f} kW."
    )


def warnings(summary: pd.DataFrame, settings: Settings) -> list[str]:
    """The nodes that have no outlook, or one that starts before their data end."""
    ends = summary.groupby("node_id", sort=False)["last_month"].max()
    used = summary[summary["chosen"]].groupby("node_id", sort=False)["last_month"].max()
    texts = []
    if len(missing := ends.index.difference(used.index)):
        texts.append(
            f"No outlook for {listed(missing)}: no unbroken stretch of "
            f"{settings.min_segment_months} months."
        )
    if len(stale := used[used < ends[used.index]]):
        each = (f"{node} (after {month:%B %Y})" for node, month in stale.items())
        texts.append(
            f"The latest data are too short a stretch to model, so the outlook continues an "
            f"earlier one: {listed(each)}."
        )
    return texts


def notes(summary: pd.DataFrame, settings: Settings) -> list[str]:
    def spans(rows: pd.DataFrame) -> str:
        return listed(
            f"{row.node_id} ({row.first_month:%Y-%m} to {row.last_month:%Y-%m})"
            for row in rows.itertuples()
        )

    chosen, texts = summary[summary["chosen"]], []
    if filled := int(chosen["months_filled"].sum()):
        texts.append(
            f"Filled by straight lines, flagged and never scored: {counted(filled, 'month')} "
            f"with no estimate or with coverage under {settings.min_coverage:.0%}."
        )
    if len(short := summary[summary["status"] == TOO_SHORT]):
        texts.append(f"Dropped as under {settings.min_segment_months} months: {spans(short)}.")
    for name, rows in summary[summary["status"] == NOT_CONVERGED].groupby("model"):
        texts.append(f"{MODEL_NAMES[name]} did not converge and was skipped for {spans(rows)}.")
    if len(untested := chosen[chosen["rmse_kw"].isna()]):
        texts.append(f"No month is left to test on, so climatology is used for {spans(untested)}.")
    if settings.order_search == "stepwise" and (summary["status"] == FITTED).any():
        texts.append("SARIMA's orders come from a stepwise search, not from all sixteen.")
    return [
        *texts,
        "Each segment takes the model with the lowest backtest error. Small differences between "
        "the models are within chance, and the winner's error is slightly flattered by winning.",
    ]


def figures(tables: Mapping[str, pd.DataFrame]) -> list[Figure]:
    months = _leading_months(tables["outlook"])
    total = tables["outlook_total"].set_index("node_id").loc[months["node_id"].iloc[0]]
    return [
        Figure(
            "energy_mwh",
            f"Energy in {counted(len(months), 'month')}",
            total.energy_mwh,
            "MWh",
        ),
        Figure("lower_mwh", "Low end", total.lower_mwh, "MWh"),
        Figure("upper_mwh", "High end", total.upper_mwh, "MWh"),
        Figure(
            "capacity_factor",
            "Capacity factor",
            months["capacity_factor"].mean(skipna=False),
            SHARE,
        ),
    ]
