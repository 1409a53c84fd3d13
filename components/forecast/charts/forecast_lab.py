"""Charts of the forecast lab. All its series are simulated."""

from __future__ import annotations

from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.forecast import Backtest
from core.forecast.lab import MEASURES, Settings
from core.wording import counted

from ...charts import style
from .forecast_models import label_line_ends, line_of, title_of

_ERROR_AXIS = "RMSE (% of the mean)"
_BEST_SHOWN = 4
_CYCLES_SHOWN = 6


def ahead(horizon: int) -> str:
    return f"{counted(horizon, 'step')} ahead"


def median_errors(summary: pd.DataFrame) -> go.Figure:
    """The median error of the best models and of persistence, against the horizon."""
    ranked = summary.groupby("model")["nrmse_median"].mean().sort_values().index
    shown = [*ranked.drop("persistence", errors="ignore")[:_BEST_SHOWN], "persistence"]
    figure = go.Figure()
    for name, own in summary[summary["model"].isin(shown)].groupby("model", sort=False):
        figure.add_scatter(
            x=own["horizon_steps"],
            y=100 * own["nrmse_median"],
            name=title_of(name),
            mode="lines+markers",
            line=line_of(name) | {"width": 2},
            customdata=own["share_won"],
            hovertemplate="%{y:.3r}%, best on %{customdata:.0%} of the series",
        )
    figure.update_xaxes(tickvals=summary["horizon_steps"].unique())
    figure.update_yaxes(rangemode="tozero")
    title = "Median error over the simulated series"
    return label_line_ends(style.finish(figure, title, "Horizon (steps)", _ERROR_AXIS))


def boxes(scores: pd.DataFrame, horizon: int) -> go.Figure:
    """The spread of each model's error over the series, the best first."""
    rows = scores[scores["horizon_steps"] == horizon]
    figure = go.Figure()
    for name in rows.groupby("model")["nrmse"].median().sort_values().index:
        errors = 100 * rows.loc[rows["model"] == name, "nrmse"]
        figure.add_box(
            x=errors, name=title_of(name), marker_color=line_of(name)["color"], xhoverformat=".3r"
        )
    figure.update_layout(showlegend=False)
    figure.update_xaxes(rangemode="tozero")
    figure.update_yaxes(autorange="reversed")
    title = f"Error over the simulated series, {ahead(horizon)}"
    return style.finish(figure, title, _ERROR_AXIS, height=120 + 38 * len(figure.data))


def against_measure(
    result: Result[Settings, Backtest], measure: str, horizon: int, models: Sequence[str]
) -> go.Figure:
    """Each series' error against one measure of its variability, with a cubic trend."""
    tables = result.tables
    points = tables["scores"].query(f"horizon_steps == {horizon}").merge(tables["series"])
    trends = tables["trends"].query(f"horizon_steps == {horizon} and measure == {measure!r}")
    figure = go.Figure()
    for name in models:
        own, trend = points[points["model"] == name], trends[trends["model"] == name]
        line, shared = line_of(name), {"name": title_of(name), "legendgroup": name}
        figure.add_scatter(
            x=own[measure],
            y=100 * own["nrmse"],
            mode="markers",
            marker={"color": style.tint(line["color"], 0.5), "size": 5},
            customdata=own[["period", "window"]],
            hovertemplate="%{y:.3r}%; period %{customdata[0]}, window %{customdata[1]}",
            showlegend=False,
            **shared,
        )
        figure.add_scatter(
            x=trend["measure_value"],
            y=100 * trend["nrmse"],
            mode="lines",
            line=line | {"width": 2.5},
            hoverinfo="skip",
            **shared,
        )
    figure.update_yaxes(rangemode="tozero")
    return style.finish(figure, MEASURES[measure], MEASURES[measure], _ERROR_AXIS, 340)


def example(result: Result[Settings, Backtest], horizon: int, models: Sequence[str]) -> go.Figure:
    """Some cycles of the example's test period, with its periodic part and forecasts."""
    frame = result.details.frame(horizon)
    shown = slice(horizon, horizon + _CYCLES_SHOWN * result.settings.period)
    signal, frame = result.tables["example"].tail(len(frame)).iloc[shown], frame.iloc[shown]
    steps, figure = signal["step"], go.Figure()
    figure.add_scatter(
        x=steps,
        y=signal["periodic"],
        name="Periodic part",
        line={"color": style.GREY, "dash": "dot", "width": 1},
    )
    figure.add_scatter(
        x=steps,
        y=signal["value"],
        name="Simulated series",
        line={"color": style.GREY, "width": 1},
        fill="tozeroy",
        fillcolor=style.tint(style.GREY, 0.25),
    )
    for name in models:
        figure.add_scatter(x=steps, y=frame[name], name=title_of(name), line=line_of(name))
    figure.update_traces(mode="lines", yhoverformat=".3r")
    figure.update_layout(hovermode="x unified")
    title = f"The example series, and its forecasts {ahead(horizon)}"
    return style.finish(figure, title, "Step", "Value (no unit)")


def report_figures(result: Result[Settings, Backtest]) -> list[go.Figure]:
    horizon = result.details.horizons[0]
    return [
        median_errors(result.tables["summary"]),
        boxes(result.tables["scores"], horizon),
        example(result, horizon, leading_models(result)),
    ]


def leading_models(result: Result[Settings, Backtest]) -> list[str]:
    """The best model, the middle one and the worst."""
    ranked = result.tables["summary"].groupby("model")["nrmse_median"].mean().sort_values().index
    ranked = ranked[ranked.isin(result.details.names)]
    return list(dict.fromkeys(ranked[[0, len(ranked) // 2, -1]]))
