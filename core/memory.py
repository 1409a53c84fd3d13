"""Hand freed memory back to the system."""

from __future__ import annotations

import ctypes
import platform

import pyarrow as pa

__all__: list[str] = []


def return_free_memory() -> None:
    """Arrow and glibc keep what was freed for reuse, and a host counts that against the process."""
    pa.default_memory_pool().release_unused()
    if platform.libc_ver()[0] == "glibc":
        ctypes.CDLL(None).malloc_trim(0)
