"""The conversion from cloud cover to sunshine, and how well it did."""

from __future__ import annotations

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from numpy.typing import ArrayLike

from core import Result
from core.sky.day_ahead import Models, Settings

from ...charts import style
from .sky_plane import CLEARNESS, MEASURE_NAMES, MEASURE_TITLES, STEADINESS, at_most, plane

LEVEL_NAMES = {"all": "All days", "high": "Sunny", "medium": "Mixed", "low": "Overcast"}

_SPECIAL_COLOURS = {"fitted": style.BLUE, "persistence": style.GREY, "climatology": style.GREY}
_MOST_POINTS = 1_500
_MOST_DAYS = 4_000
_SHARES = np.linspace(0, 1, 201)


def method_name(method: str) -> str:
    names = {"persistence": "The day before", "climatology": "Seasonal mean"}
    return names.get(method, method.replace("_", " ").capitalize())


def conversion(result: Result[Settings, Models]) -> go.Figure:
    models, tables = result.details, result.tables
    figure = go.Figure()
    preferred = models.clearness[models.preferred].estimate(_SHARES)
    _add_band(figure, 100 * _SHARES, preferred.lower, preferred.upper)
    if "daily" in tables:
        _add_days(figure, tables["daily"], "cover", "k_d")
    _add_line(figure, preferred.value, method_name(models.preferred), style.BLUE)
    _add_line(figure, models.clearness["method_1"].estimate(_SHARES).value, "Published curve")
    if "tomorrow" in tables:
        day = tables["tomorrow"].iloc[0]
        figure.add_trace(_tomorrow_marker(100 * day["cover"], day, "k_d"))
    kind = "observed" if result.settings.cloud and not result.settings.has_forecast else "forecast"
    figure.update_yaxes(range=[0, 1])
    across = f"Mean {kind} cloud cover (%)"
    return style.finish(figure, "From cloud cover to clearness", across, CLEARNESS, 470)


def steadiness_line(result: Result[Settings, Models]) -> go.Figure:
    lines = result.details.steadiness
    figure = go.Figure()
    _add_band(figure, 100 * _SHARES, *lines.get("fitted", lines["published"]).estimate(_SHARES)[1:])
    _add_days(figure, result.tables["daily"], "pop_cover", "pop_k_d")
    if "fitted" in lines:
        _add_line(figure, lines["fitted"].estimate(_SHARES).value, "Fitted", style.BLUE)
    _add_line(figure, lines["published"].estimate(_SHARES).value, "Published line")
    across = "Hours in which the cover did not change (%)"
    return style.finish(figure, "From steady cover to steady sunshine", across, STEADINESS)


def tomorrow_on_plane(day: pd.Series) -> go.Figure:
    figure = plane(day["lower_pop_k_d"])
    marker = _tomorrow_marker(day["k_d"], day, "pop_k_d")
    figure.add_trace(marker.update(error_x=_error_bar(day, "k_d")))
    title = "Tomorrow among the sky classes, with its 95% bands"
    return style.finish(figure, title, CLEARNESS, STEADINESS, 460)


def errors(scores: pd.DataFrame, level: str = "all") -> go.Figure:
    rows = scores[scores["level"] == level]
    figure = _bars(rows["method"], rows["rmse"], "%{x:.3f}")
    return style.finish(figure, "Error (lower is better)", "Root-mean-square error", None, 340)


def hit_rates(scores: pd.DataFrame, level: str = "all") -> go.Figure:
    rows = scores[scores["level"] == level]
    figure = _bars(rows["method"], 100 * rows["hit_rate"], "%{x:.0f}%")
    figure.add_vline(
        95,
        line={"color": style.RED, "dash": "dash"},
        annotation_text="95%",
        annotation_position="top",
    )
    figure.update_xaxes(range=[0, 100])
    return style.finish(figure, "Days inside the 95% band", "Share of test days (%)", None, 340)


def timeline(estimates: pd.DataFrame, method: str, measure: str = "k_d") -> go.Figure:
    days = estimates[estimates["method"] == method].tail(_MOST_DAYS).set_index("date")
    figure = go.Figure()
    figure.add_bar(
        x=days.index,
        base=days["lower"].round(3),
        y=days["upper"] - days["lower"],
        marker={"color": style.tint(style.BLUE, 0.2), "line_width": 0},
        name="95% band",
        hoverinfo="skip",
    )
    outside = (days["observed"] < days["lower"]) | (days["observed"] > days["upper"])
    for values, name, marker in (
        (days["estimate"], "Estimate", {"color": style.BLUE, "symbol": "diamond"}),
        (days["observed"][~outside], "Observed", {"color": style.ORANGE}),
        (
            days["observed"][outside],
            "Observed, outside",
            {"color": style.RED, "symbol": "x", "size": 8},
        ),
    ):
        figure.add_scatter(x=values.index, y=values, mode="markers", marker=marker, name=name)
    figure.update_layout(hovermode="x unified", yaxis_hoverformat=".2f", bargap=0.15)
    figure.update_yaxes(range=[0, 1.02])
    return style.finish(figure, f"{method_name(method)}, day by day", None, MEASURE_TITLES[measure])


