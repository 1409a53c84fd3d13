"""What the steps of reading hand to each other."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ..dataset import Caveat, Origin, Site
from ..grid import Label
from ..meaning import Meaning
from ..report import Basis, FileOutline


@dataclass
class Notes:
    """What was done, and what remains in doubt."""

    log: list[str] = field(default_factory=list)
    caveats: list[Caveat] = field(default_factory=list)
    missing_codes: dict[str, dict[str, int]] = field(default_factory=dict)

    def doubt(self, text: str, column: str | None = None) -> None:
        self.caveats.append(Caveat(text, column))

    def count_missing(self, column: str, code: str, count: int) -> None:
        codes = self.missing_codes.setdefault(column, {})
        codes[code] = codes.get(code, 0) + count


@dataclass
class Facts:
    """What a file says about itself, or its provider is known to do.

    `legends` are the words that the file has for a column beside its name. `remarks` are its
    lines around the table. `accumulated` names a weather model's sums, whose period is open.
    `doubts` say why a column's unit cannot be assumed.
    """

    zone: str | None = None
    label: Label | None = None
    site: Site | None = None
    site_name: str | None = None
    origin: Origin = "measured"
    typical_year: bool = False
    units: dict[str, str] = field(default_factory=dict)
    quantities: dict[str, str | None] = field(default_factory=dict)
    missing: dict[str, tuple[float, ...]] = field(default_factory=dict)
    legends: dict[str, str] = field(default_factory=dict)
    remarks: list[str] = field(default_factory=list)
    accumulated: tuple[str, ...] = ()
    doubts: dict[str, str] = field(default_factory=dict)
    at_sea: bool = False
    has_dates: bool = True

    def explain(self, column: str, text: str) -> None:
        self.legends[column] = f"{self.legends.get(column, '')} {text}".strip()


@dataclass
class Table:
    """One file's cells, as text or in the types it stored, and the rows around them."""

    columns: dict[str, pa.ChunkedArray]
    format: str
    separator: str | None = None
    above: list[list[str]] = field(default_factory=list)
    below: list[list[str]] = field(default_factory=list)
    decimal: str | None = None
    sheet: str | None = None
    sheets: tuple[str, ...] = ()
    facts: Facts = field(default_factory=Facts)
    notes: Notes = field(default_factory=Notes)


@dataclass
class Part:
    """One file, or several already combined, on a time index that may still repeat."""

    name: str
    frame: pd.DataFrame
    facts: Facts
    site_column: str | None
    zone_basis: Basis
    label_basis: Basis
    files: list[FileOutline]
    meanings: dict[str, Meaning] = field(default_factory=dict)

    def revise(self, column: str, **changes: Any) -> None:
        self.meanings[column] = replace(self.meanings[column], **changes)


def unique_names(names: Iterable[object]) -> list[str]:
    """Headers as tidy, distinct text. A blank one becomes "column 3", a repeat "ghi (2)"."""
    taken: dict[str, None] = {}
    for place, raw in enumerate(names, 1):
        name = tidy(unguarded(str(raw).strip()))[:300] or f"column {place}"
        candidate, count = name, 1
        while candidate in taken:
            count += 1
            candidate = f"{name} ({count})"
        taken[candidate] = None
    return list(taken)


def tidy(text: str) -> str:
    """Text with one plain space for any run of spaces, and without invisible characters."""
    if not text.isascii():
        text = unicodedata.normalize("NFC", re.sub("[\u200b\u2060\ufeff\xad]", "", text))
    return " ".join(text.split())


def unguarded(text: str) -> str:
    """Text without the apostrophe that keeps a spreadsheet from running it as a formula."""
    return text[1:] if text[:2] in ("'=", "'+", "'-", "'@") else text


def find_column(name: str, columns: Iterable[str]) -> str | None:
    """The column called `name`, in any letter case."""
    columns = list(columns)
    wanted = " ".join(name.split()).casefold()
    return name if name in columns else next((c for c in columns if c.casefold() == wanted), None)


def is_text(column: pa.ChunkedArray | pa.Array) -> bool:
    return bool(pa.types.is_string(column.type) or pa.types.is_large_string(column.type))


def quoted(text: object) -> str:
    """A user's text, short enough for a message."""
    text = str(text)
    return repr(text if len(text) <= 80 else text[:79] + "…")


def distinct(column: pa.ChunkedArray) -> tuple[pa.Array, np.ndarray]:
    """The distinct texts, trimmed and followed by a blank, and each row's place among them."""
    encoded = pc.dictionary_encode(column).combine_chunks()
    texts = pc.utf8_trim_whitespace(encoded.dictionary.cast(pa.string()))
    rows = encoded.indices.cast(pa.int32()).fill_null(len(texts)).to_numpy()
    return pa.concat_arrays([texts, pa.array([""])]), rows


def as_mask(flags: pa.Array) -> np.ndarray:
    return np.asarray(flags.fill_null(False).to_numpy(zero_copy_only=False), dtype=bool)


def site_at(north: float, east: float, height: float | None = None) -> Site | None:
    """The site, with longitudes to 360 accepted; None if there is no such place."""
    if not (abs(north) <= 90 and -180 <= east <= 360):
        return None
    known = height is not None and -500 <= height <= 9000
    return Site(north, east - 360 if east > 180 else east, height if known else None)
