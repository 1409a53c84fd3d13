"""Charts of the next forecast, and of how its method did lately."""

from __future__ import annotations

import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.forecast.predict import Details, Settings, SiteForecast

from ...charts import style
from ...charts.series import time_axis, time_line
from . import forecast_own
from .forecast_models import horizon_axis, label_line_ends, line_of

_MOST_POINTS = 3000
_OBSERVED = {"color": style.GREY, "width": 1.8}


def fan(site: SiteForecast, column: str, name: str = "") -> go.Figure:
    """The last observations, then the median and its range, each named where it is drawn."""
    ahead = site.forecast.iloc[:: -(-len(site.forecast) // _MOST_POINTS)]
    figure = go.Figure(time_line(site.recent, name="Observed", line=_OBSERVED))
    _add_band(figure, ahead)
    _add_median(figure, ahead)
    widest, top = ahead.loc[ahead["p90"].idxmax()], site.recent.idxmax()
    labels = (
        ("Observed", top, site.recent[top], style.GREY),
        ("80% range", widest["time"], widest["p90"], style.BLUE),
    )
    for text, time, height, colour in labels:
        x = time_axis(pd.DatetimeIndex([time]))[0]
        figure.add_annotation(
            text=text, x=x, y=height, yanchor="bottom", showarrow=False, font_color=colour
        )
    figure.add_annotation(
        text="<b>Forecast</b>",
        x=1,
        xref="paper",
        xanchor="left",
        y=ahead["p50"].iloc[-1],
        showarrow=False,
        font_color=style.BLUE,
    )
    figure.update_xaxes(type="date")
    figure.update_layout(showlegend=False, hovermode="x unified")
    title = f"The next forecast at {style.plain(name)}" if name else "The next forecast"
    style.finish(figure, title, "Time (UTC)", _axis(column, site.unit))
    return figure.update_layout(margin_r=70)


def daily_energy(daily: pd.DataFrame) -> go.Figure:
    whole = daily["hours"] >= 23
    days = [
        f"{d}" if ok else f"{d} ({h:g} h)"
        for d, h, ok in zip(daily["date"], daily["hours"], whole, strict=True)
    ]
    bars = go.Bar(
        x=days,
        y=daily["p50"],
        marker_color=style.tint(style.BLUE, 0.6),
        error_y={
            "array": daily["p90"] - daily["p50"],
            "arrayminus": daily["p50"] - daily["p10"],
            "color": style.GREY,
        },
        hovertemplate="%{x}: %{y:,.4~r}<extra></extra>",
    )
    figure = go.Figure(bars).update_xaxes(type="category")
    axis = _axis("Energy", daily["unit"].iloc[0])
    return style.finish(figure, "Each day's energy, with its 80% range", "Day", axis)


def error_by_horizon(scores: pd.DataFrame) -> go.Figure:
    figure, size = go.Figure(), scores["rmse"] / scores["nrmse"]
    for column, name, model in (
        ("rmse", "This method", "phase_regression"),
        ("reference_rmse", "Best simple", "cyclic_persistence"),
    ):
        figure.add_scatter(
            x=scores["horizon_hours"],
            y=100 * scores[column] / size,
            name=name,
            line=line_of(model),
            yhoverformat=".3r",
        )
    figure.update_xaxes(horizon_axis(scores["horizon_hours"]))
    figure.update_yaxes(rangemode="tozero")
    title = "Error on the recent past"
    return label_line_ends(style.finish(figure, title, "Horizon", "RMSE (% of the mean)"))


def reliability(table: pd.DataFrame) -> go.Figure:
    return forecast_own.reliability(table.assign(forecast="This method", n=1))


def past_forecasts(past: pd.DataFrame, column: str, unit: str, lead: str) -> go.Figure:
    figure = go.Figure()
    _add_band(figure, past)
    _add_median(figure, past)
    figure.add_trace(time_line(past.set_index("time")["observed"], name="Observed", line=_OBSERVED))
    figure.update_xaxes(type="date")
    figure.update_layout(hovermode="x unified", legend_traceorder="normal")
    title = f"Forecasts made {lead} ahead, against what came"
    return style.finish(figure, title, "Time (UTC)", _axis(column, unit))


def report_figures(result: Result[Settings, Details]) -> list[go.Figure]:
    sites = result.details.sites
    name, site = next(iter(sites.items()))
    figures = [fan(site, str(result.settings.column), name if len(sites) > 1 else "")]
    if site.check:
        figures += [error_by_horizon(site.check.scores), reliability(site.check.reliability)]
    return figures


def _add_band(figure: go.Figure, rows: pd.DataFrame) -> None:
    colour = style.tint(style.BLUE, 0.2)
    edge = {"x": time_axis(rows["time"]), "mode": "lines", "yhoverformat": ",.4~r"}
    edge |= {"line": {"width": 0, "color": colour}, "legendgroup": "range"}
    figure.add_scatter(y=rows["p10"], name="80% range from", showlegend=False, **edge)
    figure.add_scatter(y=rows["p90"], name="80% range", fill="tonexty", fillcolor=colour, **edge)


def _add_median(figure: go.Figure, rows: pd.DataFrame) -> None:
    line = {"color": style.BLUE, "width": 2.5}
    mode = "lines" if len(rows) > 12 else "lines+markers"
    figure.add_trace(
        time_line(rows.set_index("time")["p50"], name="Forecast", line=line, mode=mode)
    )


def _axis(name: str, unit: str) -> str:
    return style.with_unit(style.plain(name), unit)
