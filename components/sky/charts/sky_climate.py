"""Charts of a site's climate of sky classes."""

from __future__ import annotations

from calendar import month_abbr
from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.sky import CLASS_NAMES, SiteSky, reference_stations

from ...charts import style
from .sky_plane import (
    CLASS_COLOURS,
    CLEARNESS,
    KIND_COLOURS,
    MEASURE_NAMES,
    MEASURE_TITLES,
    STEADINESS,
    class_colour_scale,
    class_label,
    class_numbers,
)

SEASON_COLOURS = {"summer": style.ORANGE, "spring and autumn": style.GREEN, "winter": style.BLUE}
CLASS_TICKS = [class_label(number, "<br>") for number in CLASS_NAMES]
MONTHS = list(month_abbr)[1:]

_LEAP_YEAR = pd.date_range("2000-01-01", "2000-12-31")
_MOST_CALENDAR_YEARS = 40


def class_shares(skies: Mapping[str, SiteSky]) -> go.Figure:
    figure = go.Figure()
    for position, (name, sky) in enumerate(skies.items()):
        figure.add_bar(
            x=CLASS_TICKS,
            y=sky.table("classes")["share_pct"],
            name=style.plain(name),
            marker={"color": style.colour(position), "opacity": 0.85},
        )
    stations = reference_stations().groupby("station")
    for symbol, (name, rows) in zip(("diamond", "triangle-up", "square"), stations, strict=True):
        marker = {
            "symbol": symbol,
            "size": 9,
            "color": "white",
            "line": {"color": "#555", "width": 1.5},
        }
        figure.add_scatter(
            x=CLASS_TICKS, y=rows["share_pct"], mode="markers", marker=marker, name=name
        )
    figure.update_layout(hovermode="x unified", yaxis_hoverformat=".1f")
    title = "Share of days in each class, beside three reference stations"
    return style.finish(figure, title, "Sky class", "Share of days (%)")


def calendar(daily: pd.DataFrame) -> go.Figure:
    dates = daily["date"].dt
    years = sorted(dates.year.unique())[-_MOST_CALENDAR_YEARS:]
    classed = daily["sky_class"].notna().all()
    days = daily.assign(year=dates.year, day=dates.strftime("2000-%m-%d"), z=class_numbers(daily))
    grid, kinds = (
        days.pivot(index="year", columns="day", values=name).reindex(
            index=years, columns=_LEAP_YEAR.strftime("%Y-%m-%d")
        )
        for name in ("z", "kind")
    )
    figure = go.Figure(
        go.Heatmap(
            x=grid.columns,
            y=[str(year) for year in years],
            z=grid.to_numpy(np.float32),
            colorscale=class_colour_scale(),
            zmin=0.5,
            zmax=10.5,
            ygap=3,
            showscale=False,
            hoverongaps=False,
            text=None if classed else kinds.astype(object).fillna("").to_numpy(),
            hovertemplate="%{x|%-d %B} %{y}: "
            + ("class %{z}" if classed else "%{text}")
            + "<extra></extra>",
        )
    )
    classes = {class_label(number): colour for number, colour in CLASS_COLOURS.items()}
    for name, colour in (classes if classed else KIND_COLOURS).items():
        marker = {"color": colour, "symbol": "square", "size": 12}
        figure.add_scatter(x=[None], y=[None], mode="markers", marker=marker, name=name)
    figure.update_xaxes(type="date", tickformat="%b", dtick="M1", ticklabelmode="period")
    figure.update_yaxes(type="category", autorange="reversed", showgrid=False)
    figure.update_layout(legend={"itemclick": False, "itemdoubleclick": False})
    title = f"The {'class' if classed else 'kind'} of each day"
    return style.finish(figure, title, height=min(190 + 30 * len(years), 700))


def monthly_classes(table: pd.DataFrame) -> go.Figure:
    figure = go.Figure()
    for number, rows in table.groupby("sky_class"):
        figure.add_bar(
            x=[MONTHS[month - 1] for month in rows["month"]],
            y=rows["share_pct"],
            text=np.where(rows["dominant"], f"<b>{number}</b>", ""),
            textposition="inside",
            insidetextanchor="middle",
            name=class_label(number),
            marker_color=CLASS_COLOURS[number],
            hovertemplate="%{x}: %{y:.0f}%",
        )
    figure.update_layout(barmode="stack", legend_traceorder="normal")
    title = "Classes by month, with the dominant one numbered"
    return style.finish(figure, title, None, "Share of days (%)")


