"""Charts of ramp warnings and of fluctuation."""

from __future__ import annotations

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from core import Result
from core.plant import Power
from core.ramps import METHODS

from ...charts import style
from ...charts.series import time_axis, time_line

DIRECTIONS = {"down": "Falls", "up": "Rises"}
SWEEP_MEASURES = {
    "f1": "F1",
    "precision": "Precision",
    "recall": "Recall",
    "penalised_f1": "Penalised F1",
    "overall_score": "Overall score",
}
OUTPUT_TICKS = ",~r"  # Plotly's own would write 18,000 kW as "18k".
_COLOURS = dict(
    zip(METHODS, (style.BLUE, style.ORANGE, style.GREEN, style.PURPLE, style.GREY), strict=True)
)
_DIRECTION_COLOURS = {"down": style.RED, "up": style.GREEN}
_LANE_CELLS = 1200
_FEATURES_SHOWN = 10

Span = tuple[pd.Timestamp, pd.Timestamp]


def output_title(power: Power) -> str:
    name = "Irradiance" if power.unit == "W/m²" else "Output"
    return f"{name} ({style.plain(power.unit or 'unit of the data')})"


def opening_span(power: Power) -> pd.Timedelta:
    """Long enough to show several ramps, short enough to tell them apart."""
    return max(pd.Timedelta(hours=4), 500 * power.step)


def drawable_methods(result: Result) -> list[str]:
    """The methods, baselines aside, that warn of at least one direction."""
    columns = result.tables["timeline"].columns
    return [name for name in METHODS if any(f"{each}_{name}" in columns for each in DIRECTIONS)]


def timeline(result: Result, method: str, span: Span) -> go.Figure:
    power = result.details.power
    times = power.times[power.fit_end :]
    times = times[times.slice_indexer(*span)]
    shown = result.tables["timeline"].set_index("time").loc[span[0] : span[1]].reindex(times)
    figure = make_subplots(2, 1, shared_xaxes=True, row_heights=[0.74, 0.26], vertical_spacing=0.03)
    figure.add_trace(
        time_line(shown["output"], name="Output", line={"color": style.BLUE, "width": 1.3})
    )
    reference = {"color": style.GREY, "dash": "dash"}
    figure.add_trace(time_line(shown["reference"], 800, name="Reference mean", line=reference))
    lanes: list[str] = []
    for direction, colour in _DIRECTION_COLOURS.items():
        noun = DIRECTIONS[direction].removesuffix("s")
        during = shown["output"].where(shown[f"{direction}_event"].eq(True))
        figure.add_trace(time_line(during, name=noun, line={"color": colour, "width": 2}))
        for column, lane, opacity in ((method, "warning", 0.45), ("event", "happening", 1)):
            if (name := f"{direction}_{column}") in shown and len(shown) > 1:
                lanes.append(f"{noun} {lane}")
                figure.add_trace(_lane(shown[name], lanes[-1], len(lanes), colour, opacity), 2, 1)
    figure.update_xaxes(type="date")
    figure.update_xaxes(title="Time (UTC)", row=2)
    figure.update_yaxes(tickvals=list(range(1, len(lanes) + 1)), ticktext=lanes, row=2)
    figure.update_yaxes(tickformat=OUTPUT_TICKS, row=1)
    figure.update_yaxes(autorange="reversed", showgrid=False, fixedrange=True, row=2)
    title = f"Ramps and their warnings: {METHODS[method]}"
    return style.finish(figure, title, y=output_title(power), height=420)


