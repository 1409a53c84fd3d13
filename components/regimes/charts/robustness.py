"""Figures of forecast errors in stable and unstable weather."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.regimes import PRACTICAL_PCT

from ...charts import style
from .regimes import INDEX_TITLE, regime_colour

PARAMETERS = {
    "window_h": "Window (h)",
    "threshold": "Mixture threshold",
    "ewma_alpha": "Moving average weight",
    "states": "Regimes",
}
_INCREASE = "Error increase when unstable (%)"
_MOST_DOTS = 3000


def _name(result: Result[Any, Any], model: str) -> str:
    return style.plain(result.details.titles[model])


def _with_unit(result: Result[Any, Any], title: str) -> str:
    unit = result.tables["robustness"]["unit"].iloc[0]
    return f"{title} ({style.plain(unit)})" if unit else title


def _rows(result: Result[Any, Any], table: str, model: str) -> pd.DataFrame:
    return result.tables[table][result.tables[table]["model"] == model]


def _bars(value: pd.Series, low: pd.Series, high: pd.Series, colour: str) -> dict[str, Any]:
    return {"array": high - value, "arrayminus": value - low, "color": colour, "thickness": 1.4}


def _model_axis(figure: go.Figure, labels: list[str]) -> None:
    figure.update_yaxes(
        tickvals=list(range(len(labels))),
        ticktext=labels,
        range=[len(labels) - 0.4, -0.6],
        showgrid=False,
        zeroline=False,
    )


def increase(result: Result[Any, Any]) -> go.Figure:
    """Ranked bars of the increase with its interval, and the same at equal output."""
    table = result.tables["robustness"].sort_values(["rank", "rpd_pct"]).reset_index(drop=True)
    figure = go.Figure()
    hover = "%{x:+.1f}% (95% interval %{customdata[0]:+.1f} to %{customdata[1]:+.1f})"
    for significant, name, colour in (
        (True, "More than chance", style.ORANGE),
        (False, "Could be chance", style.SKY),
    ):
        rows = table[table["significant"] == significant]
        ends = rows[["rpd_low_pct", "rpd_high_pct"]]
        figure.add_bar(
            x=rows["rpd_pct"],
            y=rows.index - 0.14,
            orientation="h",
            width=0.42,
            name=name,
            marker_color=colour,
            error_x=_bars(rows["rpd_pct"], ends.iloc[:, 0], ends.iloc[:, 1], style.GREY),
            customdata=ends,
            hovertemplate=hover,
        )
    ends = table[["rpd_equal_level_low_pct", "rpd_equal_level_high_pct"]]
    figure.add_scatter(
        x=table["rpd_equal_level_pct"],
        y=table.index + 0.26,
        mode="markers",
        name="At equal output",
        marker={"symbol": "diamond", "size": 9, "color": style.GREEN},
        error_x=_bars(table["rpd_equal_level_pct"], ends.iloc[:, 0], ends.iloc[:, 1], style.GREEN),
        customdata=ends,
        hovertemplate=hover,
    )
    figure.add_vline(0, line={"color": style.GREY, "width": 1})
    figure.add_vline(PRACTICAL_PCT, line={"color": style.GREY, "width": 1, "dash": "dot"})
    places = [
        "" if len(table) == 1 else "Unranked: " if pd.isna(rank) else f"{rank}. "
        for rank in table["rank"]
    ]
    _model_axis(figure, [a + _name(result, b) for a, b in zip(places, table["model"], strict=True)])
    figure.update_layout(barmode="overlay")
    title = "How much each forecast degrades" + (", the most robust first" * (len(table) > 1))
    return style.finish(figure, title, _INCREASE, height=170 + 40 * len(table))


def errors_by_regime(result: Result[Any, Any]) -> go.Figure:
    """Each model's mean absolute error in each regime, the most accurate model first."""
    models = pd.Index(result.tables["robustness"].sort_values("mae")["model"])
    regimes = result.tables["regime_errors"].groupby("regime", sort=False)
    figure = go.Figure()
    for number, (regime, rows) in enumerate(regimes):
        colour = regime_colour(regime)
        figure.add_scatter(
            x=rows["mae"],
            y=models.get_indexer(rows["model"]) + 0.3 * (number / (len(regimes) - 1) - 0.5),
            mode="markers",
            name=regime.title(),
            marker={
                "color": colour,
                "size": 11,
                "symbol": np.where(rows["best"], "star", "circle"),
            },
            error_x=_bars(rows["mae"], rows["mae_low"], rows["mae_high"], colour),
            hovertemplate="%{x:,.4~r}",
        )
    _model_axis(figure, [_name(result, model) for model in models])
    figure.update_xaxes(rangemode="tozero")
    x = _with_unit(result, "Mean absolute error")
    return style.finish(figure, "Error in each regime", x, height=170 + 36 * len(models))


