"""Choosing the data for a page, and uploading more."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import Any

import streamlit as st

from core import InputError
from core.analyses import Analysis
from core.data import ColumnQuestion, ReadOptions, Upload
from core.samples import SAMPLE_PREFIX
from core.settings import Option, options_of

from . import form
from .navigation import page_for
from .session import Source, Unread, sample_keys, session
from .sharing import restore_dropped
from .uploads import take_files
from .visitors import KEPT_MINUTES
from .wording import for_page

_SETTINGS_REFUSED = "settings_refused"
_COMBINING_FAILED = "combining_failed"
_COMBINATIONS = {
    "join": "Put their columns side by side, matched on time: weather beside power, say.",
    "append": "Make one longer series of them.",
    "compare": "Treat each as a site of its own.",
}


def uploader(command: str | None = None, label: str = "Upload your own") -> None:
    """A drop zone. Files dropped together become one source, chosen at once for `command`."""
    key = f"uploader.{st.session_state.setdefault('uploads_seen', 0)}"

    def take() -> None:
        files = take_files(key)
        # A new key empties the drop zone, so that the next drop is a source of its own.
        st.session_state["uploads_seen"] += 1
        if source := _load(files):
            session().choose(source.key, command)
            st.query_params.clear()

    st.file_uploader(
        label,
        accept_multiple_files=True,
        key=key,
        on_change=take,
        help="CSV, text, Excel, JSON, Parquet or NetCDF, also zipped. Files dropped together are "
        "appended, joined or compared. "
        "They stay in memory and are never written to disk. Add a saved "
        "settings.toml to carry on where you left off.",
    )
    if problem := st.session_state.pop(_SETTINGS_REFUSED, None):
        st.error(for_page(problem))


def forget_button() -> None:
    if session().uploads or session().unread:
        st.button(
            "Forget everything",
            icon=":material/delete:",
            type="tertiary",
            on_click=_forget,
            help="Removes your uploads, results and settings from the server now. Otherwise they "
            f"outlast a reload, and go {KEPT_MINUTES} minutes after you close this tab.",
        )


def _forget() -> None:
    session().forget()
    st.query_params.clear()


def _load(files: list[Upload]) -> Source | None:
    saved = [file for file in files if file.name.lower().endswith(".toml")]
    data = [file for file in files if not file.name.lower().endswith(".toml")]
    if not saved:
        return session().add(data) if data else None
    try:
        if len(saved) > 1:
            raise InputError(f"Drop one settings file at a time, not {len(saved)}.")
        return restore_dropped(saved[0].content, data)
    except InputError as error:
        st.session_state[_SETTINGS_REFUSED] = str(error)
        return None


def unread_notice(command: str | None = None) -> None:
    """Say why the last upload failed, with the controls that the message asks for."""
    state = session()
    if (unread := state.unread) is None:
        return
    if unread.lacks_room:
        ask_for_room(unread)
        return

    def retry(name: str, value: Any) -> None:
        if source := state.add(unread.files, replace(unread.reading, **{name: value})):
            state.choose(source.key, command)

    names = ", ".join(file.name for file in unread.files)
    problem = unread.problem.removeprefix(f"{names!r}: ")
    with st.container(border=True):
        st.error(for_page(f"{names} could not be read. {problem}"))
        form.controls(options_named_in(unread.problem), vars(unread.reading), retry, "unread")
        with st.container(horizontal=True, vertical_alignment="center"):
            if not unread.is_too_large:
                st.page_link(page_for("data"), label="More ways to read it")
            st.button("Dismiss", on_click=setattr, args=(state, "unread", None))


def ask_for_room(unread: Unread) -> None:
    """Offer each loaded upload for removal, which lets the waiting files in."""
    state = session()
    names = ", ".join(file.name for file in unread.files)
    with st.container(border=True):
        st.warning(for_page(f"{unread.problem} To load {names}, remove one:"))
        with st.container(horizontal=True):
            for key, source in state.uploads.items():
                st.button(
                    for_page(source.title),
                    key=f"make_room.{key}",
                    icon=":material/delete:",
                    on_click=state.remove,
                    args=(key,),
                )
        st.button("Keep them all", on_click=setattr, args=(state, "unread", None))


def ask_about_file(source: Source, problem: str) -> None:
    """Offer the reading options that a message names, such as the site or the time zone."""
    if source.sample:
        return

    def answer(name: str, value: Any) -> None:
        # Latitude and longitude are only valid together, so half an answer waits for the rest.
        answers[name] = value
        if (answers.get("lat") is None) == (answers.get("lon") is None):
            session().reread(source.key, ReadOptions(**answers))
            del st.session_state[key]

    key = f"answers.{source.key}.{hash(source.reading)}"
    answers = st.session_state.setdefault(key, source.reading.changed())
    with st.container(horizontal=True):
        options = [replace(each, kind="value") for each in options_named_in(problem)]
        form.controls(options, answers, answer, "answer", source.raw)
    st.page_link(page_for("data"), label="Check how the file was read")


def obstacle(analysis: Analysis, source: Source) -> str | None:
    """Why a source does not suit an analysis with the visitor's settings; None if it does."""
    try:
        settings = analysis.settings_type.from_mapping(session().values(analysis.command, source))
    except InputError:
        settings = None
    return analysis.obstacle(source.dataset, settings)


