"""The cards of the brief: a small chart and a sentence for each question that the data answer."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from core import InputError, Result
from core.analyses import ANALYSES
from core.inspection import describe_level, describe_variability

from ..charts.clock import clock_name
from ..charts.headline import main_figures
from ..frame import show
from ..frame.cache import cached_result, result_for
from ..frame.navigation import page_for
from ..frame.page import QUICK_SECONDS
from ..frame.session import Source, session
from ..frame.wording import for_page
from . import charts
from .understood import Subject

Answer = Callable[[Result[Any, Any], Subject], tuple[str, go.Figure | None]]
"""From a result, a card's sentence and chart. Without a chart, it gets the analysis's headline."""

_COARSEST_CLASSED_STEP = timedelta(minutes=5)
_ABOUT_THE_SUBJECT = ("sky", "wind")


@dataclass(frozen=True)
class Topic:
    """A card, and the commands that can fill it, best first."""

    title: str
    answers: tuple[tuple[str, Answer], ...]


def _headline(result: Result[Any, Any], _: Subject) -> tuple[str, None]:
    return result.findings[0], None


def _level(_: Result[Any, Any], subject: Subject) -> tuple[str, go.Figure]:
    return describe_level(subject.dataset, subject.column), charts.means(
        subject.values, subject.unit
    )


def _wind(result: Result[Any, Any], subject: Subject) -> tuple[str, go.Figure]:
    sentence, figure = _level(result, subject)
    if result.details.is_censored:
        sentence += (
            " That is of the speeds as reported; the wind page allows for the censored ones."
        )
    return sentence, figure


def _sunshine(result: Result[Any, Any], subject: Subject) -> tuple[str, go.Figure]:
    return result.findings[0], charts.means(subject.values, subject.unit)


def _variability(_: Result[Any, Any], subject: Subject) -> tuple[str, go.Figure]:
    figure = charts.spread(subject.values, subject.unit, clock_name(subject.dataset.timezone))
    return describe_variability(subject.dataset, subject.column), figure


def _sky_variability(result: Result[Any, Any], subject: Subject) -> tuple[str, go.Figure | None]:
    """On coarse steps even a desert is classed as erratic, so those get plain changes instead."""
    if subject.dataset.step > _COARSEST_CLASSED_STEP or len(result.findings) < 2:
        return _variability(result, subject)
    return result.findings[1], None


TOPICS = (
    # The wind page's own headline is about a turbine, which the visitor did not bring.
    Topic("How much there is", (("sky", _sunshine), ("wind", _wind), ("inspect", _level))),
    Topic("How variable it is", (("sky", _sky_variability), ("inspect", _variability))),
    Topic("How well it can be forecast", (("forecast", _headline), ("intervals", _headline))),
    Topic("When forecasts fail", (("robustness", _headline),)),
)


def cards(source: Source, subject: Subject, obstacles: Mapping[str, str | None]) -> list[str]:
    """Draw those that apply, and return their warnings."""
    topics = [t for t in TOPICS if any(obstacles.get(command) is None for command, _ in t.answers)]
    places = [place for _ in range(0, len(topics), 2) for place in st.columns(2)]
    warnings: list[str] = []
    for place, topic in zip(places, topics, strict=False):
        with place.container(border=True, height="stretch", gap="xsmall"):
            st.markdown(f"**{topic.title}**")
            with st.spinner("Working…"):
                warnings += _fill(topic, source, subject, obstacles)
    return list(dict.fromkeys(warnings))


def _fill(
    topic: Topic, source: Source, subject: Subject, obstacles: Mapping[str, str | None]
) -> Sequence[str]:
    """Show the first answer on the topic that the data support, and return its warnings."""
    state, problem = session(), ""
    for command, answer in topic.answers:
        if obstacles.get(command) is not None:
            continue
        analysis = ANALYSES[command]
        link = page_for("data" if command == "inspect" else command)
        try:
            given = analysis.settings_type.from_mapping(state.values(command, source))
            settings = analysis.resolve(source.dataset, given)
            used = vars(settings).get("column")
            used = used if isinstance(used, tuple) else (used,)
            if command in _ABOUT_THE_SUBJECT and subject.column not in used:
                continue
            slow = analysis.estimate_seconds(source.dataset, settings) > QUICK_SECONDS
            if slow and cached_result(analysis, source, settings) is None:
                st.caption("This takes a while on these data, so it starts from its own page.")
                st.page_link(link)
                return ()
            result = result_for(analysis, source, settings)
            sentence, figure = answer(result, subject)
        except InputError as error:
            problem = str(error)
            continue
        if command != "inspect":
            state.visited[command, source.key] = settings
        with suppress(InputError):
            for each in [figure] if figure else main_figures(analysis, result, show.zone())[:1]:
                show.chart(each if figure else charts.shrunk(each), f"brief.{topic.title}")
        st.markdown(for_page(sentence))
        st.page_link(link)
        # Away from its page, a doubt has to say which analysis it is about.
        shared = {caveat.text for caveat in source.dataset.caveats}
        return [
            text if text in shared or command == "inspect" else f"{analysis.title}: {text}"
            for text in result.warnings
            if text in shared or command != "wind"
        ]
    st.caption(for_page(f"These data cannot say. {problem}"))
    return ()
