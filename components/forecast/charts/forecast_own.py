"""Charts of the user's own forecasts: by lead, against the models, and their quantiles."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.forecast import Details, Settings

from ...charts import style
from .forecast_models import horizon_axis, label_line_ends, line_of

_ERROR_AXIS = "RMSE (% of the mean)"


def at_its_leads(result: Result[Settings, Details]) -> pd.DataFrame | None:
    """The comparison of the forecast with the most leads, if it has more than one."""
    if "own_comparison" not in result.tables:
        return None
    rows = result.tables["own_comparison"]
    leads = rows.groupby("forecast")["horizon_hours"].nunique()
    return rows[rows["forecast"] == leads.idxmax()] if leads.max() > 1 else None


def against_models(compared: pd.DataFrame) -> go.Figure:
    name = compared["forecast"].iloc[0]
    lines = {
        "rmse": (style.plain(name), line_of(name, [name])),
        "model_rmse": ("Best model", line_of("phase_regression")),
        "operator_rmse": ("Best simple", line_of("cyclic_persistence")),
    }
    shares = 100 * compared[list(lines)].div(compared["mean_observed"], axis=0)
    figure = go.Figure()
    for column, own in shares.groupby(compared["horizon_hours"]).mean().dropna(axis=1).items():
        title, line = lines[column]
        figure.add_scatter(x=own.index, y=own, name=title, line=line, yhoverformat=".3r")
    figure.update_xaxes(horizon_axis(compared["horizon_hours"]))
    figure.update_yaxes(rangemode="tozero")
    return label_line_ends(style.finish(figure, "Forecast error by lead", "Lead", _ERROR_AXIS))


def error_by_lead(scores: pd.DataFrame) -> go.Figure:
    figure = go.Figure()
    for name, rows in scores.dropna(subset="lead_h").groupby("forecast", sort=False):
        own = 100 * rows.groupby("lead_h")["nrmse"].mean()
        figure.add_scatter(
            x=own.index, y=own, name=style.plain(name), mode="lines+markers", yhoverformat=".3r"
        )
    figure.update_yaxes(rangemode="tozero")
    figure.update_layout(showlegend=True)
    return style.finish(figure, "Your forecasts at every lead", "Lead (h)", _ERROR_AXIS)


def reliability(quantiles: pd.DataFrame) -> go.Figure:
    """From rows of `forecast`, `quantile`, `n` and `share_below`."""
    figure = go.Figure()
    figure.add_shape(
        type="line", x0=0, y0=0, x1=100, y1=100, line={"color": style.GREY, "width": 1}
    )
    counted = quantiles.assign(below=quantiles["n"] * quantiles["share_below"])
    for name, rows in counted.groupby("forecast", sort=False):
        sums = rows.groupby("quantile")[["below", "n"]].sum()
        figure.add_scatter(
            x=100 * sums.index,
            y=100 * sums["below"] / sums["n"],
            name=style.plain(name),
            mode="lines+markers",
            hovertemplate="%{y:.1f}% below P%{x:g}",
        )
    return style.finish(
        figure, "Reliability of the quantiles", "Quantile (%)", "Outcomes below (%)"
    )
