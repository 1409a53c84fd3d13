"""The plane of clearness and steadiness that the sky charts share: regions, nonagon, colours."""

from __future__ import annotations

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.sky import CLASS_NAMES, KINDS, NONAGON

from ...charts import style

CLEARNESS = "Clearness K<sub>D</sub> (0 to 1)"
STEADINESS = "Steadiness POP-K<sub>D</sub> (0 to 1)"
MEASURE_TITLES = {"k_d": CLEARNESS, "pop_k_d": STEADINESS}
MEASURE_NAMES = {"k_d": "Clearness", "pop_k_d": "Steadiness"}

# The hue tells the clearness; the darker the colour, the less steady the sky.
CLASS_COLOURS = dict(
    zip(
        CLASS_NAMES,
        (
            *("#F5C842", "#7FD6B5", "#9CCDF0"),
            *(style.ORANGE, style.GREEN, "#3C93D0"),
            *("#B84A00", "#0B6B52", "#27559B"),
            style.PURPLE,
        ),
        strict=True,
    )
)

KIND_COLOURS = dict(zip(KINDS, (CLASS_COLOURS[number] for number in (4, 5, 6)), strict=True))

_K_D_SPANS = ((0.6, 1.0), (0.3, 0.6), (0.0, 0.3))
_POP_SPANS = ((0.9, 1.0), (0.7, 0.9), (0.5, 0.7))
_HEADROOM = 0.08


def class_label(number: int, gap: str = " ") -> str:
    return f"{number} " + CLASS_NAMES[number].replace(" ", gap)


def plane(lowest_steadiness: float) -> go.Figure:
    """The ten named regions and the nonagon, reaching down far enough for the given day."""
    floor = min(0.42, lowest_steadiness - 0.03)
    ceiling = 1 + _HEADROOM * (1 - floor)
    regions = [(across, up) for up in _POP_SPANS for across in _K_D_SPANS]
    shapes, labels = [], []
    for number, ((x0, x1), (y0, y1)) in enumerate([*regions, ((0, 1), (floor, 0.5))], start=1):
        top = ceiling if y1 == 1 else y1
        shapes.append(
            {
                "type": "rect",
                **{"x0": x0, "x1": x1, "y0": y0, "y1": top},
                "fillcolor": style.tint(CLASS_COLOURS[number], 0.1),
                "line": {"color": style.tint(style.GREY, 0.45), "width": 1},
                "layer": "below",
            }
        )
        # Each name sits in the corner of its region where days are rarest.
        at_right, at_top = x0 == 0.6, y1 == 1
        labels.append(
            {
                "text": class_label(number, "<br>"),
                "align": "right" if at_right else "left",
                "x": x1 if at_right else x0,
                "y": top if at_top else y0,
                "xanchor": "right" if at_right else "left",
                "yanchor": "top" if at_top else "bottom",
                "showarrow": False,
                "font": {"size": 11},
            }
        )
    x, y = zip(*NONAGON, NONAGON[0], strict=True)
    outline = {"color": style.GREY, "width": 1.5, "dash": "dash"}
    figure = go.Figure(
        go.Scatter(x=x, y=y, mode="lines", line=outline, name="Nonagon", hoverinfo="skip")
    )
    figure.update_layout(shapes=shapes, annotations=labels, hovermode="closest")
    figure.update_xaxes(range=[-0.01, 1.01], tickvals=[0, 0.3, 0.6, 1], showgrid=False)
    figure.update_yaxes(range=[floor, ceiling], tickvals=[0, 0.25, 0.5, 0.7, 0.9, 1])
    return figure.update_yaxes(showgrid=False).update_layout(
        xaxis_zeroline=False, yaxis_zeroline=False
    )


def kind_bands(along_x: bool = True) -> go.Figure:
    """The three kinds of day as named bands of clearness, for data that support no classes."""
    figure = go.Figure()
    for (kind, colour), span in zip(KIND_COLOURS.items(), _K_D_SPANS, strict=True):
        (figure.add_vrect if along_x else figure.add_hrect)(
            *span,
            fillcolor=style.tint(colour, 0.1),
            line_width=0,
            layer="below",
            annotation_text=kind,
            annotation_position="bottom left" if along_x else "top left",
        )
    axis = {"range": [-0.01, 1.01], "tickvals": [0, 0.3, 0.6, 1], "showgrid": False}
    return figure.update_layout({"xaxis" if along_x else "yaxis": axis}, hovermode="closest")


def class_numbers(daily: pd.DataFrame) -> pd.Series:
    """What colours each day: its class or, without one, the class whose colour its kind has."""
    stand_ins = daily["kind"].map(dict(zip(KINDS, (4, 5, 6), strict=True)))
    return daily["sky_class"].fillna(stand_ins).astype(int)


def class_marker_colours(classes: pd.Series) -> dict[str, object]:
    """Marker arguments that colour by class, sending one byte a point."""
    return {
        "color": classes.to_numpy(np.int8),
        "colorscale": class_colour_scale(),
        "cmin": 0.5,
        "cmax": 10.5,
    }


def class_colour_scale() -> list[tuple[float, str]]:
    return [
        ((number - 1 + end) / 10, colour)
        for number, colour in CLASS_COLOURS.items()
        for end in (0, 1)
    ]


def at_most(rows: pd.DataFrame, count: int) -> pd.DataFrame:
    """Evenly spaced rows, so that a chart stays light."""
    return rows.iloc[:: -(-len(rows) // count) or 1]
