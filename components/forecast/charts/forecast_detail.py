"""Charts of one site's forecasts: when they fail, what they look like, and what comes next."""

from __future__ import annotations

import calendar
from collections.abc import Sequence

import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from core.forecast import SiteBenchmark, describe_horizon
from core.sky import CLASS_NAMES

from ...charts import style
from ...charts.series import time_axis, time_line
from .forecast_models import label_of, line_of, title_of

GROUPS = {"hour": "Hour", "month": "Month", "sky_class": "Sky class", "regime": "Weather regime"}
MEASURES = {"rmse": "RMSE", "mae": "MAE", "mbe": "Bias"}
_POINTS_PER_CHART = 24_000
_WEIGHTS = ("cyclic_cliper", "cyclic_blend", "simplified_blend")
_OBSERVED = {"color": style.GREY, "width": 1}


def lead(site: SiteBenchmark, horizon: int) -> str:
    return describe_horizon(horizon * site.step / pd.Timedelta(hours=1))


def errors_by(
    site: SiteBenchmark, group: str, horizon: int, measure: str, models: Sequence[str]
) -> go.Figure:
    """One measure of error by hour, month, sky class or regime."""
    table = site.table(f"by_{group}")
    table = table[table["horizon_steps"] == horizon]
    figure = go.Figure()
    for name in models:
        own, line = table[table["model"] == name], line_of(name, site.names)
        shared = {
            "y": own[measure],
            "name": title_of(name),
            "customdata": own["n"],
            "hovertemplate": "%{y:,.4~r} (%{customdata:,} targets)",
        }
        if group == "hour":
            hours = own.set_index("hour").reindex(range(24))
            shared |= {"y": hours[measure], "customdata": hours["n"]}
            figure.add_scatter(x=hours.index, mode="lines+markers", line=line, **shared)
        else:
            pattern = {"solid": "", "dash": "/"}.get(line["dash"], ".")
            marker = {"color": line["color"], "pattern_shape": pattern}
            figure.add_bar(x=[_group_name(group, v) for v in own[group]], marker=marker, **shared)
    figure.update_layout(hovermode="x unified", showlegend=True)
    figure.update_yaxes(rangemode="tozero")
    clock = style.plain(site.dataset.timezone or "as written")
    axis = f"Hour of the day ({clock})" if group == "hour" else GROUPS[group]
    title = f"{MEASURES[measure]} by {GROUPS[group].lower()}, {lead(site, horizon)} ahead"
    return style.finish(figure, title, axis, style.with_unit(MEASURES[measure], site.unit))


def against_observed(
    frame: pd.DataFrame, models: Sequence[str], title: str, names: Sequence[str], y: str
) -> go.Figure:
    """Forecasts over the observations. `frame` is a slice of `Backtest.frame`."""
    points = min(_POINTS_PER_CHART // (len(models) + 1), 3000)
    shade = {"fill": "tozeroy", "fillcolor": style.tint(style.GREY, 0.2)}
    figure = go.Figure(
        time_line(frame["observed"], points, name="Observed", line=_OBSERVED, **shade)
    )
    for name in models:
        line = line_of(name, names) | {"width": 1.6}
        figure.add_trace(time_line(frame[name], points, name=title_of(name), line=line))
    figure.update_xaxes(type="date")
    figure.update_layout(hovermode="x unified")
    return style.finish(figure, title, "Target time (UTC)", y)


def next_forecast(site: SiteBenchmark, model: str) -> go.Figure:
    """The last cycles observed, and one model's forecast with its 80% range."""
    own, test = site.next_forecast(model), site.backtest
    issued = own["issued"].iloc[0]
    back = max(2 * site.period, site.horizons[-1]) * site.step
    past = pd.Series(test.observed, test.times)[issued - back : issued]
    colour = line_of(model)["color"]
    figure = go.Figure(time_line(past, name="Observed", line=_OBSERVED | {"width": 2}))
    times = time_axis(own["time"])
    edge = {
        "x": times,
        "mode": "lines",
        "line_width": 0,
        "hoverinfo": "skip",
        "legendgroup": "range",
    }
    figure.add_scatter(y=own["lower_80"], showlegend=False, **edge)
    shade = {"fill": "tonexty", "fillcolor": style.tint(colour, 0.2)}
    figure.add_scatter(y=own["upper_80"], name="80% range", **edge, **shade)
    figure.add_scatter(
        x=times,
        y=own["forecast"],
        name=title_of(model),
        mode="lines+markers",
        line_color=colour,
        yhoverformat=",.4~r",
    )
    figure.update_layout(legend_traceorder="normal")
    figure.update_xaxes(type="date")
    clock = style.plain(site.dataset.timezone or "")
    title = (
        f"Forecast issued at {issued.tz_convert(site.local_clock):%Y-%m-%d %H:%M} {clock}".strip()
    )
    return style.finish(figure, title, "Time (UTC)", value_axis(site))


def phase_statistics(rows: pd.DataFrame, x: str, x_title: str, unit: str, title: str) -> go.Figure:
    """μ, σ, ρ and λ through the cycle, for one horizon: raw as dots and smoothed as lines."""
    panels = (
        [("mean", "Mean", style.BLUE), ("sd", "Standard deviation", style.ORANGE)],
        [("rho", "Correlation with the latest value", style.SKY)],
        [
            (f"lambda_{name}", f"{label_of(name)} weight", line_of(name)["color"])
            for name in _WEIGHTS
        ],
    )
    figure = make_subplots(len(panels), 1, shared_xaxes=True, vertical_spacing=0.05)
    rows = rows.iloc[:: -(-len(rows) // 1500)]
    for panel, curves in enumerate(panels, 1):
        for column, name, colour in curves:
            shared = {
                "x": rows[x],
                "legendgroup": column,
                "yhoverformat": ".3~r",
                "row": panel,
                "col": 1,
            }
            dots = {"color": style.tint(colour, 0.5), "size": 4}
            figure.add_scatter(
                y=rows[column],
                name=f"{name}, raw",
                mode="markers",
                marker=dots,
                showlegend=False,
                **shared,
            )
            figure.add_scatter(
                y=rows[f"{column}_smoothed"], name=name, mode="lines", line_color=colour, **shared
            )
    for panel, name in enumerate((style.with_unit("Value", unit), "Correlation", "Weight"), 1):
        figure.update_yaxes(title_text=name, row=panel, col=1)
    figure.update_xaxes(title_text=x_title, row=len(panels), col=1)
    return style.finish(figure, title, height=640)


def value_axis(site: SiteBenchmark) -> str:
    return style.with_unit(style.plain(site.settings.column), site.unit)


def _group_name(group: str, value: int | str) -> str:
    if group == "regime":
        return str(value).capitalize()
    number = int(value)
    return calendar.month_abbr[number] if group == "month" else f"{number} {CLASS_NAMES[number]}"
