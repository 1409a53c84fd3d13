"""The body of the data page: the verdict and the preview."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd
import streamlit as st

from core import InputError
from core.analyses import ANALYSES
from core.data.quality import Assessment, ClockCheck
from core.inspection import Settings, analyse
from core.output import csv_bytes, escape_markdown, safe_file_name

from ..charts.clock import clock_name
from ..frame import show
from ..frame.downloads import download_button
from ..frame.page import show_warnings
from ..frame.session import Source, session
from ..frame.view import View
from ..frame.wording import for_page
from .charts import inspect as charts

_INSPECTED = "data.inspected"
_CHANGED = "data.changed"
_FIX_FAILED = "data.fix_failed"
_WARNINGS_SHOWN = 3
_ROWS_SHOWN = 1_000


@dataclass(frozen=True)
class Choice:
    """The part of the data on view. `column` is None if no column holds numbers."""

    column: str | None
    site: str | None
    span: tuple[pd.Timestamp, pd.Timestamp]


def begin_run() -> None:
    st.session_state.pop(_CHANGED, None)


def refreshing(bodies: Mapping[str, Callable[[], None]]) -> dict[str, Callable[[], None]]:
    """Tab bodies that rerun the whole page, not just their tab, once they have changed the data."""

    def run(body: Callable[[], None]) -> None:
        if st.session_state.pop(_CHANGED, False):
            st.rerun()
        body()

    return {title: partial(run, body) for title, body in bodies.items()}


def reread(source: Source, **changes: Any) -> None:
    """Read an upload again with other options. On `InputError` it stays as it was."""
    state = session()
    state.reread(source.key, replace(state.source(source.key).reading, **changes))
    st.session_state[_CHANGED] = True


def switch_rule(source: Source, rule: str, on: bool) -> None:
    state = session()
    quality = state.source(source.key).quality
    rules = set(quality.clean) | {rule} if on else set(quality.clean) - {rule}
    state.set_quality(source.key, replace(quality, clean=tuple(sorted(rules))))
    st.session_state[_CHANGED] = True


def inspect(source: Source) -> View:
    # A result holds its dataset, so only the latest is kept: each correction makes a new one.
    settings = Settings.from_mapping(session().values("inspect", source))
    dataset, result = st.session_state.get(_INSPECTED, (None, None))
    if dataset is not source.dataset or result.settings != settings:
        result = analyse(source.dataset, settings)
        st.session_state[_INSPECTED] = (source.dataset, result)
    return View(ANALYSES["inspect"], source, result)


def source_of(view: View) -> Source:
    assert view.source is not None
    return view.source


def assessment_of(view: View) -> Assessment:
    return view.result.details.screening.assessment


def verdict(view: View) -> None:
    """The key figures, then whatever needs a decision, with the button that settles it."""
    show.tiles(view.result.figures)
    doubted = [each for each in assessment_of(view).clocks if each.verdict == "wrong"]
    hinted = [each for each in assessment_of(view).clocks if each.fixes]
    if check := next(iter(doubted or hinted), None):
        _clock_advice(source_of(view), check)
    warnings = [
        text.partition(" To leave them out")[0]
        for text in view.result.warnings
        if not (doubted and text.startswith(doubted[0].advice))
    ]
    lines = warnings[:_WARNINGS_SHOWN]
    if more := len(warnings) - len(lines):
        lines.append(f"{more} more are in the Reading log tab.")
    with st.container(horizontal=True):
        if lines:
            with st.container(gap="xsmall"):
                show_warnings(lines)
        _offer_cleaning(view)


def _clock_advice(source: Source, check: ClockCheck) -> None:
    def apply(changes: Mapping[str, Any]) -> None:
        try:
            reread(source, **changes)
        except InputError as error:
            st.session_state[_FIX_FAILED] = str(error)

    where = f"{check.site_name}: " if check.site_name else ""
    offer = ("", " One reading fits. Click to apply it:", " These fit, the likeliest first:")
    alert = st.warning if check.verdict == "wrong" else st.info
    text = where + check.text + offer[min(len(check.fixes), 2)]
    alert(escape_markdown(text), icon=":material/schedule:")
    with st.container(horizontal=True):
        for position, fix in enumerate(() if source.sample else check.fixes):
            st.button(
                escape_markdown(fix.title),
                key=f"data.fix.{position}",
                type="secondary" if position else "primary",
                icon=":material/build:",
                on_click=apply,
                args=(fix.changes,),
            )
    if problem := st.session_state.pop(_FIX_FAILED, None):
        st.error(for_page(problem))


def _offer_cleaning(view: View) -> None:
    source = source_of(view)
    rules = {fault.rule for fault in assessment_of(view).faults if fault.material}
    if not (rules := rules - set(source.quality.clean)):
        return

    def clean() -> None:
        for rule in rules:
            switch_rule(source, rule, True)

    st.button(
        "Leave out the faulty samples",
        key="data.clean",
        icon=":material/cleaning_services:",
        on_click=clean,
        help="Switches on the rules named above, for every page. Undo it in the Quality tab.",
    )


def preview(view: View) -> Choice:
    source, assessment = source_of(view), assessment_of(view)
    dataset, key = source.raw, f"data.preview.{source.key}"
    column = site = None
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        if columns := dataset.numeric_columns:
            first = columns.index(charts.first_column(dataset, assessment))
            column = st.selectbox(
                "Column", columns, first, key=f"{key}.column", width=260, help="The one to draw."
            )
        if dataset.site_names:
            site = st.selectbox(
                "Site", dataset.site_names, key=f"{key}.site", width=200, help="The one to draw."
            )
        span = show.time_range(dataset.frame.index, f"{key}.span")
    if column is not None:
        figure = charts.preview(dataset, assessment, column, site, span, source.quality.clean)
        show.chart(figure, "data.preview")
    return Choice(column, site, span)


def rows(view: View, choice: Choice) -> None:
    """The first rows of the range on view, as analyses get them."""
    dataset = view.dataset
    frame = dataset.frame.loc[choice.span[0] : choice.span[1]]
    if choice.site is not None:
        frame = frame[charts.at_site(frame[dataset.site_column], choice.site)]
    clock = f"Time ({clock_name(dataset.timezone)})"
    shown = frame.head(_ROWS_SHOWN)
    shown = shown.set_axis(dataset.on_own_clock(shown.index).rename(clock))
    st.dataframe(shown, placeholder="–")
    st.caption(
        f"The first {len(shown):,} of the {len(frame):,} rows in the range chosen above, in the "
        "file's own units."
    )
    download_cleaned(view)


def download_cleaned(view: View) -> None:
    source = source_of(view)
    name = safe_file_name(source.sample or source.title.rpartition(".")[0] or source.title)
    download_button(
        "Download the cleaned data (CSV)",
        lambda: csv_bytes(view.result.tables["data"]),
        f"{name}-cleaned.csv",
    )
