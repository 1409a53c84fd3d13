"""The parts of the ramp warnings page."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core.data import describe_duration
from core.ramps import METHODS

from ..frame import show
from ..frame.view import View
from .charts import ramps as charts

_KEYS = {"direction": "Ramp", "method": "Method"}
_UNITS_IN_FULL = 25
_PERCENT = (
    "precision",
    "recall",
    "false_positive_rate",
    "onsets_warned",
    "onsets_by_chance",
    "threshold",
)


@st.fragment
def timeline(view: View) -> None:
    power, (down, up) = view.result.details.power, view.result.details.ramps
    chart = st.container()
    left, right = st.columns([1, 3], gap="medium")
    method = left.selectbox(
        "Warnings from",
        charts.drawable_methods(view.result),
        format_func=METHODS.__getitem__,
        key=view.key("method"),
        help="The method whose warnings are drawn.",
    )
    with right:
        times = power.times[power.fit_end :]
        span = show.time_range(times, "ramps.range", charts.opening_span(power))
    with chart:
        show.chart(
            charts.timeline(view.result, method, span),
            "timeline",
            f"Warnings are drawn when they were given. A perfect one comes "
            f"{describe_duration(down.lead * power.step)} before a fall and "
            f"{describe_duration(up.lead * power.step)} before a rise.",
        )


def scores(view: View) -> None:
    table = view.result.tables["scores"]
    show.chart(
        charts.f1_scores(view.result),
        "f1",
        "F1 balances the share of ramps caught (recall) against the share of warnings that came "
        "true (precision). Persistence warns only while a ramp is already happening.",
    )
    st.markdown("**Sample by sample**")
    gains = table.apply(
        "{0.f1_gain:+.3f} ({0.f1_gain_low:+.3f} to {0.f1_gain_high:+.3f})".format, axis=1
    )
    _table(
        table.assign(gain=gains.where(table["method"] != "persistence")),
        _KEYS
        | {
            "precision": "Precision (%)",
            "recall": "Recall (%)",
            "f1": "F1",
            "false_positive_rate": "False positives (%)",
            "gain": "F1 over persistence (90% range)",
        },
    )
    st.markdown("**New ramps only**")
    _table(
        table,
        _KEYS
        | {
            "onsets": "New ramps",
            "onsets_warned": "Warned of (%)",
            "onsets_by_chance": "By chance (%)",
            "median_lead_s": "Median lead (s)",
            "false_alarms_per_day": "False alarms a day",
        },
    )
    st.caption("A ramp is new if none held in the lead time before it.")


def trade_off(view: View) -> None:
    for column, direction in zip(st.columns(2), charts.DIRECTIONS, strict=True):
        with column:
            show.chart(charts.precision_recall(view.result, direction), f"curve.{direction}")
    st.caption("A dot is the method as scored. Its line is what other cut-offs would give.")


def sweep(view: View) -> None:
    measure = st.radio(
        "Score",
        list(charts.SWEEP_MEASURES),
        format_func=charts.SWEEP_MEASURES.__getitem__,
        horizontal=True,
        key="ramps.measure",
        help="Penalised F1 favours small thresholds. The overall score also rewards early "
        "warnings and few false positives. Their weights are under Advanced.",
    )
    for column, direction in zip(st.columns(2), charts.DIRECTIONS, strict=True):
        with column:
            show.chart(charts.sweep(view.result, direction, measure), f"sweep.{direction}")
    st.caption(
        "Larger ramps are rarer and harder to warn of; a line ends where none occurred. The "
        "forest keeps its trees here, so setting a threshold in the sidebar may score better."
    )
    if len(best := view.result.tables["best_threshold"]):
        st.markdown("**The best threshold by penalised F1, in hindsight**")
        scores = {"precision": "Precision (%)", "recall": "Recall (%)", "f1": "F1"}
        _table(best, _KEYS | {"threshold": "Threshold (%)"} | scores)


def features(view: View) -> None:
    for direction in view.result.tables["feature_importance"]["direction"].unique():
        show.chart(charts.importance(view.result, direction), f"importance.{direction}")
    st.caption(
        "“Fluctuation at” a level is how far output would be from its reference mean after the "
        "lead time, if it went to that level. Related features share their importance."
    )


def fluctuation(view: View) -> None:
    left, right = st.columns(2)
    with left:
        caption = "The outermost bars include all that lies beyond them."
        show.chart(charts.distribution(view.result), "distribution", caption)
    with right:
        show.chart(charts.by_hour(view.result), "by_hour")
    st.markdown("**Thresholds that the whole series suggests**")
    _table(
        view.result.tables["thresholds"],
        {
            "level": "Choice",
            "percentile": "Percentile of fluctuation",
            "threshold": "Threshold (%)",
        },
    )


def units(view: View) -> None:
    titles = {
        "column": "Column",
        "unit": "Unit",
        "mean": "Mean",
        "std": "Std. dev.",
        "cv": "Std. dev. / mean",
        "skewness": "Skewness",
        "excess_kurtosis": "Excess kurtosis",
        "minimum": "Minimum",
        "maximum": "Maximum",
        "range": "Range",
    }
    settings = view.result.settings
    if settings.fill_gaps_s or settings.remove_outliers:
        titles |= {"filled": "Filled", "removed": "Removed"}
    table = view.result.tables["units"]
    show.table(table, titles, height="content" if len(table) <= _UNITS_IN_FULL else "auto")
    st.caption(
        "Over the whole series, nights included. Filling gaps and removing outliers (under "
        "Advanced) change this table only."
    )
    show.chart(charts.unit_distributions(view.result), "unit_distributions")


def _table(table: pd.DataFrame, titles: dict[str, str]) -> None:
    shown = table.replace({"method": METHODS, "direction": charts.DIRECTIONS})
    show.table(
        shown.assign(**{name: 100 * shown[name] for name in _PERCENT if name in shown}), titles
    )
