"""Showing charts, tables and sentences the same way on every page."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from datetime import timedelta
from typing import Any

import pandas as pd
import plotly.graph_objects as go
import streamlit as st

from core import Figure
from core.output import escape_markdown

from ..charts.clock import clock_name, from_wall, local_figure, local_table, local_text, wall_times
from ..charts.numbers import number_format
from ..charts.style import title_of
from .wording import for_page

_MAX_ROWS_SHOWN = 5000
_CHART_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["lasso2d", "select2d"]}


def use_clock(timezone: str | None) -> None:
    """The zone in which this page shows times. None is for stamps that state none."""
    st.session_state["clock"] = timezone


def zone() -> str | None:
    return st.session_state.get("clock", "UTC")


def chart(figure: go.Figure, key: str, caption: str = "") -> None:
    """A figure under its title. `caption` is Markdown."""
    _plot(figure, key, caption)


def clickable_chart(figure: go.Figure, key: str, target: str, caption: str = "") -> None:
    """Like `chart`; a click stores the point's first `customdata` value in session state.

    `target` may be the key of a select box drawn later, so click and keyboard set one choice.
    """

    def clicked() -> None:
        points = [p for p in st.session_state[key]["selection"]["points"] if "customdata" in p]
        if points:
            data = points[0]["customdata"]
            first = data["0"] if isinstance(data, Mapping) else data
            st.session_state[target] = first[0] if isinstance(first, list) else first

    _plot(figure, key, caption, on_select=clicked, selection_mode="points")


def _plot(figure: go.Figure, key: str, caption: str, **selection: Any) -> None:
    title = title_of(local_figure(figure, zone()))
    if title:
        st.markdown(f"**{escape_markdown(title)}**")
    st.plotly_chart(figure, key=key, config=_CHART_CONFIG, alt=title or None, **selection)
    if caption:
        st.caption(local_text(caption, zone()))


def table(frame: pd.DataFrame, titles: Mapping[str, str] | None = None, **dataframe: Any) -> Any:
    """A table with rounded numbers. `titles` picks the columns and names them in plain words."""
    shown = frame if titles is None else frame[[name for name in titles if name in frame]]
    config: dict[str, Any] = {}
    for name, column in shown.items():
        title = (titles or {}).get(name)
        if isinstance(column.dtype, pd.DatetimeTZDtype):
            title = local_text(title or f"{name} (UTC)", zone())
        if pd.api.types.is_float_dtype(column):
            config[str(name)] = st.column_config.NumberColumn(title, format=number_format(column))
        elif title:
            config[str(name)] = title
    config |= dataframe.pop("column_config", {})
    event = st.dataframe(
        local_table(shown.head(_MAX_ROWS_SHOWN), zone()),
        hide_index=True,
        column_config=config,
        placeholder="–",
        **dataframe,
    )
    if len(frame) > _MAX_ROWS_SHOWN:
        st.caption(f"The first {_MAX_ROWS_SHOWN:,} of {len(frame):,} rows. The download has all.")
    return event


def tiles(figures: Sequence[Figure]) -> None:
    """Key figures side by side."""
    if figures:
        with st.container(horizontal=True, gap="medium"):
            for each in figures:
                st.metric(escape_markdown(each.label), escape_markdown(each.text), width="content")


def sentences(lines: Iterable[str]) -> None:
    """Plain-text sentences as a bulleted list."""
    st.markdown("\n".join(f"- {for_page(local_text(line, zone()))}" for line in lines))


def time_range(
    times: pd.DatetimeIndex, key: str, first_span: pd.Timedelta | None = None, clock: str = ""
) -> tuple[pd.Timestamp, pd.Timestamp]:
    """A slider over sorted UTC stamps, opening on all of them or on the first `first_span`.

    Slice a series with the result before thinning it, and a short range shows every sample.
    With the name of a `clock`, the stamps are shown as they are.
    """
    shown_in = "UTC" if clock else zone()
    start, end = wall_times([times[0].floor("s"), times[-1].ceil("s")], shown_in)
    if start >= end:
        return times[0], times[-1]
    steps = (timedelta(days=1), timedelta(hours=1), timedelta(minutes=1))
    step = next((each for each in steps if end - start >= 200 * each), timedelta(seconds=1))
    lowest = start.floor(step).to_pydatetime()
    highest = end.ceil(step).to_pydatetime()
    opening = highest if first_span is None else min(highest, lowest + max(first_span, step))
    formats = {steps[0]: "YYYY-MM-DD", steps[1]: "YYYY-MM-DD HH:mm", steps[2]: "MMM D HH:mm"}
    chosen = st.slider(
        f"Time range ({clock or clock_name(shown_in)})",
        lowest,
        highest,
        (lowest, pd.Timestamp(opening).to_pydatetime()),
        step,
        formats.get(step, "HH:mm:ss"),
        key=f"{key}.{lowest}.{highest}",
        help="Long ranges are thinned for drawing, keeping peaks. Narrow it to see every sample.",
    )
    first, last = (from_wall(each, shown_in) for each in chosen)
    return first, max(last, first + step)
