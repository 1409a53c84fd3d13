"""The parts of the wind outlook's page."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from ..frame import show
from ..frame.view import View
from .charts import wind_outlook as charts
from .charts.wind_outlook import MODEL_TITLES, latest_segment
from .charts.wind_variation import rows_of

_SCORES = {
    "rmse_kw": "Root-mean-square error (kW)",
    "mae_kw": "Mean absolute error (kW)",
    "bias_kw": "Bias (kW)",
    "interval_coverage": "Interval held",
    "interval_width_kw": "Interval width (kW)",
    "forecasts": "Forecasts",
}
_MONTHS = ("period_start", "first_month", "last_month")
_SHARES = ("interval_coverage", "capacity_factor")


def pick_node(view: View) -> str:
    """Draw the choice of node and its outlook, and return the node."""
    nodes, site = charts.nodes_with_outlook(view.result), view.result.settings.site
    node, sites = nodes[0], view.dataset.site_names
    with st.container(horizontal=True, vertical_alignment="bottom"):
        if site and len(sites) > 1:
            key = view.key("site")
            st.session_state[key] = site
            st.selectbox(
                "Site",
                sites,
                key=key,
                width=320,
                on_change=lambda: view.edit(site=st.session_state[key]),
            )
            st.button(f"Forecast all {len(sites)} sites", on_click=view.edit, kwargs={"site": ""})
        if len(nodes) > 1:
            node = st.selectbox("Site shown", nodes, key=view.key("node"), width=320)
    show.chart(charts.outlook(view.result, node), "outlook")
    return node


def months_ahead(view: View, node: str) -> None:
    titles = {
        "period_start": "Month",
        "forecast_kw": "Mean power (kW)",
        "lower_kw": "Interval from (kW)",
        "upper_kw": "Interval to (kW)",
        "capacity_factor": "Capacity factor",
        "energy_mwh": "Energy (MWh)",
    }
    _table(rows_of(view.result, "outlook", node), titles, height="content")
    show.chart(charts.candidates(view.result, node), "candidates")


def backtest(view: View, node: str) -> None:
    result = view.result
    titles = {"model": "Model", "chosen": "Chosen"} | _SCORES
    _table(latest_segment(result, "time_series_summary", node), titles)
    st.caption(
        f"Each forecast used only the months before it. An interval should hold "
        f"{result.settings.level:.0%} of the months."
    )
    show.chart(charts.replay(result, node), "replay")
    if result.tables["time_series_summary"]["chosen"].sum() > 1:
        st.markdown("**All sites and segments together**")
        titles = {"model": "Model", "segments_won": "Segments won"} | _SCORES
        _table(result.tables["backtest"], titles)


def diagnostics(view: View, node: str) -> None:
    titles = {
        "model": "Model",
        "status": "Status",
        "order": "Orders",
        "aic": "AIC",
        "aicc": "AICc",
        "bic": "BIC",
        "ljung_box_lag": "Ljung-Box lag",
        "ljung_box_p_value": "Ljung-Box p-value",
    }
    _table(latest_segment(view.result, "time_series_summary", node), titles)
    st.caption(
        "The information criteria (AIC, AICc, BIC) do not compare across these rows; the backtest "
        "does. A p-value under 0.05 means the model's errors still follow a pattern."
    )
    rows = latest_segment(view.result, "residual_correlations", node)
    model = st.radio(
        "Errors of",
        list(rows["model"].unique()),
        format_func=MODEL_TITLES.__getitem__,
        horizontal=True,
        key=view.key(f"model.{node}"),
    )
    panels = {"acf": "Autocorrelation", "pacf": "Partial autocorrelation"}
    for place, (column, title) in zip(st.columns(2, gap="medium"), panels.items(), strict=True):
        with place:
            show.chart(charts.correlations(rows[rows["model"] == model], column, title), column)
    st.caption("Pure noise stays inside the grey band 19 times in 20.")


def segments(view: View, node: str) -> None:
    show.chart(charts.whole_series(view.result, node), "whole_series")
    summary = view.result.tables["time_series_summary"]
    titles = {
        "node_id": "Node",
        "first_month": "From",
        "last_month": "To",
        "months": "Months",
        "months_filled": "Filled",
        "status": "Status",
        "model": "Chosen model",
    }
    _table(summary[summary["chosen"] | summary["model"].isna()], titles)


def _table(table: pd.DataFrame, titles: dict[str, str], **dataframe: object) -> None:
    shares = [name for name in _SHARES if name in titles]
    changed = {name: 100 * table[name] for name in shares}
    changed |= {name: table[name].dt.strftime("%b %Y") for name in _MONTHS if name in titles}
    formats = dict.fromkeys(shares, "%.0f%%")
    powers = [name for name in titles if name.endswith("_kw")]
    if (table[powers] > 99).any(axis=None):
        formats |= dict.fromkeys(powers, "%.0f")
    config = {n: st.column_config.NumberColumn(titles[n], format=f) for n, f in formats.items()}
    shown = table.assign(model=table["model"].map(MODEL_TITLES), **changed)
    show.table(shown, titles, column_config=config, **dataframe)
