"""Text as numbers, whichever marks it uses for decimals and thousands."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...wording import counted
from ..options import ReadQuestion, control
from ..unit_names import canonical_unit
from .table import Table, as_mask, distinct, is_text, quoted, tidy, unguarded
from .vocabulary import MISSING_TEXTS, is_site_name

# Thousands come in threes, or in India in twos before the last three.
_GRAMMAR = (
    r"^[-+]?((\d+({1}\d*)?|{1}\d+)([eE][-+]?\d+)?"
    r"|[1-9]\d{{0,2}}({0}\d{{2,3}})*{0}\d{{3}}({1}\d*)?)$"
)
_GRAMMARS = {"point": _GRAMMAR.format(",", r"\."), "comma": _GRAMMAR.format(r"\.", ",")}
_RESPELLINGS = (
    (r"^'|^=\"|\"$", ""),
    ("^[−–]([0-9.,])", r"-\1"),
    ("[ '’\xa0\u202f\u2009]([0-9]{3})", r"\1"),
    (r"^\(([0-9.,]+)\)$", r"-\1"),
    (r"^([0-9][0-9.,]*)-$", r"-\1"),
)
_WITH_UNIT = r"^(?P<number>[-+]?[0-9][0-9.,]*)\s*(?P<unit>[^0-9.,\s].{0,8})$"
_CODES_LISTED = 8
_LARGEST_TIME = 1e20
_WIDE, _LONG = 4, 100_000
_OTHER = {"point": "comma", "comma": "point"}
_SIGNS = {"point": ".", "comma": ","}


class _TextColumn:
    """The distinct texts of a column, and under which decimal mark each is a number."""

    def __init__(self, column: pa.ChunkedArray) -> None:
        self.texts, self.rows = distinct(column)
        self.counts = np.bincount(self.rows, minlength=len(self.texts))
        self.blank = as_mask(pc.is_in(pc.utf8_lower(self.texts), pa.array(sorted(MISSING_TEXTS))))
        self.unit: str | None = None
        self._match(self.texts)
        if not (self.valid | self.blank).all():
            self._match(self._respelt())

    def _match(self, digits: pa.Array) -> None:
        self.digits = digits
        self.fits = {m: as_mask(pc.match_substring_regex(digits, g)) for m, g in _GRAMMARS.items()}
        self.valid = self.fits["point"] | self.fits["comma"]

    def _respelt(self) -> pa.Array:
        digits = self.texts
        if pc.any(pc.match_substring_regex(digits, "[０-９]")).as_py():
            digits = pc.utf8_normalize(digits, "NFKC")
        for pattern, replacement in _RESPELLINGS:
            digits = pc.replace_substring_regex(digits, pattern, replacement)
        found = pc.extract_regex(digits, _WITH_UNIT)
        has_unit = as_mask(found.is_valid()) & ~self.valid
        units = pc.unique(found.field("unit").filter(has_unit))
        if len(units) == 1 and self.counts[has_unit].sum() > self.counts[self.valid].sum():
            written = units[0].as_py()
            # After a measurement, "ms" is how some loggers write m/s.
            self.unit = "m/s" if written == "ms" else canonical_unit(written)
        return pc.if_else(has_unit, found.field("number"), digits) if self.unit else digits

    @property
    def is_numeric(self) -> bool:
        """Most cells are numbers, or most distinct ones: "offline" may fill half a column."""
        words = ~self.valid & ~self.blank
        by_cells = self.counts[self.valid].sum() >= self.counts[words].sum()
        return bool(by_cells or self.valid.sum() > 2 * words.sum())

    @property
    def mark(self) -> str | None:
        """The decimal mark that this column proves."""
        point, comma = (int(self.counts[self.valid & ~self.fits[m]].sum()) for m in _OTHER.values())
        return None if point == comma else "point" if point > comma else "comma"

    def doubtful(self, sign: str) -> np.ndarray:
        """Texts such as 1,234 that are a number under either mark."""
        return (
            self.fits["point"] & self.fits["comma"] & as_mask(pc.match_substring(self.digits, sign))
        )

    def numbers(self, mark: str) -> np.ndarray:
        values = np.full(len(self.texts), np.nan)
        for each, chosen in (
            (mark, self.fits[mark]),
            (_OTHER[mark], self.valid & ~self.fits[mark]),
        ):
            digits = pc.replace_substring(self.digits.filter(chosen), _SIGNS[_OTHER[each]], "")
            values[chosen] = pc.replace_substring(digits, ",", ".").cast(pa.float64()).to_numpy()
        return values[self.rows]

    def categories(self) -> pd.Categorical:
        texts = [tidy(unguarded(text)) or None for text in self.texts.to_pylist()]
        distinct = pd.Categorical(pd.array(texts, dtype="str"))
        return distinct.take(self.rows).remove_unused_categories()


def read_values(
    table: Table, decimal: str | None, site_column: str | None
) -> Iterator[tuple[str, np.ndarray | pd.Categorical]]:
    """Each column as floats, or as categories if it is text. Empties the table, to save memory."""
    waiting: dict[str, _TextColumn] = {}
    marks = {table.decimal} if table.decimal else set()
    for name in list(table.columns):
        column = table.columns.pop(name)
        if not is_text(column) and not pa.types.is_dictionary(column.type):
            values = np.concatenate([part.to_numpy(zero_copy_only=False) for part in column.chunks])
            if (lacking := int(np.isnan(values).sum()) - column.null_count) and table.separator:
                table.notes.count_missing(name, "NaN", lacking)
            del column
            if len(table.columns) > _WIDE and len(values) > _LONG:
                pa.system_memory_pool().release_unused()
            yield name, values
            continue
        text = _TextColumn(column)
        if not text.is_numeric or name == site_column or _is_site_code(name, text):
            yield name, text.categories()
            continue
        _report_unread(table, name, text)
        marks |= {text.mark} if text.mark else set()
        if decimal or text.mark or not (text.doubtful(".") | text.doubtful(",")).any():
            yield name, text.numbers(decimal or text.mark or "point")
        else:
            waiting[name] = text
    for name, text in waiting.items():
        yield (
            name,
            text.numbers(next(iter(marks)) if len(marks) == 1 else _settle(table, name, text)),
        )
    if "comma" in marks and not decimal:
        table.notes.log.append("Commas in numbers were read as decimal marks.")


def plain_numbers(column: pa.ChunkedArray) -> np.ndarray | None:
    """A column that counts time, and so has no thousands marks, as floats; None if it is text."""
    if pa.types.is_timestamp(column.type):
        return None
    if pa.types.is_floating(column.type):
        numbers = np.asarray(column.to_numpy(), dtype="float64")
    else:
        text = _TextColumn(column)
        if not text.is_numeric or not text.valid.any():
            return None
        numbers = text.numbers(text.mark or "point")
    return np.where(np.abs(numbers) < _LARGEST_TIME, numbers, np.nan)


def _is_site_code(name: str, text: _TextColumn) -> bool:
    """Station numbers are names: 01048 keeps its zero, and LKWF1 may stand beside 46026."""
    if not is_site_name(name):
        return False
    is_mixed = text.counts[~text.valid & ~text.blank].max(initial=0) > 1 and text.mark is None
    return bool(is_mixed or as_mask(pc.match_substring_regex(text.texts, r"^0\d+$")).any())


def _settle(table: Table, name: str, text: _TextColumn) -> str:
    """The decimal mark where no number in the file proves it."""
    dotted, commas = text.doubtful("."), text.doubtful(",")
    example = text.texts.filter(dotted | commas)[0].as_py()
    mark = "comma" if commas.any() else "point"
    always = ((dotted | commas) == text.valid).all()
    if mark == "point" and table.separator in (",", None):
        return mark
    if always and (table.separator == ";") == (mark == "comma") and table.separator != ",":
        table.notes.log.append(f"In {quoted(name)}, {example} was read as a decimal fraction.")
        return mark
    raise ReadQuestion(
        f"In column {quoted(name)}, {example} may be about {example[:-4]} or a thousand times "
        f"that. Set {control('decimal')} to point or comma.",
        "decimal",
    )


def _report_unread(table: Table, name: str, text: _TextColumn) -> None:
    if text.unit:
        table.facts.units[name] = text.unit
    unread = np.flatnonzero(~text.valid & (text.counts > 0) & as_mask(pc.not_equal(text.texts, "")))
    unread = unread[np.argsort(-text.counts[unread], kind="stable")]
    for place in unread[:_CODES_LISTED]:
        table.notes.count_missing(name, text.texts[place].as_py()[:40], int(text.counts[place]))
    if rest := int(text.counts[unread[_CODES_LISTED:]].sum()):
        table.notes.count_missing(name, "other text", rest)
    if len(strange := unread[~text.blank[unread]]):
        table.notes.doubt(
            f"Column {quoted(name)} has text in place of a number in "
            f"{counted(int(text.counts[strange].sum()), 'cell')}, such as "
            f"{quoted(text.texts[strange[0]].as_py())}. These count as missing.",
            name,
        )
