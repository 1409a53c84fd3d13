"""Columns so plain that Arrow can convert them while parsing, which saves time and memory."""

from __future__ import annotations

import re
from dataclasses import dataclass, field

import pyarrow as pa

from ..vocabulary import is_site_name
from .layout import Layout

_SIGNS = {"point": r"\.", "comma": ","}
_PLAIN = r"-?(0|[1-9]\d*)({0}\d+)?([eE][-+]?\d+)?"
_PROOF = r"-?(\d+{0}(\d\d?|\d{{4,}})|0{0}\d+)"
_ISO = r"[12]\d{3}-\d\d-\d\d[T ]\d\d:\d\d(:\d\d(\.\d{1,6})?)?"
_STAMPS = {_ISO: pa.timestamp("us"), _ISO + r"(Z|\+00:00)": pa.timestamp("us", "UTC")}
_ROWS_JUDGED = 50


@dataclass(frozen=True)
class ColumnTypes:
    """`decimal` is the mark that the first rows prove. Columns not in `types` are text."""

    types: dict[str, pa.DataType] = field(default_factory=dict)
    decimal: str | None = None


def column_types(layout: Layout, separator: str, decimal: str | None) -> ColumnTypes:
    """A guess from the first rows. If a later row contradicts it, all is read as text."""
    columns = {
        name: [row[i] for row in layout.sample[:_ROWS_JUDGED] if i < len(row) and row[i]]
        for i, name in enumerate(layout.names)
    }
    proving = {
        mark: {n for n, cells in columns.items() if _any_match(_PROOF.format(sign), cells)}
        for mark, sign in _SIGNS.items()
    }
    proven = [mark for mark in _SIGNS if proving[mark]]
    mark = decimal or (proven[0] if len(proven) == 1 else None)
    plain = _PLAIN.format(_SIGNS[mark or "point"])
    types: dict[str, pa.DataType] = {}
    for name, cells in columns.items():
        if not cells or is_site_name(name):
            continue
        for iso, kind in _STAMPS.items():
            if _all_match(iso, cells):
                types[name] = kind
        if (mark or (separator == "," and not proven)) and _all_match(plain, cells):
            types[name] = pa.float64()
    return ColumnTypes(types, mark)


def _any_match(pattern: str, cells: list[str]) -> bool:
    return any(map(re.compile(pattern).fullmatch, cells))


def _all_match(pattern: str, cells: list[str]) -> bool:
    return all(map(re.compile(pattern).fullmatch, cells))
