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

from ..charts.numbers import number_format
from ..charts.style import title_of
from .wording import for_page

_MAX_ROWS_SHOWN = 5000
_CHART_CONFIG = {"displaylogo": False, "modeBarButtonsToRemove": ["lasso2d", "select2d"]}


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
    title = title_of(figure)
    if title:
        st.markdown(f"**{escape_markdown(title)}**")
    st.plotly_chart(figure, key=key, config=_CHART_CONFIG, alt=title or None, **selection)
    if caption:
        st.caption(caption)


def table(frame: pd.DataFrame, titles: Mapping[str, str] | None = None, **dataframe: Any) -> Any:
    """A table with rounded numbers. `titles` picks the columns and names them in plain words."""
    shown = frame if titles is None else frame[[name for name in titles if name in frame]]
    config: dict[str, Any] = {}
    for name, column in shown.items():
        title = (titles or {}).get(name)
        if pd.api.types.is_float_dtype(column):
            config[str(name)] = st.column_config.NumberColumn(title, format=number_format(column))
        elif title:
            config[str(name)] = title
    config |= dataframe.pop("column_config", {})
    event = st.dataframe(
        shown.head(_MAX_ROWS_SHOWN),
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
        with st.container(horizontal=True, gap="large"):
            for each in figures:
                st.metric(escape_markdown(each.label), escape_markdown(each.text), width="content")


def sentences(lines: Iterable[str]) -> None:
    """Plain-text sentences as a bulleted list."""
    st.markdown("\n".join(f"- {for_page(line)}" for line in lines))


def time_range(
    times: pd.DatetimeIndex, key: str, first_span: pd.Timedelta | None = None, clock: str = "UTC"
) -> tuple[pd.Timestamp, pd.Timestamp]:
    """A slider over sorted UTC stamps, opening on all of them or on the first `first_span`.

    Slice a series with the result before thinning it, and a short range shows every sample.
    """
    start, end = times[0].floor("s"), times[-1].ceil("s")
    if start == end:
        return times[0], times[-1]
    steps = (timedelta(days=1), timedelta(hours=1), timedelta(minutes=1))
    step = next((each for each in steps if end - start >= 200 * each), timedelta(seconds=1))
    lowest = start.floor(step).tz_convert(None).to_pydatetime()
    highest = end.ceil(step).tz_convert(None).to_pydatetime()
    opening = highest if first_span is None else min(highest, lowest + max(first_span, step))
    formats = {steps[0]: "YYYY-MM-DD", steps[1]: "YYYY-MM-DD HH:mm", steps[2]: "MMM D HH:mm"}
    chosen = st.slider(
        f"Time range ({clock})",
        lowest,
        highest,
        (lowest, pd.Timestamp(opening).to_pydatetime()),
        step,
        formats.get(step, "HH:mm:ss"),
        key=f"{key}.{lowest}.{highest}",
        help="Long ranges are thinned for drawing, keeping peaks. Narrow it to see every sample.",
    )
    first, last = (pd.Timestamp(each, tz="UTC") for each in chosen)
    return first, max(last, first + step)
