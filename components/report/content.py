"""What goes into a report."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any

from core import Result
from core.analyses import Analysis
from core.data import Dataset
from core.output import Recipe


@dataclass(frozen=True)
class Section:
    analysis: Analysis
    result: Result[Any, Any]
    command_line: str


@dataclass(frozen=True)
class Chapter:
    """The analyses of one dataset. `inspection` is its quality check.

    Chapters and sections may be made one by one, so that a report never holds all its results.
    `number` is 0 for the only chapter.
    """

    title: str
    dataset: Dataset | None
    recipe: Recipe
    sections: Iterable[Section]
    inspection: Result[Any, Any] | None
    number: int = 0

    @property
    def zone(self) -> str | None:
        return self.dataset.timezone if self.dataset else "UTC"


def build_section(analysis: Analysis, result: Result[Any, Any], command_line: str) -> Section:
    return Section(analysis, result, command_line)
