"""Charts of the forecast benchmark that compare models across horizons."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.forecast import MODELS, Details, Settings, describe_horizon

from ...charts import style
from . import forecast_detail, forecast_own
from .forecast_models import (
    CELL_BLUE,
    CELL_PALE,
    horizon_axis,
    label_line_ends,
    line_of,
    model_grid,
    title_of,
)

METRICS = {"nrmse": "RMSE", "nmae": "MAE"}
_MOST_LINES = 5


def error_by_horizon(
    curves: pd.DataFrame,
    metric: str = "nrmse",
    log: bool = False,
    shown: Sequence[str] | None = None,
) -> go.Figure:
    """A line for each model `shown`, or for all. A large dot marks the lowest error of all."""
    names = list(curves["model"].unique())
    lowest = curves.groupby("horizon_hours")[metric].transform("min") == curves[metric]
    figure = go.Figure()
    for name in shown or names:
        own = curves[curves["model"] == name]
        figure.add_scatter(
            x=own["horizon_hours"],
            y=100 * own[metric],
            name=title_of(name),
            mode="lines+markers",
            line=line_of(name, names),
            marker={"size": np.where(lowest[own.index], 12, 5), "opacity": 1},
            customdata=[describe_horizon(hours) for hours in own["horizon_hours"]],
            hovertemplate="%{y:.3r}% at %{customdata}",
        )
    figure.update_xaxes(horizon_axis(curves["horizon_hours"]))
    figure.update_yaxes(type="log" if log else "linear", rangemode="tozero")
    style.finish(
        figure, "Forecast error against horizon", "Horizon", f"{METRICS[metric]} (% of the mean)"
    )
    return label_line_ends(figure) if shown else figure.update_layout(height=520)


def headline(
    result: Result[Settings, Details], metric: str = "nrmse", log: bool = False
) -> go.Figure:
    """The user's forecast against the models where it has leads; else the leading models."""
    if (compared := forecast_own.at_its_leads(result)) is not None:
        return forecast_own.against_models(compared)
    winners = result.details.winners["model"].value_counts().index
    shown = list(dict.fromkeys([*leading_models(result), *winners]))[:_MOST_LINES]
    return error_by_horizon(result.details.curves, metric, log, shown)


def score_grid(curves: pd.DataFrame, metric: str = "nrmse") -> go.Figure:
    """Every score as a number, coloured by how far it is above the best at its horizon."""
    errors = _by_horizon(curves, metric)
    errors = errors.loc[errors.mean(axis=1).sort_values().index]
    excess = 100 * (errors / errors.min().clip(lower=1e-12) - 1)
    figure = model_grid(
        excess.clip(upper=50),
        (100 * errors).map(
            lambda v: f"{v:.{0 if v >= 100 else 1 if v >= 10 else 2}f}", na_action="ignore"
        ),
        colorscale=[[0, CELL_BLUE], [0.2, "#C9E1F2"], [1, CELL_PALE]],
        zmin=0,
        zmax=50,
        hovertemplate="%{y} at %{x}: %{text}%<extra></extra>",
    )
    title = f"{METRICS[metric]} (% of the mean), best model first"
    return style.finish(figure, title, "Horizon", height=figure.layout.height)


def skill_grid(skill: pd.DataFrame, model: str) -> go.Figure:
    """One forecast's skill over each of the others."""
    own = skill[skill["model"] == model].assign(model=lambda rows: rows["reference"])
    percent = 100 * _by_horizon(own, "skill")
    figure = model_grid(
        percent,
        percent.map("{:+z.0f}".format, na_action="ignore"),
        colorscale=[[0, "#EE9F63"], [0.5, CELL_PALE], [1, CELL_BLUE]],
        zmin=-50,
        zmax=50,
        hovertemplate="Over %{y} at %{x}: %{z:.1f}%<extra></extra>",
    )
    title = f"{title_of(model)}: skill over each reference (%)"
    return style.finish(figure, title, "Horizon", height=figure.layout.height)


def site_violins(scores: pd.DataFrame, models: Sequence[str]) -> go.Figure:
    """The spread of the sites' errors at each horizon."""
    figure, names = go.Figure(), list(scores["model"].unique())
    for name in models:
        own = scores[scores["model"] == name].sort_values("horizon_hours", kind="stable")
        figure.add_violin(
            x=[describe_horizon(hours) for hours in own["horizon_hours"]],
            y=100 * own["nrmse"],
            name=title_of(name),
            line={"color": line_of(name, names)["color"], "width": 1},
            points="all",
            pointpos=0,
            jitter=0.2,
            spanmode="hard",
            hoveron="points",
            text=[style.plain(site) for site in own["site"]],
            hovertemplate="%{text}: %{y:.3r}%",
        )
    figure.update_layout(violinmode="group", showlegend=True)
    return style.finish(figure, "Error at each site", "Horizon", "RMSE (% of the mean)", 460)


def report_figures(result: Result[Settings, Details]) -> list[go.Figure]:
    details = result.details
    site, leaders = details.first, leading_models(result)
    figures = [headline(result), score_grid(details.curves)]
    if len(details.sites) > 1:
        return [*figures, site_violins(result.tables["scores"], leaders)]
    horizon = site.horizons[len(site.horizons) // 2]
    return [*figures, forecast_detail.errors_by(site, "hour", horizon, "rmse", leaders)]


def leading_models(result: Result[Settings, Details]) -> list[str]:
    """The few worth drawing together: the user's, the best, the best operator and persistence."""
    curves, winners = result.details.curves, result.details.winners
    ranked = curves.groupby("model")["nrmse"].mean().sort_values().index
    own = [name for name in ranked if name not in MODELS]
    best = [name for name in ranked if name not in own][:1]
    wanted = [*own[:2], *best, *winners["best_operator"].mode()[:1], "persistence"]
    return [name for name in dict.fromkeys(wanted) if name in ranked]


def _by_horizon(rows: pd.DataFrame, value: str) -> pd.DataFrame:
    wide = rows.pivot(index="model", columns="horizon_hours", values=value)
    wide = wide.loc[rows["model"].unique()].replace([np.inf, -np.inf], np.nan)
    return wide.rename(columns=describe_horizon)
