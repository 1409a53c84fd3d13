"""What reading found, for showing to the user."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

import pandas as pd

__all__ = ["Basis", "Duplicates", "FileOutline", "ReadReport"]

Basis = Literal["file", "given", "assumed"]
"""Who said so: the file, the user, or nobody."""


@dataclass(frozen=True)
class FileOutline:
    """The layout of one file. `columns` are all its columns, those with the time included."""

    name: str
    format: str = ""
    sheets: tuple[str, ...] = ()
    sheet: str | None = None
    columns: tuple[str, ...] = ()
    time_columns: tuple[str, ...] = ()
    first_lines: tuple[str, ...] = ()


@dataclass(frozen=True, eq=False)
class Duplicates:
    """Rows that repeated a stamp (of the same site), and are no longer in the frame.

    `equal` and `conflicting` count the surplus rows. `rows` holds the first thousand rows that
    share a stamp, as they were read, the conflicting first: `time`, `conflicting`, the values.
    """

    equal: int = 0
    conflicting: int = 0
    rows: pd.DataFrame = field(default_factory=pd.DataFrame)


@dataclass(frozen=True, eq=False)
class ReadReport:
    """`missing_codes` counts, for each column, the cells of each code or text read as missing."""

    files: tuple[FileOutline, ...] = ()
    timezone_basis: Basis = "file"
    label_basis: Basis = "file"
    duplicates: Duplicates = field(default_factory=Duplicates)
    missing_codes: Mapping[str, Mapping[str, int]] = field(default_factory=dict)
