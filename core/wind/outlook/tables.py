"""The outlook's tables, from every node's part of them."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd

from .backtest import score
from .models import MODEL_NAMES
from .node import Parts
from .total import total_table

_KEYS = ["node_id", "segment", "model"]
_FORECAST = ["period_start", "horizon_months", "forecast_kw", "lower_kw", "upper_kw"]
_SCORES = ["forecasts", "rmse_kw", "mae_kw", "bias_kw", "interval_coverage", "interval_width_kw"]
_COLUMNS = {
    "summary": [
        *_KEYS,
        *("status", "chosen", "first_month", "last_month", "months", "months_filled", "gap_filled"),
        *("order", "aic", "aicc", "bic", "ljung_box_lag", "ljung_box_q", "ljung_box_p_value"),
        *_SCORES,
    ],
    "ahead": [*_KEYS, *_FORECAST, "chosen"],
    "backtest": [*_KEYS, *_FORECAST, "observed_kw"],
    "correlations": [*_KEYS, "lag_months", "acf", "pacf", "noise_band"],
}
_COUNTS = ("segment", "months_filled", "ljung_box_lag", "forecasts")


def assemble(
    nodes: Sequence[Parts], months: dict[str, pd.DataFrame], rated: float
) -> dict[str, pd.DataFrame]:
    summary, ahead, replayed, correlations = (_gather(nodes, name) for name in _COLUMNS)
    summary = summary.astype(dict.fromkeys(_COUNTS, "Int64")).assign(
        chosen=summary["chosen"].eq(True), gap_filled=summary["gap_filled"].eq(True)
    )
    ahead = ahead.assign(
        capacity_factor=ahead["forecast_kw"] / rated,
        energy_mwh=ahead["forecast_kw"] * ahead["period_start"].dt.days_in_month * 24 / 1000,
    )
    history = pd.concat(months, names=["node_id", None]).reset_index(0).reset_index(drop=True)
    history = history.rename(columns={"value": "turbine_mean_power_kw"})
    outlook = ahead[ahead["chosen"]].drop(columns="chosen").reset_index(drop=True)
    return {
        "outlook": outlook,
        "outlook_total": total_table(outlook, history),
        "time_series_summary": summary,
        "backtest": _overall(replayed, summary),
        "backtest_forecasts": replayed,
        "candidate_outlooks": ahead,
        "monthly_series": history,
        "residual_correlations": correlations,
    }


def _gather(nodes: Sequence[Parts], name: str) -> pd.DataFrame:
    frames = [frame for parts in nodes for frame in parts.get(name, [])]
    return pd.concat(frames or [pd.DataFrame()], ignore_index=True).reindex(columns=_COLUMNS[name])


def _overall(replayed: pd.DataFrame, summary: pd.DataFrame) -> pd.DataFrame:
    """Each model over all segments in which every model that ever converged was scored."""
    models = replayed.groupby(["node_id", "segment"])["model"].transform("nunique")
    shared = replayed[models == replayed["model"].nunique()]
    wins = summary.loc[summary["chosen"], "model"].value_counts()
    rows = [
        {"model": name, "segments_won": wins.get(name, 0), **score(scored)}
        for name in MODEL_NAMES
        if len(scored := shared[shared["model"] == name])
    ]
    return pd.DataFrame(rows, columns=["model", "segments_won", *_SCORES])
