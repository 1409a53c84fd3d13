"""Delimited text as a `Table`."""

from __future__ import annotations

import csv
import io
import re

import pyarrow as pa
import pyarrow.csv as arrow_csv

from ....budget import require_memory
from ....errors import InputError
from ....wording import counted
from ...limits import LIMITS, check_shape
from ..table import Facts, Notes, Table, quoted
from ..vocabulary import DATE, cell_kind
from .column_types import ColumnTypes, column_types
from .layout import Layout, find_layout, join_stamp
from .separators import find_separator, records, split

_HEAD_LINES = 400
_HEAD_BYTES = 4_000_000
_LONGEST_LINE = 1_000_000
_MOST_ODD_LINES = 200
_BLOCK_BYTES = 1 << 20
_FORMATS = {",": "CSV", ";": "CSV with semicolons", "\t": "TSV", " ": "space-separated text"}
_SHORT_HEAD_LINES = 50
_LONGEST_PREAMBLE = 5000
_ROWS_OF_A_TABLE = 5
_HEADER_LINES = 6
_DATED_ROW = re.compile(rf'"?(?:{DATE}).*[,;\t ]"?-?\d')
_BYTES_PER_BYTE_IN_PYTHON = 10
_BYTES_PER_LINE_IN_PYTHON = 150


def head_lines(content: bytes, count: int = _HEAD_LINES) -> list[str]:
    stream = io.BytesIO(content)
    lines: list[str] = []
    while len(lines) < count and stream.tell() < min(len(content), _HEAD_BYTES):
        lines.append(stream.readline(_HEAD_BYTES).decode("utf-8", "replace").removesuffix("\n"))
    return lines


