"""Spreadsheets. A sheet is written out as text in memory, and read like any other text."""

from __future__ import annotations

import csv
import io
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, datetime, time, timedelta
from typing import Any

from ....errors import InputError
from ...limits import check_limit
from .workbook_size import check_workbook_size

_DAY_ZERO = datetime(1899, 12, 31)


class Workbook:
    """An Excel or OpenDocument file."""

    def __init__(self, content: bytes) -> None:
        from python_calamine import CalamineWorkbook, SheetVisibleEnum

        with _as_input_error():
            check_workbook_size(content)
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(content))
            listed = self._book.sheets_metadata
        hidden_last = sorted(listed, key=lambda sheet: sheet.visible != SheetVisibleEnum.Visible)
        self.sheets = tuple(sheet.name for sheet in hidden_last)

    def text(self, name: str) -> bytes:
        """One sheet as CSV."""
        written = io.StringIO()
        with _as_input_error():
            sheet = self._book.get_sheet_by_name(name)
            check_limit("sheet_cells", sheet.height * sheet.width)
            if sheet.height:
                rows = ([_cell_text(cell) for cell in row] for row in sheet.iter_rows())
                csv.writer(written, lineterminator="\n").writerows(rows)
        return written.getvalue().encode("utf-8", "replace")


@contextmanager
def _as_input_error() -> Iterator[None]:
    try:
        yield
    except (InputError, KeyboardInterrupt, SystemExit):
        raise
    except BaseException:  # A panic in the Rust parser is not an Exception.
        raise InputError(
            "The workbook is damaged or protected by a password. Save it again, or as CSV."
        ) from None


def _cell_text(cell: Any) -> str:
    if isinstance(cell, float):
        text = repr(cell).removesuffix(".0")
        # The exponent keeps a stored 1.234 from being taken for a thousand and more.
        return f"{text}e0" if text[-4:-3] == "." and "e" not in text else text
    if isinstance(cell, str):
        return " ".join(cell.split())
    if isinstance(cell, time):
        cell = datetime.combine(_DAY_ZERO, cell)
    elif isinstance(cell, date) and not isinstance(cell, datetime):
        cell = datetime.combine(cell, time())
    if isinstance(cell, datetime):
        if cell >= datetime(1900, 1, 3):
            return (_DAY_ZERO + _rounded(cell - _DAY_ZERO)).isoformat(" ")
        cell = cell - _DAY_ZERO
    if isinstance(cell, timedelta):
        minutes, seconds = divmod(_rounded(cell).total_seconds(), 60)
        return f"{minutes // 60:02.0f}:{minutes % 60:02.0f}:{seconds:06.3f}".removesuffix(".000")
    return str(cell)


def _rounded(duration: timedelta) -> timedelta:
    """Times are stored as fractions of a day, so 01:00 may come back as 00:59:59.997."""
    seconds = duration.total_seconds()
    return timedelta(seconds=round(seconds)) if abs(seconds - round(seconds)) < 0.006 else duration
