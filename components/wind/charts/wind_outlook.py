"""Charts of the monthly wind outlook."""

from __future__ import annotations

from typing import Any

import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.wind.outlook import MODEL_NAMES
from core.wording import capitalised

from ...charts import style
from .wind_variation import rows_of

MODEL_TITLES = {key: capitalised(name) for key, name in MODEL_NAMES.items()}

_LINES = {
    "sarima": {"color": style.RED, "dash": "dash"},
    "holt_winters": {"color": style.GREEN, "dash": "dot"},
    "climatology": {"color": style.ORANGE, "dash": "solid"},
}
_POWER = "Monthly mean power (kW)"
_HOVER = "%{y:,.0f} kW"
_RECENT_MONTHS = 48
_NODES_IN_REPORT = 4


def report_figures(result: Result[Any, Any]) -> list[go.Figure]:
    nodes = nodes_with_outlook(result)
    return [
        *(outlook(result, node) for node in nodes[:_NODES_IN_REPORT]),
        replay(result, nodes[0]),
    ]


def nodes_with_outlook(result: Result[Any, Any]) -> list[str]:
    return list(result.tables["outlook"]["node_id"].unique())


def latest_segment(result: Result[Any, Any], table: str, node: str) -> pd.DataFrame:
    """A node's rows for the segment that its outlook continues."""
    rows = rows_of(result, table, node)
    return rows[rows["segment"] == rows_of(result, "outlook", node)["segment"].iloc[0]]


def outlook(result: Result[Any, Any], node: str) -> go.Figure:
    """The last years, and the chosen model's forecast with its interval."""
    ahead = rows_of(result, "outlook", node)
    model, months = ahead["model"].iloc[0], ahead["period_start"]
    colour = _LINES[model]["color"]
    figure = _history(latest_segment(result, "monthly_series", node).tail(_RECENT_MONTHS))
    band = {"x": months, "mode": "lines", "line_width": 0, "hoverinfo": "skip"}
    figure.add_scatter(y=ahead["upper_kw"], showlegend=False, legendgroup="band", **band)
    figure.add_scatter(
        y=ahead["lower_kw"],
        name=f"{result.settings.level:.0%} interval",
        legendgroup="band",
        fill="tonexty",
        fillcolor=style.tint(colour, 0.22),
        **band,
    )
    figure.add_scatter(
        x=months,
        y=ahead["forecast_kw"],
        customdata=ahead[["lower_kw", "upper_kw"]],
        name=f"Outlook ({MODEL_NAMES[model]})",
        mode="lines+markers",
        line_color=colour,
        hovertemplate=_HOVER + " (%{customdata[0]:,.0f} to %{customdata[1]:,.0f})",
    )
    return _over_months(figure, f"Turbine power, past and ahead: {style.plain(node)}")


def candidates(result: Result[Any, Any], node: str) -> go.Figure:
    figure = _model_lines(go.Figure(), rows_of(result, "candidate_outlooks", node))
    return _over_months(figure, "What each model expects", 320)


def replay(result: Result[Any, Any], node: str) -> go.Figure:
    """Each tested month beside every model's most recent forecast of it."""
    made = latest_segment(result, "backtest_forecasts", node)
    made = made.sort_values(["period_start", "horizon_months"])
    made = made.drop_duplicates(["model", "period_start"])
    series = latest_segment(result, "monthly_series", node)
    figure = _history(series[series["period_start"] >= made["period_start"].min()])
    title = f"Past months and the latest forecast of each: {style.plain(node)}"
    return _over_months(_model_lines(figure, made), title, 360)


def correlations(rows: pd.DataFrame, column: str, title: str) -> go.Figure:
    """One model's residual ACF or PACF, with the band that pure noise stays in."""
    bars = go.Bar(
        x=rows["lag_months"],
        y=rows[column],
        marker_color=style.BLUE,
        hovertemplate="%{x} months: %{y:.2f}<extra></extra>",
    )
    band = rows["noise_band"].iloc[0]
    figure = go.Figure(bars).add_hrect(
        -band, band, fillcolor=style.tint(style.GREY, 0.2), line_width=0, layer="below"
    )
    reach = 1.1 * max(2 * band, rows[column].abs().max())
    figure.update_yaxes(range=[-reach, reach])
    return style.finish(figure, title, "Lag (months)", "Correlation", 300)


def whole_series(result: Result[Any, Any], node: str) -> go.Figure:
    series = rows_of(result, "monthly_series", node)
    dropped = series.groupby("segment")["segment"].transform("size")
    dropped = dropped < result.settings.min_segment_months
    figure = _history(series[~dropped])
    _add_months(figure, series[dropped], "Dropped: too short", style.GREY)
    return _over_months(figure, f"The monthly series: {style.plain(node)}", 360)


def _history(series: pd.DataFrame) -> go.Figure:
    figure = _add_months(go.Figure(), series, "From the wind data", style.BLUE)
    filled = series[series["gap_filled"]]
    return figure.add_scatter(
        x=filled["period_start"],
        y=filled["turbine_mean_power_kw"],
        name="Filled gap",
        mode="markers",
        marker={"color": style.PURPLE, "symbol": "circle-open", "size": 10, "line_width": 2},
        hovertemplate=_HOVER,
    )


def _add_months(figure: go.Figure, series: pd.DataFrame, name: str, colour: str) -> go.Figure:
    power = series.set_index("period_start")["turbine_mean_power_kw"].asfreq("MS")
    return figure.add_scatter(
        x=power.index,
        y=power,
        name=name,
        mode="lines+markers",
        line={"color": colour, "width": 1.5},
        marker_size=4,
        hovertemplate=_HOVER,
    )


def _model_lines(figure: go.Figure, forecasts: pd.DataFrame) -> go.Figure:
    for model in reversed(MODEL_NAMES):
        rows = forecasts[forecasts["model"] == model]
        figure.add_scatter(
            x=rows["period_start"],
            y=rows["forecast_kw"],
            name=MODEL_TITLES[model],
            mode="lines" if len(rows) > 1 else "markers",
            line=_LINES[model],
            hovertemplate=_HOVER,
        )
    return figure


def _over_months(figure: go.Figure, title: str, height: int = 420) -> go.Figure:
    figure.update_xaxes(hoverformat="%B %Y").update_yaxes(rangemode="tozero", tickformat=",")
    figure.update_layout(hovermode="x unified", legend_traceorder="normal", showlegend=True)
    return style.finish(figure, title, "Month", _POWER, height)
