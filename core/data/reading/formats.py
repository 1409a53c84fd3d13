"""Opening one file, whatever its format."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress

from ...errors import InputError
from ..limits import LimitError
from ..options import ReadOptions, ReadQuestion, control
from ..report import FileOutline
from .containers.decoding import to_utf8
from .containers.json_tables import is_json
from .containers.netcdf import is_netcdf, read_netcdf
from .containers.sources import Placed, Upload, is_workbook
from .containers.text import head_lines, read_text
from .containers.typed import read_parquet
from .containers.workbooks import Workbook
from .interpret import interpret
from .providers.answers import read_json
from .providers.headerless import read_headerless
from .table import Notes, Part, Table, find_column, quoted

_LINES_SHOWN = 15
_OUTLINE_BYTES = 300_000


def read_file(file: Upload, options: ReadOptions) -> tuple[Part, Notes]:
    """One file, or the first sheet of a workbook that holds a time series."""
    if not is_workbook(file.content):
        table, lines = _open(file.content, options)
        if isinstance(file, Placed):
            table.facts.site = file.site
        return interpret(table, describe(file.name, table, lines), options), table.notes
    book = Workbook(file.content)
    errors: list[InputError] = []
    for sheet in _sheets_to_try(book, options):
        try:
            table, lines = _open_sheet(book, sheet, options)
            part = interpret(table, describe(file.name, table, lines), options)
        except InputError as error:
            error.args = (f"Sheet {quoted(sheet)}: {error}",)
            if isinstance(error, LimitError) or getattr(error, "option", "time") != "time":
                raise
            errors.append(error)
            continue
        if len(book.sheets) > 1 and not options.sheet:
            table.notes.log.append(
                f"Of {len(book.sheets)} sheets, {quoted(sheet)} is the first with a time series. "
                f"For another, set {control('sheet')}."
            )
        return part, table.notes
    raise errors[0] if errors else InputError("The workbook has no sheets. Add one with data.")


def outline_file(file: Upload, options: ReadOptions) -> FileOutline:
    """As much of the layout as can be told from the start of the file."""
    about = FileOutline(file.name)
    with suppress(InputError):
        if is_workbook(file.content):
            book = Workbook(file.content)
            about = FileOutline(file.name, "workbook", book.sheets)
            for sheet in _sheets_to_try(book, options):
                with suppress(InputError):
                    return describe(file.name, *_open_sheet(book, sheet, options))
        elif file.content.startswith(b"PAR1") or is_netcdf(file.content) or is_json(file.content):
            return describe(file.name, *_open(file.content, options))
        else:
            text = to_utf8(file.content, options.encoding, Notes())
            about = FileOutline(file.name, "text", first_lines=_first_lines(text))
            head = text[: text.find(b"\n", _OUTLINE_BYTES) + 1 or None]
            table = read_headerless(head, Notes()) or read_text(head, Notes())
            return describe(file.name, table, about.first_lines)
    return about


def describe(name: str, table: Table, lines: tuple[str, ...]) -> FileOutline:
    return FileOutline(
        name, table.format, table.sheets, table.sheet, tuple(table.columns), (), lines
    )


def _open(content: bytes, options: ReadOptions) -> tuple[Table, tuple[str, ...]]:
    if content.startswith(b"PAR1"):
        return read_parquet(content), ()
    notes = Notes()
    if is_netcdf(content):
        return read_netcdf(content, options, notes), ()
    text = to_utf8(content, options.encoding, notes)
    if is_json(text):
        return read_json(text, notes), _first_lines(text)
    table = read_headerless(text, notes) or read_text(text, notes, options.decimal)
    return table, _first_lines(text)


def _open_sheet(book: Workbook, sheet: str, options: ReadOptions) -> tuple[Table, tuple[str, ...]]:
    text = book.text(sheet)
    table = read_text(text, Notes(), options.decimal)
    table.format, table.sheet, table.sheets = "workbook", sheet, book.sheets
    return table, _first_lines(text)


def _sheets_to_try(book: Workbook, options: ReadOptions) -> Iterator[str]:
    if not options.sheet:
        yield from book.sheets
    elif sheet := find_column(options.sheet, book.sheets):
        yield sheet
    else:
        raise ReadQuestion(
            f"There is no sheet {quoted(options.sheet)}. Set {control('sheet')} to one of: "
            f"{', '.join(map(quoted, book.sheets[:20]))}.",
            "sheet",
        )


def _first_lines(text: bytes) -> tuple[str, ...]:
    return tuple(line[:300] for line in head_lines(text, _LINES_SHOWN))
