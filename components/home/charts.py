"""The brief's own pictures of one column. Values come on the data's clock."""

from __future__ import annotations

import calendar

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.inspection.overview import monthly_means

from ..charts import style

SMALL_PX = 210
_MOST_DAYS = 1100


def day_by_hour(values: pd.Series, name: str, unit: str, clock: str) -> go.Figure:
    """Long records get a column for several days."""
    days = values.index.floor("D")
    width = (days[-1] - days[0]).days // _MOST_DAYS + 1
    columns = (days - days[0]).days // width
    cells = values.groupby([values.index.hour, columns]).mean().unstack()
    cells = cells.reindex(columns=range(columns.max() + 1))
    heatmap = go.Heatmap(
        x=days[0] + pd.to_timedelta(cells.columns * width, unit="D"),
        y=cells.index + 0.5,
        z=cells.to_numpy("float32"),
        zmax=float(np.nanquantile(cells, 0.995)),
        zmin=float(np.nanquantile(cells, 0.005)),
        colorscale=style.SEQUENTIAL,
        colorbar={"title": style.plain(unit), "thickness": 12},
        hoverongaps=False,
        hovertemplate="%{x|%Y-%m-%d}, around %{y} h: %{z:,.3~r}<extra></extra>",
    )
    figure = go.Figure(heatmap).update_yaxes(range=[0, 24], dtick=6, showgrid=False)
    return style.finish(
        figure, f"{style.plain(name)} by day and hour", y=f"Hour ({clock})", height=240
    )


def means(values: pd.Series, unit: str) -> go.Figure:
    """By calendar month, or by day for a short record."""
    if (values.index[-1] - values.index[0]).days < 120:
        bars, title = _of_fair_days(values), "Daily mean"
    else:
        bars, title = monthly_means(values), "Monthly mean"
        bars.index = [calendar.month_abbr[month] for month in bars.index]
    figure = go.Figure(
        go.Bar(x=bars.index, y=bars, marker_color=style.BLUE, yhoverformat=",.3~r", name="")
    )
    return style.finish(figure, "", y=style.with_unit(title, unit), height=SMALL_PX)


def _of_fair_days(values: pd.Series) -> pd.Series:
    """A few hours, as on the first and last day, do not stand for a day."""
    days = values.resample("D")
    counts = days.count()
    return days.mean().where(counts >= counts[counts > 0].median() / 2)


def spread(values: pd.Series, unit: str, clock: str) -> go.Figure:
    """The median and the middle 80%, by hour of the day, or by month for daily data."""
    is_daily = values.index.hour.nunique() < 4
    groups = values.groupby(values.index.month if is_daily else values.index.hour + 0.5)
    low, middle, high = (groups.quantile(share) for share in (0.1, 0.5, 0.9))
    edge = {"mode": "lines", "line_width": 0, "yhoverformat": ",.3~r"}
    figure = go.Figure(go.Scatter(x=low.index, y=low, showlegend=False, name="10%", **edge))
    band = style.tint(style.BLUE, 0.25)
    figure.add_scatter(
        x=high.index, y=high, name="Eight times in ten", fill="tonexty", fillcolor=band, **edge
    )
    figure.add_scatter(
        x=middle.index,
        y=middle,
        name="Median",
        mode="lines",
        line_color=style.BLUE,
        yhoverformat=",.3~r",
    )
    x = "Month" if is_daily else f"Hour ({clock})"
    return style.finish(figure, "", x, style.with_unit("Value", unit), SMALL_PX)


def shrunk(figure: go.Figure) -> go.Figure:
    if figure.layout.showlegend is False and figure.layout.annotations:
        # There is no room to name the lines at their ends.
        figure.layout.update(showlegend=True, margin_r=10)
        figure.layout.annotations = ()
    return figure.update_layout(height=SMALL_PX + 30, font_size=11, legend_font_size=10, meta={})
