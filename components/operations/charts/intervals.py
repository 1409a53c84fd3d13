"""Charts of prediction intervals."""

from __future__ import annotations

from collections.abc import Iterator
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.data import describe_duration
from core.intervals import METHODS, bounds_over_time, fan

from ...charts import style
from ...charts.series import time_axis, time_line
from .ramps import OUTPUT_TICKS, Span, output_title

MEASURES = {"width": "Mean width", "winkler": "Winkler score", "pinball": "Pinball loss"}
_COLOURS = dict(zip(METHODS, (style.BLUE, style.ORANGE, style.GREEN, style.GREY), strict=True))
_BAND_POINTS = 1500


def duration(seconds: float) -> str:
    return describe_duration(pd.Timedelta(seconds=seconds))


def fan_chart(result: Result, moment: pd.Timestamp, method: str) -> go.Figure:
    """The past, the bounds issued at `moment`, and what then happened."""
    power = result.details.power
    bounds = fan(result.details, moment, method)
    issued, end = bounds["issued"].iloc[0], bounds["time"].iloc[-1]
    output = pd.Series(power.total, power.times, copy=False)
    now = output[issued]
    figure = go.Figure()
    _add_band(
        figure,
        np.r_[time_axis(pd.DatetimeIndex([issued])), time_axis(bounds["time"])],
        np.r_[now, bounds["lower"]],
        np.r_[now, bounds["upper"]],
        result,
    )
    past = output[issued - 2 * (end - issued) : issued]
    figure.add_trace(time_line(past, name="Known by then", line={"color": style.BLUE}))
    if len(later := output[issued:end]) > 1:
        figure.add_trace(time_line(later, name="What happened", line={"color": style.ORANGE}))
    _add_misses(figure, bounds.set_index("time"))
    figure.update_layout(xaxis_type="date", yaxis_tickformat=OUTPUT_TICKS)
    title = f"{METHODS[method]} bounds issued at {issued:%Y-%m-%d %H:%M:%S} UTC"
    return style.finish(figure, title, "Time (UTC)", output_title(power), 400)


def band_over_time(result: Result, method: str, horizon: int, span: Span) -> go.Figure:
    power = result.details.power
    times = power.times[power.times.slice_indexer(*span)]
    table = bounds_over_time(result.details, horizon, method).set_index("time")
    shown = table.loc[span[0] : span[1]].reindex(times)
    width = max(-(-len(shown) // _BAND_POINTS), 1)
    stretches = shown.groupby(np.arange(len(shown)) // width)
    figure = go.Figure()
    lower, upper = stretches["lower"].min().to_numpy(), stretches["upper"].max().to_numpy()
    _add_band(figure, time_axis(times[::width]), lower, upper, result)
    line = {"color": style.ORANGE, "width": 1.3}
    figure.add_trace(time_line(shown["observed"], name="What happened", line=line))
    _add_misses(figure, shown)
    figure.update_layout(xaxis_type="date", yaxis_tickformat=OUTPUT_TICKS)
    title = (
        f"{METHODS[method]} bounds, each issued {describe_duration(horizon * power.step)} before"
    )
    return style.finish(figure, title, "Time (UTC)", output_title(power))


def _add_band(
    figure: go.Figure, x: np.ndarray, lower: np.ndarray, upper: np.ndarray, result: Result
) -> None:
    """One closed outline per stretch without a gap, since a plain fill would bridge the gaps."""
    rows = np.flatnonzero(~np.isnan(lower))
    runs = np.split(rows, np.flatnonzero(np.diff(rows) > 1) + 1)
    figure.add_scatter(
        x=np.concatenate([np.r_[x[run], x[run[::-1]], np.nan] for run in runs]),
        y=np.concatenate([np.r_[upper[run], lower[run[::-1]], np.nan] for run in runs]),
        name=f"{100 * result.settings.level:g}% interval",
        mode="lines",
        line={"width": 0},
        fill="toself",
        fillcolor=style.tint(style.BLUE, 0.22),
        hoveron="points",
        yhoverformat=",.5~r",
    )


def _add_misses(figure: go.Figure, bounds: pd.DataFrame) -> None:
    observed = bounds["observed"]
    missed = observed[(observed < bounds["lower"]) | (observed > bounds["upper"])]
    if len(missed):
        marker = {"color": style.RED, "size": 5}
        figure.add_trace(time_line(missed, 1000, name="Outside", mode="markers", marker=marker))


def by_horizon(result: Result, measure: str) -> go.Figure:
    """Coverage or one of `MEASURES`, for every method."""
    scores = result.tables["scores"]
    per, unit = (60, "min") if scores["horizon_s"].max() > 300 else (1, "s")
    figure = go.Figure()
    for rows, trace in _by_method(scores):
        mode = "lines+markers" if len(rows) <= 15 else "lines"
        figure.add_scatter(x=rows["horizon_s"] / per, y=rows[measure], mode=mode, **trace)
    x = f"Horizon ({unit})"
    if measure == "coverage":
        return _finish_coverage(figure, result, "How often the interval held the outcome", x)
    figure.update_yaxes(rangemode="tozero", tickformat=OUTPUT_TICKS, hoverformat=",.4~r")
    unit = style.plain(result.details.power.unit or "unit of the data")
    name = MEASURES[measure]
    return style.finish(figure, f"{name}: lower is better", x, f"{name} ({unit})", 360)


def by_volatility(result: Result, horizon_s: float) -> go.Figure:
    table = result.tables["coverage_by_volatility"]
    figure = go.Figure()
    for rows, trace in _by_method(table[table["horizon_s"] == horizon_s]):
        figure.add_scatter(x=rows["volatility"], y=rows["coverage"], mode="lines+markers", **trace)
    title = f"Coverage from calm to restless, {duration(horizon_s)} ahead"
    return _finish_coverage(figure, result, title, "Recent volatility, in fifths of the time")


def by_period(result: Result, horizon_s: float) -> go.Figure:
    table = result.tables["coverage_by_period"]
    figure = go.Figure()
    for rows, trace in _by_method(table[table["horizon_s"] == horizon_s]):
        x = time_axis(rows["start"])
        figure.add_scatter(x=x, y=rows["coverage"], mode="lines+markers", **trace)
    figure.update_xaxes(type="date")
    title = f"Coverage through the test period, {duration(horizon_s)} ahead"
    return _finish_coverage(figure, result, title, "Start of each twelfth (UTC)")


def report_figures(result: Result) -> list[go.Figure]:
    return [
        fan_chart(result, result.tables["fan"]["issued"].iloc[0], result.settings.method),
        by_horizon(result, "coverage"),
        by_horizon(result, "winkler"),
        by_volatility(result, result.tables["scores"]["horizon_s"].max()),
    ]


def _by_method(table: pd.DataFrame) -> Iterator[tuple[pd.DataFrame, dict[str, Any]]]:
    for method, name in METHODS.items():
        line = {"color": _COLOURS[method], "width": 3 if method == "conformal" else 1.5}
        yield table[table["method"] == method], {"name": name, "line": line}


def _finish_coverage(figure: go.Figure, result: Result, title: str, x: str) -> go.Figure:
    level = result.settings.level
    figure.add_hline(
        level,
        line={"color": style.RED, "dash": "dot", "width": 1},
        name=f"Aim: {100 * level:g}%",
        showlegend=True,
    )
    figure.update_yaxes(tickformat=".1~%")
    return style.finish(figure, title, x, "Coverage", 360)
