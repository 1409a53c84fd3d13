"""Where in a text file the table starts, and what its columns are called."""

from __future__ import annotations

import re
from collections import Counter
from dataclasses import dataclass
from functools import reduce

from ....errors import InputError
from ...limits import check_limit
from ...unit_names import canonical_unit
from ..table import quoted, unique_names
from ..vocabulary import cell_kind, is_time_name, time_part
from .separators import records

Row = list[str]

_CELLS_JUDGED = 30
_STATISTICS = {"smp", "avg", "std", "max", "min", "tot", "wvc", "mean", "sum", "tmx", "tmn"}
_STATISTICS |= {"counter", "analog"}
_HEADER_SEARCH = 12
_HEIGHT_ROW = re.compile(
    r"(sensor |measurement |mess)?(heights?|h(ö|oe)he|altura|hauteur|hoogte)\b", re.I
)


@dataclass(frozen=True)
class Layout:
    """`key` is a column that every row of data fills, with cells of the kind `key_kind`."""

    names: list[str]
    units: dict[str, str]
    above: list[Row]
    sample: list[Row]
    first_line: int
    key: int
    key_kind: str
    has_header: bool
    joins_stamp: bool
    legends: dict[str, str]

    def is_data(self, row: Row) -> bool:
        return len(row) > self.key and cell_kind(row[self.key]) == self.key_kind


def find_layout(lines: list[str], separator: str) -> Layout:
    """The layout that the first lines of a file show."""
    check_limit("columns", max(line.count(separator) for line in lines) if separator != " " else 0)
    starts, rows = zip(*records(lines, separator), strict=True)
    kinds = [[cell_kind(cell) for cell in row[:_CELLS_JUDGED]] for row in rows]
    width, key, key_kind = _shape(rows, kinds)
    check_limit("columns", width)
    data = [i for i, row in enumerate(kinds) if row[key : key + 1] == [key_kind]]
    first = _first_data_row(rows, kinds, data, width, key_kind)
    sample = [rows[i] for i in data if i >= first]
    above = list(rows[:first])
    joins_stamp = False
    if separator == " ":
        above, sample, joins_stamp = _align_spaced(above, lines[: starts[first]], sample)
        width = Counter(map(len, sample)).most_common(1)[0][0]
    place, header, units = _find_header(above, sample, key)
    if place is not None and separator == " " and len(header) != width:
        raise InputError(
            f"The header has {len(header)} names, but the rows below it have {width} values. "
            "With spaces between columns, names must have none: use commas or tabs."
        )
    lower = [] if place is None else [row for row in above[place + 1 :] if _explains(row, key)]
    if place is not None:
        # Rows of numbers whose time is unreadable are data too, to be reported as left out.
        first = next(
            (
                i
                for i in range(place + 1, first)
                if "number" in kinds[i][1:] and rows[i] not in lower
            ),
            first,
        )
    names = unique_names(header + [""] * (width - len(header)))
    stated = {name: canonical_unit(cell) for name, cell in zip(names, units, strict=False)}
    return Layout(
        names,
        {name: unit for name, unit in stated.items() if unit},
        above[:place],
        sample,
        starts[first],
        key,
        key_kind,
        place is not None,
        joins_stamp,
        _legends(
            names, [row for row in above[max((place or 0) - 3, 0) :] if _explains(row, key)], key
        ),
    )


def _is_heights(row: Row, key: int) -> bool:
    return bool(_HEIGHT_ROW.match(" ".join(row[: key + 1]).strip("# ")))


def _explains(row: Row, key: int) -> bool:
    """A row of heights, or one of statistics such as Avg and Max."""
    cells = [cell.lower() for i, cell in enumerate(row) if cell and i != key]
    return _is_heights(row, key) or (bool(cells) and all(cell in _STATISTICS for cell in cells))


def _legends(names: Row, rows: list[Row], key: int) -> dict[str, str]:
    legends: dict[str, str] = {}
    for row in (row for row in rows if len(row) == len(names)):
        unit = " ft" if re.search(r"\bf(ee)?t", " ".join(row[: key + 1])) else " m"
        for name, cell in list(zip(names, row, strict=True))[key + 1 :]:
            text = cell + unit * (_is_heights(row, key) and cell_kind(cell) == "number")
            legends[name] = f"{legends.get(name, '')} {text}".strip()
    return legends