def _lane(flags: pd.Series, name: str, place: int, colour: str, opacity: float) -> go.Heatmap:
    """A strip shaded by the share of each stretch of time in which the flag is set."""
    width = -(-len(flags) // _LANE_CELLS)
    shares = flags.eq(True).groupby(np.arange(len(flags)) // width).mean()
    return go.Heatmap(
        x=time_axis(flags.index[::width]),
        y=[place - 0.4, place + 0.4],
        name=name,
        z=shares.to_numpy("float32")[None],
        zmin=0,
        zmax=1,
        colorscale=[(0, style.tint(colour, 0.03)), (1, style.tint(colour, opacity))],
        showscale=False,
        hovertemplate="%{x}<br>%{z:.0%} of this stretch",
    )


def f1_scores(result: Result) -> go.Figure:
    figure = go.Figure()
    for method, rows in _by_method(result.tables["scores"]):
        figure.add_bar(
            x=rows["direction"].map(DIRECTIONS),
            y=rows["f1"],
            name=METHODS[method],
            marker_color=_COLOURS[method],
            texttemplate="%{y:.2f}",
            textposition="outside",
            cliponaxis=False,
            yhoverformat=".3f",
        )
    figure.update_yaxes(range=[0, 1])
    return style.finish(figure, "How well each method warns", y="F1 (1 is perfect)", height=340)


def precision_recall(result: Result, direction: str) -> go.Figure:
    curves = dict(_by_method(result.tables["precision_recall"], direction))
    figure = go.Figure()
    for method, used in _by_method(result.tables["scores"], direction):
        shared = {"name": METHODS[method], "legendgroup": method}
        if (curve := curves.get(method)) is not None:
            line = {"color": _COLOURS[method], "width": 1.5}
            figure.add_scatter(
                x=curve["recall"],
                y=curve["precision"],
                mode="lines",
                line=line,
                showlegend=False,
                **shared,
            )
        marker = {"color": _COLOURS[method], "size": 11}
        figure.add_scatter(
            x=used["recall"], y=used["precision"], mode="markers", marker=marker, **shared
        )
    figure.update_xaxes(range=[0, 1.03], tickformat=".0%")
    figure.update_yaxes(range=[0, 1.03], tickformat=".0%")
    return style.finish(
        figure,
        f"{DIRECTIONS[direction]}: catching more means more false warnings",
        "Recall: share of ramps caught",
        "Precision: share of warnings that came true",
    )


def sweep(result: Result, direction: str, measure: str = "f1") -> go.Figure:
    figure = go.Figure()
    for method, rows in _by_method(result.tables["threshold_sweep"], direction):
        figure.add_scatter(
            x=rows["threshold"],
            y=rows[measure].where(rows["event_share"] > 0),
            name=METHODS[method],
            mode="lines+markers",
            line_color=_COLOURS[method],
            yhoverformat=".3f",
        )
    figure.update_xaxes(tickformat=".0%")
    figure.update_yaxes(rangemode="tozero")
    title = f"{DIRECTIONS[direction]}: scores by size of ramp"
    return style.finish(figure, title, "Threshold (of the reference mean)", SWEEP_MEASURES[measure])


def importance(result: Result, direction: str) -> go.Figure:
    table = result.tables["feature_importance"]
    rows = table[table["direction"] == direction].head(_FEATURES_SHOWN)[::-1]
    colour = _DIRECTION_COLOURS[direction]
    figure = go.Figure(
        go.Bar(x=rows["importance"], y=rows["feature"], orientation="h", marker_color=colour)
    )
    figure.update_xaxes(tickformat=".0%")
    title = f"{DIRECTIONS[direction]}: what the forest relies on most"
    return style.finish(figure, title, "Share of importance", height=360)


def distribution(result: Result) -> go.Figure:
    table, settings = result.tables["distribution"], result.settings
    middle = (table["fluctuation_from"] + table["fluctuation_to"]) / 2
    falls, rises = middle < -settings.down_threshold, middle > settings.up_threshold
    figure = go.Figure()
    for name, rows, colour in (
        ("Falls", falls, style.RED),
        ("Neither", ~(falls | rises), style.GREY),
        ("Rises", rises, style.GREEN),
    ):
        figure.add_bar(x=middle[rows], y=table["share"][rows], name=name, marker_color=colour)
    figure.update_layout(barmode="overlay", bargap=0.05)
    figure.update_xaxes(tickformat="+.0%")
    figure.update_yaxes(tickformat=".1~%")
    x = "Output against its reference mean"
    return style.finish(figure, "How far output strays", x, "Share of the time", 360)


def by_hour(result: Result) -> go.Figure:
    table = result.tables["by_hour"].set_index("hour").reindex(range(24))
    figure = go.Figure()
    for column, name in (
        ("mean_abs_fluctuation", "Mean"),
        ("p90_abs_fluctuation", "90th percentile"),
    ):
        figure.add_scatter(x=table.index, y=table[column], name=name, mode="lines+markers")
    figure.update_xaxes(dtick=3)
    figure.update_yaxes(tickformat=".0%", rangemode="tozero")
    x = f"Hour ({style.plain(result.details.power.clock)})"
    return style.finish(figure, "When it strays", x, "Size of fluctuation", 360)


def unit_distributions(result: Result) -> go.Figure:
    """A row for each column: the share of the time at each part of its own range."""
    table = result.tables["unit_distribution"]
    names = [style.plain(each) for each in table["column"].unique()]
    shares = table["share"].to_numpy().reshape(len(names), -1)
    x = (np.arange(shares.shape[1]) + 0.5) / shares.shape[1]
    if len(names) == 1:
        figure = go.Figure(go.Bar(x=x, y=shares[0], marker_color=style.BLUE))
        figure.update_yaxes(tickformat=".0%", title="Share of the time")
    else:
        bar = {"title": {"text": "Share of the time", "side": "right"}, "tickformat": ".0%"}
        cells = go.Heatmap(x=x, y=names, z=shares, colorscale=style.SEQUENTIAL, colorbar=bar)
        figure = go.Figure(cells).update_yaxes(autorange="reversed", type="category")
    figure.update_xaxes(tickformat=".0%")
    return style.finish(figure, "Where each unit's output lies", "Output, of its own maximum")


def report_figures(result: Result) -> list[go.Figure]:
    power = result.details.power
    start = power.times[power.fit_end]
    return [
        timeline(result, drawable_methods(result)[0], (start, start + opening_span(power))),
        f1_scores(result),
        *(precision_recall(result, direction) for direction in DIRECTIONS),
        distribution(result),
        by_hour(result),
    ]


def _by_method(table: pd.DataFrame, direction: str = "") -> list[tuple[str, pd.DataFrame]]:
    rows = table[table["direction"] == direction] if direction else table
    return [(name, own) for name in METHODS if len(own := rows[rows["method"] == name])]
