"""The three kinds of day, and a plant's energy."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.sky import SiteSky

from ...charts import style
from .sky_climate import MONTHS
from .sky_plane import KIND_COLOURS

_MOST_DAYS = 3_700


def kind_shares(skies: Mapping[str, SiteSky]) -> go.Figure:
    figure = go.Figure()
    for position, (name, sky) in enumerate(skies.items()):
        table = sky.table("kinds")
        figure.add_bar(
            x=table["kind"].str.capitalize(),
            y=table["share_pct"],
            name=style.plain(name),
            marker_color=style.colour(position) if len(skies) > 1 else list(KIND_COLOURS.values()),
            texttemplate="%{y:.0f}%",
            hovertemplate="%{y:.1f}%",
        )
    return style.finish(figure, "Share of days of each kind", None, "Share of days (%)", 340)


def monthly_kinds(monthly: pd.DataFrame) -> go.Figure:
    figure = go.Figure()
    for kind, colour in KIND_COLOURS.items():
        figure.add_bar(
            x=[MONTHS[month - 1] for month in monthly["month"]],
            y=monthly[f"{kind}_pct"],
            name=kind,
            marker_color=colour,
            hovertemplate="%{x}: %{y:.0f}%",
        )
    figure.update_layout(barmode="stack", legend_traceorder="normal")
    return style.finish(figure, "Kinds of day by month", None, "Share of days (%)")


def monthly_energy(months: pd.DataFrame) -> go.Figure:
    figure = go.Figure()
    for complete, name, colour in ((True, "Whole", style.ORANGE), (False, "With gaps", style.GREY)):
        rows = months[months["complete"] == complete]
        figure.add_bar(
            x=rows["month"].dt.strftime("%b %Y"),
            y=rows["energy_kwh"],
            customdata=rows["whole_days"],
            name=name,
            marker_color=colour,
            hovertemplate="%{x}: %{y:,.0f} kWh, %{customdata} whole days",
        )
    every = pd.date_range(months["month"].min(), months["month"].max(), freq="MS")
    figure.update_xaxes(type="category", categoryarray=every.strftime("%b %Y"))
    figure.update_layout(barmode="overlay")
    return style.finish(figure, "Energy by month", None, "Energy (kWh)", 360)


def daily_energy(energy: pd.DataFrame, daily: pd.DataFrame) -> go.Figure:
    """The latest ten years, coloured by the estimated kind of day."""
    days = energy.tail(_MOST_DAYS).merge(daily[["date", "kind"]], how="left", on="date")
    days["kind"] = days["kind"].fillna("gaps or no output")
    figure = go.Figure()
    for kind, colour in (KIND_COLOURS | {"gaps or no output": style.GREY}).items():
        rows = days[days["kind"] == kind]
        figure.add_scatter(
            x=rows["date"].to_numpy("datetime64[D]"),
            y=rows["energy_kwh"].to_numpy(np.float32),
            mode="markers",
            name=kind,
            marker={"color": colour, "size": 5},
            hovertemplate="%{x|%Y-%m-%d}: %{y:,.4~r} kWh",
        )
    figure.update_yaxes(rangemode="tozero")
    return style.finish(figure, "Energy by day", None, "Energy (kWh)", 360)
