"""How much the reader accepts."""

from __future__ import annotations

from dataclasses import dataclass, replace

from ..budget import LimitError, work_bytes

__all__ = ["LIMITS", "LimitError", "Limits", "check_limit", "check_shape"]

# Memory at the peak of reading and inspecting, for one of each.
_BYTES_FOR = {
    "bytes": 6,
    "unpacked_bytes": 6,
    "rows": 200,
    "cells": 40,
    "sheet_cells": 120,
    "sites": 600_000,
    "steps": 100,
}


@dataclass(frozen=True)
class Limits:
    """The most that one reading takes, all its files together. `steps` include those in gaps."""

    bytes: int = 600_000_000
    unpacked_bytes: int = 600_000_000
    files: int = 1_000
    rows: int = 15_000_000
    columns: int = 2_000
    cells: int = 120_000_000
    sheet_cells: int = 30_000_000
    sites: int = 20_000
    steps: int = 20_000_000

    def within(self, memory_bytes: int) -> Limits:
        """These limits, lowered to what fits in that much memory."""
        fitting = {
            name: int(float(f"{memory_bytes / each:.2g}")) for name, each in _BYTES_FOR.items()
        }
        return replace(self, **{n: min(getattr(self, n), most) for n, most in fitting.items()})


LIMITS = Limits().within(work_bytes())


def check_limit(
    limit: str, amount: int, remedy: str = "Split them, or leave out what you do not need."
) -> None:
    """Refuse an `amount` above the field `limit` of `LIMITS`."""
    most = getattr(LIMITS, limit)
    if amount > most:
        raise LimitError(
            f"The data have at least {amount:,} {limit.replace('_', ' ')}; the limit is {most:,}. "
            + remedy
        )


def check_shape(rows: int, columns: int) -> None:
    check_limit("rows", rows)
    check_limit("columns", columns)
    check_limit("cells", rows * columns)
