"""Local worker processes that do not outlive the command which started them."""

from __future__ import annotations

import os
import time
from threading import Thread
from typing import Any

__all__: list[str] = []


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
