"""The tabs of the long-term yield."""

from __future__ import annotations

import streamlit as st

from core.wind.longterm.correction import METHODS

from ..frame import show
from ..frame.view import View
from .charts import wind_yield as charts


def losses_and_uncertainty(view: View) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        show.chart(
            charts.waterfall(view.result), "waterfall", "Set your own losses under Advanced."
        )
    with right:
        show.chart(charts.budget(view.result), "budget", "The parts add as squares.")
    titles = {"years": "Years"} | {f"p{p}_mwh": f"P{p} (MWh a year)" for p in (50, 75, 90, 99)}
    show.table(view.result.tables["exceedance"], titles | {"uncertainty_pct": "Uncertainty (%)"})


def correction(view: View) -> None:
    left, right = st.columns(2, gap="medium")
    with left:
        show.chart(charts.years(view.result), "years")
    if view.result.details.correction is None:
        return
    with right:
        show.chart(charts.correlation(view.result), "correlation")
    methods = view.result.tables["methods"]
    titles = {
        "method": "Method",
        "slope": "Slope",
        "offset_ms": "Offset (m/s)",
        "held_out_error_pct": "Error on held-out months (%)",
        "long_term_mean_ms": "Long-term mean (m/s)",
        "chosen": "Used",
    }
    show.table(methods.assign(method=methods["method"].map(METHODS)), titles)
