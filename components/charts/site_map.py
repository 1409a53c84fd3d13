"""Sites by their position, on plain axes, so that no map has to be fetched."""

from __future__ import annotations

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from . import style

SITES_FOR_A_SURFACE = 10

_PLACE = ["latitude", "longitude"]
_GRID_POINTS = 80
_MOST_NAMED = 25


def has_places(sites: pd.DataFrame) -> bool:
    """Whether the rows stand at two or more different places."""
    return set(_PLACE) <= set(sites) and len(sites[_PLACE].dropna().drop_duplicates()) > 1


def site_map(sites: pd.DataFrame, measure: str, title: str) -> go.Figure:
    """`sites` has site, latitude, longitude and `measure`. From ten places on, with a surface."""
    sites = sites.dropna(subset=[*_PLACE, measure])
    east = sites["longitude"]
    if np.ptp(east % 360) < np.ptp(east) - 1:  # The sites lie astride the date line.
        sites = sites.assign(longitude=east % 360)
    narrowing = max(np.cos(np.radians(sites["latitude"].mean())), 0.1)
    figure = go.Figure()
    if (surface := _surface(sites, measure, narrowing)) is not None:
        figure.add_trace(surface)
    figure.add_scatter(
        x=sites["longitude"],
        y=sites["latitude"],
        text=[style.plain(name) for name in sites["site"]],
        mode="markers+text" if len(sites) <= _MOST_NAMED else "markers",
        textposition="top center",
        cliponaxis=False,
        marker={
            "color": sites[measure],
            "coloraxis": "coloraxis",
            "size": 13,
            "line": {"color": "white", "width": 1.5},
        },
        hovertemplate="%{text}: %{marker.color:,.3~r}<extra></extra>",
    )
    figure.update_layout(coloraxis={"colorscale": style.SEQUENTIAL, "colorbar_thickness": 12})
    figure.update_yaxes(scaleanchor="x", scaleratio=1 / narrowing, zeroline=False)
    figure.update_xaxes(zeroline=False)
    return style.finish(
        figure, f"{style.plain(title)} by position", "Longitude (°E)", "Latitude (°N)", 520
    )


def _surface(sites: pd.DataFrame, measure: str, narrowing: float) -> go.Heatmap | None:
    """Linear between neighbouring sites, so it neither overshoots them nor reaches beyond them."""
    from scipy.interpolate import griddata
    from scipy.spatial import QhullError

    places = sites.groupby(_PLACE, as_index=False)[measure].mean()
    if len(places) < SITES_FOR_A_SURFACE:
        return None
    north, east = (np.linspace(places[n].min(), places[n].max(), _GRID_POINTS) for n in _PLACE)
    points = (places["longitude"] * narrowing, places["latitude"])
    try:
        values = griddata(points, places[measure], (east[None] * narrowing, north[:, None]))
    except QhullError:  # The sites lie on one line.
        return None
    return go.Heatmap(
        x=east,
        y=north,
        z=values.astype(np.float32),
        coloraxis="coloraxis",
        opacity=0.6,
        hoverongaps=False,
        hovertemplate="About %{z:,.2~r} (interpolated)<extra></extra>",
    )
