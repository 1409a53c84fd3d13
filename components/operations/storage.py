"""The parts of the ramp limit and battery page."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core.output import csv_bytes, escape_markdown
from core.storage import describe_plan, level_text, schedule_table
from core.wording import amount, capitalised, percent

from ..frame import show
from ..frame.downloads import download_button
from ..frame.view import View
from .charts import storage as charts

_DAYS_OFFERED = 30
_SHARES = ("compliance", "later_compliance", "energy_lost")


def pick_plan(view: View) -> int:
    """Draw the front and its picker, and return the number of the plan to show."""
    result, key = view.result, view.key("plan")
    plans, target = result.tables["front"].set_index("plan"), result.settings.target
    # Set on every run: after a deep link the box is created anew, and would fall back to plan 1.
    st.session_state[key] = st.session_state.get(key, result.details.recommended + 1)
    if len(plans) == 1:
        show.chart(charts.percentiles(result), "sizes")
        return 1
    show.clickable_chart(
        charts.front(result, st.session_state[key]),
        view.key("front"),
        key,
        "Measured on the earlier part of the data. Click a plan to see it at work.",
    )
    labels = {
        number: f"Plan {number}{' ★' * bool(row['recommended'])}: {describe_plan(row)}, "
        f"{level_text(row['compliance'], target)} kept, {percent(row['energy_lost'])} lost"
        for number, row in plans.iterrows()
    }
    number = st.selectbox(
        "Plan shown",
        labels,
        format_func=labels.__getitem__,
        key=key,
        width=680,
        help="The same plans as in the chart, the least yearly cost first.",
    )
    plan = plans.loc[number]
    cost = amount(plan["battery_cost"], result.settings.currency)
    price = f" costs {cost} at the assumed prices" if plan["battery_power"] else ""
    st.caption(
        escape_markdown(
            f"{capitalised(describe_plan(plan))}{price}. On later data the limit is kept in "
            f"{level_text(plan['later_compliance'], target)} of steps, and "
            f"{percent(plan['later_energy_lost'])} of the energy is lost."
        )
    )
    return number


def worst_day(view: View, number: int) -> None:
    details, chart = view.result.details, st.container()
    days = charts.worst_days(view.result).head(_DAYS_OFFERED)
    day = st.selectbox(
        "Day",
        list(days.index),
        format_func=lambda each: f"{each:%Y-%m-%d}: {days[each]:,} steps out, left alone",
        key=view.key("day"),
        width=360,
        help="The days with the most breaches when the plant is left alone.",
    )
    plan = details.plans[number - 1]
    with chart:
        show.chart(charts.operation(view.result, number, day), "operation")
    download_button(
        f"Schedule of plan {number} (CSV)",
        lambda: csv_bytes(schedule_table(details.plant, plan)),
        f"storage-plan-{number}.csv",
    )


def breaches(view: View) -> None:
    for column, by in zip(st.columns(2), ("month", "hour"), strict=True):
        with column:
            show.chart(charts.breaches(view.result, by), by)
    show.chart(charts.percentiles(view.result), "percentiles")


def yardsticks(view: View) -> None:
    tables = view.result.tables
    rows = pd.concat([tables[name] for name in ("uncontrolled", "recommended", "yardsticks")])
    names = ["Left alone", "Recommended", *tables["yardsticks"]["yardstick"].map(charts.YARDSTICKS)]
    _table(view, rows.assign(way=names), {"way": "Way"})
    st.caption(
        "Measured on the earlier part of the data, unless marked Later. "
        "The textbook controller rests half full and never spills; it is sized for the same "
        "target. A perfect forecast lowers output ahead of each fall, and no plant can have one."
    )


def all_plans(view: View) -> None:
    _table(view, view.result.tables["front"], {"plan": "Plan"})


def _table(view: View, rows: pd.DataFrame, first: dict[str, str]) -> None:
    currency = view.result.settings.currency
    titles = first | {
        "compliance": "Limit kept (%)",
        "later_compliance": "Later: kept (%)",
        "breaches_per_day": "Breaches a day",
        "energy_lost": "Energy lost (%)",
        "battery_mw": "Battery (MW)",
        "battery_mwh": "To buy (MWh)",
        "used_min": "Used (min of capacity)",
        "yearly_cost": f"Cost a year ({currency})",
        "cycles_per_year": "Cycles a year",
    }
    shares = {name: st.column_config.NumberColumn(titles[name], format="%.2f") for name in _SHARES}
    rows = rows.assign(**{name: 100 * rows[name] for name in _SHARES})
    show.table(rows.assign(used_min=60 * rows["battery_energy_h"]), titles, column_config=shares)
