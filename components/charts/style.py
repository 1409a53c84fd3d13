"""One look for every chart. The colours are Okabe and Ito's, which colour-blind readers can tell
apart, and they hold on light and dark backgrounds."""

from __future__ import annotations

import html

import plotly.graph_objects as go

BLUE = "#1F83C4"
ORANGE = "#E69F00"
GREEN = "#009E73"
RED = "#D55E00"
PURPLE = "#CC79A7"
SKY = "#56B4E9"
OLIVE = "#B5A800"
GREY = "#8A8F98"
PALETTE = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, OLIVE, GREY)
SEQUENTIAL = "Viridis"


def colour(position: int) -> str:
    return PALETTE[position % len(PALETTE)]


def tint(hex_colour: str, opacity: float) -> str:
    """A see-through colour for bands and shading, which suits either theme."""
    red, green, blue = bytes.fromhex(hex_colour.removeprefix("#"))
    return f"rgba({red},{green},{blue},{opacity})"


def plain(text: object) -> str:
    """Users' text for a title, legend, tick or hover, where Plotly reads HTML and %{fields}."""
    return html.escape(str(text), quote=False).replace("%{", "%&#123;").replace("$", "&#36;")


def with_unit(title: str, unit: str) -> str:
    """An axis title and its unit, unless it has it already. Pass users' text through `plain`."""
    suffix = f"({plain(unit)})"
    return f"{title} {suffix}" if unit and suffix not in title else title


def finish(
    figure: go.Figure, title: str, x: str | None = None, y: str | None = None, height: int = 420
) -> go.Figure:
    """Apply the shared layout. Pass users' text through `plain`.

    The title is kept in the figure's metadata and set as a heading above the chart, where it
    wraps on a phone. The legend goes above the plot and pushes it down as it wraps.
    """
    figure.update_layout(
        meta={"title": html.unescape(title)},
        height=height,
        colorway=PALETTE,
        margin={"l": 10, "r": 10, "t": 30, "b": 10},
        legend={"orientation": "h", "x": 0, "y": 1.02, "yanchor": "bottom", "title": None},
        hoverlabel={"namelength": -1},
    )
    figure.update_xaxes(automargin=True)
    figure.update_yaxes(automargin=True)
    if x is not None:
        figure.update_layout(xaxis_title=x)
    if y is not None:
        figure.update_layout(yaxis_title=y)
    return figure


def title_of(figure: go.Figure) -> str:
    """The plain-text title that `finish` stored."""
    return (figure.layout.meta or {}).get("title", "")
