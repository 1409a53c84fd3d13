"""The four cards of the site brief."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import streamlit as st

from core import InputError, Result
from core.analyses import ANALYSES
from core.data import Dataset
from core.settings import BaseSettings

from ..frame.cache import cached_result, result_for
from ..frame.navigation import page_for
from ..frame.page import QUICK_SECONDS, show_warnings
from ..frame.session import Source, session
from ..frame.wording import for_page

Answer = Callable[[Result[Any, Any], Source], tuple[str, str | None]]
"""From a result, the sentence for a card and the name of what it describes."""

_COARSEST_CLASSED_STEP = timedelta(minutes=5)
_SHORTEST_SEASONAL_RECORD = timedelta(days=180)


@dataclass(frozen=True)
class Topic:
    """A card, and the commands that can fill it, best first."""

    title: str
    answers: tuple[tuple[str, Answer], ...]


def _finding(position: int) -> Answer:
    def answer(result: Result[Any, Any], source: Source) -> tuple[str, str | None]:
        sentence = result.findings[min(position, len(result.findings) - 1)]
        return sentence, _column_of(result.settings, source)

    return answer


def _level(_: Result[Any, Any], source: Source) -> tuple[str, str | None]:
    from core.inspection import describe_level

    return _about_main_column(describe_level, source)


def _variability(_: Result[Any, Any], source: Source) -> tuple[str, str | None]:
    from core.inspection import describe_variability

    return _about_main_column(describe_variability, source)


def _sky_variability(result: Result[Any, Any], source: Source) -> tuple[str, str | None]:
    """On coarse steps even a desert is classed as erratic, so those get plain changes instead."""
    from core.inspection import describe_variability

    dataset, column = source.dataset, result.settings.column
    if dataset.step <= _COARSEST_CLASSED_STEP:
        return _finding(1)(result, source)
    site = result.settings.site or next(iter(dataset.site_names), None)
    return describe_variability(dataset.one_site(site), column), _subject(column, source, site)


def _wind_seasons(result: Result[Any, Any], source: Source) -> tuple[str, str | None]:
    first, last = source.dataset.frame.index[[0, -1]]
    if last - first < _SHORTEST_SEASONAL_RECORD:
        raise InputError("The record is too short to compare seasons.")
    return _finding(1)(result, source)


def _hardest_times(result: Result[Any, Any], source: Source) -> tuple[str, str | None]:
    from core.forecast import describe_hardest_times

    site = next(iter(result.details.sites)) if source.dataset.site_column else None
    return describe_hardest_times(result.details.first), _column_of(result.settings, source, site)


TOPICS = (
    Topic("The resource", (("sky", _finding(0)), ("wind", _finding(0)), ("inspect", _level))),
    Topic(
        "How variable it is",
        (("sky", _sky_variability), ("wind", _wind_seasons), ("inspect", _variability)),
    ),
    Topic("How well it can be forecast", (("forecast", _finding(0)), ("intervals", _finding(0)))),
    Topic(
        "When forecasts fail",
        (("robustness", _finding(0)), ("forecast", _hardest_times), ("intervals", _finding(3))),
    ),
)


def empty_cards() -> Callable[[Source, Mapping[str, str | None]], None]:
    """Lay the cards out now, and return what fills them, so the rest of the page need not wait."""
    warnings = st.container()
    cards = [
        column.container(border=True, height="stretch", gap="xsmall")
        for column in st.columns(len(TOPICS))
    ]
    for card, topic in zip(cards, TOPICS, strict=True):
        card.markdown(f"**{topic.title}**")

    def fill(source: Source, obstacles: Mapping[str, str | None]) -> None:
        doubts: list[str] = []
        for card, topic in zip(cards, TOPICS, strict=True):
            with card, st.spinner("Working…"):
                doubts += _fill(topic, source, obstacles)
        with warnings:
            show_warnings(list(dict.fromkeys(doubts)))

    return fill


def _fill(topic: Topic, source: Source, obstacles: Mapping[str, str | None]) -> Sequence[str]:
    """Show the first answer on the topic that the data support, and return its warnings."""
    state = session()
    problem = obstacles.get(topic.answers[0][0]) or ""
    for command, answer in topic.answers:
        if obstacles.get(command) is not None:
            continue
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
            sentence, subject = answer(result, source)
        except InputError as error:
            problem = str(error)
            continue
        if command != "inspect":
            state.visited[command, source.key] = settings
        st.markdown(for_page(sentence))
        if subject:
            st.caption(f"From {for_page(subject)}")
        st.page_link(link)
        # Away from its page, a doubt has to say which analysis it is about.
        shared = {caveat.text for caveat in source.dataset.caveats}
        return [
            text if text in shared or command == "inspect" else f"{analysis.title}: {text}"
            for text in result.warnings
        ]
    st.caption(for_page(f"These data cannot say. {problem}"))
    return ()


def _about_main_column(
    describe: Callable[[Dataset, str], str], source: Source
) -> tuple[str, str | None]:
    """Of the column that the forecast page would take, at the first site."""
    dataset, forecast = source.dataset, ANALYSES["forecast"]
    try:
        given = forecast.settings_type.from_mapping(session().values("forecast", source))
        column = vars(forecast.resolve(dataset, given))["column"]
    except InputError:
        column = (dataset.measured("power") or dataset.numeric_columns)[0]
    site = next(iter(dataset.site_names), None)
    return describe(dataset.one_site(site), column), _subject(column, source, site)


def _column_of(settings: BaseSettings, source: Source, site: str | None = None) -> str | None:
    values = vars(settings)
    named = values.get("observed") or values.get("column") or values.get("columns")
    if isinstance(named, tuple):
        summed = "the sum of " if "columns" in values else ""
        named = named[0] if len(named) == 1 else f"{summed}{len(named)} columns"
    return named and _subject(named, source, site)


def _subject(column: str, source: Source, site: str | None) -> str | None:
    if site:
        return f"{column} at {site}"
    return column if len(source.dataset.numeric_columns) > 1 else None
