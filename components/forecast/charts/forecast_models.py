"""How a forecast model looks and is named, the same in every chart."""

from __future__ import annotations

import html
from collections.abc import Sequence
from operator import itemgetter
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.forecast import MODELS, describe_horizon

from ...charts import style

# Blue is kept for the phase regression and red for the user's forecasts.
_LINES = {
    "persistence": (style.GREY, "solid"),
    "cyclic_persistence": (style.GREY, "dash"),
    "smart_persistence": (style.ORANGE, "solid"),
    "cliper": (style.GREEN, "solid"),
    "cyclic_cliper": (style.GREEN, "dash"),
    "blend": (style.PURPLE, "solid"),
    "cyclic_blend": (style.PURPLE, "dash"),
    "simplified_blend": (style.OLIVE, "solid"),
    "holt_winters": (style.OLIVE, "dot"),
    "theta": (style.PURPLE, "dot"),
    "par": (style.GREEN, "dot"),
    "ar": (style.ORANGE, "dot"),
    "elm": (style.SKY, "solid"),
}
# Cells keep light colours and dark text in either theme.
CELL_BLUE, CELL_PALE, _CELL_TEXT = "#7DB8E0", "#F1F3F5", "#1B1F24"
_OWN_DASHES = ("solid", "dash", "dot", "dashdot", "longdash")
_MOST_TICKS = 10
_LONGEST_LABEL = 20
_LABEL_SHARE = 0.055


def label_of(name: str) -> str:
    """For a control or a table."""
    return MODELS[name].title if name in MODELS else name


def title_of(name: str) -> str:
    """For a chart, which would read a column's name as HTML."""
    return style.plain(label_of(name))


def line_of(name: str, names: Sequence[str] = ()) -> dict[str, Any]:
    """`names` are all the forecasts of the result, so that the user's own can be told apart."""
    if name in _LINES:
        return {"color": _LINES[name][0], "dash": _LINES[name][1], "width": 1.6}
    if name in MODELS:
        return {"color": style.BLUE, "dash": "solid", "width": 3}
    position = [each for each in names if each not in MODELS].index(name)
    return {"color": style.RED, "dash": _OWN_DASHES[position % len(_OWN_DASHES)], "width": 3}


def label_line_ends(figure: go.Figure) -> go.Figure:
    """Name each line at its right end, in place of a legend. Call it after `style.finish`."""
    log = figure.layout.yaxis.type == "log"
    heights = [np.asarray(line.y, dtype=float) for line in figure.data]
    heights = [np.log10(each.clip(1e-9)) if log else each for each in heights]
    every = np.concatenate(heights)
    apart, place = _LABEL_SHARE * (np.ptp(every) if log else every.max()), -np.inf
    for end, line in sorted(
        zip((h[-1] for h in heights), figure.data, strict=True), key=itemgetter(0)
    ):
        place = max(end, place + apart)
        text = html.unescape(line.name)
        text = text if len(text) <= _LONGEST_LABEL else f"{text[: _LONGEST_LABEL - 1]}…"
        figure.add_annotation(
            text=style.plain(text),
            x=1,
            xref="paper",
            xanchor="left",
            y=place,
            showarrow=False,
            font_color=line.line.color,
        )
    return figure.update_layout(showlegend=False, margin_r=135)


def horizon_axis(hours: pd.Series) -> dict[str, Any]:
    ticks = np.unique(hours)
    log = len(ticks) > 2 and np.diff(ticks).max() > 2.5 * np.diff(ticks).min()
    ticks = ticks[:: -(-len(ticks) // _MOST_TICKS)]
    labels = [describe_horizon(tick) for tick in ticks]
    return {"type": "log" if log else "linear", "tickvals": ticks, "ticktext": labels}


def model_grid(values: pd.DataFrame, text: pd.DataFrame, **heatmap: Any) -> go.Figure:
    """A table of numbers with a row per model, coloured by `values`."""
    figure = go.Figure(
        go.Heatmap(
            z=values.to_numpy(dtype=float),
            x=[str(column) for column in values.columns],
            y=[title_of(name) for name in values.index],
            text=text.astype(object).fillna("").to_numpy().tolist(),
            texttemplate="%{text}",
            textfont_color=_CELL_TEXT,
            hoverongaps=False,
            showscale=False,
            xgap=2,
            ygap=2,
            **heatmap,
        )
    )
    figure.update_xaxes(type="category", showgrid=False)
    figure.update_yaxes(type="category", autorange="reversed", showgrid=False, dtick=1)
    return figure.update_layout(height=110 + 27 * len(values))


def pair_grid(tests: pd.DataFrame, title: str) -> go.Figure:
    """Which model beats which, from rows of model (the better), rival and p_value_holm."""
    wins = tests["model"].value_counts()
    order = [*wins.index, *(name for name in tests["rival"].unique() if name not in wins)]
    p_values = tests.pivot(index="model", columns="rival", values="p_value_holm")
    p_values = p_values.reindex(index=order[:-1], columns=order[1:])
    text = p_values.map(lambda p: "&lt;.001" if p < 0.001 else f"{p:.2g}", na_action="ignore")
    figure = model_grid(
        (p_values < 0.05).astype(float).where(p_values.notna()).rename(columns=title_of),
        text,
        colorscale=[[0, CELL_PALE], [1, CELL_BLUE]],
        zmin=0,
        zmax=1,
        hovertemplate="%{y} against %{x}: p %{text}<extra></extra>",
    )
    figure.update_xaxes(dtick=1)
    return style.finish(figure, title, "Higher error", "Lower error", figure.layout.height + 70)
