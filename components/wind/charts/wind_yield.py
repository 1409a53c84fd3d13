"""Charts of the long-term yield."""

from __future__ import annotations

from statistics import NormalDist
from typing import Any

import numpy as np
import plotly.graph_objects as go

from core import Result

from ...charts import style


def report_figures(result: Result[Any, Any]) -> list[go.Figure]:
    return (
        [exceedance(result), waterfall(result), budget(result), years(result)]
        if result.details
        else []
    )


def exceedance(result: Result[Any, Any]) -> go.Figure:
    chances = np.arange(1, 100)
    z = np.array([NormalDist().inv_cdf(each / 100) for each in chances])
    figure = go.Figure()
    for at, row in enumerate(result.tables["exceedance"].itertuples()):
        name = "One year" if row.years == 1 else f"Mean of {row.years} years"
        figure.add_scatter(
            x=(row.p50_mwh * (1 - z * row.uncertainty_pct / 100)).clip(0),
            y=chances,
            name=name,
            mode="lines",
            line={"color": style.colour(at), "dash": "dot" if at == 2 else "solid"},
            hovertemplate="P%{y}: %{x:,.0f} MWh",
        )
    first = result.tables["exceedance"].iloc[0]
    figure.add_scatter(
        x=[first.p50_mwh, first.p90_mwh],
        y=[50, 90],
        text=[f"P50: {first.p50_mwh:,.0f}", f"P90: {first.p90_mwh:,.0f}"],
        mode="markers+text",
        textposition="bottom left",
        marker={"color": style.BLUE, "size": 9},
        showlegend=False,
        hoverinfo="skip",
    )
    figure.update_xaxes(tickformat=",d")
    title = "The chance of delivering at least this much"
    return style.finish(figure, title, "Net energy a year (MWh)", "Chance (%)", 360)


def waterfall(result: Result[Any, Any]) -> go.Figure:
    steps = result.tables["losses"]
    bars = go.Waterfall(
        x=steps["step"],
        y=steps["energy_mwh"],
        measure=["absolute", *["relative"] * (len(steps) - 2), "total"],
        text=[f"{round(each) or 0:,}" for each in steps["energy_mwh"]],
        textposition="outside",
        cliponaxis=False,
        totals_marker_color=style.BLUE,
        decreasing_marker_color=style.ORANGE,
        connector_line_color=style.GREY,
        hovertemplate="%{x}: %{text} MWh<extra></extra>",
    )
    return style.finish(go.Figure(bars), "From gross to net", y="Energy a year (MWh)", height=360)


def budget(result: Result[Any, Any]) -> go.Figure:
    terms, figure = result.tables["uncertainty"].sort_values("energy_pct"), go.Figure()
    names = {"computed": "From the data", "default": "A typical value", "given": "Yours"}
    for (basis, name), colour in zip(
        names.items(), (style.BLUE, style.GREY, style.GREEN), strict=True
    ):
        rows = terms[terms["basis"] == basis]
        figure.add_bar(
            x=rows["energy_pct"],
            y=rows["source"],
            name=name,
            orientation="h",
            marker_color=colour,
            hovertemplate="%{y}: %{x:.1f}%<extra></extra>",
        )
    figure.update_yaxes(categoryorder="array", categoryarray=terms["source"])
    figure.update_layout(barmode="overlay")
    return style.finish(figure, "What is uncertain", "Standard deviation of energy (%)", height=360)


def years(result: Result[Any, Any]) -> go.Figure:
    table, found, figure = result.tables["years"], result.details, go.Figure()
    lines = [("site_ms", "Site", style.BLUE)]
    if found.correction:
        lines = [
            ("site_ms", "Site, predicted", style.BLUE),
            ("reference_ms", "Reference", style.GREY),
        ]
    for column, name, colour in lines:
        figure.add_scatter(
            x=table["year"],
            y=table[column],
            name=name,
            mode="lines+markers",
            line_color=colour,
            hovertemplate="%{x}: %{y:.2f} m/s",
        )
    if found.change:
        course = found.change.course * table["reference_ms"].mean()
        figure.add_scatter(
            x=course.index,
            y=course,
            name="Drift",
            mode="lines",
            line={"color": style.RED, "dash": "dash"},
        )
    figure.update_xaxes(tickformat="d")
    return style.finish(figure, "Mean speed of each whole year", "Year", "Wind speed (m/s)", 360)


def correlation(result: Result[Any, Any]) -> go.Figure:
    days = result.tables["concurrent_days"]
    figure = go.Figure()
    for column, name, colour, size in (
        ("site_ms", "Measured", style.tint(style.BLUE, 0.55), 6),
        ("predicted_ms", "Fitted", style.RED, 3),
    ):
        figure.add_scatter(
            x=days["reference_ms"],
            y=days[column],
            text=days["date"].dt.strftime("%Y-%m-%d"),
            name=name,
            mode="markers",
            marker={"color": colour, "size": size},
            hovertemplate="%{text}: %{y:.1f} m/s",
        )
    return style.finish(figure, "Daily means at both", "Reference (m/s)", "Site (m/s)", 360)
