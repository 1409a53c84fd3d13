"""The outlook of one node. It needs only monthly power, so it can run in another process."""

from __future__ import annotations

from collections import defaultdict
from typing import Any

import pandas as pd

from . import backtest, diagnostics
from .models import CLIMATOLOGY, MODEL_NAMES, fit_model
from .settings import Settings

FITTED, TOO_SHORT, NOT_CONVERGED, NO_DATA = "fitted", "too short", "did not converge", "no data"

Parts = dict[str, list[pd.DataFrame]]


def forecast_node(node: str, months: pd.DataFrame, settings: Settings, rated: float) -> Parts:
    """The node's share of each table. Only its latest long segment is carried into the future."""
    parts: Parts = defaultdict(list)
    if months.empty:
        parts["summary"].append(pd.DataFrame({"node_id": [node], "months": 0, "status": NO_DATA}))
    for number, segment in months.groupby("segment"):
        found = _forecast_segment(segment.reset_index(drop=True), settings, rated)
        if "ahead" in found:
            parts["ahead"].clear()
        for name, frames in found.items():
            parts[name] += [frame.assign(node_id=node, segment=number) for frame in frames]
    return dict(parts)


def _forecast_segment(segment: pd.DataFrame, settings: Settings, rated: float) -> Parts:
    about = {
        "first_month": segment["period_start"].iloc[0],
        "last_month": segment["period_start"].iloc[-1],
        "months": len(segment),
        "months_filled": segment["gap_filled"].sum(),
        "gap_filled": segment["gap_filled"].any(),
    }
    if len(segment) < settings.min_segment_months:
        return {"summary": [pd.DataFrame([about | {"status": TOO_SHORT}])]}

    values, stepwise = segment["value"].to_numpy(), settings.order_search == "stepwise"
    lengths = backtest.origins(segment["gap_filled"].to_numpy(), settings.backtest_months)
    parts: Parts = defaultdict(list)
    rows: dict[str, dict[str, Any]] = {}
    for name in MODEL_NAMES:
        model = fit_model(name, values, stepwise)
        # The backtest's model is chosen and fitted without sight of the months it is scored on.
        early = fit_model(name, values[: lengths[0]], stepwise) if len(lengths) else model
        if model is None or early is None:
            rows[name] = {"status": NOT_CONVERGED}
            continue
        rows[name] = {"status": FITTED, **diagnostics.describe(model)}
        found = {
            "ahead": backtest.forecast(model, segment, settings, rated),
            "correlations": diagnostics.correlations(model),
        }
        if len(lengths):
            found["backtest"] = backtest.replay(early, segment, lengths, settings, rated)
        if len(found.get("backtest", ())):
            rows[name] |= backtest.score(found["backtest"])
        for table, frame in found.items():
            parts[table].append(frame.assign(model=name))

    errors = {name: row["rmse_kw"] for name, row in reversed(rows.items()) if "rmse_kw" in row}
    winner = min(errors, key=errors.__getitem__, default=CLIMATOLOGY)
    summary = [
        about | row | {"model": name, "chosen": name == winner} for name, row in rows.items()
    ]
    parts["summary"].append(pd.DataFrame(summary))
    parts["ahead"] = [frame.assign(chosen=frame["model"] == winner) for frame in parts["ahead"]]
    return parts
