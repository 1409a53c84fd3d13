"""Keep results, so that a rerun of the page does not repeat the work."""

from __future__ import annotations

from collections.abc import Hashable
from typing import Any

from core import Progress, Result
from core.analyses import Analysis
from core.data import Dataset
from core.memory import return_free_memory
from core.result import no_progress
from core.settings import BaseSettings, options_of

from .recent import RecentResults
from .room import room_for
from .session import Session, Source, session

_shared = RecentResults()


def cached_result(
    analysis: Analysis, source: Source | None, settings: BaseSettings, state: Session | None = None
) -> Result[Any, Any] | None:
    return _store(source, settings, state).get(_key(analysis, source, settings))


def result_for(
    analysis: Analysis,
    source: Source | None,
    settings: BaseSettings,
    progress: Progress = no_progress,
    state: Session | None = None,
) -> Result[Any, Any]:
    """The result for resolved settings, computed unless at hand. A download gives `state`."""
    result = cached_result(analysis, source, settings, state)
    if result is None:
        dataset = dataset_of(source)
        with room_for(analysis.require_memory(dataset, settings)):
            result = analysis.run(dataset, settings, progress)
        _store(source, settings, state).put(_key(analysis, source, settings), result, source)
        return_free_memory()
    return result


def dataset_of(source: Source | None) -> Dataset | None:
    return None if source is None else source.dataset


def _key(analysis: Analysis, source: Source | None, settings: BaseSettings) -> Hashable:
    # The name and the log appear in results, though they change no number.
    data = source and (source.dataset.digest, source.dataset.name, source.dataset.log)
    return analysis.command, data, settings


def _store(source: Source | None, settings: BaseSettings, state: Session | None) -> RecentResults:
    """Whatever a visitor uploaded stays in their session, and ends with it."""
    has_file = any(o.kind == "file" and getattr(settings, o.name) for o in options_of(settings))
    if not has_file and (source is None or source.sample):
        return _shared
    return (state or session()).results
