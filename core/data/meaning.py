"""The one description of a column, from which every analysis selects."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal

from .quantities import QUANTITIES

__all__ = ["STATISTICS", "Meaning", "MeaningBasis", "likeliest_first"]

MeaningBasis = Literal["given", "stated", "inferred", "assumed"]
"""By the user; by the file or its provider; from the name or the values; or by nobody."""
Role = Literal["observed", "forecast", "quantile", "reference", "lead", "flag"]

STATISTICS = {
    "mean": "a mean or an instant",
    "max": "a maximum or gust",
    "min": "a minimum",
    "std": "a standard deviation",
    "sum": "a sum over the interval",
    "counter": "a counter",
    "summary": "a daily or monthly summary",
}


@dataclass(frozen=True)
class Meaning:
    """What a column holds, and how that is known.

    A `counter` has been differenced, so its values are sums over each interval. A `reference` is
    a model's version of what is measured beside it. `is_named` says that more than a unit speaks
    for the quantity, `is_certain` that the values cannot overrule it, and `is_other` that the
    column is known to hold none of `QUANTITIES`. `is_part` marks a unit or side channel of a
    larger whole, and `is_thin` a column that is constant, coarse or much emptier than its like.
    `is_output` marks, among several powers, the one whose values show it to be the plant's.
    `source` is "solar", "wind" or "load" where the name says so. `doubt` is a reason to ask about
    the unit before stating a result.
    """

    quantity: str | None = None
    unit: str | None = None
    statistic: str = "mean"
    height_m: float | None = None
    boom: str | None = None
    role: Role = "observed"
    quantity_basis: MeaningBasis = "assumed"
    unit_basis: MeaningBasis = "assumed"
    quantile: float | None = None
    lead_h: float | None = None
    source: str | None = None
    is_named: bool = False
    is_certain: bool = False
    is_other: bool = False
    is_part: bool = False
    is_whole: bool = False
    is_thin: bool = False
    is_output: bool = False
    doubt: str = ""

    @property
    def is_forecast(self) -> bool:
        return self.role in ("forecast", "quantile")

    @property
    def is_level(self) -> bool:
        """Whether it is the quantity itself, rather than its extreme or its spread."""
        return self.statistic not in ("max", "min", "std")

    @property
    def is_unknown(self) -> bool:
        """Whether nothing is known that would keep it from being any quantity."""
        plain = self.role == "observed" and self.is_level
        return plain and self.quantity is None and not self.is_other

    @property
    def in_words(self) -> str:
        """Such as "a maximum or gust of wind speed"."""
        title = QUANTITIES[self.quantity].title if self.quantity else "something else"
        if self.role in ("flag", "lead"):
            return "a flag" if self.role == "flag" else "a lead time"
        if self.is_forecast:
            return f"a forecast of {title}" if self.quantity else "a forecast"
        if self.is_level:
            return title
        return STATISTICS[self.statistic] + (f" of {title}" if self.quantity else "")


def likeliest_first(meanings: Mapping[str, Meaning]) -> list[str]:
    """Columns of one quantity, the plain measurement first; otherwise in the order given."""

    def rank(name: str) -> tuple[bool, ...]:
        each = meanings[name]
        is_power = each.quantity == "power"
        return (
            each.is_forecast,
            not each.is_level,
            each.role == "reference",
            each.quantity_basis != "given",
            each.statistic == "summary",
            each.is_thin,
            each.is_part,
            is_power and each.source == "load",
            each.statistic == "counter",
            not each.is_output,
            is_power and not each.is_whole and each.source not in ("solar", "wind"),
            not is_power and not each.is_named,
            not is_power and not each.is_certain,
        )

    return sorted(meanings, key=rank)
