"""Figures of the weather regimes."""

from __future__ import annotations

import calendar as months
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from core import Result

from ...charts import style
from ...charts.clock import clock_name, wall_times
from ...charts.series import DEFAULT_POINTS, time_axis, time_line

OPENING_SPAN = pd.Timedelta(days=45)
INDEX_TITLE = "Stability index (higher is less settled)"
_HOUR_MS = 3_600_000
_MOST_WEATHER_PANELS = 6
_MOST_CALENDAR_DAYS = 20_000
_SHADE = 0.28
_SPELL_BIN_H = 6
_LONGEST_SPELL_H = 120
_COLOURS = {
    "stable": style.BLUE,
    "transitional": style.GREEN,
    "low transitional": style.GREEN,
    "high transitional": style.PURPLE,
    "unstable": style.ORANGE,
}


def regime_colour(regime: str) -> str:
    return _COLOURS[regime]


def _add_swatch(figure: go.Figure, regime: str, colour: str) -> None:
    """A legend entry for an area of a heatmap."""
    marker = {"symbol": "square", "size": 14, "color": colour}
    figure.add_scatter(x=[None], y=[None], mode="markers", marker=marker, name=regime.title())


def _hourly(result: Result[Any, Any]) -> pd.DataFrame:
    """The index and the regime's number for every hour, NaN in gaps."""
    table = result.tables["timeline"].set_index("time")
    return table[["wsi"]].assign(state=table["regime"].cat.codes).asfreq("h")


def timeline(
    result: Result[Any, Any], first: pd.Timestamp | None = None, last: pd.Timestamp | None = None
) -> go.Figure:
    """The index over shaded regimes, with the weather beneath."""
    hours = _hourly(result).loc[first:last]
    names = list(result.tables["regimes"]["regime"])
    weather = result.details.weather.iloc[:, :_MOST_WEATHER_PANELS].reindex(hours.index)
    panels = [(INDEX_TITLE, "Index", hours["wsi"])]
    panels += [(name, result.details.units[name], values) for name, values in weather.items()]
    figure = make_subplots(
        len(panels),
        shared_xaxes=True,
        row_heights=[2.4] + [1] * weather.shape[1],
        vertical_spacing=0.26 / len(panels),
        subplot_titles=[style.plain(title) for title, _, _ in panels],
    )
    figure.update_annotations(x=0, xanchor="left", font_size=12)
    for row, (title, unit, values) in enumerate(panels, start=1):
        line = (
            {"color": style.BLUE, "width": 1.8} if row == 1 else {"color": style.GREY, "width": 1}
        )
        if values.notna().any():
            figure.add_trace(_shading(hours["state"] / (len(names) - 1), values), row, 1)
        trace = time_line(values, name=style.plain(title), line=line, showlegend=False)
        figure.add_trace(trace, row, 1)
        figure.update_yaxes(
            title_text="degrees" if unit == "°" else style.plain(unit),
            nticks=6 if row == 1 else 3,
            zeroline=False,
            row=row,
        )
    for number, name in enumerate(names[1:], start=1):
        _add_swatch(figure, name, style.tint(style.ORANGE, _SHADE * number / (len(names) - 1)))
    figure.update_xaxes(type="date")
    figure.update_xaxes(title_text="Time (UTC)", row=len(panels))
    style.finish(figure, "The index, the regimes and the weather", height=200 + 85 * len(panels))
    return figure.update_layout(showlegend=True, legend={"x": 1, "xanchor": "right", "y": 1.04})


