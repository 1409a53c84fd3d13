"""Charts of the seasonal wind resource."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from core import Result
from core.wind import SEASONS, Turbine, speed_histogram
from core.wind.findings import best_first

from ...charts import style
from . import wind_variation
from .wind_variation import SEASON_NAMES

MEASURES = {
    "weibull_shape": ("Shape", ".2f"),
    "weibull_scale": ("Scale (m/s)", ".1f"),
    "power_density_w_m2": ("Power (W/m²)", ",.0f"),
    "capacity_factor": ("Capacity factor", ".1%"),
}
METHOD_NAMES = {
    "reported": "As reported",
    "weibull": "Weibull curve",
    "kaplan_meier_tails": "Readings with fitted tails",
    "kaplan_meier": "Readings, censored at the limits",
    "none": "No estimate",
}
_NODES_IN_REPORT = 20


def report_figures(result: Result[Any, Any]) -> list[go.Figure]:
    row = best_row(result, result.tables["power_by_season"])
    return [
        power_table(result.tables["power_by_season"]),
        distribution(result, row),
        wind_variation.annual_means(result, row["node_id"]),
        wind_variation.monthly_power(result, row["node_id"]),
    ]


def best_row(result: Result[Any, Any], table: pd.DataFrame) -> pd.Series:
    """The best season of the site that the answer names, preferring rows that are well recorded."""
    keys = {
        "read": table["observations"] > 0,
        "named": table["node_id"].isin(best_first(result.tables["node_summary"])["node_id"][:1]),
        "solid": ~table["thin"],
        "factor": table["capacity_factor"],
    }
    return table.loc[pd.DataFrame(keys).sort_values(list(keys), ascending=False).index[0]]


def power_table(pooled: pd.DataFrame) -> go.Figure:
    """The four measures by node and season, each shaded by its own values."""
    factors = pooled.groupby("node_id")["capacity_factor"].mean()
    nodes = list(factors.sort_values(ascending=False).index[:_NODES_IN_REPORT])
    titles = [title for title, _ in MEASURES.values()]
    figure = make_subplots(1, 4, shared_yaxes=True, subplot_titles=titles, horizontal_spacing=0.02)
    for at, (name, (title, number)) in enumerate(MEASURES.items()):
        cells = pooled.dropna(subset="season").pivot(index="node_id", columns="season", values=name)
        heatmap = go.Heatmap(
            x=[SEASON_NAMES[season] for season in SEASONS],
            y=[style.plain(node) for node in nodes],
            z=cells.reindex(index=nodes, columns=SEASONS).to_numpy(),
            colorscale=[(0, style.tint(style.BLUE, 0.08)), (1, style.tint(style.BLUE, 0.75))],
            showscale=False,
            xgap=1,
            ygap=1,
            hoverongaps=False,
            texttemplate=f"%{{z:{number}}}",
            hovertemplate=f"%{{y}}, %{{x}}<br>{title}: %{{z:{number}}}<extra></extra>",
        )
        figure.add_trace(heatmap, 1, at + 1)
    figure.update_yaxes(type="category", autorange="reversed")
    best = f", for the best {len(nodes)} of {len(factors)}" if len(factors) > len(nodes) else ""
    return style.finish(
        figure, f"Wind by season, over all years{best}", height=130 + 34 * len(nodes)
    )


def distribution(result: Result[Any, Any], row: pd.Series) -> go.Figure:
    """One row of a power table: its histogram, fitted curve and censored shares."""
    year = int(row["season_year"]) if "season_year" in row else None
    bins = speed_histogram(result, row["node_id"], row["season"], year)
    lower, upper = result.settings.lower_limit, result.settings.upper_limit
    end = max(np.max(bins["to_ms"].to_numpy(), initial=lower + 5) + 1, min((upper or 0) + 4, 30))
    figure = go.Figure(
        go.Bar(
            x=(bins["from_ms"] + bins["to_ms"]) / 2,
            y=100 * bins["density_per_ms"],
            width=0.94 * (bins["to_ms"] - bins["from_ms"]),
            name=f"In range: {np.nan_to_num(row['in_range_share']):.1%}"
            if result.details.is_censored
            else "Readings",
            marker_color=style.tint(style.BLUE, 0.7),
            hovertemplate="%{x:.2f} m/s: %{y:.2f}% per m/s<extra></extra>",
        )
    )
    for name, share, start, stop, colour in (
        (f"Below {lower:g} m/s", row["below_share"], 0, lower, style.ORANGE),
        (f"Above {upper or 0:g} m/s", row["above_share"], upper, end, style.PURPLE),
    ):
        if start is not None and start < stop and np.isfinite(share):
            figure.add_trace(_censored_block(name, share, start, stop, colour))
    if np.isfinite(shape := row["weibull_shape"]):
        speeds = np.linspace(0.05, end, 300)
        reduced = speeds / row["weibull_scale"]
        density = shape / speeds * reduced**shape * np.exp(-(reduced**shape))
        figure.add_scatter(
            x=speeds,
            y=100 * density,
            name="Fitted Weibull",
            line={"color": style.RED, "width": 2.5},
            hovertemplate="%{x:.1f} m/s: %{y:.2f}% per m/s<extra></extra>",
        )
    height = f" at {row['height_m']:g} m" if np.isfinite(row["height_m"]) else ""
    title = f"{style.plain(row['node_id'])}, {SEASON_NAMES[row['season']]} {year or '(all years)'}"
    figure.update_layout(barmode="overlay", xaxis_range=[0, end], yaxis_rangemode="tozero")
    return style.finish(
        figure, title, f"Wind speed{height} (m/s)", "Share of time (% per m/s)", 360
    )


def _censored_block(name: str, share: float, start: float, stop: float, colour: str) -> go.Bar:
    """A block with the area of a censored share, whose spread over speeds is unknown."""
    return go.Bar(
        x=[(start + stop) / 2],
        y=[100 * share / (stop - start)],
        width=stop - start,
        name=f"{name}: {share:.1%}",
        marker={"color": style.tint(colour, 0.35), "line": {"color": colour, "width": 1}},
        hoverinfo="name",
    )


def against_truth(check: pd.DataFrame) -> go.Figure:
    """Each season's estimated capacity factor against that of its uncensored speeds."""
    figure = go.Figure()
    shown = check.dropna(subset=["capacity_factor", "true_capacity_factor"])
    for method, colour, symbol in (
        ("kaplan_meier", style.ORANGE, "triangle-up"),
        ("weibull", style.GREEN, "x-thin-open"),
        ("kaplan_meier_tails", style.BLUE, "circle"),
    ):
        rows = shown[shown["method"] == method]
        rows = rows.iloc[:: len(rows) // 2000 + 1]
        figure.add_scatter(
            x=100 * rows["true_capacity_factor"],
            y=100 * rows["capacity_factor"],
            text=[
                f"{style.plain(r.node_id)}, {r.season} {r.season_year}" for r in rows.itertuples()
            ],
            name=METHOD_NAMES[method],
            mode="markers",
            marker={"color": colour, "symbol": symbol, "size": 7, "opacity": 0.75},
            hovertemplate="%{text}<br>true %{x:.1f}%, estimated %{y:.1f}%",
        )
    ends = [0, 100 * np.max(shown["capacity_factor"].to_numpy(), initial=0.1)]
    figure.add_scatter(
        x=ends, y=ends, name="No error", mode="lines", line={"color": style.GREY, "dash": "dot"}
    )
    return style.finish(
        figure,
        "Each season's estimate against the truth",
        "Capacity factor from the uncensored speeds (%)",
        "Estimated capacity factor (%)",
    )


def power_curve(turbine: Turbine, air_density: float) -> go.Figure:
    speeds = np.linspace(0, turbine.speeds_ms[-1] * 1.2, 600)
    line = go.Scatter(
        x=speeds,
        y=turbine.power(speeds, air_density),
        line_color=style.BLUE,
        hovertemplate="%{x:.1f} m/s: %{y:,.0f} kW<extra></extra>",
    )
    title = f"Power curve of the {turbine.name} turbine, in air of {air_density:g} kg/m³"
    return style.finish(go.Figure(line), title, "Wind speed at the hub (m/s)", "Power (kW)", 360)
