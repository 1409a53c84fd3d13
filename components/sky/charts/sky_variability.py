"""Charts of how irradiance changes within days."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.sky import SiteSky

from ...charts import style
from .sky_climate import SEASON_COLOURS
from .sky_plane import CLEARNESS, STEADINESS, at_most

MOMENTS = {"std_change_in_k": "Standard deviation", "kurtosis": "Kurtosis"}

_RAMP_LINES = {
    "all": ("All days", style.GREY),
    "high": ("Sunny days", style.ORANGE),
    "medium": ("Mixed days", style.GREEN),
    "low": ("Overcast days", style.BLUE),
} | {season: (season.capitalize(), colour) for season, colour in SEASON_COLOURS.items()}
_MOST_3D_POINTS = 5_000


def steadiness_boxes(skies: Mapping[str, SiteSky]) -> go.Figure:
    figure = go.Figure()
    tables = {name: sky.table("pop_by_k_d") for name, sky in skies.items()}
    for position, (name, boxes) in enumerate(tables.items()):
        figure.add_box(
            x=boxes["k_d_range"],
            lowerfence=boxes["lower_whisker"],
            q1=boxes["lower_quartile"],
            median=boxes["median"],
            q3=boxes["upper_quartile"],
            upperfence=boxes["upper_whisker"],
            name=style.plain(name),
            marker_color=style.colour(position),
        )
    days = pd.concat(tables.values()).groupby(["group", "k_d_range"])["days"].sum().droplevel(0)
    figure.update_xaxes(
        categoryorder="array",
        categoryarray=list(days.index),
        tickvals=list(days.index),
        ticktext=[f"{name}<br>({count:,})" for name, count in days.items()],
    )
    figure.update_layout(boxmode="group", yaxis_hoverformat=".3f")
    return style.finish(figure, "Steadiness at each level of clearness", CLEARNESS, STEADINESS, 380)


def change_distribution(rows: pd.DataFrame, title: str) -> go.Figure:
    figure = go.Figure(
        go.Bar(
            x=rows["change_in_k"],
            y=100 * rows["share"],
            width=0.08,
            marker_color=style.BLUE,
            hovertemplate="%{x:+.1f}: %{y:.2f}% of steps<extra></extra>",
        )
    )
    figure.update_xaxes(range=[-1.08, 1.08], dtick=0.2)
    figure.update_yaxes(type="log", range=[-1.3, 2], tickvals=[0.1, 1, 10, 100])
    across = "Change in rounded GHI / ETI from one step to the next"
    return style.finish(figure, title, across, "Share of steps (%, log scale)", 320)


def moments_in_3d(moments: pd.DataFrame, column: str) -> go.Figure:
    days = at_most(moments.dropna(subset=column), _MOST_3D_POINTS)
    values = days[column].to_numpy(np.float32)
    logarithmic = column == "kurtosis"
    figure = go.Figure(
        go.Scatter3d(
            x=days["k_d"].to_numpy(np.float32),
            y=days["pop_k_d"].to_numpy(np.float32),
            z=values,
            text=days["date"].dt.strftime("%Y-%m-%d"),
            mode="markers",
            marker={
                "size": 3,
                "color": np.log(values) if logarithmic else values,
                "colorscale": style.SEQUENTIAL,
            },
            hovertemplate="%{text}<br>Clearness %{x:.2f}<br>Steadiness %{y:.2f}<br>"
            + MOMENTS[column]
            + " %{z:.3g}<extra></extra>",
        )
    )
    figure.update_scenes(
        xaxis_title="Clearness",
        yaxis_title="Steadiness",
        zaxis={"title": MOMENTS[column], "type": "log" if logarithmic else "linear"},
        aspectmode="cube",
        camera={"eye": {"x": 1.55, "y": 1.25, "z": 0.6}, "center": {"z": -0.15}},
    )
    return style.finish(figure, f"{MOMENTS[column]} of each day's changes", height=520)


def ramp_rates(table: pd.DataFrame, by: str, within: str = "all") -> go.Figure:
    """A line for each "level" or "season" (`by`), within one value of the other."""
    figure = go.Figure()
    rows = table[table["season" if by == "level" else "level"] == within]
    for group, curve in rows.groupby(by, sort=False):
        name, colour = _RAMP_LINES[group]
        curve = curve[curve["ramp_w_m2_per_min"] > 0]
        figure.add_scatter(
            x=curve["ramp_w_m2_per_min"],
            y=100 * curve["share"],
            mode="lines",
            line={"color": colour, "dash": "dot" if group == "all" else "solid"},
            name=name,
        )
    figure.update_xaxes(type="log", tickvals=[1, 3, 10, 30, 100, 300, 1000])
    figure.update_layout(hovermode="x unified", yaxis_hoverformat=".1f")
    title = f"Ramp rates by {'clearness' if by == 'level' else 'season'}"
    across = "Change in GHI (W/m² per minute, log scale)"
    return style.finish(figure, title, across, "Changes at or below (%)", 380)
