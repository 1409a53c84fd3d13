"""The home page: what each analysis answers, and the brief for the visitor's own data."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import streamlit as st

from core import InputError
from core.analyses import ANALYSES, Analysis
from core.settings import BaseSettings

from .. import picker
from ..cache import cached_result, result_for
from ..navigation import SECTIONS, page_for
from ..page import QUICK_SECONDS, describe_source, show_warnings
from ..session import Source, sample_keys, session
from ..wording import for_page


@dataclass(frozen=True)
class Topic:
    """A card of the brief, and the findings that can fill it: (command, position), best first."""

    title: str
    findings: tuple[tuple[str, int], ...]


TOPICS = (
    Topic("The resource", (("sky", 0), ("wind", 0), ("inspect", 0))),
    Topic("How variable it is", (("sky", 1), ("wind", 1), ("ramps", 0), ("regimes", 0))),
    Topic("How well it can be forecast", (("forecast", 0), ("intervals", 0))),
    Topic("When forecasts fail", (("robustness", 0), ("forecast", 1))),
)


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
    asked = [
        each for each in obstacles.values() if each and ("--lat" in each or "--timezone" in each)
    ]
    if asked and not source.sample:
        st.info(for_page(asked[0]), icon=":material/location_on:")
        picker.ask_about_file(source, asked[0])
    warnings = st.container()
    cards = [
        column.container(border=True, height="stretch", gap="xsmall")
        for column in st.columns(len(TOPICS))
    ]
    for card, topic in zip(cards, TOPICS, strict=True):
        card.markdown(f"**{topic.title}**")
    _suitability(obstacles)

    doubts: list[str] = []
    for card, topic in zip(cards, TOPICS, strict=True):
        with card, st.spinner("Working…"):
            doubts += _answer(topic, source, obstacles)
    with warnings:
        show_warnings(list(dict.fromkeys(doubts)))


def _obstacle(analysis: Analysis, source: Source) -> str | None:
    if source.sample and source.key not in sample_keys(analysis.command):
        return f"It needs: {analysis.needs}"
    return picker.obstacle(analysis, source) or analysis.caution(source.dataset)


def _answer(topic: Topic, source: Source, obstacles: dict[str, str | None]) -> Sequence[str]:
    """Show the first finding on the topic that the data support, and return its warnings."""
    state = session()
    suited = [(command, n) for command, n in topic.findings if obstacles.get(command) is None]
    problem = obstacles.get(topic.findings[0][0]) or ""
    for command, position in suited:
        analysis = ANALYSES[command]
        link = page_for("data" if command == "inspect" else command)
        try:
            given = analysis.settings_type.from_mapping(state.values(command, source))
            settings = analysis.resolve(source.dataset, given)
            slow = analysis.estimate_seconds(source.dataset, settings) > QUICK_SECONDS
            if slow and cached_result(analysis, source, settings) is None:
                st.caption("This takes a while on these data, so it starts from its own page.")
                st.page_link(link)
                return ()
            result = result_for(analysis, source, settings)
        except InputError as error:
            problem = str(error)
            continue
        if command != "inspect":
            state.visited[command, source.key] = settings
        st.markdown(for_page(result.findings[min(position, len(result.findings) - 1)]))
        if len(source.dataset.numeric_columns) > 1 and (column := _column_of(settings)):
            st.caption(f"From {for_page(column)}")
        st.page_link(link)
        return result.warnings
    st.caption(for_page(f"These data cannot say. {problem}"))
    return ()


def _column_of(settings: BaseSettings) -> str | None:
    named = getattr(settings, "observed", None) or getattr(settings, "column", None)
    if isinstance(named, tuple):
        return named[0] if len(named) == 1 else f"{len(named)} columns"
    return named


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
            # The list of columns that follows such a sentence belongs on the analysis's own page.
            brief = problem.partition(" If one is, choose it")[0]
            unsuited.setdefault(brief, []).append(ANALYSES[command].title)
    if unsuited:
        st.markdown("**What the others lack**")
        st.caption(
            "\n".join(
                f"- **{', '.join(titles)}.** {for_page(problem)}"
                for problem, titles in unsuited.items()
            )
        )