def distribution(rows: pd.DataFrame, measure: str) -> go.Figure:
    """`rows` are one method's, of one measure."""
    figure = go.Figure()
    for name, colour in (("observed", style.ORANGE), ("estimated", style.BLUE)):
        figure.add_scatter(
            x=rows["value"],
            y=100 * rows[f"{name}_share"],
            mode="lines",
            line_color=colour,
            name=name.capitalize(),
        )
    figure.update_layout(hovermode="x unified", yaxis_hoverformat=".0f")
    title = f"{MEASURE_NAMES[measure]}: estimated against observed"
    return style.finish(figure, title, MEASURE_TITLES[measure], "Days at or below (%)", 340)


def distribution_gap(rows: pd.DataFrame, measure: str) -> go.Figure:
    gap = 100 * (rows["estimated_share"] - rows["observed_share"]).abs()
    limit = 100 * rows["limit"].iloc[0]
    figure = go.Figure(go.Scatter(x=rows["value"], y=gap, mode="lines", name="Gap"))
    figure.add_hline(limit, line={"color": style.RED, "dash": "dash"}, annotation_text="Limit")
    figure.update_yaxes(range=[0, 1.2 * max(limit, gap.max())], hoverformat=".0f")
    return style.finish(figure, "The gap between them", MEASURE_TITLES[measure], "Points", 260)


def cover_bias(table: pd.DataFrame) -> go.Figure:
    figure = go.Figure()
    for basis, rows in table.groupby("level_from", sort=False):
        figure.add_bar(
            x=rows["level"].map(LEVEL_NAMES),
            y=100 * rows["mean_bias"],
            error_y={"array": 100 * rows["std_bias"], "color": style.GREY, "thickness": 1},
            customdata=rows["days"],
            name=f"Days as {basis}",
            hovertemplate="%{y:+.1f} points over %{customdata} days",
        )
    title = "Forecast minus observed cover: mean ± one standard deviation"
    return style.finish(figure, title, None, "Cover (percentage points)", 380)


def report_figures(result: Result[Settings, Models]) -> list[go.Figure]:
    tables, figures = result.tables, [conversion(result)]
    if "scores" in tables:
        figures += [errors(tables["scores"]), hit_rates(tables["scores"])]
    if "cover_bias" in tables:
        figures.append(cover_bias(tables["cover_bias"]))
    return figures


def _add_band(figure: go.Figure, x: np.ndarray, lower: np.ndarray, upper: np.ndarray) -> None:
    figure.add_scatter(
        x=np.r_[x, x[::-1]],
        y=np.r_[upper, lower[::-1]],
        mode="none",
        fill="toself",
        fillcolor=style.tint(style.BLUE, 0.14),
        name="95% band",
        hoverinfo="skip",
    )


def _add_days(figure: go.Figure, daily: pd.DataFrame, share: str, measure: str) -> None:
    for tested, name, colour in (
        (False, "Earlier days", style.GREY),
        (True, "Test days", style.ORANGE),
    ):
        days = at_most(daily[daily["tested"] == tested], _MOST_POINTS)
        figure.add_scatter(
            x=100 * days[share].to_numpy(np.float32),
            y=days[measure].to_numpy(np.float32),
            text=days["date"].dt.strftime("%Y-%m-%d"),
            mode="markers",
            marker={"color": colour, "size": 5, "opacity": 0.6},
            name=name,
            hovertemplate="%{text}: %{y:.2f} at %{x:.0f}%",
        )


def _add_line(figure: go.Figure, values: ArrayLike, name: str, colour: str = style.GREEN) -> None:
    figure.add_scatter(
        x=100 * _SHARES,
        y=values,
        mode="lines",
        line={"color": colour, "dash": "solid" if colour == style.BLUE else "dash"},
        name=name,
        hovertemplate="%{y:.2f} at %{x:.0f}%",
    )


def _tomorrow_marker(x: float, day: pd.Series, measure: str) -> go.Scatter:
    return go.Scatter(
        x=[x],
        y=[day[measure]],
        error_y=_error_bar(day, measure),
        mode="markers",
        marker={"color": style.RED, "symbol": "star", "size": 16},
        name="Tomorrow",
        hovertemplate="%{y:.2f}",
    )


def _error_bar(day: pd.Series, measure: str) -> dict[str, list[float]]:
    return {
        "array": [day[f"upper_{measure}"] - day[measure]],
        "arrayminus": [day[measure] - day[f"lower_{measure}"]],
    }


def _bars(methods: pd.Series, values: pd.Series, text: str) -> go.Figure:
    figure = go.Figure(
        go.Bar(
            x=values,
            y=methods.map(method_name),
            orientation="h",
            marker_color=[_SPECIAL_COLOURS.get(method, style.GREEN) for method in methods],
            texttemplate=text,
            textposition="inside",
            insidetextanchor="start",
            textfont_color="white",
            hoverinfo="skip",
        )
    )
    return figure.update_yaxes(autorange="reversed")
