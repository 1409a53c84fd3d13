"""Threads, and local worker processes that do not outlive the command which started them."""

from __future__ import annotations

import os
import time
from threading import Thread
from typing import Any

__all__: list[str] = []


def one_thread() -> Any:
    """Linear algebra in one thread: from now on or, as a context, for its length.

    Sums are then taken in the same order however many cores there are. A forest grown on them
    would turn a difference in the last digit into other trees.
    """
    # Only libraries that are loaded can be limited, and SciPy brings its own.
    import scipy.linalg  # noqa: F401
    from threadpoolctl import threadpool_limits

    return threadpool_limits(1, "blas")


def worker_pool(workers: int, return_as: str) -> Any:
    from joblib import Parallel

    # Without `max_nbytes=None`, joblib would pass large arrays through temporary files.
    return Parallel(
        workers,
        return_as=return_as,
        batch_size=1,
        max_nbytes=None,
        initializer=_end_with,
        initargs=(os.getpid(),),
    )


def _end_with(parent: int) -> None:
    def watch() -> None:
        while os.getppid() == parent:
            time.sleep(0.5)
        os._exit(1)

    # On Windows the parent's number says nothing of its life, and may be a launcher's.
    if os.name == "posix":
        Thread(target=watch, daemon=True).start()
