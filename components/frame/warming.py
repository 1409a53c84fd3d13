"""While the first visitor reads, a server loads its libraries and computes its slowest samples."""

from __future__ import annotations

import time
from collections.abc import Callable
from contextlib import suppress
from contextvars import Context
from functools import cache, partial
from importlib import import_module
from threading import Lock, Thread, current_thread

from streamlit import runtime

from core import InputError
from core.analyses import ANALYSES
from core.data.quality import QualitySettings
from core.memory import return_idle_code
from core.stopping import watch_with
from core.workers import one_thread

from .cache import result_for
from .room import give_way
from .sources import example_batch, sample_source
from .tidying import tidy_soon

_LIBRARIES = (
    "scipy.stats",
    "sklearn.ensemble",
    "sklearn.mixture",
    "statsmodels.tsa.statespace.sarimax",
    "pvlib",
    "numba",
    "pymoo.algorithms.moo.nsga2",
)
_SLOW = ("regimes", "forecast", "ramps", "storage", "schedule")
_GIVING_WAY_SECONDS = 20
_importing = Lock()


def warm_after_this_run() -> None:
    # A test's stand-in for the server passes `isinstance`.
    if runtime.exists() and type(runtime.get_instance()) is runtime.Runtime:
        _start()
    # Two threads that import one library can each see it half made.
    with _importing:
        pass


@cache
def _start() -> None:
    Thread(target=_warm, args=(current_thread(),), name="warming", daemon=True).start()


def _warm(first_run: Thread) -> None:
    first_run.join()
    with _importing:
        for name in _LIBRARIES:
            import_module(name)
        # Each further thread holds buffers, and spins on a core that a visitor needs.
        one_thread()
    # Not for ever, since a visitor may be waiting for the very sample that is paused.
    watch_with(partial(give_way, until=time.monotonic() + _GIVING_WAY_SECONDS))
    # The largest first, while the server holds little else.
    jobs: list[Callable[[], object]] = [partial(_compute, "predict"), example_batch]
    for work in jobs + [partial(_compute, command) for command in _SLOW]:
        # Most of the libraries' code is read only while they load.
        return_idle_code()
        # Without the memory to spare, the page computes it when asked.
        with suppress(InputError):
            work()
    tidy_soon()


def _compute(command: str) -> None:
    analysis = ANALYSES[command]
    # In a context of its own, so as not to pause while it holds the samples' lock.
    source = Context().run(sample_source, str(analysis.sample), QualitySettings())
    settings = analysis.settings_type.from_mapping(source.preset(command))
    result_for(analysis, source, analysis.resolve(source.dataset, settings))
