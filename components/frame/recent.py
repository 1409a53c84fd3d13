"""Results at hand. All stores together keep within a share of the memory budget."""

from __future__ import annotations

import time
from collections.abc import Hashable
from dataclasses import dataclass, field
from threading import RLock
from typing import Any
from weakref import WeakSet

from core import Result
from core.budget import work_bytes
from core.memory import bytes_held

MOST_BYTES = min(work_bytes() // 5, 500_000_000)
_lock = RLock()
_stores: WeakSet[RecentResults] = WeakSet()


@dataclass
class _Entry:
    result: Result[Any, Any]
    source: object
    bytes: int = 0
    used: float = field(default_factory=time.monotonic)
    measured: float = 0.0


class RecentResults:
    """The most recently used results, of one visitor or on the samples."""

    def __init__(self) -> None:
        self._entries: dict[Hashable, _Entry] = {}
        with _lock:
            _stores.add(self)

    def get(self, key: Hashable) -> Result[Any, Any] | None:
        if entry := self._entries.get(key):
            entry.used = time.monotonic()
        return entry.result if entry else None

    def put(self, key: Hashable, result: Result[Any, Any], source: object) -> None:
        """Keep a result, and with it the `source` of its data."""
        with _lock:
            self._entries[key] = _Entry(result, source)
        trim()

    def clear(self) -> None:
        with _lock:
            self._entries.clear()


def trim(most: float | None = None) -> None:
    """Drop the longest unused results, down to `most` bytes. By default the newest always stays."""
    with _lock:
        held = [(store, *pair) for store in _stores for pair in store._entries.items()]
        held.sort(key=lambda each: -each[2].used)
        total, limit = 0, MOST_BYTES if most is None else most
        counted: set[int] = set()
        for place, (store, key, entry) in enumerate(held):
            # A result grows as the tables behind its tabs are computed.
            if entry.used >= entry.measured or not place:
                entry.measured = time.monotonic()
                entry.bytes = bytes_held(entry.result, [entry.source])
            # An upload stays anyway, but a sample only for its results.
            is_pinned = getattr(entry.source, "sample", None) and id(entry.source) not in counted
            size = entry.bytes + (bytes_held(entry.source) if is_pinned else 0)
            counted.add(id(entry.source))
            total += size
            if total > limit and (place or most is not None):
                del store._entries[key]
                total -= size
