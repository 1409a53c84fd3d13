"""Figures of the ramp limit and its cure."""

from __future__ import annotations

import calendar

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from core import Result
from core.storage import Details, Settings, schedule_table

from ...charts import style
from ...charts.series import time_line
from .ramps import OUTPUT_TICKS, output_title

Smoothed = Result[Settings, Details]

YARDSTICKS = {
    "rises_only": "Rises limited",
    "textbook": "Textbook controller",
    "perfect_foresight": "Perfect forecast",
}
_GUIDE = {"color": style.GREY, "dash": "dash", "width": 1}
_TICKS = (0.5, 0.9, 0.95, 0.99, 0.999, 0.9999, 0.99999)
_SHOWN_QUANTILE = 0.9


def front(result: Smoothed, shown: int | None = None) -> go.Figure:
    """Every plan, the yardsticks and the target. Each plan's point carries its number."""
    plans, target = result.tables["front"], result.settings.target
    # No breach has no place on a scale of nines, so it is drawn at half a breach.
    scored = np.count_nonzero(result.details.plant.rule.scored[result.details.plant.parts[0]])

    def nines(compliance: pd.Series | float) -> np.ndarray:
        return -np.log10(np.maximum(1 - np.asarray(compliance), 0.5 / scored))

    def points(rows: pd.DataFrame, name: str, **trace: object) -> go.Scatter:
        facts = ["plan", "compliance", "energy_lost", "battery_mw", "battery_mwh", "yearly_cost"]
        is_plan = "plan" in rows
        return go.Scatter(
            x=rows["battery_power"],
            y=nines(rows["compliance"]),
            name=name,
            unselected={"marker": {"opacity": 1}, "textfont": {"color": style.GREY}},
            customdata=rows[facts].astype(object).to_numpy().tolist() if is_plan else None,
            hovertemplate=(
                "<b>Plan %{customdata[0]}</b><br>Limit kept %{customdata[1]:.3%}<br>"
                "Energy lost %{customdata[2]:.1%}<br>%{customdata[3]:.3r} MW, %{customdata[4]:.3r} "
                "MWh<br>%{customdata[5]:,.0f} a year<extra></extra>"
                if is_plan
                else f"{name}: {rows['compliance'].iloc[0]:.2%} kept, "
                f"{rows['energy_lost'].iloc[0]:.1%} lost<extra></extra>"
            ),
            **{"mode": "markers"} | trace,
        )

    colours = {
        "color": plans["energy_lost"],
        "colorscale": style.SEQUENTIAL,
        "cmin": 0,
        "cmax": max(plans["energy_lost"].quantile(_SHOWN_QUANTILE), 1e-3),
        "colorbar": {
            "title": {"text": "Energy lost", "side": "right"},
            "thickness": 12,
            "tickformat": ".1~%",
        },
    }
    outline = {"width": 0.5, "color": style.GREY}
    figure = go.Figure(points(plans, "Plans", marker={"size": 9, "line": outline, **colours}))
    textbook = result.tables["yardsticks"].query("yardstick == 'textbook' and battery_power > 0")
    star = {"symbol": "star", "size": 18, "color": style.ORANGE, "line": {"width": 1}}
    square = {"symbol": "square", "size": 10, "color": style.GREY}
    chosen = plans[plans["recommended"]]
    title = "Recommended" if chosen["compliance"].iloc[0] + 1e-12 >= target else "Nearest"
    for rows, name, marker, place in (
        (result.tables["uncontrolled"], "Left alone", square, "middle right"),
        (textbook, "Textbook controller", square, "top right"),
        (chosen, title, star, "bottom center"),
    ):
        if len(rows):
            label = {"mode": "markers+text", "text": [name], "textposition": place}
            figure.add_trace(points(rows, name, marker=marker, **label))
    if shown is not None:
        ring = {"symbol": "circle-open", "size": 26, "color": style.RED, "line": {"width": 2}}
        figure.add_trace(points(plans[plans["plan"] == shown], "Shown below", marker=ring))
    figure.add_hline(
        float(nines(target)),
        line=_GUIDE,
        annotation_text=f"Target {100 * target:.7g}%",
        annotation_position="top left",
    )
    ticks = [each for each in _TICKS if (1 - each) * scored > 1]
    figure.update_yaxes(
        tickvals=[float(nines(each)) for each in (*ticks, 1)],
        ticktext=[*(f"{100 * each:.7g}%" for each in ticks), "No breach"],
    )
    figure.update_layout(xaxis_tickformat=".0%", hovermode="closest", showlegend=False)
    title = "What keeping the limit takes: the plans that no other beats"
    return style.finish(figure, title, "Battery power, of capacity", "Steps within the limit", 400)


