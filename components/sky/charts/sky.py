"""The sky classification's headline: every day as a point, and one day in full."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.sky import Settings, SiteSky

from ...charts import style
from . import sky_climate, sky_variability
from .sky_plane import CLEARNESS, STEADINESS, at_most, class_marker_colours, plane

MOST_POINTS = 12_000
_MOST_SVG_POINTS = 3_000
_SYMBOLS = ("circle", "square", "triangle-up", "cross")


def scatter(skies: Mapping[str, SiteSky], shown_day: pd.Series | None = None) -> go.Figure:
    """A point's `customdata` is its site's place in `skies` and its date, as "0 2017-06-21"."""
    figure = plane(min(sky.daily["pop_k_d"].min() for sky in skies.values()))
    many = sum(len(sky.daily) for sky in skies.values()) > _MOST_SVG_POINTS
    for position, (name, sky) in enumerate(skies.items()):
        days = at_most(sky.daily, max(MOST_POINTS // len(skies), 1))
        marker: dict[str, object] = {"size": 4 if many else 7, "opacity": 0.8}
        if len(skies) == 1:
            marker |= class_marker_colours(days["sky_class"])
        else:
            marker |= {"color": style.colour(position), "symbol": _SYMBOLS[position % 4]}
        dates = days["date"].dt.strftime("%Y-%m-%d")
        figure.add_trace(
            (go.Scattergl if many else go.Scatter)(
                x=days["k_d"].clip(upper=1).to_numpy(np.float32),
                y=days["pop_k_d"].to_numpy(np.float32),
                customdata=[[f"{position} {date}", date] for date in dates],
                mode="markers",
                marker=marker,
                unselected={"marker": {"opacity": 0.8}},
                name=style.plain(name),
                showlegend=len(skies) > 1,
                hovertemplate="%{customdata[1]}<br>Clearness %{x:.2f}<br>Steadiness %{y:.2f}"
                + ("" if len(skies) > 1 else "<extra></extra>"),
            )
        )
    figure.add_trace(_centres(skies))
    if shown_day is not None:
        figure.add_scatter(
            x=[min(shown_day["k_d"], 1)],
            y=[shown_day["pop_k_d"]],
            mode="markers",
            marker={"symbol": "circle-open", "size": 17, "color": style.RED, "line_width": 2.5},
            unselected={"marker": {"opacity": 1}},
            name="Day shown",
            hoverinfo="skip",
        )
    style.finish(figure, "Every day by clearness and steadiness", CLEARNESS, STEADINESS, 580)
    # In this narrow column the toolbar would cover a legend at the top.
    return figure.update_layout(legend={"y": -0.16, "yanchor": "top"})


def day(curve: pd.DataFrame, title: str) -> go.Figure:
    figure = go.Figure()
    for column, name, look in (
        ("eti_w_m2", "Above the atmosphere (ETI)", {"line": {"color": style.GREY, "dash": "dot"}}),
        (
            "ghi_w_m2",
            "On the ground (GHI)",
            {"line": {"color": style.ORANGE, "width": 1.3}, "fill": "tozeroy"},
        ),
    ):
        figure.add_scatter(
            x=curve["solar_time_h"],
            y=curve[column],
            mode="lines",
            name=name,
            fillcolor=style.tint(style.ORANGE, 0.15),
            hovertemplate="%{y:.0f} W/m²",
            **look,
        )
    figure.update_layout(hovermode="x unified", xaxis_hoverformat=".2f", yaxis_rangemode="tozero")
    return style.finish(figure, title, "Solar time (h)", "Irradiance (W/m²)", 400)


def report_figures(result: Result[Settings, dict[str, SiteSky]]) -> list[go.Figure]:
    skies = result.details
    figures = [scatter(skies), sky_climate.class_shares(skies)]
    if len(skies) == 1:
        (sky,) = skies.values()
        figures += [
            sky_climate.calendar(sky.daily),
            sky_climate.transitions(sky.table("transitions")),
            sky_variability.ramp_rates(sky.table("ramp_rates"), "level"),
        ]
    return [*figures, sky_variability.steadiness_boxes(skies)]


def _centres(skies: Mapping[str, SiteSky]) -> go.Scatter:
    colours = [style.RED] if len(skies) == 1 else [style.colour(n) for n in range(len(skies))]
    return go.Scatter(
        x=[sky.daily["k_d"].mean() for sky in skies.values()],
        y=[sky.daily["pop_k_d"].mean() for sky in skies.values()],
        text=[style.plain(name) for name in skies],
        mode="markers",
        marker={
            "symbol": "star",
            "size": 18,
            "color": colours,
            "line": {"color": "white", "width": 1},
        },
        unselected={"marker": {"opacity": 1}},
        name="Centre (mean)",
        hovertemplate="%{text}<br>Mean clearness %{x:.3f}<br>Mean steadiness %{y:.3f}"
        "<extra></extra>",
    )
