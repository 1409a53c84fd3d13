"""What goes into a report."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any

import pandas as pd

from core import Result
from core.analyses import Analysis
from core.data import Dataset
from core.output import Recipe


@dataclass(frozen=True)
class Section:
    """One analysis, with every table computed."""

    analysis: Analysis
    result: Result[Any, Any]
    tables: dict[str, pd.DataFrame]
    notes: tuple[str, ...]
    command_line: str


@dataclass(frozen=True)
class Chapter:
    """The analyses of one dataset. `inspection` is its quality check."""

    title: str
    dataset: Dataset | None
    recipe: Recipe
    sections: tuple[Section, ...]
    inspection: Result[Any, Any] | None


def build_section(analysis: Analysis, result: Result[Any, Any], command_line: str) -> Section:
    tables, left_out = result.tables.compute_all()
    return Section(analysis, result, tables, result.notes + left_out, command_line)