def worst_days(result: Smoothed) -> pd.Series:
    """Steps out of the limit on each local day, the most first."""
    days = result.tables["by_day"].set_index("day")
    return (days["falls"] + days["rises"]).sort_values(ascending=False, kind="stable")


def operation(result: Smoothed, number: int, day: pd.Timestamp) -> go.Figure:
    """A plan on one local day: output, the battery's power, and what it holds."""
    plant = result.details.plant
    power, schedule = plant.power, schedule_table(plant, result.details.plans[number - 1])
    near = schedule[(schedule["time"] - day.tz_localize("UTC")).abs() < pd.Timedelta(days=2)]
    rows = near.set_index("time")
    times = rows.index[
        rows["scored"] & (power.local(rows.index).tz_localize(None).normalize() == day)
    ]
    rows = rows.reindex(power.times[power.times.slice_indexer(times[0], times[-1])])
    figure = make_subplots(
        3, 1, shared_xaxes=True, vertical_spacing=0.04, row_heights=[0.56, 0.22, 0.22]
    )
    for row, column, colour, width in (
        (1, "available", style.GREY, 1),
        (1, "delivered", style.BLUE, 1.8),
        (2, "battery", style.GREEN, 1.2),
        (3, "stored", style.PURPLE, 1.2),
    ):
        line = {"color": colour, "width": width}
        trace = time_line(rows[column], name=column.capitalize(), line=line, showlegend=row == 1)
        figure.add_trace(trace, row, 1)
    if len(left := rows.loc[rows["breach"].eq(True), "delivered"]):
        marker = {"color": style.RED, "size": 7, "symbol": "x"}
        figure.add_trace(time_line(left, 600, name="Still a breach", mode="markers", marker=marker))
    unit = style.plain(power.unit or "unit")
    figure.update_layout(
        hovermode="x unified",
        yaxis={"title": output_title(power), "tickformat": OUTPUT_TICKS},
        yaxis2={"title": f"Discharge<br>({unit})", "tickformat": OUTPUT_TICKS},
        yaxis3={
            "title": f"Stored<br>({unit}{'h' if unit.endswith('W') else ' × h'})",
            "rangemode": "tozero",
        },
        xaxis3_title="Time (UTC)",
    )
    figure.update_xaxes(type="date")
    return style.finish(figure, f"Plan {number} on {day:%Y-%m-%d}", height=560)


def breaches(result: Smoothed, by: str) -> go.Figure:
    """The share of steps out of the limit by "month" or "hour"."""
    table, figure = result.tables[f"by_{by}"], go.Figure()
    x = [calendar.month_abbr[each] for each in table[by]] if by == "month" else table[by]
    for column, colour in (("falls", style.RED), ("rises", style.GREEN)):
        shares = table[column] / table["scored"]
        figure.add_bar(x=x, y=shares, name=column.capitalize(), marker_color=colour)
    figure.update_layout(barmode="stack", yaxis_tickformat=".1~%")
    axis = f"Hour ({style.plain(result.details.plant.power.clock)})" if by == "hour" else "Month"
    return style.finish(figure, f"Breaches by {by}, left alone", axis, "Share of steps", 320)


def percentiles(result: Smoothed) -> go.Figure:
    table = result.tables["percentiles"]
    names = [f"{each:g}% of steps" if each < 100 else "All steps" for each in table["percentile"]]
    bars = go.Bar(
        x=names, y=table["change_pct"] / 100, marker_color=style.BLUE, texttemplate="%{y:.1%}"
    )
    figure = go.Figure(bars)
    if result.settings.rule == "change":
        figure.add_hline(result.settings.ramp_limit, line=_GUIDE, annotation_text="Limit")
    figure.update_yaxes(tickformat=".0%")
    return style.finish(figure, "How large changes get", None, "Change at most, of capacity", 320)


def report_figures(result: Smoothed) -> list[go.Figure]:
    if len(result.tables["front"]) == 1:
        return [percentiles(result)]
    return [
        front(result),
        operation(result, result.details.recommended + 1, worst_days(result).index[0]),
        breaches(result, "month"),
        breaches(result, "hour"),
    ]
