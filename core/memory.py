"""Hand freed memory back to the system."""

from __future__ import annotations

import ctypes
import platform

import pyarrow as pa

__all__: list[str] = []

# The numbers of mallopt's parameters, and their values.
_TRIM_THRESHOLD, _MMAP_THRESHOLD, _ARENA_MAX = -1, -3, -8
_FOR_A_SERVER = {_TRIM_THRESHOLD: 8 << 20, _MMAP_THRESHOLD: 8 << 20, _ARENA_MAX: 1}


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
