"""Charts of how the wind varies with season, year, hour, direction and place."""

from __future__ import annotations

import calendar
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.colors import sample_colorscale

from core import Result

from ...charts import style
from ...charts.clock import clock_name

SEASON_NAMES = {"DJF": "Dec–Feb", "MAM": "Mar–May", "JJA": "Jun–Aug", "SON": "Sep–Nov"}


def rows_of(result: Result[Any, Any], table: str, node: str) -> pd.DataFrame:
    rows = result.tables[table]
    return rows[rows["node_id"] == node]


def speed_words(result: Result[Any, Any]) -> str:
    return "in-range speed" if result.details.is_censored else "speed"


def seasonal_power(result: Result[Any, Any], node: str) -> go.Figure:
    """Each season's long-term capacity factor with its interval, and the single years."""
    pooled = rows_of(result, "long_term_intervals", node)
    years = rows_of(result, "seasonal_power_summary", node)
    years = years[~years["thin"]]
    names = SEASON_NAMES | {"year": "Whole year"}
    places = {season: at for at, season in enumerate(names)}
    factor = 100 * pooled["capacity_factor"]
    figure = go.Figure()
    figure.add_bar(
        x=pooled["season"].map(places),
        y=factor,
        width=0.6,
        name=f"All years, with {result.settings.level:.0%} interval",
        marker_color=style.tint(style.BLUE, 0.55),
        error_y={
            "array": 100 * pooled["capacity_factor_upper"] - factor,
            "arrayminus": factor - 100 * pooled["capacity_factor_lower"],
            "color": style.BLUE,
            "width": 8,
        },
        hovertemplate="%{y:.1f}%<extra></extra>",
    )
    figure.add_scatter(
        x=[places[season] + 0.18 for season in years["season"]],
        y=100 * years["capacity_factor"],
        text=years["season_year"].astype(str),
        name="Single years",
        mode="markers",
        marker={"color": style.ORANGE, "size": 6},
        hovertemplate="%{text}: %{y:.1f}%<extra></extra>",
    )
    figure.update_xaxes(tickvals=list(places.values()), ticktext=list(names.values()))
    title = f"Capacity factor by season: {style.plain(node)}"
    return style.finish(figure, title, y="Capacity factor (%)", height=380)


def annual_means(result: Result[Any, Any], node: str) -> go.Figure:
    years = rows_of(result, "annual_slices", node)
    used, left_out = years[years["in_trend"]], years[~years["in_trend"]]
    figure = go.Figure()
    for rows, column, name, colour, symbol in (
        (used, "mean_ms", f"Mean {speed_words(result)}", style.BLUE, "circle"),
        (left_out, "mean_ms", "Part year, left out", style.GREY, "circle-open"),
        (used, "fitted_mean_ms", "Mean of the fitted curve", style.GREEN, "x-thin-open"),
    ):
        figure.add_scatter(
            x=rows["year"],
            y=rows[column],
            customdata=rows["coverage"],
            name=name,
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 9},
            hovertemplate="%{x}: %{y:.2f} m/s, coverage %{customdata:.0%}",
        )
    slope = rows_of(result, "variation_summary", node)["trend_ms_per_year"].iloc[0]
    if np.isfinite(slope):
        figure.add_scatter(
            x=used["year"],
            y=used["mean_ms"].mean() + slope * (used["year"] - used["year"].mean()),
            name=f"Trend: {slope:+.3f} m/s a year",
            mode="lines",
            line={"color": style.RED, "dash": "dash"},
            hoverinfo="skip",
        )
    figure.update_xaxes(tickformat="d", dtick=max(1, len(years) // 8))
    figure.update_layout(showlegend=True)
    title = f"Mean speed by year: {style.plain(node)}"
    return style.finish(figure, title, "Year", "Wind speed before height correction (m/s)", 380)


def monthly_power(result: Result[Any, Any], node: str) -> go.Figure:
    months = rows_of(result, "monthly_power_timeseries", node).dropna(subset="period_start")
    factor = 100 * months.set_index("period_start")["capacity_factor"]
    thin = months["thin"].to_numpy()
    solid = factor.mask(thin).asfreq("MS")
    hover = "%{x|%b %Y}: %{y:.1f}%<extra></extra>"
    figure = go.Figure()
    figure.add_scatter(
        x=solid.index,
        y=solid,
        name="Month",
        mode="lines+markers",
        line={"color": style.BLUE, "width": 1.5},
        marker_size=4,
        hovertemplate=hover,
    )
    figure.add_scatter(
        x=factor.index[thin],
        y=factor[thin],
        name="Thin month",
        mode="markers",
        marker={"color": style.GREY, "symbol": "circle-open"},
        hovertemplate=hover,
    )
    figure.update_yaxes(rangemode="tozero")
    title = f"Capacity factor by month: {style.plain(node)}"
    return style.finish(figure, title, "Month", "Capacity factor (%)", 320)


def month_by_hour(result: Result[Any, Any], node: str) -> go.Figure:
    cells = rows_of(result, "month_by_local_hour", node).pivot(
        index="month", columns="hour", values="mean_ms"
    )
    heatmap = go.Heatmap(
        x=list(range(24)),
        y=calendar.month_abbr[1:],
        z=cells.reindex(index=range(1, 13), columns=range(24)).to_numpy(dtype=float),
        colorscale=style.SEQUENTIAL,
        colorbar={"title": "m/s", "thickness": 12},
        hoverongaps=False,
        hovertemplate="%{y}, %{x}:00: %{z:.2f} m/s<extra></extra>",
    )
    figure = go.Figure(heatmap).update_yaxes(autorange="reversed").update_xaxes(dtick=3)
    clock = clock_name(result.details.dataset.timezone)
    title = f"Mean {speed_words(result)} by month and hour: {style.plain(node)}"
    return style.finish(figure, title, f"Hour of the day ({clock})", height=440)


def wind_rose(result: Result[Any, Any], node: str) -> go.Figure:
    classes = rows_of(result, "wind_rose", node).groupby("speed_class_ms", sort=False)
    colours = sample_colorscale(style.SEQUENTIAL, np.linspace(0.1, 1, len(classes)))
    figure = go.Figure()
    for (name, rows), colour in zip(classes, colours, strict=True):
        figure.add_barpolar(
            theta=rows["direction_deg"],
            r=100 * rows["share"],
            name=f"{name} m/s",
            marker_color=colour,
            hovertemplate="From %{theta}: %{r:.1f}% of the time",
        )
    points = {
        "tickvals": list(range(0, 360, 45)),
        "ticktext": ["N", "NE", "E", "SE", "S", "SW", "W", "NW"],
    }
    figure.update_polars(
        angularaxis={"direction": "clockwise", "rotation": 90, **points},
        radialaxis={
            "ticksuffix": "%",
            "nticks": 5,
            "angle": -45,
            "tickangle": -45,
            "showline": False,
        },
        bgcolor="rgba(0,0,0,0)",
    )
    style.finish(figure, f"Where the wind comes from: {style.plain(node)}", height=440)
    return figure.update_layout(
        margin={"l": 30, "r": 30, "b": 30}, legend={"y": 1.08, "traceorder": "normal"}
    )
