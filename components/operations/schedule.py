"""The parts of the reserve scheduler's page."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core.output import csv_bytes, escape_markdown
from core.scheduler import (
    PREDICTORS,
    describe_plan,
    estimate_seconds,
    schedule_table,
    tolerance_curve,
)

from ..frame import show
from ..frame.downloads import download_button
from ..frame.view import View
from .charts import schedule as charts

_SLOW_SEARCH_S = 1.0
_SHARE_TITLES = {
    "reliability": "Reliability",
    "within_tolerance": "Within tolerance",
    "energy_withheld": "Energy withheld",
    "standby_ratio": "Standby ratio",
    "activation_threshold": "Threshold",
    "later_reliability": "Later: reliability",
    "later_within_tolerance": "Later: within tolerance",
    "later_energy_withheld": "Later: energy withheld",
}


def pick_plan(view: View) -> int:
    """Draw the front and its picker, and return the number of the plan to show."""
    result, key = view.result, view.key("plan")
    plans = result.tables["front"].set_index("plan")
    # Set on every run: after a deep link the box is created anew, and would fall back to plan 1.
    st.session_state[key] = st.session_state.get(key, result.details.recommended + 1)
    show.clickable_chart(
        charts.front(result, st.session_state[key]),
        view.key("front"),
        key,
        "Measured on the earlier part of the data. Click a plan to see it at work.",
    )
    mark = f" ({charts.choice_title(result).lower()})"
    labels = {
        row.Index: f"Plan {row.Index}{mark if row.recommended else ''}: "
        f"{row.reliability:.1%} reliable, {row.energy_withheld:.1%} withheld"
        for row in plans.itertuples()
    }
    number = st.selectbox(
        "Plan shown",
        labels,
        format_func=labels.__getitem__,
        key=key,
        width=520,
        help="The same plans as in the chart, the cheapest first.",
    )
    _summarise(view, number, plans.loc[number])
    return number


def operation(view: View, number: int) -> None:
    details = view.result.details
    schedule = schedule_table(details.plant, details.plans[number - 1])
    power = details.plant.power
    first, last = show.time_range(power.times, view.key("range"), charts.OPENING_STEPS * power.step)
    rows = schedule[schedule["time"].between(first, last)]
    if rows["fluctuation"].notna().any():
        show.chart(
            charts.operation(view.result, rows, number),
            "operation",
            "The gap between available and delivered power is the energy withheld. The later "
            f"part begins at {power.when(power.times[power.fit_end])}.",
        )
    else:
        st.info("Nothing is scored in this range. Widen it, or move it.", icon=":material/info:")
    download_button(
        f"Schedule of plan {number} (CSV)",
        lambda: csv_bytes(schedule),
        f"schedule-plan-{number}.csv",
    )


def tolerance(view: View, number: int) -> None:
    details = view.result.details
    curve = tolerance_curve(details.plant, details.plans[number - 1])
    measure = st.radio(
        "Measure",
        sorted(charts.MEASURES, reverse=True),
        format_func=charts.MEASURES.__getitem__,
        horizontal=True,
        key="schedule.measure",
        help="Reliability can dip at wide tolerances, where the few excursions left are long ones.",
    )
    show.chart(
        charts.tolerance(view.result, curve, number, measure),
        "tolerance",
        "The same run, judged against other tolerances. Where a curve crosses the target is the "
        "tightest tolerance that could be promised.",
    )


def warning_worth(view: View) -> None:
    asked = view.key("compared")
    seconds = estimate_seconds(view.dataset, view.result.settings)
    if seconds > _SLOW_SEARCH_S and not st.session_state.get(asked):
        st.markdown("This trains a forest and repeats the search for each source of warnings.")
        st.button(
            f"Compare warnings (about {3 * seconds + 3:.0f} s)",
            on_click=st.session_state.update,
            args=({asked: True},),
            type="primary",
        )
        return
    show.sentences(_gain_sentence(row) for _, row in view.result.tables["warning_gain"].iterrows())
    show.chart(
        charts.warning_worth(view.result.tables["warning_worth"]),
        "worth",
        "Each source has its own search on the earlier part. Gain is its reliability minus that "
        "without warnings, in percentage points.",
    )


def all_plans(view: View) -> None:
    titles = {
        "plan": "Plan",
        **dict(list(_SHARE_TITLES.items())[:3]),
        "switches_per_day": "Switches per day",
        "base_units": "Base units",
        **_SHARE_TITLES,
    }
    shares = {
        name: st.column_config.NumberColumn(f"{title} (%)", format="%.1f")
        for name, title in _SHARE_TITLES.items()
    }
    plans = view.result.tables["front"]
    plans = plans.assign(**{name: 100 * plans[name] for name in _SHARE_TITLES})
    show.table(plans, titles, column_config=shares)


def _summarise(view: View, number: int, plan: pd.Series) -> None:
    details, alone = view.result.details, view.result.tables["uncontrolled"].iloc[0]
    words = describe_plan(details.plans[number - 1], details.plant.units)
    st.markdown(escape_markdown(f"Plan {number} {words}."))
    measures = (
        ("reliability", "Reliability", "{:.1%}"),
        ("within_tolerance", "Time within tolerance", "{:.1%}"),
        ("energy_withheld", "Energy withheld", "{:.1%}"),
        ("switches_per_day", "Starts and stops per day", "{:,.0f}"),
    )
    with st.container(horizontal=True):
        for name, title, form in measures:
            with st.container(border=True, gap=None):
                st.metric(title, form.format(plan[name]))
                st.caption(
                    f"Later data: {form.format(plan[f'later_{name}'])}  \n"
                    f"Uncontrolled: {form.format(alone[name])}"
                )


def _gain_sentence(row: pd.Series) -> str:
    opening = f"{PREDICTORS[row['predictor']]}. {row['verdict']}"
    if pd.isna(row["mean_gain"]):
        return opening
    return (
        f"{opening} Reliability changes by {100 * row['mean_gain']:+.2f} points "
        f"({100 * row['least_gain']:+.2f} to {100 * row['greatest_gain']:+.2f} over four periods)."
    )
