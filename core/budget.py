"""The one memory budget, from which every limit on inputs, work and caches follows."""

from __future__ import annotations

import os
import sys
from collections.abc import Iterator
from contextlib import suppress
from functools import cache
from pathlib import Path

from .errors import InputError

__all__: list[str] = []

SETTING = "HELIOVANE_MEMORY_MB"
_LIBRARIES_BYTES = 400_000_000
_LEAST_MB = 500
# Community Cloud clones apps to this folder. It may take back all above 690 MB at any time.
_CLOUD_FOLDER, _CLOUD_BYTES = "/mount/src", 690_000_000
_UNKNOWN_MACHINE_BYTES = 8_000_000_000


class LimitError(InputError):
    """The input, or the work asked for, is too large."""


@cache
def budget_bytes() -> int:
    """What the setting says, else the least that the machine, container and host allow."""
    given = os.environ.get(SETTING, "").strip()
    if not given:
        return max(min(_ceilings(), default=_UNKNOWN_MACHINE_BYTES), _LEAST_MB * 10**6)
    if not given.isdecimal() or int(given) < _LEAST_MB:
        raise InputError(f"{SETTING} must be a whole number, {_LEAST_MB} or more; got {given!r}.")
    return int(given) * 10**6


def work_bytes() -> int:
    """What is left for data and work once the libraries are loaded."""
    return budget_bytes() - _LIBRARIES_BYTES


def require_memory(needed: float, what: str, remedy: str) -> None:
    if needed > work_bytes():
        raise LimitError(
            f"{what} needs about {needed / 1e6:,.0f} MB of memory, and {work_bytes() / 1e6:,.0f} "
            f"MB can be spared here. {remedy}"
        )


def _ceilings() -> Iterator[int]:
    if Path(__file__).is_relative_to(_CLOUD_FOLDER):
        yield _CLOUD_BYTES
    if sys.platform != "win32":
        import resource

        yield os.sysconf("SC_PAGE_SIZE") * os.sysconf("SC_PHYS_PAGES")
        # Libraries and threads reserve about as many addresses again as they fill.
        for kind, share in ((resource.RLIMIT_AS, 0.5), (resource.RLIMIT_DATA, 1)):
            if (most := resource.getrlimit(kind)[0]) != resource.RLIM_INFINITY:
                yield int(most * share)
    with suppress(OSError):
        yield from container_limits(Path("/proc/self/cgroup").read_text(), Path("/sys/fs/cgroup"))


def container_limits(groups: str, root: Path) -> Iterator[int]:
    """The limits of a process's control group, version 1 or 2, and of the groups around it."""
    for line in groups.splitlines():
        _, controllers, group = line.split(":", 2)
        if controllers in ("", "memory"):
            name = "memory.limit_in_bytes" if controllers else "memory.max"
            inner = Path(group.lstrip("/"))
            for folder in (inner, *inner.parents):
                with suppress(OSError, ValueError):
                    yield int((root / controllers / folder / name).read_text())
