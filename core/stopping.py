"""Let a caller stop long work that reports no progress, such as reading or a lazy table."""

from __future__ import annotations

from collections.abc import Callable
from contextvars import ContextVar

__all__: list[str] = []

_check: ContextVar[Callable[[], None]] = ContextVar("check", default=lambda: None)


def watch_with(check: Callable[[], None]) -> None:
    """From now on, work in this thread calls `check` between steps. It stops them by raising."""
    _check.set(check)


def checkpoint() -> None:
    _check.get()()
