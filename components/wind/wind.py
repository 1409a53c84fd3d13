"""The headline of the wind page: the shaded power table and the chosen row's distribution."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core.output import escape_markdown

from ..charts import style
from ..frame import show
from ..frame.view import View
from ..frame.wording import for_page
from .charts import wind as charts
from .charts.wind_variation import SEASON_NAMES

_ALL_YEARS = "All years"
_ROW_HEIGHT = 30
_ROWS_IN_SIGHT = 16
_HELP = {
    "Shape": "Of the Weibull curve. The higher, the steadier the wind; 2 is typical.",
    "Scale (m/s)": "Of the Weibull curve, at the height of measurement; a little over the mean.",
    "Power (W/m²)": "Power density: what the wind carries through a square metre at the hub.",
    "Capacity factor": "The turbine's mean output as a share of its rating.",
}


def pick_row(view: View) -> str:
    """Draw the table and the chosen row, and return that row's node."""
    tables = view.result.tables
    seasons = tables["seasonal_power_summary"]
    years = sorted(map(int, seasons["season_year"].dropna().unique()), reverse=True)
    left, right = st.columns([9, 5])
    with left:
        with st.container(horizontal=True, vertical_alignment="center"):
            st.markdown("**Wind power by season**", width="stretch")
            year = st.selectbox(
                "Year",
                [_ALL_YEARS, *years],
                key=view.key("year"),
                label_visibility="collapsed",
                width=130,
            )
        if year == _ALL_YEARS:
            table = tables["power_by_season"]
        else:
            table = seasons[seasons["season_year"].isin([year])].reset_index(drop=True)
        row = table.iloc[_shaded_table(view, table, view.key(f"row.{year}"))]
    with right:
        if row["observations"]:
            show.chart(
                charts.distribution(view.result, row),
                "distribution",
                _explain(row, view.result.details.is_censored),
            )
        else:
            st.info(escape_markdown(f"{row['node_id']} has no readings."), icon=":material/info:")
    return row["node_id"]


def _shaded_table(view: View, table: pd.DataFrame, key: str) -> int:
    titles = {name: title for name, (title, _) in charts.MEASURES.items()}
    shown = table[list(titles)].rename(columns=titles)
    seasons = [
        SEASON_NAMES.get(season, "No data") + (" *" if thin else "")
        for season, thin in zip(table["season"], table["thin"], strict=True)
    ]
    shown.insert(0, "Season", seasons)
    if table["node_id"].nunique() > 1:
        shown.insert(0, view.result.details.noun.title(), table["node_id"])
    measured, hub = (_height(table[name]) for name in ("height_m", "hub_height_m"))
    labels = {
        "Shape": "Shape",
        "Scale (m/s)": f"Scale{measured} (m/s)",
        "Power (W/m²)": f"W/m²{hub}",
        "Capacity factor": "Capacity factor",
    }
    formats = {title: f"{{:{number}}}" for title, number in charts.MEASURES.values()}
    opening = int(table.index.get_loc(charts.best_row(view.result, table).name))
    event = st.dataframe(
        shown.style.apply(_shades, subset=list(formats)).format(formats, na_rep="–"),
        key=key,
        hide_index=True,
        on_select="rerun",
        selection_mode="single-row-required",
        selection_default={"selection": {"rows": [opening]}},
        row_height=_ROW_HEIGHT,
        height=37 + _ROW_HEIGHT * min(len(shown), _ROWS_IN_SIGHT),
        placeholder="–",
        column_config={
            title: st.column_config.Column(label, help=_HELP[title])
            for title, label in labels.items()
        },
    )
    thin = " \\* Thin: few readings." if table["thin"].any() else ""
    st.caption(f"Choose a row to see its speeds. December counts towards the next year.{thin}")
    return next(iter(event.selection.rows), opening)


def _height(heights: pd.Series) -> str:
    """The height that a column's figures are for."""
    distinct = heights.dropna().unique()
    if len(distinct) == 1:
        return f" at {distinct[0]:g} m"
    return (
        "" if not len(distinct) else ", at hub" if heights.name == "hub_height_m" else ", measured"
    )


def _shades(column: pd.Series) -> list[str]:
    span = column.max() - column.min()
    depths = (column - column.min()) / span if span > 0 else column * 0 + 0.5
    return [
        f"background-color: {style.tint(style.BLUE, round(0.06 + 0.54 * depth, 2))}"
        if pd.notna(depth)
        else ""
        for depth in depths
    ]


def _explain(row: pd.Series, is_censored: bool) -> str:
    check = ""
    if row["method"] == "weibull":
        factor = row["empirical_capacity_factor"]
        check = f"The readings themselves give a capacity factor of {factor:.1%}. "
    extent = f"{check}{row['hours']:,.0f} hours, {row['coverage']:.0%} coverage."
    if not is_censored:
        return extent
    return (
        f"{charts.METHOD_NAMES[row['method']]} ({for_page(row['method_reason'])}). {extent} "
        "A censored share is drawn as a flat block of the same area."
    )
