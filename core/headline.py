"""What a result rests on and its key numbers, which every page and command shows first."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from .wording import amount, joined, percent

__all__ = ["SHARE", "Figure", "Input", "describe_inputs"]

SHARE = "share"
"""The unit of a figure from 0 to 1 that reads as a percentage."""

_COLUMNS_NAMED = 3


@dataclass(frozen=True)
class Input:
    """A column or an assumption that a result uses. `role` is the name of its setting.

    `unit` is the column's own. `basis` says how that is known: given, stated, inferred or assumed.
    An assumption has no `column`, and its value in `detail`.
    """

    role: str
    column: str
    unit: str
    basis: str
    label: str = ""
    height_m: float | None = None
    detail: str = ""


@dataclass(frozen=True)
class Figure:
    """One key number. A figure without enough evidence is left out, never empty."""

    name: str
    label: str
    value: float
    unit: str = ""

    @property
    def text(self) -> str:
        """Such as "34%" or "7.58 m/s"."""
        if self.unit == SHARE:
            return percent(self.value)
        return amount(self.value, self.unit).replace(" %", "%")


def describe_inputs(inputs: Sequence[Input]) -> list[str]:
    """A phrase for each role, such as "Wind speed: 'Spd80mN', 80 m, m/s (assumed)"."""
    return [_phrase(list(group)) for _, group in groupby(inputs, lambda each: each.role)]


def _phrase(group: list[Input]) -> str:
    first = group[0]
    if not first.column:
        return f"{first.label}: {first.detail}" + " (assumed)" * (first.basis == "assumed")
    heights = sorted({each.height_m for each in group if each.height_m})
    units = dict.fromkeys(_unit(each) for each in group)
    parts = [
        joined((repr(each.column) for each in group), _COLUMNS_NAMED),
        _heights(heights),
        *dict.fromkeys(each.detail for each in group),
        joined(units),
    ]
    return f"{first.label}: {', '.join(filter(None, parts))}"


def _heights(heights: list[float]) -> str:
    if len(heights) > _COLUMNS_NAMED:
        return f"{heights[0]:g} to {heights[-1]:g} m"
    return f"{joined(f'{height:g}' for height in heights)} m" if heights else ""


def _unit(used: Input) -> str:
    if not used.unit:
        return "no unit stated"
    return f"{used.unit} ({used.basis})" if used.basis in ("assumed", "inferred") else used.unit