def _shape(rows: tuple[Row, ...], kinds: list[Row]) -> tuple[int, int, str]:
    """The table's width, its key column and that column's kind."""
    weights: Counter[int] = Counter()
    for row, kind in zip(rows, kinds, strict=True):
        if len(row) > 1:
            weights[len(row)] += kind.count("number") + 5 * ("stamp" in kind)
    if not weights.total():
        raise InputError("No rows of times and numbers were found. Give a table with both.")
    width = weights.most_common(1)[0][0]
    typical = [kind for row, kind in zip(rows, kinds, strict=True) if len(row) == width]
    numbers, stamps = (
        [column.count(kind) for column in zip(*typical, strict=True)]
        for kind in ("number", "stamp")
    )
    counts, key_kind = (stamps, "stamp") if 3 * max(stamps) >= max(numbers) else (numbers, "number")
    return width, next(i for i, n in enumerate(counts) if n >= 0.8 * max(counts)), key_kind


def _first_data_row(
    rows: tuple[Row, ...], kinds: list[Row], data: list[int], width: int, key_kind: str
) -> int:
    """Skips metadata that looks like data: a row or two with a new header below them."""
    if key_kind == "number":
        data = [i for i in data if len(rows[i]) >= 0.8 * width] or data
    for row in range(data[0] + 1, data[min(2, len(data) - 1)]):
        wordy = kinds[row].count("text") >= max(2, min(width, _CELLS_JUDGED) / 2)
        if row not in data and wordy and rows[row] not in rows[: data[0]]:
            named = any(is_time_name(c) or time_part(c) for c in rows[row][:_CELLS_JUDGED])
            if named and len(rows[row]) >= width - 1:
                return next(i for i in data if i > row)
    return data[0]


def _find_header(above: list[Row], sample: list[Row], key: int) -> tuple[int | None, Row, Row]:
    """The header's place among the rows above the data, its cells, and those of the unit row."""
    width = Counter(map(len, sample)).most_common(1)[0][0]
    filled = Counter(i for row in sample[:50] for i, cell in enumerate(row[:width]) if cell)
    used = [i for i, count in filled.items() if count > min(len(sample), 50) / 10] or [key]
    wide = [
        (place, _uncommented(row))
        for place, row in enumerate(above)
        if sum(i < len(row) and bool(re.search(r"[^-=_\s]", row[i])) for i in used) * 2 >= len(used)
        and len(row) > 1
    ][-_HEADER_SEARCH:]
    if not wide:
        return None, [], []
    # Rows of units, statistics or comments may stand between the names and the data.
    timed = [n for n, (_, row) in enumerate(wide) if _names_time(row, key) and len(row) > max(used)]
    chosen = timed[-1] if timed and len(wide) - timed[-1] <= 4 else len(wide) - 1
    while chosen and _describes(wide[chosen][1], key):
        if _names_time(wide[chosen][1], key) and chosen - 1 not in timed:
            break
        chosen -= 1
    while chosen and _only_qualifies(wide[chosen][1], wide[chosen - 1][1], used, key):
        chosen -= 1
    place, header = wide[chosen]
    lower = [row for _, row in wide[chosen + 1 :]]
    units = next((row for row in lower if _is_units(row, key)), [])
    if len(header) <= max(used):
        header = _widen(header, sample[0], max(used) + 1, key)
    second = next((r for r in lower if not _describes(r, key) and not any(r[key : key + 1])), None)
    if second:
        tiers = [
            r
            for r in above[place + 1 :]
            if len(r) == len(header) and not r[key] and not _describes(r, key)
        ]
        return place, reduce(_two_tiers, tiers or [second], header), units
    top, header = _told_apart(above, place, header, key)
    # Below the tiers of its names, pandas gives the name of the time a row of its own.
    alone = [row for row in above[place + 1 :] if sum(map(bool, row)) == 1 and len(row) > key]
    if alone and len(alone[0]) == len(header) and is_time_name(alone[0][key]):
        header = [*header[:key], alone[0][key], *header[key + 1 :]]
    return top, header, units


def _only_qualifies(row: Row, upper: Row, used: list[int], key: int) -> bool:
    """A row with blanks under a full one adds words, such as "quality", to some of its names."""

    def blanks(cells: Row) -> int:
        return sum(i >= len(cells) or not cells[i] for i in used)

    return len(row) == len(upper) and not row[key] and blanks(row) > 1 and not blanks(upper)


