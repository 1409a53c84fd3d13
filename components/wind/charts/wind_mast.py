"""Charts of a mast's shear, cups and turbulence, and of a turbine's measured curve."""

from __future__ import annotations

import calendar

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from core.wind.mast.turbulence import IEC_CLASSES, iec_limit

from ...charts import style

_FEWEST_READINGS = 20
_SHEAR_AXES = {"hour": "Hour of the day", "month": "Month", "sector": "Direction (°)"}


def shear(table: pd.DataFrame) -> go.Figure:
    kinds = [kind for kind in _SHEAR_AXES if kind in set(table["by"])]
    figure = make_subplots(1, len(kinds), shared_yaxes=True, horizontal_spacing=0.03)
    for at, kind in enumerate(kinds, start=1):
        rows = table[table["by"] == kind]
        places = (
            [calendar.month_abbr[int(m)] for m in rows["value"]]
            if kind == "month"
            else rows["value"]
        )
        line = go.Scatter(
            x=places,
            y=rows["exponent"],
            mode="lines+markers",
            line_color=style.BLUE,
            showlegend=False,
            hovertemplate="%{x}: %{y:.3f}<extra></extra>",
        )
        figure.add_trace(line, 1, at).update_xaxes(title=_SHEAR_AXES[kind], row=1, col=at)
    overall = table["exponent"].iloc[0]
    figure.add_hline(overall, line={"color": style.GREY, "dash": "dot"})
    return style.finish(figure, f"Shear exponent: {overall:.3f} overall", y="Exponent", height=320)


def cup_ratios(table: pd.DataFrame) -> go.Figure:
    figure = go.Figure()
    for (first, second), rows in table.groupby(["first", "second"], sort=False):
        figure.add_scatter(
            x=rows["direction_deg"],
            y=rows["ratio"],
            name=style.plain(f"{first} / {second}"),
            mode="lines",
            showlegend=True,
            hovertemplate="%{x}°: %{y:.3f}",
        )
    figure.update_xaxes(dtick=45)
    title = "Paired cups: a dip or a peak is the mast's shadow"
    return style.finish(figure, title, "Direction (°)", "Ratio of speeds", 340)


def turbulence(table: pd.DataFrame, sensor: str) -> go.Figure:
    rows = table[(table["sensor"] == sensor) & (table["readings"] >= _FEWEST_READINGS)]
    figure, speeds = (
        go.Figure(),
        np.arange(4, max(rows["speed_ms"].max(), 15) + 1 if len(rows) else 16),
    )
    for name, intensity in IEC_CLASSES.items():
        figure.add_scatter(
            x=speeds,
            y=100 * iec_limit(speeds, intensity),
            text=[""] * (len(speeds) - 1) + [f" {name}"],
            textposition="middle right",
            mode="lines+text",
            name=f"IEC class {name}",
            line={"color": style.GREY, "width": 1, "dash": "dot"},
            showlegend=False,
            yhoverformat=".1f",
        )
    for column, name, colour in (
        ("representative", "90th percentile", style.RED),
        ("mean", "Mean", style.BLUE),
    ):
        figure.add_scatter(
            x=rows["speed_ms"],
            y=100 * rows[column],
            name=name,
            line_color=colour,
            yhoverformat=".1f",
        )
    title = f"Turbulence of {style.plain(sensor)}, against the IEC classes"
    return style.finish(figure, title, "Wind speed (m/s)", "Turbulence intensity (%)", 340)


def measured_curve(table: pd.DataFrame) -> go.Figure:
    unit = next(iter(table["unit"]), "") or "unit not stated"
    points = go.Scatter(
        x=table["wind_speed_ms"],
        y=table["power"],
        error_y={"array": table["power_std"], "color": style.tint(style.BLUE, 0.4), "width": 0},
        customdata=table["readings"],
        mode="lines+markers",
        line_color=style.BLUE,
        hovertemplate="%{x:.1f} m/s: %{y:,.4~r}, from %{customdata:,} readings<extra></extra>",
    )
    title = "The measured power curve, without stops"
    return style.finish(
        go.Figure(points), title, "Wind speed in standard air (m/s)", f"Power ({unit})", 360
    )
