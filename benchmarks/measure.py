"""What every benchmark shares: timing, peak memory and the rows of the results table."""

from __future__ import annotations

import multiprocessing
import os
import resource
import sys
import time
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any


@dataclass(frozen=True)
class Row:
    """One measure beside its peer. `met` is None where there is no target."""

    measure: str
    ours: str
    peer: str = ""
    target: str = ""
    met: bool | None = None


def best_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The shortest of several runs, which is the one least disturbed by the machine."""
    times = []
    for _ in range(repeats):
        start = time.perf_counter()
        work()
        times.append(time.perf_counter() - start)
    return min(times)


def peak_mb(pid: int | None = None) -> float:
    """The most resident memory this process has held; on Linux, also another process."""
    status = Path(f"/proc/{pid or 'self'}/status")
    if status.exists():
        # Unlike getrusage, this does not carry over the parent's peak.
        return int(status.read_text().split("VmHWM:")[1].split()[0]) * 1024 / 1e6
    if pid:
        return float("nan")
    peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss
    return peak / 1e6 if sys.platform == "darwin" else peak * 1024 / 1e6


def in_fresh_process(work: Callable[..., Any], *arguments: object) -> Any:
    """Call a module-level function in a new interpreter, so that `peak_mb` there is its own."""
    from concurrent.futures import ProcessPoolExecutor

    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        return pool.submit(work, *arguments).result()


def field_file(name: str) -> Path | None:
    """A file of field measurements, if HELIOVANE_FIELD_DATA names the folder that has them."""
    folder = os.environ.get("HELIOVANE_FIELD_DATA")
    return Path(folder) / "data" / name if folder else None


def print_rows(rows: Iterable[Row]) -> None:
    for row in rows:
        verdict = {True: "yes", False: "**no**", None: ""}[row.met]
        print(f"| {row.measure} | {row.ours} | {row.peer} | {row.target} | {verdict} |", flush=True)
