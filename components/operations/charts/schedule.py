"""Figures of the reserve scheduler."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from core import Result
from core.data import describe_duration
from core.scheduler import PREDICTORS, Details, Settings

from ...charts import style
from ...charts.series import time_axis, time_line
from .ramps import OUTPUT_TICKS

Scheduled = Result[Settings, Details]

OPENING_STEPS = 1440
MEASURES = {"reliability": "Reliability", "within_tolerance": "Time within tolerance"}
_GUIDE = {"color": style.GREY, "dash": "dash", "width": 1}
_MOST_BARS = 240
_BAR_WIDTHS_S = (60, 300, 900, 3600, 6 * 3600, 86_400, 7 * 86_400, 28 * 86_400)


def front(result: Scheduled, shown: int | None = None) -> go.Figure:
    """Every plan, the uncontrolled plant and the target. Each point carries its plan's number."""
    plans, alone, settings = result.tables["front"], result.tables["uncontrolled"], result.settings
    by_standby = settings.objectives == "standby"
    x, y = "standby_ratio" if by_standby else "energy_withheld", settings.target_measure
    bar = {"title": {"text": "Starts and stops per day", "side": "right"}, "thickness": 12}
    colours = {"color": plans["switches_per_day"], "colorscale": style.SEQUENTIAL, "colorbar": bar}
    figure = go.Figure(
        _plan_points(
            plans, x, y, "Plans", size=9, line={"width": 0.5, "color": style.GREY}, **colours
        )
    )
    _add_labelled(figure, alone[x], alone[y], ["Uncontrolled"], "square", style.GREY)
    if not by_standby and alone.at[0, y] < settings.target:
        ways = result.tables["alternatives"]
        _add_labelled(figure, ways[x], ways[y], list(ways["way"]), "diamond", style.GREEN)
    star = {"symbol": "star", "size": 17, "color": style.ORANGE, "line": {"width": 1}}
    figure.add_trace(_plan_points(plans[plans["recommended"]], x, y, choice_title(result), **star))
    if shown is not None:
        ring = {"symbol": "circle-open", "size": 24, "color": style.RED, "line": {"width": 2}}
        figure.add_trace(_plan_points(plans[plans["plan"] == shown], x, y, "Shown below", **ring))
    _mark_target(figure, settings)
    figure.update_layout(xaxis_tickformat=".0%", yaxis_tickformat=".1~%", hovermode="closest")
    return style.finish(
        figure,
        "What smoothing costs: the plans that no other plan beats",
        "Standby ratio" if by_standby else "Energy withheld",
        MEASURES[y],
        height=420,
    )


def choice_title(result: Scheduled) -> str:
    """What the plan that was picked from the front may fairly be called."""
    settings, name = result.settings, result.settings.target_measure
    if settings.choice_weights:
        return "Chosen by weights"
    reached = result.tables["recommended"].at[0, name] >= settings.target
    return "Recommended" if reached or not result.details.recommended else "Best trade"


def operation(result: Scheduled, schedule: pd.DataFrame, number: int) -> go.Figure:
    """Power, fluctuation, units online, and starts and stops, for some rows of a schedule."""
    plant, tolerance = result.details.plant, result.settings.tolerance_in_use
    rows = schedule.set_index("time")
    figure = make_subplots(
        4, 1, shared_xaxes=True, vertical_spacing=0.035, row_heights=[0.36, 0.26, 0.2, 0.18]
    )
    powers = {
        "Available": {"color": style.GREY, "width": 1},
        "Delivered": {"color": style.BLUE, "width": 1.3},
        "Reference": {"color": style.ORANGE, "width": 1.5},
    }
    for name, line in powers.items():
        values = rows.filter(like=f"{name.lower()}_").iloc[:, 0]
        figure.add_trace(time_line(values, name=name, line=line), 1, 1)
    for row, column, name, stroke, numbers in (
        (2, "fluctuation", "Fluctuation", {"color": style.BLUE}, ".1%"),
        (3, "units_online", "Units online", {"color": style.PURPLE, "shape": "hv"}, "d"),
    ):
        trace = time_line(rows[column], name=name, line=stroke, yhoverformat=numbers)
        figure.add_trace(trace.update(line_width=1.2, showlegend=False), row, 1)
    figure.add_scatter(
        x=time_axis(rows.index[[0, -1, -1, 0]]),
        y=[tolerance, tolerance, -tolerance, -tolerance],
        mode="none",
        fill="toself",
        fillcolor=style.tint(style.GREEN, 0.15),
        name="Tolerance",
        hoverinfo="skip",
        row=2,
        col=1,
    )
    per = _add_switches(figure, rows, plant.power.step)
    unit = f" ({style.plain(plant.power.unit)})" if plant.power.unit else ""
    figure.update_layout(
        barmode="relative",
        hovermode="x unified",
        yaxis={"title": f"Power{unit}", "rangemode": "tozero", "tickformat": OUTPUT_TICKS},
        yaxis2={"title": "Fluctuation", "tickformat": ".0%"},
        yaxis3={"title": "Units online", "range": [0, plant.units * 1.05], "tickformat": "d"},
        yaxis4_title=f"Switches<br>per {per}",
        xaxis4_title="Time (UTC)",
    )
    figure.update_xaxes(type="date")
    return style.finish(figure, f"Plan {number} in operation", height=720)


