"""Results and their steps at hand. All stores together keep within a share of the memory budget."""

from __future__ import annotations

import time
from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from threading import RLock
from typing import Any
from weakref import WeakSet

from core.budget import work_bytes
from core.memory import bytes_held

MOST_BYTES = min(work_bytes() // 5, 500_000_000)
SAMPLES_BYTES = 50_000_000
"""For the results on samples, beside the newest."""
# A second of work in 10 MB keeps a result as long as a use three minutes later would.
_WORTH_OF_WORK = 180 * 10e6
_lock = RLock()
_stores: WeakSet[RecentResults] = WeakSet()


@dataclass
class _Entry:
    value: object
    source: object
    seconds: float
    bytes: int = 0
    sample_bytes: int = 0
    used: float = field(default_factory=time.monotonic)
    measured: float = 0.0


class RecentResults:
    """The results of one visitor, or those on the samples. `trim` may take their `bytes`."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, _Entry] = {}
        self.bytes = 0
        with _lock:
            _stores.add(self)

    def get(self, key: Hashable) -> Any:
        if entry := self._entries.get(key):
            entry.used = time.monotonic()
        return entry.value if entry else None

    def keep(self, key: Hashable, work: Callable[[], object], source: object = None) -> Any:
        """What is at hand, or else what `work` gives. That is kept, and with it its `source`."""
        if (value := self.get(key)) is None:
            start = time.thread_time()
            value = work()
            with _lock:
                self._entries[key] = _Entry(value, source, time.thread_time() - start)
        return value

    def clear(self) -> None:
        with _lock:
            self._entries.clear()


samples = RecentResults()
"""Shared by all visitors."""


def trim(most: float | None = None, of_samples: float = SAMPLES_BYTES) -> None:
    """Drop what is old and quick to make, down to `most` bytes. By default the newest stays."""
    with _lock:
        held = [(store, *pair) for store in _stores for pair in store._entries.items()]
        newest = max((entry for *_, entry in held), key=lambda each: each.used, default=None)
        held.sort(key=lambda each: _worth(each[2], newest), reverse=True)
        left = MOST_BYTES if most is None else most
        for store in _stores:
            store.bytes = 0
        sizes: dict[int, int] = {}
        counted: set[int] = set()
        for place, (store, key, entry) in enumerate(held):
            # A result grows as the tables behind its tabs are computed.
            if entry.used >= entry.measured or not place:
                entry.measured = time.monotonic()
                entry.bytes = bytes_held(entry.value, [entry.source])
            # An upload stays anyway, but a sample only for its results.
            if getattr(entry.source, "sample", None) and id(entry.source) not in sizes:
                sizes[id(entry.source)] = bytes_held(entry.source)
            entry.sample_bytes = sizes.get(id(entry.source), 0)
            size = entry.bytes + entry.sample_bytes * (id(entry.source) not in counted)
            fits = size <= left and (store is not samples or store.bytes + size <= of_samples)
            if fits or (most is None and not place):
                left -= size
                counted.add(id(entry.source))
                store.bytes += size if place else 0
            else:
                del store._entries[key]


def _worth(entry: _Entry, newest: _Entry | None) -> tuple[bool, float]:
    """What belongs to the data in use comes first: the next edit will want it."""
    if newest and entry.source is newest.source:
        return True, entry.used
    size = max(entry.bytes + entry.sample_bytes, 1e6)
    return False, entry.used + _WORTH_OF_WORK * entry.seconds / size
