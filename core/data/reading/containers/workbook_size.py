"""What a workbook would grow to. Its parser fills whole rectangles, and aborts if memory ends."""

from __future__ import annotations

import io
import re
import subprocess
import sys
import zipfile
from collections.abc import Iterator
from xml.parsers import expat

from ....budget import LimitError, work_bytes
from ...limits import check_limit

_CHUNK = 1 << 20
_STRAY = "Delete any stray cells far from the table, or save the sheet as CSV."
_FILLED_CELL = re.compile(rb"""[<:]c\s[^<>]*?\br\s*=\s*["']([A-Za-z]+)(\d+)[^<>]*+(?<!/)>(?!</)""")
_ROW_OF_BARE_CELLS = re.compile(
    rb"""[<:]row\s[^<>]*?\br=["'](\d+)[^<>]*+>\s*<[\w:]+(?!\sr=)[\s>]"""
)
_SHARED_CELL = re.compile(rb"""\bt\s*=\s*["']s["'][^<>]*+>\s*<[^<>]*+>\s*(\d*)""")
_TRIAL = """
import io, resource, sys, python_calamine
resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
resource.setrlimit(resource.RLIMIT_DATA, (int(sys.argv[1]),) * 2)
book = python_calamine.CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
for name in book.sheet_names:
    book.get_sheet_by_name(name)
"""


def check_workbook_size(content: bytes) -> None:
    archive = zipfile.ZipFile(io.BytesIO(content)) if content.startswith(b"PK") else None
    if archive is None or "xl/workbook.bin" in archive.namelist():
        _try_apart(content)
    elif "xl/workbook.xml" in archive.namelist():
        _check_excel(archive)
    else:
        with archive.open("content.xml") as sheets:
            _OpenDocument().parser.ParseFile(sheets)


def _try_apart(content: bytes) -> None:
    """The binary formats are opened first in a process that may die."""
    if sys.platform == "linux":
        command = [sys.executable, "-c", _TRIAL, str(min(work_bytes() // 2, 10**9))]
        if subprocess.run(command, input=content, capture_output=True, check=False).returncode < 0:
            raise LimitError(f"The workbook unfolds to more than memory allows. {_STRAY}")


def _check_excel(archive: zipfile.ZipFile) -> None:
    shared = [name for name in archive.namelist() if name.lower().endswith("sharedstrings.xml")]
    strings = b"".join(map(archive.read, shared[:1]))
    lengths = [len(each) for each in re.split(rb"<(?:\w+:)?si\b", strings)[1:]]
    for name in set(archive.namelist()) - set(shared):
        rows = columns = text = 0
        for chunk in _whole_rows(archive, name):
            cells = _FILLED_CELL.findall(chunk)
            numbers = {row for _, row in cells}.union(_ROW_OF_BARE_CELLS.findall(chunk))
            rows = max([rows, *map(int, numbers)])
            columns = max([columns, 1, *map(_column_number, {letters for letters, _ in cells})])
            used = (int(each or 0) for each in _SHARED_CELL.findall(chunk))
            text += sum(lengths[at] for at in used if at < len(lengths))
            check_limit("sheet_cells", rows * columns, _STRAY)
            check_limit("unpacked_bytes", text, "The cells repeat long texts; leave those out.")


def _whole_rows(archive: zipfile.ZipFile, name: str) -> Iterator[bytes]:
    rest = b""
    with archive.open(name) as member:
        while chunk := member.read(_CHUNK):
            whole, _, rest = (rest + chunk).rpartition(b"row>")
            yield whole
    yield rest


def _column_number(letters: bytes) -> int:
    return sum((letter - 64) * 26**i for i, letter in enumerate(reversed(letters.upper()[:9])))


class _OpenDocument:
    """Rows, cells and spaces may each say how often they repeat. Trailing blanks cost nothing."""

    def __init__(self) -> None:
        self.parser = expat.ParserCreate()
        self.parser.StartElementHandler = self._start
        self.parser.CharacterDataHandler = lambda text: self._add_text(len(text.strip()))
        self._earlier_cells = self._cells = self._text = 0
        self._row = self._column = self._width = 0
        self._down = self._across = 1

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        given = {name.rpartition(":")[2]: value for name, value in attributes.items()}
        kind = tag.rpartition(":")[2]
        if kind == "table":
            self._earlier_cells, self._row, self._width = self._cells, 0, 0
        elif kind == "table-row":
            self._down = abs(int(given.get("number-rows-repeated", 1)))
            self._row, self._column = self._row + self._down, 0
        elif kind in ("table-cell", "covered-table-cell"):
            self._across = abs(int(given.get("number-columns-repeated", 1)))
            self._column += self._across
            if values := [v for name, v in given.items() if "value" in name or name == "formula"]:
                self._width = max(self._width, self._column)
                self._cells = self._earlier_cells + self._row * self._width
                check_limit("sheet_cells", self._cells, _STRAY)
                self._add_text(max(map(len, values)))
        elif kind == "s":
            self._add_text(abs(int(given.get("c", 1))))

    def _add_text(self, length: int) -> None:
        self._text += length * self._down * self._across
        check_limit("unpacked_bytes", self._text, "The cells repeat long texts; leave those out.")
