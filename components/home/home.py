"""The home page: what each analysis answers, and the brief for the visitor's own data."""

from __future__ import annotations

import re
from pathlib import Path

import plotly.graph_objects as go
import streamlit as st

from core.analyses import ANALYSES, Analysis
from core.data import QUANTITIES
from core.samples import SAMPLE_PREFIX
from core.settings import options_of

from ..frame import picker, show
from ..frame.navigation import SECTIONS, page_for
from ..frame.page import describe_source, messages, show_warnings
from ..frame.session import Source, sample_keys, session
from ..frame.wording import for_page
from . import brief, brief_questions, understood

PICTURES = Path(__file__).with_name("pictures")
_CARDS_IN_A_ROW = 5
_STORIES: dict[str, tuple[str | None, str]] = {
    "A PV plant": (None, "golden_pv"),
    "A met mast": ("wind-yield", "mast_with_reference"),
    "A grid's forecasts": ("predict", "portugal_load"),
    "A ramp limit": ("storage", "graz_summer"),
}
_ADVICE_FOR_THE_PAGE = re.compile(r" (?:If one is, choose it|Choose the |Give its |Give it )")


def stories() -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown("Or start from a story:", width="content")
        for title, (command, sample) in _STORIES.items():
            if st.button(title, key=f"story.{sample}"):
                session().choose(SAMPLE_PREFIX + sample, command)
                st.switch_page(page_for(command or "home"))


def catalogue_of_pages() -> None:
    """A picture of each page's headline, which leads to it."""
    commands = [command for section in SECTIONS.values() for command in section]
    for first in range(0, len(commands), _CARDS_IN_A_ROW):
        row = commands[first : first + _CARDS_IN_A_ROW]
        for column, command in zip(st.columns(_CARDS_IN_A_ROW), row, strict=False):
            analysis = ANALYSES[command]
            with column.container(
                border=True, height="stretch", gap="xxsmall", key=f"card-{command}"
            ):
                st.image(
                    str(PICTURES / f"{analysis.slug}.png"), width="stretch", output_format="PNG"
                )
                st.page_link(page_for(command), label=f"**:primary[{analysis.title}]**")
                st.caption(analysis.question)


def preload_charts() -> None:
    """An unseen chart and table, so that the browser loads their code while the visitor reads."""
    with st.container(key="preload"):
        st.plotly_chart(go.Figure(go.Scatter(x=[0], y=[0])), width=300, height=200)
        st.dataframe({"": [0]})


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
    show.use_clock(source.dataset.timezone)
    with st.container(gap="xxsmall"):
        st.subheader("Site brief", anchor=False)
        describe_source(source)
        understood.what_was_understood(source.dataset)
    # Always there, so that the cards keep their place whether or not anything is asked.
    with st.container():
        if not source.sample:
            brief_questions.ask(source, filter(None, obstacles.values()))
    doubts, links, picture = (st.container(gap="xsmall") for _ in range(3))
    with links:
        _suitability(obstacles)
    with messages():
        subject = understood.subject_of(source)
        with picture:
            if not source.sample and brief_questions.ask_about_column(source, subject.column):
                return
            understood.overview(subject)
        warnings = brief.cards(source, subject, obstacles)
        with doubts:
            show_warnings(warnings)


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
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall"):
        st.markdown("**These data suit**", width="content")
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
        st.expander("What the other pages lack", type="compact").caption(
            "\n".join(
                f"- **{', '.join(titles)}.** {for_page(problem)}"
                for problem, titles in unsuited.items()
            )
        )
