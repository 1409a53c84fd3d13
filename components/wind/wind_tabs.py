"""The tabs of the wind page."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core.wind import RADAR_LIMITS_MS
from core.wind.operation import curve_file

from ..charts.site_map import has_places, site_map
from ..frame import show
from ..frame.page import messages
from ..frame.view import View
from ..frame.wording import for_page
from .charts import wind as charts
from .charts import wind_mast
from .charts import wind_variation as variation
from .charts.wind_variation import SEASON_NAMES, rows_of

_STATISTICS = {
    "count": "Readings",
    "mean_ms": "Mean (m/s)",
    "fitted_mean_ms": "Fitted mean (m/s)",
    "std_ms": "Std. dev. (m/s)",
    "p50_ms": "Median (m/s)",
    "p90_ms": "90th pct. (m/s)",
    "p99_ms": "99th pct. (m/s)",
}
_SHARES = {"below_share": "Below", "above_share": "Above", "uncertain_share": "Uncertain"}
_POWER = {
    "power_density_w_m2": "Power density (W/m²)",
    "capacity_factor": "Capacity factor",
    "turbine_mean_power_kw": "Mean power (kW)",
    "annual_energy_mwh": "Energy a year (MWh)",
}
_INTERVALS = {
    "In-range mean (m/s)": ("in_range_mean{}_ms", ".2f"),
    "Mean at the hub (m/s)": ("hub_mean_speed{}_ms", ".2f"),
    "Power density (W/m²)": ("power_density{}_w_m2", ",.0f"),
    "Capacity factor": ("capacity_factor{}", ".1%"),
}
_IN_RANGE_ONLY = (
    "These describe in-range speeds only, at the height of measurement. The fitted mean also "
    "accounts for the censored readings."
)
_WITHOUT_CALMS = "At the height of measurement, and without calms. The fitted mean includes them."
_MAST_TABLES = {
    "heights": (
        "**Each cup**",
        {
            "height_m": "Height (m)",
            "sensor": "Cup",
            "mean_speed_ms": "Mean (m/s)",
            "coverage": "Coverage",
        },
    ),
    "shear_check": (
        "**The top height, predicted from those below**",
        {
            "method": "Shear",
            "exponent": "Exponent",
            "predicted_ms": "Predicted (m/s)",
            "measured_ms": "Measured (m/s)",
            "error_pct": "Error (%)",
        },
    ),
    "possible_icing": (
        "**Possible icing**, where the vane stood still in frost. The rule is rough and nothing is "
        "left out: add what you agree with to your exclusion log.",
        {"start": "From", "stop": "To"},
    ),
}


def seasons(view: View, chosen: str) -> None:
    result, node = view.result, _pick_node(view, chosen)
    show.chart(variation.seasonal_power(result, node), "seasonal_power")
    st.markdown(f"**Long-term values, with {result.settings.level:.0%} intervals**")
    intervals = _with_intervals(rows_of(result, "long_term_intervals", node))
    show.table(
        intervals if result.details.is_censored else intervals.drop(columns="In-range mean (m/s)")
    )
    st.markdown("**Speeds**")
    _table(rows_of(result, "seasonal_slices", node), {"season": "Season"} | _STATISTICS | _SHARES)
    _about_speeds(view)


def years(view: View, chosen: str) -> None:
    result, node = view.result, _pick_node(view, chosen)
    trend = rows_of(result, "variation_summary", node).iloc[0]
    caption = for_page(trend["trend_note"]) or (
        f"The trend's {result.settings.level:.0%} interval is "
        f"{trend['trend_lower_ms_per_year']:+.3f} to {trend['trend_upper_ms_per_year']:+.3f} m/s "
        f"a year, from {trend['trend_years']} years. A change of instrument looks like a trend too."
    )
    show.chart(variation.annual_means(result, node), "annual_means", caption)
    show.chart(variation.monthly_power(result, node), "monthly_power")
    titles = {"year": "Year", "coverage": "Coverage", "in_trend": "In trend"} | _STATISTICS
    _table(rows_of(result, "annual_slices", node), titles)
    _about_speeds(view)


def hour_and_direction(view: View, chosen: str) -> None:
    result, node = view.result, _pick_node(view, chosen)
    left, right = st.columns(2, gap="medium")
    with left:
        show.chart(variation.month_by_hour(result, node), "month_by_hour")
    with right, messages():
        if rows_of(result, "wind_rose", node).empty:
            st.info("This site has no wind directions.", icon=":material/info:")
        else:
            show.chart(variation.wind_rose(result, node), "wind_rose")


def censoring(view: View) -> None:
    tables, (lower, upper) = view.result.tables, RADAR_LIMITS_MS
    if not view.result.details.labelled and view.result.settings.upper_limit is None:
        st.markdown(
            "These speeds are hardly censored, so the chart shows only how well a Weibull curve "
            f"describes them. A coastal radar would see just {lower:g} to {upper:g} m/s."
        )
        st.button(
            "Censor at the radar limits",
            on_click=view.edit,
            kwargs={"lower_limit": lower, "upper_limit": upper},
        )
    show.chart(charts.against_truth(tables["censoring_check"]), "against_truth")
    errors = tables["censoring_errors"]
    titles = {
        "method": "Method",
        "seasons": "Seasons",
        "capacity_factor_mae_pct": "Capacity factor: error (%)",
        "capacity_factor_bias_pct": "Capacity factor: bias (%)",
        "power_density_mae_pct": "Power density: error (%)",
        "power_density_bias_pct": "Power density: bias (%)",
    }
    digits = {
        name: st.column_config.NumberColumn(title, format="%.2f")
        for name, title in titles.items()
        if name.endswith("_pct")
    }
    errors = errors.assign(method=errors["method"].map(charts.METHOD_NAMES))
    show.table(errors, titles, column_config=digits)
    st.caption("Mean absolute error and mean error, as a percentage of each season's true value.")


def nodes(view: View) -> None:
    tables = view.result.tables
    summary = tables["node_summary"]
    if has_places(summary.dropna(subset="capacity_factor")):
        sites = summary.assign(site=summary["node_id"], percent=100 * summary["capacity_factor"])
        show.chart(site_map(sites, "percent", "Capacity factor (%)"), "node_map")
    noun = view.result.details.noun.title()
    st.markdown("**Power over the year**")
    heights = {"height_m": "Measured at (m)", "hub_height_m": "Hub (m)"}
    note = {"note": "Note"} if summary["note"].any() else {}
    _table(summary, {"node_id": noun} | _POWER | heights | note)
    st.markdown(f"**Variation of {variation.speed_words(view.result)}**")
    titles = {
        "node_id": noun,
        "seasonal_amplitude_ms": "Seasonal swing (m/s)",
        "strongest_season": "Strongest",
        "weakest_season": "Weakest",
        "trend_ms_per_year": "Trend (m/s a year)",
        "trend_lower_ms_per_year": "From",
        "trend_upper_ms_per_year": "To",
        "trend_years": "Years",
        "years_left_out": "Years left out",
    }
    digits = {
        name: st.column_config.NumberColumn(title, format="%+.3f")
        for name, title in titles.items()
        if name.endswith("_per_year")
    }
    _table(tables["variation_summary"], titles, **digits)
    with st.expander("Medians, extremes and gaps"):
        titles = {"measure": "Measure", "node_id": noun, "value": "Value", "unit": "Unit"}
        show.table(tables["variation_highlights"], titles)


def every_season(view: View) -> None:
    table = view.result.tables["seasonal_power_summary"]
    titles = {
        "node_id": view.result.details.noun.title(),
        "season_year": "Year",
        "season": "Season",
        "weibull_shape": "Shape",
        "weibull_scale": "Scale (m/s)",
        **_POWER,
        "coverage": "Coverage",
        "thin": "Thin",
        **_SHARES,
        "in_range_weight": "Readings in range",
        "height_factor": "Height factor",
        "method": "Method",
        "method_reason": "Why",
    }
    _table(table.assign(method=table["method"].map(charts.METHOD_NAMES)), titles)


def has_mast(view: View) -> bool:
    return any(name in view.result.tables for name in ("heights", "turbulence"))


def mast(view: View, chosen: str) -> None:
    result, node = view.result, _pick_node(view, chosen)
    drawn = {"shear": wind_mast.shear, "cup_ratios": wind_mast.cup_ratios}
    for name, chart in drawn.items():
        if name in result.tables:
            with messages():
                show.chart(chart(rows_of(result, name, node)), name)
    if "turbulence" in result.tables and len(rows := rows_of(result, "turbulence", node)):
        sensor = st.selectbox("Cup", rows["sensor"].unique(), key=view.key("cup"), width=320)
        show.chart(wind_mast.turbulence(rows, sensor), "turbulence")
    for name, (heading, titles) in _MAST_TABLES.items():
        if name in result.tables:
            with messages():
                if (table := result.tables[name]).empty:
                    continue
                st.markdown(heading)
                _table(rows_of(result, name, node) if "node_id" in table else table, titles)


def _about_speeds(view: View) -> None:
    st.caption(_IN_RANGE_ONLY if view.result.details.is_censored else _WITHOUT_CALMS)


def turbine(view: View, chosen: str) -> None:
    result = view.result
    if "measured_curve" in result.tables:
        curve = rows_of(result, "measured_curve", _pick_node(view, chosen))
        show.chart(wind_mast.measured_curve(curve), "measured_curve")
        has_unit = bool(curve["unit"].any())
        st.button(
            "Use this curve as the turbine",
            on_click=view.edit,
            kwargs={"power_curve": curve_file(curve), "hub_height": None},
            disabled=not has_unit,
            help=None if has_unit else "Give the power column's unit first, under Columns.",
        )
    show.chart(
        charts.power_curve(
            result.details.turbine, result.tables["node_summary"]["air_density_kg_m3"].iloc[0]
        ),
        "power_curve",
        "Choose another turbine in the sidebar, or upload your own curve under Advanced.",
    )


def _pick_node(view: View, chosen: str) -> str:
    summary = view.result.tables["node_summary"]
    names = list(summary.loc[summary["hours"] > 0, "node_id"])
    if len(names) == 1:
        return names[0]
    opening = names.index(chosen) if chosen in names else 0
    return st.selectbox(
        view.result.details.noun.title(), names, opening, key=view.key(f"node.{opening}"), width=320
    )


def _with_intervals(rows: pd.DataFrame) -> pd.DataFrame:
    def cell(row: pd.Series, pattern: str, number: str) -> str:
        value, lower, upper = (row[pattern.format(part)] for part in ("", "_lower", "_upper"))
        if pd.isna(lower):
            return "–" if pd.isna(value) else f"{value:{number}} (too few days)"
        return f"{value:{number}} ({lower:{number}} to {upper:{number}})"

    return pd.DataFrame(
        {"Season": SEASON_NAMES.get(row["season"], "Whole year")}
        | {title: cell(row, *how) for title, how in _INTERVALS.items()}
        for _, row in rows.iterrows()
    )


def _table(table: pd.DataFrame, titles: dict[str, str], **config: object) -> None:
    """A table with its shares as percentages and its seasons as months."""
    shares = [name for name in (*_SHARES, "capacity_factor", "coverage") if name in titles]
    changed = {name: 100 * table[name] for name in shares if name in table}
    changed |= {n: table[n].map(SEASON_NAMES) for n in titles if n.endswith("season")}
    percent = {
        name: st.column_config.NumberColumn(titles[name], format="%.1f%%") for name in shares
    }
    show.table(table.assign(**changed), titles, column_config=percent | config)