def tolerance(
    result: Scheduled, curve: pd.DataFrame, number: int, measure: str = "within_tolerance"
) -> go.Figure:
    settings, figure = result.settings, go.Figure()
    for (control, part), rows in curve.groupby(["control", "part"], sort=False):
        name, colour = (
            (f"Plan {number}", style.BLUE) if control == "plan" else ("Uncontrolled", style.GREY)
        )
        figure.add_scatter(
            x=rows["tolerance"],
            y=rows[measure],
            mode="lines",
            name=f"{name}, {part} part",
            line={"color": colour, "dash": "solid" if part == "earlier" else "dot"},
            yhoverformat=".1%",
        )
    _mark_target(figure, settings)
    figure.add_vline(
        settings.tolerance_in_use,
        line=_GUIDE,
        annotation_text="Your tolerance",
        annotation_position="bottom right",
    )
    figure.update_layout(xaxis_tickformat=".0%", yaxis_tickformat=".0%", hovermode="x unified")
    return style.finish(
        figure,
        "What can be promised at each tolerance",
        "Tolerance",
        MEASURES[measure],
    )


def warning_worth(worth: pd.DataFrame) -> go.Figure:
    """Reliability with each source of warnings and, below, its lead over having none."""
    figure = make_subplots(2, 1, shared_xaxes=True, vertical_spacing=0.06, row_heights=[0.6, 0.4])
    colours = dict(zip(PREDICTORS, (style.GREY, style.BLUE, style.ORANGE), strict=True))
    for predictor, rows in worth.groupby("predictor", sort=False):
        shared = {
            "x": rows["energy_withheld"],
            "mode": "lines" if len(rows) > 1 else "markers",
            "name": PREDICTORS[predictor],
            "legendgroup": predictor,
            "line_color": colours[predictor],
            "col": 1,
        }
        figure.add_scatter(y=rows["reliability"], yhoverformat=".1%", row=1, **shared)
        figure.add_scatter(
            y=100 * rows["gain"], yhoverformat="+.2f", showlegend=False, row=2, **shared
        )
    figure.update_layout(
        hovermode="x unified",
        yaxis={"title": "Reliability", "tickformat": ".1~%"},
        yaxis2_title="Gain (points)",
        xaxis2_title="Energy withheld",
    )
    figure.update_xaxes(tickformat=".1~%")
    return style.finish(figure, "Reliability at equal energy withheld, on later data", height=520)


def report_figures(result: Scheduled) -> list[go.Figure]:
    number, start = result.details.recommended + 1, result.details.plant.later.start
    later = result.tables["schedule"].iloc[start : start + OPENING_STEPS]
    return [
        front(result),
        operation(result, later, number),
        tolerance(result, result.tables["tolerance_curve"], number),
    ]


def _plan_points(plans: pd.DataFrame, x: str, y: str, name: str, **marker: object) -> go.Scatter:
    facts = ["plan", "reliability", "within_tolerance", "energy_withheld", "switches_per_day"]
    return go.Scatter(
        x=plans[x],
        y=plans[y],
        mode="markers",
        name=name,
        marker=marker,
        unselected={"marker": {"opacity": 1}},
        customdata=plans[facts].round(4).astype(object).to_numpy().tolist(),
        hovertemplate=(
            "<b>Plan %{customdata[0]}</b><br>Reliability %{customdata[1]:.1%}<br>"
            "Within tolerance %{customdata[2]:.1%}<br>Energy withheld %{customdata[3]:.1%}<br>"
            "%{customdata[4]:,.0f} starts and stops per day<extra></extra>"
        ),
    )


def _add_labelled(
    figure: go.Figure, x: pd.Series, y: pd.Series, names: list[str], symbol: str, colour: str
) -> None:
    figure.add_scatter(
        x=x,
        y=y,
        mode="markers+text",
        name=names[0] if len(names) == 1 else "Without switching",
        text=[f"  {name}" for name in names],
        textposition=["bottom right", *["top right"] * (len(names) - 1)],
        showlegend=False,
        marker={"symbol": symbol, "size": 12, "color": colour},
        unselected={"marker": {"opacity": 1}, "textfont": {"color": style.GREY}},
        hovertemplate="%{text}: %{y:.1%} for %{x:.1%}<extra></extra>",
    )


def _mark_target(figure: go.Figure, settings: Settings) -> None:
    figure.add_hline(
        settings.target,
        line=_GUIDE,
        annotation_text=f"Target {100 * settings.target:.4g}%",
        annotation_position="top left",
    )


def _add_switches(figure: go.Figure, rows: pd.DataFrame, step: pd.Timedelta) -> str:
    """Bars of starts (up) and stops (down). Returns the span of one bar, in words."""
    narrowest = max(step, (rows.index[-1] - rows.index[0]) / _MOST_BARS).total_seconds()
    seconds = next((each for each in _BAR_WIDTHS_S if each >= narrowest), _BAR_WIDTHS_S[-1])
    width = pd.Timedelta(seconds=seconds)
    counts = rows[["starts", "stops"]].astype(int).groupby(rows.index.floor(width)).sum()
    for column, sign, colour in (("starts", 1, style.GREEN), ("stops", -1, style.RED)):
        figure.add_bar(
            x=time_axis(counts.index + width / 2),
            y=sign * counts[column],
            customdata=counts[column],
            hovertemplate="%{customdata}",
            name=column.capitalize(),
            marker={"color": colour, "line_width": 0},
            row=4,
            col=1,
        )
    return describe_duration(width)