def _shading(level: pd.Series, values: pd.Series) -> go.Heatmap:
    """A strip behind `values`. Over a long range, each cell is the mean of several hours."""
    width = -(-len(level) // DEFAULT_POINTS)
    cells = level.groupby(np.arange(len(level)) // width).mean()
    margin = 0.06 * (values.max() - values.min()) or 1
    return go.Heatmap(
        z=cells.to_numpy("float32")[None, :],
        x0=time_axis(level.index[:1])[0] + (width - 1) * _HOUR_MS / 2,
        dx=width * _HOUR_MS,
        y=[values.min() - margin, values.max() + margin],
        zmin=0,
        zmax=1,
        colorscale=[(0, style.tint(style.ORANGE, 0)), (1, style.tint(style.ORANGE, _SHADE))],
        showscale=False,
        hoverinfo="skip",
    )


def calendar(result: Result[Any, Any]) -> go.Figure:
    """The regime of every hour: days across, hours of the day up."""
    state = _hourly(result)["state"].iloc[-24 * _MOST_CALENDAR_DAYS :]
    zone = result.details.timezone
    state = state.groupby(wall_times(state.index, zone).floor("h")).first().asfreq("h")
    names = list(result.tables["regimes"]["regime"])
    start = state.index[0].hour
    codes = state.fillna(-1).to_numpy("int8")
    grid = np.pad(codes, (start, -(start + len(codes)) % 24), constant_values=-1).reshape(-1, 24).T
    colours = [
        style.tint(style.GREY, 0),
        style.tint(style.BLUE, 0.3),
        *map(regime_colour, names[1:]),
    ]
    scale = [((n + edge) / len(colours), c) for n, c in enumerate(colours) for edge in (0, 1)]
    figure = go.Figure(
        go.Heatmap(
            z=np.ascontiguousarray(grid),
            x0=time_axis(state.index[:1].floor("D"))[0],
            dx=24 * _HOUR_MS,
            zmin=-1.5,
            zmax=len(names) - 0.5,
            colorscale=scale,
            showscale=False,
            hovertemplate="%{x|%Y-%m-%d}, hour %{y}<extra></extra>",
        )
    )
    for name, colour in zip(names, colours[1:], strict=True):
        _add_swatch(figure, name, colour)
    figure.update_xaxes(type="date", showgrid=False)
    figure.update_yaxes(tickvals=[0, 6, 12, 18], range=[-0.5, 23.5], showgrid=False, zeroline=False)
    return style.finish(
        figure, "The regime of every hour", "Day", f"Hour ({clock_name(zone)})", 280
    )


def monthly(result: Result[Any, Any]) -> go.Figure:
    table = result.tables["monthly"]
    bars = go.Bar(
        x=[months.month_abbr[month] for month in table["month"]],
        y=table["unstable_share"],
        customdata=table["hours"],
        marker_color=style.ORANGE,
        hovertemplate="%{x}: %{y:.0%} of %{customdata:,} h<extra></extra>",
    )
    figure = go.Figure(bars).update_yaxes(tickformat=".0%")
    return style.finish(figure, "Unstable hours by month", "Month", "Share of hours", 300)


def mixture(result: Result[Any, Any]) -> go.Figure:
    """The index's histogram by regime, under the components of the mixture."""
    table = result.tables["timeline"]
    edges = np.linspace(table["wsi"].min(), table["wsi"].quantile(0.998), 61)
    width = edges[1] - edges[0]
    figure = go.Figure()
    for name, values in table.groupby("regime", observed=True)["wsi"]:
        figure.add_bar(
            x=edges[:-1] + width / 2,
            y=np.histogram(values, edges)[0],
            name=f"{name.title()} hours",
            marker_color=style.tint(regime_colour(name), 0.7),
            hovertemplate="Index %{x:.2f}: %{y:,} h",
        )
    grid = np.linspace(edges[0], edges[-1], 200)
    for part in result.tables["mixture"].itertuples():
        density = np.exp(-(((grid - part.mean_wsi) / part.std_wsi) ** 2) / 2)
        figure.add_scatter(
            x=grid,
            y=len(table) * width * part.weight * density / (part.std_wsi * np.sqrt(2 * np.pi)),
            name="Mixture components",
            legendgroup="mixture",
            showlegend=part.component == 1,
            line={"color": style.RED, "width": 1.8},
            hoverinfo="skip",
        )
    figure.update_layout(barmode="stack", bargap=0.05)
    return style.finish(figure, "How the index is distributed", INDEX_TITLE, "Hours", 360)


def spells(result: Result[Any, Any]) -> go.Figure:
    """Spell lengths, beside the range that is typical of weather."""
    summary = result.tables["regimes"].dropna(subset="typical_from_h")
    table = result.tables["spells"]
    titles = [f"{name.title()} spells" for name in summary["regime"]]
    figure = make_subplots(1, len(summary), shared_yaxes=True, subplot_titles=titles)
    edges = np.arange(0, _LONGEST_SPELL_H + 2 * _SPELL_BIN_H, _SPELL_BIN_H)
    for column, row in enumerate(summary.itertuples(), start=1):
        lengths = table["length_h"][table["regime"] == row.regime].clip(upper=_LONGEST_SPELL_H)
        bars = go.Bar(
            x=edges[:-1] + _SPELL_BIN_H / 2,
            y=np.histogram(lengths, edges)[0],
            marker_color=regime_colour(row.regime),
            showlegend=False,
            hovertemplate="About %{x} h: %{y} spells<extra></extra>",
        )
        figure.add_trace(bars, 1, column)
        figure.add_vrect(
            row.typical_from_h,
            row.typical_to_h,
            fillcolor=style.tint(style.GREY, 0.18),
            line_width=0,
            layer="below",
            row=1,
            col=column,
        )
    ticks = list(range(0, _LONGEST_SPELL_H + 1, 24))
    labels = [*map(str, ticks[:-1]), f"{ticks[-1]}+"]
    figure.update_xaxes(title_text="Length (h)", tickvals=ticks, ticktext=labels)
    figure.update_annotations(font_size=13)
    return style.finish(figure, "How long spells last", y="Spells", height=320)


def autocorrelation(result: Result[Any, Any]) -> go.Figure:
    table = result.tables["autocorrelation"]
    bars = go.Bar(
        x=table["lag_h"],
        y=table["autocorrelation"],
        marker_color=style.BLUE,
        hovertemplate="%{x} h: %{y:.2f}<extra></extra>",
    )
    figure = go.Figure(bars).update_xaxes(dtick=12)
    return style.finish(figure, "How long a label is remembered", "Lag (h)", "Autocorrelation", 280)


def report_figures(result: Result[Any, Any]) -> list[go.Figure]:
    first = result.tables["timeline"]["time"].iloc[0]
    return [
        timeline(result, first, first + OPENING_SPAN),
        calendar(result),
        mixture(result),
        spells(result),
    ]
