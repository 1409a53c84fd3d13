"""Synthetic years beside the observed days."""

from __future__ import annotations

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.sky.synthetic import Details, Settings

from ...charts import style
from ...charts.series import time_axis
from .sky_climate import CLASS_TICKS, MONTHS
from .sky_plane import (
    CLASS_COLOURS,
    CLEARNESS,
    MEASURE_NAMES,
    MEASURE_TITLES,
    STEADINESS,
    at_most,
    class_label,
    plane,
)

SOURCES = {
    "observed": ("Observed", style.GREY),
    "joint": ("Joint generator", style.BLUE),
    "independent": ("Independent generator", style.ORANGE),
}
_MOST_POINTS = 1_100
_DAY_MS = 86_400_000


def class_shares(classes: pd.DataFrame) -> go.Figure:
    figure = go.Figure()
    for source, (name, colour) in SOURCES.items():
        figure.add_bar(x=CLASS_TICKS, y=classes[f"{source}_pct"], name=name, marker_color=colour)
    figure.update_layout(hovermode="x unified", yaxis_hoverformat=".1f")
    title = "Share of days in each class, observed and synthetic"
    return style.finish(figure, title, "Sky class", "Share of days (%)")


def days_beside_observed(details: Details, method: str) -> go.Figure:
    lowest = min(days["pop_k_d"].min() for days in (details.daily, *details.examples.values()))
    figure = plane(lowest)
    for source, days in ((method, details.examples[method]), ("observed", details.daily)):
        _, colour = SOURCES[source]
        days = at_most(days, _MOST_POINTS)
        figure.add_scatter(
            x=days["k_d"].clip(upper=1).to_numpy(np.float32),
            y=days["pop_k_d"].to_numpy(np.float32),
            mode="markers",
            marker={"color": colour, "size": 4, "opacity": 0.9 if source == "observed" else 0.45},
            name="Observed" if source == "observed" else "Synthetic",
            hovertemplate="Clearness %{x:.2f}<br>Steadiness %{y:.2f}",
        )
    figure.update_annotations(font_size=10).update_layout(legend_itemsizing="constant")
    return style.finish(figure, SOURCES[method][0], CLEARNESS, STEADINESS, 440)


def one_year(days: pd.DataFrame, column: str, title: str) -> go.Figure:
    dates = pd.to_datetime(days[["month", "day"]].assign(year=2001))
    figure = go.Figure()
    # A trace for each class draws many times faster than a colour for each bar.
    for number, own in days.groupby("sky_class"):
        figure.add_bar(
            x=time_axis(dates[own.index]),
            y=own[column],
            width=_DAY_MS,
            marker={"color": CLASS_COLOURS[number], "line_width": 0},
            name=class_label(number),
            hovertemplate=f"%{{x|%-d %B}}: %{{y:.2f}}, class {number}<extra></extra>",
        )
    figure.update_xaxes(type="date", tickformat="%b", dtick="M1", ticklabelmode="period")
    figure.update_layout(barmode="overlay", showlegend=True)
    return style.finish(
        figure, title, None, MEASURE_TITLES.get(column, "Irradiation (kWh/m² a day)")
    )


def yearly_totals(annual: pd.DataFrame) -> go.Figure:
    figure = go.Figure(
        go.Histogram(
            x=annual["ghi_kwh_m2"],
            marker_color=style.BLUE,
            hovertemplate="%{x} kWh/m²: %{y} years<extra></extra>",
        )
    )
    figure.update_layout(bargap=0.05)
    title = "Yearly totals of the synthetic years"
    return style.finish(figure, title, "Irradiation (kWh/m² a year)", "Years", 300)


def distributions(table: pd.DataFrame, measure: str) -> go.Figure:
    rows = table[table["measure"] == measure]
    figure = go.Figure()
    for source, (name, colour) in SOURCES.items():
        figure.add_scatter(
            x=rows["value"],
            y=100 * rows[f"{source}_share"],
            mode="lines",
            line={"color": colour, "width": 5 if source == "observed" else 1.5},
            name=name.removesuffix(" generator"),
        )
    figure.update_layout(hovermode="x unified", yaxis_hoverformat=".1f")
    title = f"Distribution of {MEASURE_NAMES[measure].lower()}"
    return style.finish(figure, title, MEASURE_TITLES[measure], "Days at or below (%)", 360)


def monthly_means(monthly: pd.DataFrame, measure: str) -> go.Figure:
    figure = go.Figure()
    for source, look in (
        ("target", {"mode": "lines", "line": {"color": style.GREEN, "dash": "dot"}}),
        ("observed", {"mode": "markers", "marker": {"color": style.GREY, "size": 11}}),
        ("synthetic", {"mode": "markers", "marker": {"color": style.BLUE, "symbol": "diamond"}}),
    ):
        figure.add_scatter(
            x=MONTHS, y=monthly[f"{source}_{measure}"], name=source.capitalize(), **look
        )
    figure.update_layout(hovermode="x unified", yaxis_hoverformat=".3f")
    return style.finish(
        figure, f"Monthly mean {MEASURE_NAMES[measure].lower()}", None, MEASURE_TITLES[measure], 340
    )


def report_figures(result: Result[Settings, Details]) -> list[go.Figure]:
    if not result.details.has_classes:
        clearness = distributions(result.tables["distributions"], "k_d")
        return [clearness, yearly_totals(result.tables["annual"])]
    return [
        class_shares(result.tables["classes"]),
        days_beside_observed(result.details, result.settings.method),
        *(distributions(result.tables["distributions"], measure) for measure in MEASURE_NAMES),
        yearly_totals(result.tables["annual"]),
    ]
