"""Share the server's memory: work starts only when what it needs is free."""

from __future__ import annotations

import time
from collections.abc import Iterator
from contextlib import contextmanager
from threading import Lock, get_ident

from core.budget import LimitError, budget_bytes
from core.memory import collect_garbage, return_idle_code, used_bytes
from core.stopping import checkpoint

from . import recent, visitors

_RUNNING_CODE_BYTES = 60_000_000
# What a server keeps to, on any host, unless its visitors' own data need more.
_LEAN_BYTES = 585_000_000
_ALWAYS_KEPT_BYTES = 12_000_000
_LONGEST_WAIT_SECONDS = 90
_lock = Lock()
_promised: dict[int, float] = {}


@contextmanager
def room_for(needed: float) -> Iterator[None]:
    """Free old results if need be, then wait for other visitors' work, and at last refuse."""
    if get_ident() in _promised:
        yield
        return
    stay_lean(needed)
    # Some hosts count the libraries' code too, so memory is freed before that would be too much.
    for release in (return_idle_code, _drop_results):
        if used_bytes(with_code=True) + needed + _RUNNING_CODE_BYTES > budget_bytes():
            release()
    deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
    while not _take(needed):
        others = len(_promised)
        _free_up(needed)
        if _take(needed):
            break
        if not others or time.monotonic() > deadline:
            raise LimitError(
                f"This needs about {needed / 1e6:,.0f} MB of memory, and the server has "
                f"{max(_free(), 0) / 1e6:,.0f} MB free. Remove an upload that you no longer "
                "need, use fewer data, or try again in a few minutes."
            )
        while len(_promised) >= others and time.monotonic() < deadline:
            checkpoint()
            time.sleep(0.1)
    try:
        yield
    finally:
        del _promised[get_ident()]


def give_way(until: float) -> None:
    """Wait while other work is under way, at most until that time on the monotonic clock."""
    while time.monotonic() < until and any(each != get_ident() for each in list(_promised)):
        time.sleep(0.05)


def stay_lean(needed: float) -> None:
    """Give up garbage, idle code and results on samples, in that order, while that can help."""

    def excess() -> float:
        return used_bytes(with_code=True) + needed - _LEAN_BYTES

    # A server that is well over holds its visitors' data, and tidying would only delay them.
    if not 0 < excess() < needed + _RUNNING_CODE_BYTES:
        return
    recent.trim()
    collect_garbage()
    if excess() > 0 and used_bytes(with_code=True) - used_bytes() > 1.5 * _RUNNING_CODE_BYTES:
        return_idle_code()
    if excess() > 0:
        recent.trim(of_samples=max(recent.samples.bytes - excess(), _ALWAYS_KEPT_BYTES))
        collect_garbage()


def _drop_results() -> None:
    recent.trim(0)
    collect_garbage()


def _free() -> float:
    return budget_bytes() - _RUNNING_CODE_BYTES - used_bytes() - sum(list(_promised.values()))


def _take(needed: float) -> bool:
    with _lock:
        if fits := needed <= _free():
            _promised[get_ident()] = needed
        return fits


def _free_up(needed: float) -> None:
    _drop_results()
    if needed > _free():
        visitors.forget_the_departed()
        _drop_results()
