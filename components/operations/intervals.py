"""The parts of the prediction intervals page."""

from __future__ import annotations

from datetime import timedelta

import pandas as pd
import streamlit as st

from core.data import describe_duration
from core.intervals import METHODS, issue_times

from ..charts.clock import clock_name, from_wall, wall_times
from ..frame import show
from ..frame.view import View
from .charts import intervals as charts

_OPENING_HORIZONS = 40


@st.fragment
def fan(view: View) -> None:
    chart = st.container()
    left, right = st.columns([1, 3], gap="medium")
    with left:
        method = _pick_method(view, "fan")
    with right:
        moment = _pick_moment(view)
    with chart:
        show.chart(charts.fan_chart(view.result, moment, method), "fan")


def scores(view: View) -> None:
    measure = st.radio(
        "Beside coverage, show",
        list(charts.MEASURES),
        index=1,
        format_func=charts.MEASURES.__getitem__,
        horizontal=True,
        key="intervals.measure",
        help="The Winkler score is the width plus a penalty for each miss. The pinball loss is "
        "the same ranking on the scale of quantile regression.",
    )
    for column, each in zip(st.columns(2), ("coverage", measure), strict=True):
        with column:
            show.chart(charts.by_horizon(view.result, each), each)
    table = view.result.tables["scores"]
    horizon = _pick_horizon(view, table, "scores")
    rows = table[table["horizon_s"] == horizon].replace({"method": METHODS})
    unit = f" ({view.result.details.power.unit})" if view.result.details.power.unit else ""
    shares = {
        "coverage": "Coverage (%)",
        "below": "Below (%)",
        "above": "Above (%)",
        "winkler_gain": "Better than constant (%)",
    }
    show.table(
        rows.assign(**{name: 100 * rows[name] for name in shares}),
        {"method": "Method"} | shares | {key: name + unit for key, name in charts.MEASURES.items()},
    )


def steadiness(view: View) -> None:
    horizon = _pick_horizon(view, view.result.tables["coverage_by_volatility"], "steadiness")
    show.chart(
        charts.by_volatility(view.result, horizon),
        "volatility",
        "An interval can be right on average yet too wide in calm spells and too narrow in "
        "restless ones. A flat line at the aim is best.",
    )
    show.chart(charts.by_period(view.result, horizon), "period")


def over_time(view: View) -> None:
    intervals, power = view.result.details, view.result.details.power
    left, right = st.columns(2)
    with left:
        method = _pick_method(view, "band")
    with right:
        seconds = _pick_horizon(view, view.result.tables["scores"], "band")
    opening = _OPENING_HORIZONS * intervals.horizons[-1] * power.step
    span = show.time_range(issue_times(intervals), "intervals.range", opening)
    show.chart(charts.band_over_time(view.result, method, power.steps(seconds), span), "band")


def latest(view: View) -> None:
    table, power = view.result.tables["latest"], view.result.details.power
    show.chart(
        charts.fan_chart(view.result, table["issued"].iloc[0], view.result.settings.method),
        "latest",
        f"From the last {'daylight ' if power.solar else ''}value in the data.",
    )
    unit = f" ({power.unit})" if power.unit else ""
    show.table(
        table.assign(time=table["time"].dt.tz_convert(None)),
        {
            "time": "Time (UTC)",
            "horizon_s": "Horizon (s)",
            "lower": f"From{unit}",
            "upper": f"To{unit}",
        },
    )


def _pick_method(view: View, name: str) -> str:
    return st.selectbox(
        "Bounds from",
        list(METHODS),
        list(METHODS).index(view.result.settings.method),
        format_func=METHODS.__getitem__,
        key=view.key(f"{name}.method"),
        help="The method whose bounds are drawn.",
    )


def _pick_horizon(view: View, table: pd.DataFrame, name: str) -> float:
    horizons = table["horizon_s"].unique().tolist()
    return st.selectbox(
        "Horizon",
        horizons,
        len(horizons) - 1,
        format_func=charts.duration,
        key=view.key(f"{name}.horizon"),
        help="How long before the outcome the bounds were issued.",
        width=260,
    )


def _pick_moment(view: View) -> pd.Timestamp:
    times = issue_times(view.result.details)
    step = max(view.result.details.power.step.to_pytimedelta(), timedelta(seconds=1))
    moments = [times[0], times[-1], view.result.tables["fan"]["issued"].iloc[0]]
    first, last, opening = wall_times([m.ceil("s") for m in moments], show.zone()).to_pydatetime()
    chosen = st.slider(
        f"Moment ({clock_name(show.zone())})",
        first,
        max(last, first + step),
        opening,
        step,
        "YYYY-MM-DD HH:mm" + (":ss" if step < timedelta(minutes=1) else ""),
        key=view.key("moment"),
        help="Any moment of the test period; it opens on one of typical volatility. The arrow "
        f"keys move by {describe_duration(pd.Timedelta(step))}. In a gap or at night, the last "
        "bounds before it are shown.",
    )
    return min(from_wall(chosen, show.zone()), times[-1])
