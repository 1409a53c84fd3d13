"""The data page's files: upload them, rescue one that failed, and choose which to look at."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from core.analyses import ANALYSES
from core.data import outline
from core.output import escape_markdown
from core.samples import SAMPLE_PREFIX, catalogue

from ..frame import picker
from ..frame.navigation import page_for
from ..frame.page import describe_source
from ..frame.session import Source, Unread, sample_keys, session
from ..frame.visitors import KEPT_MINUTES
from ..frame.wording import for_page
from . import data_reading

_OUTLINED = "data.outlined"


def choose_source() -> Source:
    with st.sidebar:
        source = _pick()
        picker.uploader(label="Upload one file, or several")
        st.caption(
            ":material/lock: CSV, text, Excel, JSON, Parquet or NetCDF, also zipped. Uploads stay "
            f"in memory, are never written to disk, and go {KEPT_MINUTES} minutes after you close "
            f"the tab."
        )
        picker.combiner(source)
        picker.forget_button()
    with st.container(gap="xsmall"):
        if (unread := session().unread) is not None and unread.lacks_room:
            picker.ask_for_room(unread)
        elif unread is not None and unread.is_too_large:
            picker.unread_notice()
        elif unread is not None:
            _rescue(unread)
            st.caption(f"Nothing that was loaded is lost. Below: {escape_markdown(source.title)}")
        describe_source(source)
    return source


def _pick() -> Source:
    state = session()
    offered = [*reversed(state.uploads), *sample_keys()]
    default = f"{SAMPLE_PREFIX}{ANALYSES['inspect'].sample}"
    key = state.current if state.current in offered else default
    titles = {
        k: state.title(k) if k in state.uploads else f"Sample: {state.title(k)}" for k in offered
    }
    st.session_state["data.source"] = key
    st.selectbox(
        "Data on view",
        offered,
        format_func=titles.__getitem__,
        key="data.source",
        on_change=lambda: state.choose(st.session_state["data.source"]),
        help="Your uploads, then the samples. Other pages open on it if it suits them.",
    )
    source = state.source(key)
    if source.sample:
        _credit(source.sample)
    else:
        st.caption(escape_markdown(data_reading.describe_files(source)))
        st.page_link(
            page_for("home"), label="See what these data say", icon=":material/arrow_forward:"
        )
        st.button("Remove", icon=":material/delete:", on_click=state.remove, args=(key,))
    return source


def _credit(key: str) -> None:
    sample = catalogue()[key]
    st.caption(escape_markdown(sample.description))
    with st.expander("Source, licence and changes", type="compact"):
        told = {"Source": sample.source, "Licence": sample.licence, "Changes": sample.changes}
        st.caption("  \n".join(f"**{k}:** {escape_markdown(text)}" for k, text in told.items()))


def _rescue(unread: Unread) -> None:
    """Why the files failed, the question to answer, and what they look like inside."""
    state = session()

    def retry(**changes: Any) -> None:
        state.add(unread.files, replace(unread.reading, **changes))

    seen, files = st.session_state.get(_OUTLINED, (None, ()))
    if seen != (identity := (id(unread), unread.reading, unread.problem)):
        files = outline(unread.files, unread.reading)
        st.session_state[_OUTLINED] = (identity, files)
    asked = [each.name for each in picker.options_named_in(unread.problem)]
    names = ", ".join(file.name for file in unread.files)
    problem = unread.problem.removeprefix(f"{names!r}: ")
    with st.container(border=True):
        if asked:
            text = f"{names} needs an answer before it can be read. {problem}"
            st.warning(for_page(text), icon=":material/help:")
        else:
            text = f"{names} could not be read. {problem}"
            st.error(for_page(text), icon=":material/error:")
        editor = data_reading.Editor("data.unread", unread.reading, files, retry)
        editor.grid(asked)
        data_reading.first_lines(files[:1])
        with st.expander("Other ways to read it"):
            editor.grid([name for name in editor.applicable() if name not in asked])
        st.button("Discard it", on_click=setattr, args=(state, "unread", None))
