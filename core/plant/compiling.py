"""Machine code for the loops that feed back on themselves."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache
from typing import Any

_OPTIONS: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}


@cache
def compiled(loop: Callable[..., Any]) -> Callable[..., Any]:
    """`loop` as machine code, kept on disk where that is possible and in memory where not."""
    from numba import njit

    # numba names its files after this, and a file only loads under the module name that wrote it:
    # an installed copy is imported both as `core` and as `heliovane.core`.
    loop.__qualname__ = f"{loop.__module__}.{loop.__name__}"
    in_memory = njit(**_OPTIONS)(loop)
    try:
        chosen = njit(cache=True, **_OPTIONS)(loop)
    except RuntimeError:
        return in_memory

    def run(*arguments: Any) -> Any:
        nonlocal chosen
        try:
            return chosen(*arguments)
        except OSError:
            # The folder was there, but is full or holds another user's files. No step has run yet.
            chosen = in_memory
            return chosen(*arguments)

    return run
