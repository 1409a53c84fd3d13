"""Free memory between runs of the pages, when nobody is waiting.

Streamlit would collect garbage before it sends the end of each run, which delays every redraw by a
third of a second. `.streamlit/config.toml` turns that off in favour of this.
"""

from __future__ import annotations

import time
from contextlib import suppress
from functools import cache
from queue import Empty, SimpleQueue
from threading import Thread, current_thread

from streamlit.runtime.scriptrunner import get_script_run_ctx

from core.memory import collect_garbage, keep_heaps_small

from .recent import trim

_QUIET_SECONDS = 2
_LONGEST_DELAY_SECONDS = 20


def tidy_after_this_run() -> None:
    _runs().put(current_thread())


def drop_old_callbacks() -> None:
    """Streamlit keeps the callback of every widget ever drawn, and so the data and results in it.

    No public call drops them. If these private names change, only that memory stays.
    """
    with suppress(AttributeError):
        state = get_script_run_ctx().session_state._state  # type: ignore[union-attr]
        widgets = state._new_widget_state
        for key, about in list(widgets.widget_metadata.items()):
            if (
                key not in widgets.states
                and key not in state._old_state
                and not about.persist_state
            ):
                del widgets.widget_metadata[key]


def tidy_soon() -> None:
    _runs().put(None)


@cache
def _runs() -> SimpleQueue[Thread | None]:
    keep_heaps_small()
    runs: SimpleQueue[Thread | None] = SimpleQueue()
    Thread(target=_tidy_forever, args=(runs,), name="tidying", daemon=True).start()
    return runs


def _tidy_forever(runs: SimpleQueue[Thread | None]) -> None:
    while True:
        _wait_for(runs.get())
        # A server with many visitors may never fall quiet.
        deadline = time.monotonic() + _LONGEST_DELAY_SECONDS
        with suppress(Empty):
            while time.monotonic() < deadline:
                _wait_for(runs.get(timeout=_QUIET_SECONDS))
        collect_garbage()


def _wait_for(run: Thread | None) -> None:
    if run:
        run.join(_LONGEST_DELAY_SECONDS)
    trim()