def yearly(skies: Mapping[str, SiteSky], measure: str) -> go.Figure:
    figure = go.Figure()
    for position, (name, sky) in enumerate(skies.items()):
        years = sky.table("yearly")
        figure.add_scatter(
            x=years["year"].astype(str),
            y=years[f"mean_{measure}"],
            error_y={"array": years[f"std_{measure}"], "thickness": 1.2},
            customdata=years["days"],
            mode="markers",
            marker={"color": style.colour(position), "size": 9},
            name=style.plain(name),
            offsetgroup=str(position),
            hovertemplate="%{x}: %{y:.3f} over %{customdata} days",
        )
    figure.update_layout(scattermode="group", yaxis_range=[0, 1.02])
    figure.update_xaxes(type="category", categoryorder="category ascending")
    title = f"Yearly mean {MEASURE_NAMES[measure].lower()} ± one standard deviation"
    return style.finish(figure, title, "Year", MEASURE_TITLES[measure], 330)


def transitions(table: pd.DataFrame, station: str = "") -> go.Figure:
    """A site's matrix, or the one published for `station`, which has no counts of pairs."""
    shares = 100 * table.pivot(index="from_class", columns="to_class", values="probability")
    rows = list(map(class_label, CLASS_NAMES))
    if not station:
        pairs = table.groupby("from_class")["pairs"].sum()
        rows = [f"{row} ({count:,})" for row, count in zip(rows, pairs, strict=True)]
    figure = go.Figure(
        go.Heatmap(
            x=[str(number) for number in CLASS_NAMES],
            y=rows,
            z=shares.to_numpy(),
            text=shares.map(lambda share: f"{share:.0f}" if share > 0 else "").to_numpy(),
            texttemplate="%{text}",
            textfont={"size": 13},
            colorscale="Blues",
            zmin=0,
            zmax=100,
            xgap=1,
            ygap=1,
            showscale=False,
            hoverongaps=False,
            hovertemplate="%{z:.1f}%<extra></extra>",
        )
    )
    figure.update_yaxes(autorange="reversed", showgrid=False)
    figure.update_xaxes(type="category")
    if station:
        return style.finish(figure, f"As published for {station} (%)", "Tomorrow", "Today", 440)
    title = "Chance of tomorrow's class, given today's (%)"
    return style.finish(figure, title, "Tomorrow", "Today (pairs of days)", 440)


def seasonal_cdf(table: pd.DataFrame, measure: str) -> go.Figure:
    figure = go.Figure()
    for season, rows in table.groupby("season", sort=False):
        figure.add_scatter(
            x=rows["value"],
            y=100 * rows[f"{measure}_share"],
            mode="lines",
            line_color=SEASON_COLOURS[season],
            name=f"{season.capitalize()} ({rows['days'].iloc[0]:,})",
            showlegend=True,
        )
    figure.update_layout(hovermode="x unified", yaxis_hoverformat=".0f")
    title = f"{MEASURE_NAMES[measure]} by season"
    return style.finish(figure, title, MEASURE_TITLES[measure], "Days at or below (%)", 360)


def seasonal_joint_cdf(table: pd.DataFrame, season: str) -> go.Figure:
    shares = table[table["season"] == season].pivot(index="pop_k_d", columns="k_d", values="share")
    # Keep one empty row and column before the first day.
    shares = shares.loc[shares.shift(-1).max(axis=1) != 0, shares.shift(-1, axis=1).max() != 0]
    figure = go.Figure(
        go.Contour(
            x=shares.columns,
            y=shares.index,
            z=100 * shares.to_numpy(),
            colorscale=style.SEQUENTIAL,
            contours={
                "start": 10,
                "end": 90,
                "size": 10,
                "showlabels": True,
                "labelfont_color": "white",
            },
            colorbar={"title": "%", "thickness": 12},
            hovertemplate="%{z:.0f}% of days have clearness up to %{x} and steadiness up to %{y}"
            "<extra></extra>",
        )
    )
    title = f"Days at or below both a clearness and a steadiness: {season} (%)"
    return style.finish(figure, title, CLEARNESS, STEADINESS)
