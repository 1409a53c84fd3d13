"""The home page: what each analysis answers, and the brief for the visitor's own data."""

from __future__ import annotations

import re

import streamlit as st

from core.analyses import ANALYSES, Analysis
from core.data import QUANTITIES
from core.settings import options_of

from ..frame import picker
from ..frame.navigation import SECTIONS, page_for
from ..frame.page import describe_source
from ..frame.session import Source, sample_keys, session
from ..frame.wording import for_page
from . import brief, brief_questions

_ADVICE_FOR_THE_PAGE = re.compile(r" (?:If one is, choose it|Choose the |Give its |Give it )")


def catalogue_of_pages() -> None:
    for column, (title, commands) in zip(st.columns(len(SECTIONS)), SECTIONS.items(), strict=True):
        with column.container(border=True, height="stretch", gap="small"):
            st.subheader(title, anchor=False)
            for command in commands:
                with st.container(gap="xxsmall"):
                    st.page_link(
                        page_for(command), label=f"**:primary[{ANALYSES[command].title}]**"
                    )
                    st.markdown(ANALYSES[command].question)


def pick_briefed() -> Source | None:
    """The visitor's latest data, or a sample if they ask for one."""
    state = session()
    offered = [*reversed(state.uploads), *sample_keys()]
    shown = state.current if state.current in offered else None
    st.session_state["briefed"] = shown
    st.selectbox(
        "Site brief for" if shown else "Or see the brief for a sample",
        offered,
        index=None,
        format_func=state.title,
        key="briefed",
        on_change=lambda: setattr(state, "current", st.session_state["briefed"]),
        placeholder="Choose a sample",
    )
    return state.source(shown) if shown else None


def site_brief(source: Source) -> None:
    obstacles = {
        command: _obstacle(ANALYSES[command], source)
        for commands in SECTIONS.values()
        for command in commands
        if ANALYSES[command].takes_data
    }
    st.subheader("Site brief", anchor=False)
    describe_source(source)
    # Always there, so that the cards keep their place whether or not anything is asked.
    with st.container():
        if not source.sample:
            brief_questions.ask(source, filter(None, obstacles.values()))
    fill = brief.empty_cards()
    _suitability(obstacles)
    fill(source, obstacles)


def _obstacle(analysis: Analysis, source: Source) -> str | None:
    if source.sample and source.key not in sample_keys(analysis.command):
        return f"It needs: {analysis.needs}"
    return (
        picker.obstacle(analysis, source)
        or analysis.caution(source.dataset)
        or _unnamed_guess(analysis, source)
    )


def _unnamed_guess(analysis: Analysis, source: Source) -> str | None:
    """A page may try an unnamed column as sunshine or wind; a brief must not rest on that."""
    given = session().values(analysis.command, source)
    option = next((o for o in options_of(analysis.settings_type) if o.name == "column"), None)
    quantity = option.quantity if option else None
    if (
        quantity not in ("ghi", "wind_speed")
        or given.get("column")
        or source.dataset.find(quantity)
    ):
        return None
    return (
        f"No column is named like {QUANTITIES[quantity].title}. If one holds it, say so under "
        "Columns on the Data page."
    )


def _suitability(obstacles: dict[str, str | None]) -> None:
    st.markdown("**These data suit**")
    with st.container(horizontal=True):
        st.page_link(page_for("data"))
        for command in (command for command, problem in obstacles.items() if problem is None):
            st.page_link(page_for(command))
        st.page_link(page_for("report"))
    unsuited: dict[str, list[str]] = {}
    for command, problem in obstacles.items():
        if problem:
            # Advice about controls belongs on the analysis's own page, where they are.
            reason = _ADVICE_FOR_THE_PAGE.split(problem)[0]
            unsuited.setdefault(reason, []).append(ANALYSES[command].title)
    if unsuited:
        st.markdown("**What the others lack**")
        st.caption(
            "\n".join(
                f"- **{', '.join(titles)}.** {for_page(problem)}"
                for problem, titles in unsuited.items()
            )
        )
