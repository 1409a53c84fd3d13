"""How much the reader accepts."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError

__all__ = ["LIMITS", "LimitError", "Limits", "check_limit", "check_shape"]


@dataclass(frozen=True)
class Limits:
    """The most that one reading takes, all its files together."""

    bytes: int = 600_000_000
    unpacked_bytes: int = 600_000_000
    files: int = 1_000
    rows: int = 15_000_000
    columns: int = 2_000
    cells: int = 120_000_000
    sheet_cells: int = 30_000_000


LIMITS = Limits()


class LimitError(InputError):
    """The input is too large."""


def check_limit(limit: str, amount: int) -> None:
    """Refuse an `amount` above the field `limit` of `LIMITS`."""
    most = getattr(LIMITS, limit)
    if amount > most:
        raise LimitError(
            f"The data have at least {amount:,} {limit.replace('_', ' ')}; the limit is {most:,}. "
            "Split them, or leave out what you do not need."
        )


def check_shape(rows: int, columns: int) -> None:
    check_limit("rows", rows)
    check_limit("columns", columns)
    check_limit("cells", rows * columns)