def _told_apart(above: list[Row], place: int, header: Row, key: int) -> tuple[int, Row]:
    """Names that repeat take the rows above them, such as one of turbines, as a prefix."""

    def repeats(names: Row) -> int:
        return sum(count - 1 for name, count in Counter(names).items() if name)

    while place and repeats(header) and len(upper := above[place - 1]) == len(header):
        upper = [*upper[:key], "", *upper[key + 1 :]]
        if repeats(named := _two_tiers(upper, header)) >= repeats(header):
            break
        place, header = place - 1, named
    return place, header


def _widen(header: Row, row: Row, width: int, key: int) -> Row:
    """R leaves the column of row names out of its header; otherwise names are lacking."""
    if len(header) == width - 1 and key == 1 and _names_time(header, 0):
        return ["", *header]
    if len(header) == width - 1 and key == 0 and not any(map(is_time_name, header)):
        return ["", *header]
    raise InputError(
        f"The header has {len(header)} names, but the row {quoted(' | '.join(row))} has {width} "
        "values. Name every column; if commas are also decimal marks, separate with semicolons."
    )


def _two_tiers(upper: Row, lower: Row) -> Row:
    """Names from two rows, where a merged cell of the upper spans several of the lower."""
    names, group = [], ""
    for top, bottom in zip(upper, lower + [""] * len(upper), strict=False):
        group = top or (group if bottom else "")
        names.append(f"{group} {bottom}".strip())
    return names


def _uncommented(row: Row) -> Row:
    return [re.sub(r"^(#+|//|% )\s*", "", row[0]), *row[1:]] if row else row


def _names_time(row: Row, key: int) -> bool:
    name = row[key] if key < len(row) else ""
    is_metadata = re.search(r"zone|step|resolution|offset|format|:$|.{60}", name, re.IGNORECASE)
    return not is_metadata and bool(is_time_name(name) or time_part(name))


def _describes(row: Row, key: int) -> bool:
    return (
        _is_units(row, key)
        or _is_heights(row, key)
        or all(cell.lower() in _STATISTICS for cell in row if cell)
    )


def _is_units(row: Row, key: int) -> bool:
    cells = [cell for i, cell in enumerate(row) if i != key and cell not in ("", "-")]
    cells = [cell for cell in cells if canonical_unit(cell) or not time_part(cell)]
    known = sum(bool(canonical_unit(cell)) or cell[0] in "[(" for cell in cells)
    return known > 0 and known >= 0.4 * len(cells)


def join_stamp(text: str, separator: str) -> str:
    """Reunite a date with its time, and a time with its AM or PM, after splitting at spaces."""
    text = re.sub(rf"{separator}(?=[AP]M\b)", " ", text)
    return re.sub(rf"(?<=\d){separator}(?=\d\d?:\d\d)", " ", text)


def _align_spaced(
    above: list[Row], lines: list[str], sample: list[Row]
) -> tuple[list[Row], list[Row], bool]:
    """With spaces between columns, find the split of names and values that makes them agree."""
    joined = [join_stamp("\t".join(row), "\t").split("\t") for row in sample]
    widths = [Counter(map(len, rows)).most_common(1)[0][0] for rows in (sample, joined)]
    aligned = []
    for row, line in zip(above, lines, strict=False):
        line = re.sub(r"^\s*#+\s*", "", line).strip()
        splits = [row[1:] if row[:1] == ["#"] else row, re.split(r"\s{2,}|\t", line)]
        splits.append(re.split(r"\s+(?![(\[])", line))
        splits = splits[:1] if '"' in line else splits
        aligned.append(next((cells for cells in reversed(splits) if len(cells) in widths), row))
    if len(splits := [row for row in aligned if len(row) in widths]) == 0:
        # Only a line that names the time is a header that failed to split; others are titles.
        keep = [row if row and is_time_name(row[0]) else [" ".join(row)] for row in aligned]
        return keep, joined, widths[0] != widths[1]
    joins = len(splits[-1]) != widths[0]
    width = widths[joins]
    aligned = [row if len(row) == width else [" ".join(row)] for row in aligned]
    return aligned, joined if joins else sample, joins
