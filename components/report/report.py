"""Gathering what a visitor ran into a report."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from core import InputError, Progress
from core.analyses import ANALYSES, Analysis
from core.output import Recipe
from core.settings import BaseSettings

from ..frame.cache import dataset_of, result_for
from ..frame.session import Source, key_of, session
from . import Chapter, build_section


@dataclass(frozen=True)
class Entry:
    """An analysis on a source, with the settings its page has now."""

    analysis: Analysis
    source: Source | None
    settings: BaseSettings

    @property
    def estimate_bytes(self) -> float:
        return self.analysis.estimate_bytes(dataset_of(self.source), self.settings)

    @property
    def data_title(self) -> str:
        return self.source.title if self.source else "Simulated series"


def entries() -> list[Entry]:
    """What the visitor has run, by dataset, each with the settings of its last result."""
    state = session()
    keys = list(dict.fromkeys(key for _, key in state.visited))
    return [
        Entry(analysis, state.source(key) if key else None, state.visited[command, key])
        for key in keys
        for command, analysis in ANALYSES.items()
        if (command, key) in state.visited
    ]


def build_chapters(chosen: Sequence[Entry], progress: Progress) -> list[Chapter]:
    chapters, done = [], 0
    for key in dict.fromkeys(key_of(entry.source) for entry in chosen):
        own = [entry for entry in chosen if key_of(entry.source) == key]
        source = own[0].source
        analyses = {entry.analysis.command: entry.settings for entry in own}
        recipe = source.recipe(analyses) if source else Recipe(analyses)
        sections = []
        for entry in own:
            progress(done / len(chosen), entry.analysis.title)
            command = entry.analysis.command
            try:
                result = result_for(entry.analysis, source, entry.settings)
            except InputError as error:
                raise InputError(f"{entry.analysis.title} on {entry.data_title}: {error}") from None
            line = recipe.command_line(command, source.preset(command) if source else None)
            sections.append(build_section(entry.analysis, result, line))
            done += 1
        inspect = ANALYSES["inspect"]
        inspection = result_for(inspect, source, inspect.settings_type()) if source else None
        chapters.append(
            Chapter(own[0].data_title, dataset_of(source), recipe, tuple(sections), inspection)
        )
    return chapters
