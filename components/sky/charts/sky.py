"""The sky classification's headline: every day as a point, and one day in full."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.sky import Settings, SiteSky

from ...charts import site_map, style
from . import sky_climate, sky_plant, sky_variability
from .sky_plane import (
    CLEARNESS,
    STEADINESS,
    at_most,
    class_marker_colours,
    class_numbers,
    kind_bands,
    plane,
)

MOST_POINTS = 12_000
_MOST_SVG_POINTS = 3_000
_SYMBOLS = ("circle", "square", "triangle-up", "cross")


def scatter(skies: Mapping[str, SiteSky], shown_day: pd.Series | None = None) -> go.Figure:
    """A point's `customdata` is its site's place in `skies` and its date, as "0 2017-06-21".

    Days are drawn by clearness and steadiness or, if a site has no steadiness, by date.
    """
    steady = all(sky.has_steadiness for sky in skies.values())
    if all(sky.has_classes for sky in skies.values()):
        figure = plane(min(sky.daily["pop_k_d"].min() for sky in skies.values()))
    else:
        figure = kind_bands(along_x=steady)
    many = sum(len(sky.daily) for sky in skies.values()) > _MOST_SVG_POINTS
    for position, (name, sky) in enumerate(skies.items()):
        days = at_most(sky.daily, max(MOST_POINTS // len(skies), 1))
        marker: dict[str, object] = {"size": 4 if many else 7, "opacity": 0.8}
        if len(skies) == 1:
            marker |= class_marker_colours(class_numbers(days))
        else:
            marker |= {"color": style.colour(position), "symbol": _SYMBOLS[position % 4]}
        dates = days["date"].dt.strftime("%Y-%m-%d")
        figure.add_trace(
            (go.Scattergl if many else go.Scatter)(
                **_places(days, steady),
                customdata=[[f"{position} {date}", date] for date in dates],
                mode="markers",
                marker=marker,
                unselected={"marker": {"opacity": 0.8}},
                name=style.plain(name),
                showlegend=len(skies) > 1,
                hovertemplate="%{customdata[1]}<br>Clearness "
                + ("%{x:.2f}<br>Steadiness %{y:.2f}" if steady else "%{y:.2f}")
                + ("" if len(skies) > 1 else "<extra></extra>"),
            )
        )
    if steady:
        figure.add_trace(_centres(skies))
    if shown_day is not None:
        figure.add_scatter(
            **_places(pd.DataFrame([shown_day]), steady),
            mode="markers",
            marker={"symbol": "circle-open", "size": 17, "color": style.RED, "line_width": 2.5},
            unselected={"marker": {"opacity": 1}},
            name="Day shown",
            hoverinfo="skip",
        )
    mark = ", estimated from power" * any(sky.from_power for sky in skies.values())
    if steady:
        title = f"Every day by clearness and steadiness{mark}"
        style.finish(figure, title, CLEARNESS, STEADINESS, 580)
    else:
        style.finish(figure, f"Every day by clearness{mark}", None, CLEARNESS, 580)
    # In this narrow column the toolbar would cover a legend at the top.
    return figure.update_layout(legend={"y": -0.16, "yanchor": "top"})


def _places(days: pd.DataFrame, steady: bool) -> dict[str, np.ndarray]:
    k_d = days["k_d"].clip(upper=1).to_numpy(np.float32)
    if steady:
        return {"x": k_d, "y": days["pop_k_d"].to_numpy(np.float32)}
    return {"x": days["date"].to_numpy("datetime64[D]"), "y": k_d}


def day(curve: pd.DataFrame, title: str, estimated: bool = False) -> go.Figure:
    figure = go.Figure()
    for column, name, look in (
        ("eti_w_m2", "Above the atmosphere (ETI)", {"line": {"color": style.GREY, "dash": "dot"}}),
        (
            "ghi_w_m2",
            "On the ground (estimate)" if estimated else "On the ground (GHI)",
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
    first, *others = skies.values()
    classed = all(sky.has_classes for sky in skies.values())
    shares = sky_climate.class_shares if classed else sky_plant.kind_shares
    figures = [scatter(skies), shares(skies)]
    if others and site_map.has_places(overview := result.tables["overview"]):
        figures.append(site_map.site_map(overview, "k_d", "Mean clearness"))
    if not others:
        figures.append(sky_climate.calendar(first.daily))
    if not others and first.energy is not None:
        figures.append(sky_plant.monthly_energy(first.table("monthly_energy")))
    if not others and classed:
        figures += [
            sky_climate.transitions(first.table("transitions")),
            sky_variability.ramp_rates(first.table("ramp_rates"), "level"),
        ]
    if all(sky.has_steadiness for sky in skies.values()):
        figures.append(sky_variability.steadiness_boxes(skies))
    return figures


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
