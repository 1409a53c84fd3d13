"""What the providers' modules share."""

from __future__ import annotations

from collections.abc import Mapping

from ...zones import offset_name
from ..table import Table


def describe(table: Table, known: Mapping[str, tuple[str | None, str]], only: bool = False) -> None:
    """Set quantities and units. With `only`, no other column holds a quantity."""
    for name in table.columns:
        if name in known:
            table.facts.quantities[name], table.facts.units[name] = known[name]
        elif only:
            table.facts.quantities[name] = None


def number(text: str) -> float:
    try:
        return float(text.replace(",", "."))
    except ValueError:
        return float("nan")


def zone_at(seconds: float) -> str | None:
    return offset_name(seconds) if abs(seconds) <= 14 * 3600 else None