def accuracy_against_increase(result: Result[Any, Any]) -> go.Figure:
    figure = go.Figure()
    for number, row in enumerate(result.tables["robustness"].itertuples()):
        colour = style.colour(number)
        symbol = ("circle", "square", "diamond", "triangle-up")[number // len(style.PALETTE)]
        figure.add_scatter(
            x=[row.mae],
            y=[row.rpd_pct],
            mode="markers",
            name=_name(result, row.model),
            marker={
                "color": colour,
                "size": 12,
                "symbol": symbol + "-open" * (not row.passes_limit),
            },
            error_y={
                "array": [row.rpd_high_pct - row.rpd_pct],
                "arrayminus": [row.rpd_pct - row.rpd_low_pct],
                "color": style.tint(colour, 0.45),
            },
            hovertemplate="Error %{x:,.4~r}, increase %{y:+.1f}%",
        )
    figure.update_layout(showlegend=True)
    x = _with_unit(result, "Mean absolute error")
    return style.finish(figure, "Accuracy against robustness", x, _INCREASE)


def shifts(result: Result[Any, Any], model: str) -> go.Figure:
    """The increases that shifted labels give, with the real one marked."""
    increases = _rows(result, "shifts", model)["rpd_pct"]
    counts, edges = np.histogram(increases.iloc[1:].dropna().round(6), 40)
    bars = go.Bar(
        x=(edges[:-1] + edges[1:]) / 2,
        y=counts,
        name="Labels shifted by whole days",
        marker_color=style.SKY,
        hovertemplate="%{x:+.0f}%: %{y} shifts<extra></extra>",
    )
    figure = go.Figure(bars).update_layout(bargap=0.05)
    figure.add_scatter(
        x=[increases.iloc[0]] * 2,
        y=[0, counts.max()],
        mode="lines",
        name="Real labels",
        line={"color": style.RED, "width": 3},
        hovertemplate="%{x:+.1f}%",
    )
    return style.finish(figure, "The real increase against chance", _INCREASE, "Shifts", 320)


def boxes(result: Result[Any, Any], model: str) -> go.Figure:
    figure = go.Figure()
    for row in _rows(result, "regime_errors", model).itertuples():
        figure.add_box(
            x=[row.regime.title()],
            lowerfence=[row.p05],
            q1=[row.p25],
            median=[row.median],
            q3=[row.p75],
            upperfence=[row.p95],
            mean=[row.mae],
            marker_color=regime_colour(row.regime),
            name=row.regime.title(),
            showlegend=False,
        )
    y = _with_unit(result, "Absolute error")
    return style.finish(figure, "Hourly errors by regime", "Regime", y, 360)


def error_against_index(result: Result[Any, Any], model: str) -> go.Figure:
    hours, curve = _rows(result, "errors", model), _rows(result, "loess", model)
    dots = hours.sample(min(len(hours), _MOST_DOTS), random_state=0)
    figure = go.Figure()
    figure.add_scatter(
        x=dots["wsi"].to_numpy("float32"),
        y=dots["abs_error"].to_numpy("float32"),
        mode="markers",
        name="Hours" if len(dots) == len(hours) else f"{len(dots):,} random hours",
        marker={"size": 3, "color": style.tint(style.GREY, 0.45)},
        hoverinfo="skip",
    )
    figure.add_scatter(
        x=curve["wsi"],
        y=curve["abs_error"],
        name="Local mean (LOESS)",
        line={"color": style.RED, "width": 3},
        hovertemplate="Index %{x:.2f}: %{y:,.4~r}",
    )
    figure.update_xaxes(range=hours["wsi"].quantile([0, 0.995]).tolist(), zeroline=False)
    figure.update_yaxes(range=[0, 1.05 * hours["abs_error"].quantile(0.98) or 1])
    y = _with_unit(result, "Absolute error")
    return style.finish(figure, "Error against the index", INDEX_TITLE, y, 360)


def levels(result: Result[Any, Any], model: str) -> go.Figure:
    rows = _rows(result, "levels", model)
    figure = go.Figure()
    for regime in ("stable", "unstable"):
        figure.add_scatter(
            x=rows["mean_forecast"],
            y=rows[f"mae_{regime}"],
            customdata=rows[f"hours_{regime}"],
            mode="lines+markers",
            name=regime.title(),
            line_color=regime_colour(regime),
            hovertemplate="%{y:,.4~r} over %{customdata:,} h",
        )
    figure.update_yaxes(rangemode="tozero")
    x = _with_unit(result, "Forecast output, in ten groups")
    return style.finish(
        figure, "Error at equal output", x, _with_unit(result, "Mean absolute error")
    )


def sensitivity(result: Result[Any, Any], model: str) -> go.Figure:
    rows = _rows(result, "sensitivity", model).reset_index(drop=True)
    figure = go.Figure()
    for significant, name, colour in (
        (True, "More than chance", style.ORANGE),
        (False, "Could be chance", style.SKY),
    ):
        part = rows[rows["significant"] == significant]
        figure.add_bar(
            x=part["rpd_pct"],
            y=part.index,
            orientation="h",
            width=0.7,
            name=name,
            marker_color=colour,
            hovertemplate="%{x:+.1f}%",
        )
    _model_axis(
        figure, [f"{PARAMETERS[row.parameter]}: {row.value:g}" for row in rows.itertuples()]
    )
    figure.update_layout(barmode="overlay", showlegend=True)
    return style.finish(figure, "The increase under other choices", _INCREASE)


def report_figures(result: Result[Any, Any]) -> list[go.Figure]:
    model = result.details.leading
    figures = [increase(result), errors_by_regime(result)]
    if len(result.tables["robustness"]) > 1:
        figures.append(accuracy_against_increase(result))
    for chart in (shifts, levels):
        figure = chart(result, model)
        title = f"{style.title_of(figure)}: {result.details.titles[model]}"
        figures.append(figure.update_layout(meta={"title": title}))
    return figures
