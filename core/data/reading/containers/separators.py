"""Splitting lines into cells."""

from __future__ import annotations

import csv
import re
from collections import Counter
from collections.abc import Iterator, Sequence

from ..vocabulary import cell_kind

_SEPARATORS = ("\t", ";", "|", ",")
_CELLS_JUDGED = 30
_LONGEST_CELL_LINES = 6
_NOT_SPACED = re.compile(r"[;|]|,(?!\d)|[^\d],|:\d\d,|,\S*,|\d[-/]\d+[-/]\d+,")
# A time with values still attached shows that the line was split in the wrong places.
_RUNS_ON = re.compile(r"[-/.]\d+[ T]\d+:\d\d(.*,\D|\S* +-?\d{1,3}(?![\d:/]))")
_SPACED_CELL = re.compile(r'"[^"]*"|\S+')


def records(lines: Sequence[str], separator: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's first line and its cells. A quote that never closes spoils only its own line."""
    line = 0
    while line < len(lines):
        text, span = lines[line], 1
        if text.count('"') % 2 and re.search(rf'(^|{re.escape(separator)})"', text):
            following = lines[line + 1 : line + _LONGEST_CELL_LINES]
            span += next((i for i, each in enumerate(following, 1) if each.count('"') % 2), 0)
            text = " ".join(lines[line : line + span])
        yield line, split(text, separator)
        line += span


def split(line: str, separator: str) -> list[str]:
    if separator == " ":
        return [cell.strip('"') for cell in _SPACED_CELL.findall(line)]
    if '"' in line and line.count('"') % 2 == 0:
        try:
            cells = next(csv.reader([line], delimiter=separator, skipinitialspace=True))
            return [cell.strip() for cell in cells]
        except csv.Error:
            pass
    return [cell.strip() for cell in line.split(separator)]


def find_separator(lines: Sequence[str]) -> str | None:
    """The separator that yields the most rows of stamps and numbers; " " for runs of spaces."""
    if declared := re.fullmatch(r'"?sep=([^\w"])"?\W*', lines[0], re.I | re.A):
        return declared[1] if declared[1].isascii() else None
    lines = [line for line in lines if re.search(r"\d", line)]
    lines = lines[:: len(lines) // 60 + 1]
    scores = {separator: _score(lines, separator) for separator in _SEPARATORS}
    best = max(scores, key=scores.__getitem__)
    # Spaces also stand inside stamps and names, so they win only where the others are a poor fit.
    spaced = [line for line in lines if not _NOT_SPACED.search(re.sub(r'"[^"]*"', "0", line))]
    if _score(spaced, " ") > (1.2 if best == "\t" else 1) * scores[best]:
        return " "
    return best if scores[best] else None


def _score(lines: Sequence[str], separator: str) -> float:
    by_width: Counter[int] = Counter()
    for line in lines:
        cells = split(line, separator)
        kinds = [
            "text" if _RUNS_ON.search(c[:100]) else cell_kind(c) for c in cells[:_CELLS_JUDGED]
        ]
        if len(cells) > 1 and ("number" in kinds or "stamp" in kinds):
            by_width[len(cells)] += 100 - 100 * kinds.count("text") // len(kinds)
    return sum(by_width.values())
