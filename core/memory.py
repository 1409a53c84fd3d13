"""Measure memory, and hand what is freed back to the system."""

from __future__ import annotations

import ctypes
import gc
import platform
import re
import sys
from collections.abc import Iterable
from pathlib import Path
from types import FunctionType, ModuleType
from typing import Any

import numpy as np
import pyarrow as pa

__all__: list[str] = []

# The numbers of mallopt's parameters, and their values.
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
_FOR_A_SERVER = {_TRIM_THRESHOLD: 8 << 20, _MMAP_THRESHOLD: 8 << 20, _ARENA_MAX: 1}
_MADV_PAGEOUT = 21
_OBJECT_WEIGHT = 4


def keep_heaps_small() -> None:
    """For a server: each of its threads would otherwise keep up to 64 MB that nothing can free."""
    pa.set_memory_pool(pa.system_memory_pool())
    if platform.libc_ver()[0] == "glibc":
        for parameter, value in _FOR_A_SERVER.items():
            ctypes.CDLL(None).mallopt(parameter, value)


def return_free_memory() -> None:
    """Arrow and glibc keep what was freed for reuse, and a host counts that against the process."""
    pa.default_memory_pool().release_unused()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)


def collect_garbage() -> None:
    """Free what only cycles keep alive, and hand it back."""
    gc.collect()
    return_free_memory()


def return_idle_code() -> None:
    """Let Linux take back the libraries' pages now. It rereads those that are needed again."""
    if platform.libc_ver()[0] != "glibc":
        return
    advise = ctypes.CDLL(None).madvise
    for line in Path("/proc/self/maps").read_text().splitlines():
        if found := re.match(r"(\w+)-(\w+) r-.p .*\.so", line):
            start, end = int(found[1], 16), int(found[2], 16)
            advise(ctypes.c_void_p(start), ctypes.c_size_t(end - start), _MADV_PAGEOUT)


def used_bytes(with_code: bool = False) -> int:
    """The process's memory, 0 if unknown. The system can drop the libraries' code and reread it."""
    try:
        status = Path("/proc/self/status").read_text()
    except OSError:
        return 0
    found = None if with_code else re.search(r"RssAnon:\s*(\d+)", status)
    found = found or re.search(r"VmRSS:\s*(\d+)", status)
    return 1024 * int(found[1]) if found else 0


def bytes_held(root: object, shared: Iterable[object] = ()) -> int:
    """The memory that only `root` keeps alive, beyond what the `shared` objects hold anyway."""
    seen: set[int] = set()
    _walk(list(shared), seen)
    return _walk([root], seen)


def _walk(pending: list[Any], seen: set[int]) -> int:
    total = 0
    while pending:
        each = pending.pop()
        if id(each) in seen or isinstance(each, type | ModuleType):
            continue
        seen.add(id(each))
        if isinstance(each, np.ndarray):
            pending += [] if each.base is None else [each.base]
            total += each.nbytes * (_OBJECT_WEIGHT if each.dtype == object else each.base is None)
        elif isinstance(each, pa.ChunkedArray | pa.Array):
            total += each.get_total_buffer_size()
        elif isinstance(each, FunctionType):
            pending += [each.__closure__, each.__defaults__, each.__dict__]
        else:
            total += object.__sizeof__(each) if gc.is_tracked(each) else sys.getsizeof(each)
            pending += gc.get_referents(each)
    return total
