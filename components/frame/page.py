"""The frame of a page: question, data, settings, findings, then the page's own charts and tabs."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import streamlit as st

from core import InputError, Progress, Result
from core.analyses import ANALYSES, Analysis
from core.data import ColumnQuestion, ReadQuestion, describe_duration
from core.output import escape_markdown
from core.settings import BaseSettings
from core.stopping import checkpoint
from core.wording import counted

from ..charts.clock import local_text
from . import picker, show
from .cache import cached_result, dataset_of, result_for
from .downloads import downloads
from .inputs import column_editor, inputs_line
from .navigation import ensure_navigation, page_for
from .session import Source, key_of, session
from .sharing import follow_link, keep_in_address, take_back
from .sidebar import settings_panel
from .tidying import drop_old_callbacks, tidy_after_this_run
from .view import EDITED, View
from .visitors import attend, stop_work_when_gone
from .warming import warm_after_this_run
from .wording import for_page

_STYLE = Path(__file__).with_name("page.css")
_PROGRESS_SECONDS = 0.5
QUICK_SECONDS = 5
"""Work that takes longer waits for a button."""


def start(title: str, question: str) -> None:
    """Begin any page."""
    tidy_after_this_run()
    drop_old_callbacks()
    ensure_navigation()
    stop_work_when_gone()
    st.set_page_config(page_title=f"{title} · Heliovane" if title != "Heliovane" else title)
    show.use_clock("UTC")
    st.html(_STYLE)
    with st.container(horizontal=True, vertical_alignment="bottom", key="heading"):
        st.title(title, anchor=False, width="content")
        st.markdown(question, width="stretch")
        attend(session(), take_back)
    warm_after_this_run()


def open_analysis(command: str, hide: tuple[str, ...] = ()) -> View:
    """Draw everything down to the answer. The script stops here if there is no result.

    `hide` names settings for which the page draws its own controls.
    """
    analysis = ANALYSES[command]
    start(analysis.title, analysis.question)
    st.session_state.pop(EDITED, None)
    # One container, so that what follows keeps its place however many messages there are.
    head = st.container(gap="xsmall")
    # It floats, so that the old result stays in its place while the new one is made.
    notice = st.container(key="working")
    with head, messages():
        follow_link(analysis)
    source, settings = _sidebar(analysis, hide)
    show.use_clock(source.dataset.timezone if source else "UTC")
    with head:
        picker.unread_notice(command)
        # Left alone until there is something new to say, so that the page does not jump.
        line = st.container()
        if source is not None:
            _explain_sample(analysis, source)
        try:
            if isinstance(settings, InputError):
                raise settings
            result = _compute(analysis, source, settings, notice)
        except InputError as error:
            if source is not None:
                line.caption(_about(source))
            is_question = isinstance(error, ReadQuestion)
            st.warning(for_page(error), icon=f":material/{'help' if is_question else 'info'}:")
            if isinstance(error, ColumnQuestion) and source and not source.sample:
                column_editor(source, error.column, "answer")
            elif source is not None:
                st.caption(f"This page needs: {analysis.needs}")
                picker.ask_about_file(source, str(error))
            if hide:
                st.button(
                    "Return to the defaults",
                    on_click=session().reset_values,
                    args=(command, source),
                )
            st.stop()
        view = View(analysis, source, result)
        if source is not None:
            with line:
                inputs_line(view, _about(source))
        _answer(result, source)
    keep_in_address(analysis, source)
    session().visited[command, key_of(source)] = settings
    return view


def tabs(view: View, bodies: Mapping[str, Callable[[], object]], method: str) -> None:
    """The other findings, then lazy tabs, which end with Method (Markdown) and Download."""
    if view.analysis.command != "inspect":
        _other_findings(view.result)
    lazy_tabs(
        {**bodies, "Method": lambda: st.markdown(method), "Download": lambda: downloads(view)},
        f"{view.analysis.command}.tab",
    )


@st.fragment
def lazy_tabs(bodies: Mapping[str, Callable[[], object]], key: str) -> None:
    tidy_after_this_run()
    stop_work_when_gone()
    # A control in a tab reruns only this fragment, but a changed setting concerns the whole page.
    if st.session_state.pop(EDITED, False):
        st.rerun()
    for tab, body in zip(
        st.tabs(list(bodies), key=key, on_change="rerun"), bodies.values(), strict=True
    ):
        if tab.open:
            with tab, messages(), st.spinner("Working…"):
                body()


@contextmanager
def messages() -> Iterator[None]:
    """Show an `InputError` as a message and carry on with the rest of the page."""
    try:
        yield
    except InputError as error:
        st.info(for_page(error), icon=":material/info:")


@contextmanager
def progress_bar(doing: str = "Working…") -> Iterator[Progress]:
    """Each move makes the browser redraw the page, so there are few."""
    bar, moved = st.progress(0.0, doing), time.monotonic()

    def advance(done: float, step: str) -> None:
        nonlocal moved
        checkpoint()
        session()  # Reading the state lets Streamlit end a run that a newer edit has replaced.
        if time.monotonic() - moved > _PROGRESS_SECONDS:
            bar.progress(min(max(float(done), 0.0), 1.0), f"{doing} {escape_markdown(step)}")
            moved = time.monotonic()

    try:
        yield advance
    finally:
        bar.empty()


def _sidebar(
    analysis: Analysis, hide: tuple[str, ...]
) -> tuple[Source | None, BaseSettings | InputError]:
    with st.sidebar:
        source = None
        if analysis.takes_data:
            source = picker.pick_source(analysis)
            picker.uploader(analysis.command)
            picker.combiner(source, analysis.command)
        values = session().values(analysis.command, source)
        settings: BaseSettings | InputError
        try:
            given = analysis.settings_type.from_mapping(values)
            settings = analysis.resolve(dataset_of(source), given)
        except InputError as error:
            settings = error
        shown = values if isinstance(settings, InputError) else vars(settings)
        settings_panel(analysis, source, shown, hide)
        picker.forget_button()
    return source, settings


def _compute(
    analysis: Analysis, source: Source | None, settings: BaseSettings, notice: Any
) -> Result[Any, Any]:
    if (result := cached_result(analysis, source, settings)) is not None:
        return result
    analysis.require_memory(dataset_of(source), settings)
    seconds = analysis.estimate_seconds(dataset_of(source), settings)
    if seconds > QUICK_SECONDS:
        slot = st.empty()
        label = (
            f"Run (about {seconds:.0f} s)"
            if seconds < 120
            else f"Run (about {seconds / 60:.0f} min)"
        )
        if not slot.button(label, type="primary", icon=":material/play_arrow:", key="run"):
            if source is not None:
                describe_source(source)
            st.caption("These data take a while, so check the settings in the sidebar, then run.")
            st.stop()
        slot.empty()
    is_update = (analysis.command, key_of(source)) in session().visited
    with notice, progress_bar("Updating…" if is_update else "Working…") as progress:
        return result_for(analysis, source, settings, progress)


def describe_source(source: Source) -> None:
    st.caption(_about(source), help=escape_markdown(source.dataset.credit) or None)


def _about(source: Source) -> str:
    dataset = source.dataset
    first, last = dataset.on_own_clock(dataset.frame.index[[0, -1]])
    badge = "" if dataset.origin == "measured" else f":orange-badge[{dataset.origin}] "
    facts = f"{first:%Y-%m-%d} to {last:%Y-%m-%d}, every {describe_duration(dataset.step)}"
    kind = "Sample" if source.sample else "Your data"
    return f"{badge}{kind}: {escape_markdown(source.title)} · {facts}"


def show_warnings(warnings: Sequence[str]) -> None:
    """The first in full. The others are counted and folded, so that the chart stays in sight."""
    texts = [for_page(local_text(each, show.zone())) for each in warnings]
    if texts:
        st.warning(texts[0], icon=":material/warning:")
    if texts[1:]:
        with st.expander(f":orange[{counted(len(texts) - 1, 'more warning')}]", type="compact"):
            st.warning("\n".join(f"- {each}" for each in texts[1:]))


def _explain_sample(analysis: Analysis, source: Source) -> None:
    """A visitor who has uploaded data must not take a sample's result for theirs."""
    state = session()
    newest = state.uploads.get(state.current or "")
    if source.sample and newest and (reason := picker.obstacle(analysis, newest)):
        with st.container(horizontal=True, vertical_alignment="center"):
            st.info(
                for_page(f"This is a sample: {newest.title} does not suit this page. {reason}"),
                icon=":material/info:",
            )
            st.button("Set it up", on_click=state.choose, args=(newest.key, analysis.command))


def _answer(result: Result[Any, Any], source: Source | None) -> None:
    show.tiles(result.figures)
    st.markdown(for_page(local_text(result.findings[0], show.zone())))
    show_warnings(result.warnings)
    if source and not source.sample and picker.options_named_in(" ".join(result.warnings)):
        st.page_link(page_for("data"), label="Change how the file is read")


def _other_findings(result: Result[Any, Any]) -> None:
    with st.container(gap="xsmall"):
        if result.findings[1:]:
            show.sentences(result.findings[1:])
        if notes := [note for note in result.notes if note not in result.warnings]:
            with st.expander(f"What this rests on ({len(notes)})", type="compact"):
                show.sentences(notes)