def _only_asks(analysis: Analysis, source: Source) -> bool:
    """Whether what stands in the way is a question that the page itself can ask."""
    try:
        values = session().values(analysis.command, source)
        analysis.resolve(source.dataset, analysis.settings_type.from_mapping(values))
    except InputError as error:
        return isinstance(error, ColumnQuestion)
    return False


def combiner(source: Source, command: str | None = None) -> None:
    """Offer to make one source of an upload and another."""
    state = session()
    others = [key for key in reversed(state.uploads) if key != source.key]
    if source.sample or not others:
        return

    def combine(other: str, how: str) -> None:
        try:
            state.choose(state.combine(other, source.key, how).key, command)
        except InputError as error:
            st.session_state[_COMBINING_FAILED] = str(error)

    fitting = [key for key in others if _complete_each_other(source, state.uploads[key])]
    others = list(dict.fromkeys(fitting + others))
    with st.expander("Combine with another upload", bool(fitting), type="compact"):
        if fitting:
            st.caption(
                "Another upload covers the same time. A page sees both once they are joined."
            )
        other = st.selectbox("Other upload", others, format_func=state.title, key="combine.other")
        with st.container(horizontal=True, gap="xsmall"):
            for how, purpose in _COMBINATIONS.items():
                st.button(how.title(), help=purpose, on_click=combine, args=(other, how))
    if problem := st.session_state.pop(_COMBINING_FAILED, None):
        st.error(for_page(problem))


def _complete_each_other(first: Source, second: Source) -> bool:
    """Other columns for the same time, such as a mast and its reference."""
    one, other = first.dataset.frame, second.dataset.frame
    overlap = one.index[0] < other.index[-1] and other.index[0] < one.index[-1]
    return overlap and one.columns.intersection(other.columns).empty


def pick_source(analysis: Analysis) -> Source:
    """The data list for an analysis: every upload, and the samples that suit it."""
    state, command = session(), analysis.command
    unsuited = {
        key
        for key, source in state.uploads.items()
        if obstacle(analysis, source) and not _only_asks(analysis, source)
    }
    offered = [*reversed(state.uploads), *sample_keys(command)]
    suited = [key for key in offered if key not in unsuited]
    preferred = [
        state.current if state.current in suited else None,
        state.chosen.get(command),
        next((key for key in suited if key in state.uploads), None),
        f"{SAMPLE_PREFIX}{analysis.sample}",
    ]
    key = next(key for key in preferred if key in offered)
    assert key is not None

    def choose() -> None:
        state.choose(st.session_state[widget], command)
        st.query_params.clear()

    widget = f"source.{command}"
    titles = {
        k: state.title(k) + (" (does not suit yet)" if k in unsuited else "") for k in offered
    }
    st.session_state[widget] = key
    st.selectbox(
        "Data",
        offered,
        format_func=titles.__getitem__,
        key=widget,
        on_change=choose,
        help="Your uploads, then the samples that suit this page.",
    )
    return state.source(key)


def options_named_in(problem: str) -> list[Option]:
    """The reading options whose flags a message names."""
    flags = set(re.findall(r"--[a-z-]+", problem))
    return [each for each in options_of(ReadOptions) if each.flag in flags]
