"""Tables as CSV and Excel, with times in UTC and no text that could run as a formula."""

from __future__ import annotations

import csv
import io
import re
from collections.abc import Iterator, Mapping
from typing import Final

import numpy as np
import pandas as pd

from .headings import heading, is_share

_FORMULA_START = re.compile(r"^(?=\s*[=+\-@]|[\t\r])")
_TIMES_AT_ONCE = 50_000
_EXCEL_ROWS = 1_048_575
_SHEET_NAME_LENGTH = 31


def csv_bytes(table: pd.DataFrame) -> bytes:
    """UTF-8 CSV. Text that a spreadsheet would take for a formula gets a leading apostrophe."""
    import pyarrow as pa
    from pyarrow import compute
    from pyarrow import csv as arrow_csv

    columns, needs_quotes = [], False
    for _, column in table.items():
        if pd.api.types.is_datetime64_any_dtype(column):
            parts = [pa.array(each, pa.string()) for each in _iso_times(column)]
            columns.append(pa.chunked_array(parts))
        elif pd.api.types.is_numeric_dtype(column):
            columns.append(pa.array(column, from_pandas=True))
        else:
            codes, distinct = pd.factorize(column)
            texts = [_defused(value) for value in distinct]
            needs_quotes |= any(re.search(r'[",;\t\r\n]', text) for text in texts)
            columns.append(
                compute.take(pa.array(texts, pa.string()), pa.array(codes, mask=codes < 0))
            )

    names = [_defused(name) for name in table.columns]
    header = io.StringIO()
    # Some spreadsheets split on semicolons and tabs, which would start a new cell mid-name.
    quoting: Final = csv.QUOTE_ALL if re.search(r"[;\t]", "".join(names)) else csv.QUOTE_MINIMAL
    csv.writer(header, lineterminator="\n", quoting=quoting).writerow(names)
    output = io.BytesIO()
    output.write(header.getvalue().encode())
    style = "needed" if needs_quotes else "none"
    options = arrow_csv.WriteOptions(include_header=False, quoting_style=style)
    arrow_csv.write_csv(pa.Table.from_arrays(columns, names), output, options)
    return output.getvalue()


def workbook_bytes(
    tables: Mapping[str, pd.DataFrame], max_cells: int | None = None, for_reading: bool = False
) -> bytes:
    """An Excel workbook with a sheet per table, after a sheet that lists them.

    The largest tables get no sheet if all together exceed `max_cells`, and the list says so.
    `for_reading` gives headings in words with units, Excel's own dates, and number formats.
    """
    import xlsxwriter

    sizes = pd.Series({name: table.size for name, table in tables.items()}, dtype=float)
    fits = sizes.sort_values(kind="stable").cumsum() <= (max_cells or np.inf)
    output = io.BytesIO()
    literal = {"strings_to_formulas": False, "strings_to_urls": False}
    with xlsxwriter.Workbook(output, {"in_memory": True, **literal}) as book:
        bold = book.add_format({"bold": True, "text_wrap": True, "valign": "top"})
        contents = book.add_worksheet("contents")
        contents.write_row(0, 0, ["table", "rows", "sheet"], bold)
        contents.set_column(0, 2, 36)
        for position, (name, table) in enumerate(tables.items(), start=1):
            where = "too long for this workbook: see the CSV file"
            if fits[name] and len(table) <= _EXCEL_ROWS:
                where = _sheet_name(name, taken=book.sheetnames)
                sheet = book.add_worksheet(where)
                # A string in {=...} is an array formula to `write`, whatever the options say.
                sheet.add_write_handler(str, lambda sheet, *cell: sheet.write_string(*cell))
                titles = [heading(name) if for_reading else str(name) for name in table.columns]
                sheet.write_row(0, 0, titles, bold)
                sheet.freeze_panes(1, 0)
                sheet.set_column(0, max(len(table.columns) - 1, 0), 20)
                for place, (_, column) in enumerate(table.items()):
                    cells, pattern = _formatted(column) if for_reading else (_cells(column), "")
                    look = book.add_format({"num_format": pattern}) if pattern else None
                    sheet.write_column(1, place, cells, look)
            contents.write_row(position, 0, [name, len(table), where])
    return output.getvalue()


def _defused(value: object) -> str:
    return _FORMULA_START.sub("'", value) if isinstance(value, str) else str(value)


def _iso_times(column: pd.Series) -> Iterator[np.ndarray]:
    """Zoned times as UTC with a Z; zone-less ones, which are calendar dates, as they are."""
    zoned = column.dt.tz is not None
    stamps = (column.dt.tz_convert(None) if zoned else column).to_numpy("datetime64[us]")
    known = stamps[~np.isnat(stamps)]
    units = ("s", "ms", "us") if zoned else ("D", "s", "ms", "us")
    unit = next(unit for unit in units if (known == known.astype(f"datetime64[{unit}]")).all())
    # In pieces, because NumPy takes 150 bytes for each text.
    for part in np.array_split(stamps, len(stamps) // _TIMES_AT_ONCE + 1):
        texts = np.datetime_as_string(
            part.astype(f"datetime64[{unit}]"), timezone="UTC" if zoned else "naive"
        )
        yield texts if len(known) == len(stamps) else np.where(np.isnat(part), "", texts)


def _cells(column: pd.Series) -> list[object]:
    if pd.api.types.is_datetime64_any_dtype(column):
        return [text or None for part in _iso_times(column) for text in part.tolist()]
    return [
        None if missing else value if _is_plain(value) else str(value)
        for value, missing in zip(column.tolist(), column.isna(), strict=True)
    ]


def _formatted(column: pd.Series) -> tuple[list[object], str]:
    """The cells and their number format. Excel's calendar is wrong before March 1900."""
    if pd.api.types.is_datetime64_dtype(column) and column.min() >= pd.Timestamp("1900-03-01"):
        days = (column - pd.Timestamp("1899-12-30")) / pd.Timedelta(days=1)
        has_seconds, has_hours = (
            bool((column - column.dt.floor(unit)).max()) for unit in ("min", "D")
        )
        return _cells(days), "yyyy-mm-dd" + " hh:mm" * has_hours + ":ss" * has_seconds
    if not pd.api.types.is_float_dtype(column):
        return _cells(column), ""
    sizes = column[np.isfinite(column) & (column != 0)].abs()
    if is_share(column.name) and not (sizes > 1).any():
        return _cells(column), "0.0%"
    decimals = (
        int(np.clip(2 - np.floor(np.log10(sizes.median())), 0, 6)) if (sizes % 1).any() else 0
    )
    return _cells(column), ("#,##0." + "0" * decimals).rstrip(".")


def _is_plain(value: object) -> bool:
    return isinstance(value, int | float) and abs(value) != float("inf")


def _sheet_name(name: str, taken: Mapping[str, object]) -> str:
    base = re.sub(r"[\[\]:*?/\\']", " ", name)[:_SHEET_NAME_LENGTH]
    in_use = {each.lower() for each in taken}
    numbered = (f"{base[: _SHEET_NAME_LENGTH - 4]}~{n}" for n in range(2, 1000))
    return (
        base if base.lower() not in in_use else next(n for n in numbered if n.lower() not in in_use)
    )