def read_text(content: bytes, notes: Notes, decimal: str | None = None) -> Table:
    """The table in UTF-8 text with plain line ends."""
    if not re.search(rb"\S", content):
        raise InputError("The file is empty. Give a table of times and values.")
    lines = head_lines(content, _SHORT_HEAD_LINES)
    if max(map(len, lines)) > _LONGEST_LINE:
        raise InputError(
            f"A line has more than {_LONGEST_LINE:,} characters, which no table's row has. "
            "Give one row for each time."
        )
    preamble: list[str] = []
    if not all(re.match(r'"?\d', line) for line in lines[-_SHORT_HEAD_LINES // 2 :]):
        preamble = _long_preamble(head_lines(content, _LONGEST_PREAMBLE))
        content = content.split(b"\n", len(preamble))[-1]
        lines = head_lines(content)
    if re.match(r"\s*<[?!a-zA-Z]", lines[0]):
        raise InputError("This is a web page or XML, not a table. Export it as CSV.")
    separator = find_separator(lines)
    if separator is None:
        raise InputError(
            f"No table was found; the file begins {quoted(lines[0])}. Give rows with a time and "
            "at least one value, separated by commas, semicolons, tabs or spaces."
        )
    layout = find_layout(lines, separator)
    start = 0
    for _ in range(layout.first_line):
        start = content.index(b"\n", start) + 1
    content = _first_table(content, start, lines[: layout.first_line], layout, separator, notes)
    if len(content) > min(LIMITS.rows, LIMITS.cells // len(layout.names)):
        check_shape(content.count(b"\n", start), len(layout.names))
    typed = column_types(layout, separator, decimal)
    if separator == " ":
        _require_room_for_lines(content)
        body = _tabbed(content[start:], layout.joins_stamp)
        cells, below = _parse(body, 0, "\t", layout, typed, notes, pad=False)
    else:
        cells, below = _parse(content, start, separator, layout, typed, notes, pad=True)
    check_shape(*cells.shape)
    if not layout.has_header:
        notes.log.append("The table has no header, so its columns are numbered.")
    return Table(
        dict(zip(layout.names, cells.columns, strict=True)),
        _FORMATS.get(separator, "delimited text"),
        separator,
        [split(line, separator) for line in preamble] + layout.above,
        below,
        decimal=typed.decimal,
        facts=Facts(units=layout.units, legends=layout.legends),
        notes=notes,
    )


def _long_preamble(lines: list[str]) -> list[str]:
    """The lines well above the first rows of data, if they are so many as to pass for the table."""
    run = 0
    for number, line in enumerate(lines):
        run = run + 1 if _DATED_ROW.match(line) else 0
        if run == _ROWS_OF_A_TABLE or (run > 1 and number == len(lines) - 1):
            start = number + 1 - run
            return lines[: start - _HEADER_LINES] if start > _SHORT_HEAD_LINES else []
    return []


def _first_table(
    content: bytes, start: int, above: list[str], layout: Layout, separator: str, notes: Notes
) -> bytes:
    """The text before a header with other names, whose rows would land in the wrong columns."""
    if not layout.has_header or separator == " " or len(layout.above) >= len(above):
        return content
    header = above[len(layout.above)]
    opening = header.partition(separator)[0]
    letters = re.findall(r"[^\W\d]", opening)
    # Looking for one letter is far quicker than for a word, and rows of numbers have none.
    if not letters or any(content.find(each.encode(), start) < 0 for each in letters[:4]):
        return content
    known = [_names(line, separator) for line in above[len(layout.above) :]]
    place = start
    while (place := content.find(f"\n{opening}{separator}".encode(), place) + 1) > 0:
        line, *following = head_lines(content[place : place + _BLOCK_BYTES // 16], 5)
        row = split(line, separator)
        if layout.is_data(row) or "number" in map(cell_kind, row):
            break
        has_rows = any(layout.is_data(split(each, separator)) for each in following)
        if _names(line, separator) not in known and has_rows:
            number = content.count(b"\n", 0, place) + 1
            notes.doubt(
                f"A table with other columns begins on line {number:,}, and was left out. "
                "To read it, save it as a file of its own."
            )
            return content[:place]
    return content


def _names(line: str, separator: str) -> list[str]:
    return [cell.casefold() for cell in split(line, separator) if cell]


def _tabbed(body: bytes, joins_stamp: bool) -> bytes:
    if b'"' in body:
        rows = ["\t".join(split(line, " ")) for line in body.decode().split("\n")]
        body = "\n".join(rows).encode()
    else:
        body = b"\n".join([b"\t".join(line.split()) for line in body.split(b"\n")])
    return join_stamp(body.decode(), "\t").encode() if joins_stamp else body


def _parse(
    content: bytes,
    start: int,
    separator: str,
    layout: Layout,
    typed: ColumnTypes,
    notes: Notes,
    pad: bool,
) -> tuple[pa.Table, list[list[str]]]:
    """The rows of the table, and the other lines among and below them."""
    body = pa.py_buffer(content).slice(start)
    has_quotes = content.find(b'"', start) >= 0
    for types in [typed, ColumnTypes()] if typed.types else [typed]:
        try:
            cells, odd = _arrow_table(body, separator, layout.names, types, has_quotes)
        except pa.ArrowInvalid:
            continue
        others = [split(line, separator) for line in odd]
        swallowed = has_quotes and len(cells) + len(odd) != _line_count(content, start)
        spaced_quotes = has_quotes and content.find(f'{separator} "'.encode(), start) >= 0
        if not swallowed and not spaced_quotes and not any(map(layout.is_data, others)):
            return cells, others
        break
    _require_room_for_lines(content)
    tidy, others = _even_rows(content[start:].decode(), separator, layout, notes, pad)
    try:
        return _arrow_table(pa.py_buffer(tidy), ",", layout.names, ColumnTypes(), True)[0], others
    except pa.ArrowInvalid:
        raise InputError("The rows do not form a table. Check separators and quotes.") from None


def _require_room_for_lines(content: bytes) -> None:
    require_memory(
        _BYTES_PER_BYTE_IN_PYTHON * len(content) + _BYTES_PER_LINE_IN_PYTHON * content.count(b"\n"),
        "A table of this size with spaces between columns, or with uneven rows,",
        "Save it as plain CSV, or split it.",
    )


def _line_count(content: bytes, start: int) -> int:
    return content.count(b"\n", start) + (not content.endswith(b"\n"))


def _arrow_table(
    body: pa.Buffer, separator: str, names: list[str], typed: ColumnTypes, has_quotes: bool
) -> tuple[pa.Table, list[str]]:
    odd: list[str] = []

    def set_aside(row: arrow_csv.InvalidRow) -> str:
        odd.append(row.text)
        return "skip" if len(odd) <= _MOST_ODD_LINES else "error"

    table = arrow_csv.read_csv(
        pa.BufferReader(body),
        arrow_csv.ReadOptions(
            column_names=names, use_threads=False, block_size=_BLOCK_BYTES * (1 + len(names) // 16)
        ),
        arrow_csv.ParseOptions(
            delimiter=separator, newlines_in_values=has_quotes, invalid_row_handler=set_aside
        ),
        arrow_csv.ConvertOptions(
            column_types=dict.fromkeys(names, pa.string()) | typed.types,
            decimal_point="," if typed.decimal == "comma" else ".",
            null_values=[""],
        ),
        # Unlike Arrow's default, this pool gives memory back as each column is converted.
        memory_pool=pa.system_memory_pool(),
    )
    return table, odd


def _even_rows(
    body: str, separator: str, layout: Layout, notes: Notes, pad: bool
) -> tuple[bytes, list[list[str]]]:
    """The slow way, for ragged tables: every row of data brought to the header's width."""
    width, tidy = len(layout.names), io.StringIO()
    writer = csv.writer(tidy, lineterminator="\n")
    others: list[list[str]] = []
    misfits, short, rows = [], 0, 0
    for line, row in records(body.split("\n"), separator):
        if len(row) != width and not layout.is_data(row):
            others += [row] if any(row) and len(others) < _MOST_ODD_LINES else []
        elif any(row[width:]) or (len(row) < width and not pad):
            misfits.append(layout.first_line + line + 1)
        else:
            short, rows = short + (len(row) < width), rows + 1
            writer.writerow(row[:width] + [""] * (width - len(row)))
    if short:
        notes.log.append(f"{counted(short, 'row')} ended early; the absent cells are missing.")
    if misfits:
        problem = (
            f"In {counted(len(misfits), 'row')} the values do not match the {width} columns, "
            f"first on line {misfits[0]}."
        )
        if len(misfits) > max(1, rows / 20):
            raise InputError(f"{problem} Give every row one cell per column.")
        notes.doubt(f"{problem} Those rows were left out.")
    return tidy.getvalue().encode(), others
