"""Gathering what a visitor ran into a report."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from core import InputError, Progress
from core.analyses import ANALYSES, Analysis
from core.output import Recipe
from core.result import no_progress
from core.settings import BaseSettings

from ..frame.cache import dataset_of, result_for
from ..frame.room import room_for
from ..frame.session import Session, Source, session
from . import Chapter, Section, build_section


@dataclass(frozen=True)
class Entry:
    """An analysis on a source, with the settings of its last result. The key is "" without data."""

    analysis: Analysis
    key: str
    data_title: str
    settings: BaseSettings


def entries() -> list[Entry]:
    """What the visitor has run, by dataset."""
    state = session()
    return [
        Entry(
            analysis,
            key,
            state.title(key) if key else "Simulated series",
            state.visited[command, key],
        )
        for key in dict.fromkeys(key for _, key in state.visited)
        for command, analysis in ANALYSES.items()
        if (command, key) in state.visited
    ]


def build_chapters(
    chosen: Sequence[Entry], state: Session, with_tables: bool, progress: Progress = no_progress
) -> Iterator[Chapter]:
    def sections(own: list[Entry], source: Source | None, recipe: Recipe) -> Iterator[Section]:
        for entry in own:
            analysis = entry.analysis
            progress(chosen.index(entry) / len(chosen), analysis.title)
            preset = source.preset(analysis.command) if source else None
            line = recipe.command_line(analysis.command, preset)
            try:
                result = result_for(analysis, source, entry.settings, state=state)
                if with_tables:
                    with room_for(analysis.estimate_bytes(dataset_of(source), entry.settings)):
                        result.tables.compute_all()
            except InputError as error:
                raise InputError(f"{analysis.title} on {entry.data_title}: {error}") from None
            yield build_section(analysis, result, line)
            del result

    keys = list(dict.fromkeys(entry.key for entry in chosen))
    for number, key in enumerate(keys, start=len(keys) > 1):
        own = [entry for entry in chosen if entry.key == key]
        source = state.source(key) if key else None
        analyses = {entry.analysis.command: entry.settings for entry in own}
        recipe = source.recipe(analyses) if source else Recipe(analyses)
        inspect, inspection = ANALYSES["inspect"], None
        if source and not with_tables:
            inspection = result_for(inspect, source, inspect.settings_type(), state=state)
        made = sections(own, source, recipe)
        yield Chapter(own[0].data_title, dataset_of(source), recipe, made, inspection, int(number))
