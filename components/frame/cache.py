"""Keep results, so that a rerun of the page does not repeat the work."""

from __future__ import annotations

import time
from collections.abc import Hashable, Iterator
from contextlib import contextmanager
from functools import partial
from threading import get_ident
from typing import Any

from core import Progress, Result
from core.analyses import Analysis
from core.data import Dataset
from core.memory import return_free_memory
from core.result import no_progress
from core.reuse import reusing
from core.settings import BaseSettings, options_of

from .recent import RecentResults, samples
from .room import room_for
from .session import Session, Source, session

_under_way: dict[Hashable, int] = {}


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
    store, key = _store(source, settings, state), _key(analysis, source, settings)
    dataset = dataset_of(source)

    def compute() -> Result[Any, Any]:
        steps = partial(store.keep, source=source)
        with room_for(analysis.require_memory(dataset, settings)), reusing(steps):
            result = analysis.run(dataset, settings, progress)
        return_free_memory()
        return result

    with _taking_turns((id(store), key), progress):
        return store.keep(key, compute, source)


@contextmanager
def _taking_turns(work: Hashable, progress: Progress) -> Iterator[None]:
    """An audience that opens one sample together waits for one computation of it."""
    while _under_way.setdefault(work, get_ident()) != get_ident():
        progress(0.0, "Already under way")
        time.sleep(0.05)
    try:
        yield
    finally:
        del _under_way[work]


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
        return samples
    return (state or session()).results
