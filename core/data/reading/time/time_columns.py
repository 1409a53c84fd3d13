"""Which columns hold the time, and the stamps they make together."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...names.words import words
from ...options import ReadOptions, ReadQuestion, control
from ...zones import zone_in_text
from ..numbers import plain_numbers
from ..table import Notes, Table, distinct, find_column, is_text, quoted
from ..vocabulary import cell_kind, is_time_name, time_part
from .counted_time import elapsed, read_counted
from .dates import are_midnights
from .issues import is_issue_name, with_issue_column, with_lead_column
from .stamps import Stamps, read_clocks, read_stamps, read_zones, stored_stamps
from .time_parts import Found, calendar_columns, from_parts, part_columns, with_time_of_day

_CLOCK = re.compile(r"\d{1,3}[AB]?:\d\d(?!.*\d[-/.]\d+[-/.]\d).*|\d{1,2} ?[AaPp][Mm]|\d{4} UTC")
_START = re.compile(r"\b(start\w*|begin\w*|from|von|van|debut)\b")
_END = re.compile(r"\b(end|ends|ending|ende|to|until|bis|tot|fin)\b")
_NOT_THE_TIME = re.compile(
    r"\b(issue\w*|init\w*|run|creat\w*|updat\w*|export\w*|publi\w*|woz|(last)?(changed|modified)|insert\w*|(up)?load(ed)?|ingest\w*|received)\b"
)
_ZONE_COLUMN = re.compile(r"(time ?zone|tz|zeitzone|(utc|gmt) offset)( (von|from|start))?")
_SECONDS = re.compile(r"(\d\d?:\d\d)(?::(\d\d))?")
_SAMPLE = 60


def find_time(table: Table, options: ReadOptions) -> Found:
    """The stamps, and the columns they came from."""
    chosen = find_column(options.time, table.columns) if options.time else None
    if options.time and chosen is None:
        raise _question(f"There is no column {quoted(options.time)}.", table)
    kinds = {name: _kind(column) for name, column in table.columns.items()}
    dated = sorted((n for n in kinds if kinds[n] == "date"), key=lambda n: _rank(table, n))
    clocks = sorted((n for n in kinds if kinds[n] == "clock"), key=lambda n: _rank(table, n))
    if chosen in dated:
        dated = [chosen]
    elif chosen in clocks:
        clocks = [chosen]
    elif chosen and not time_part(chosen):
        dated = []
    found = _from_date(table, dated, clocks, options) or _from_numbers(table, chosen, options)
    if found:
        found = _finer_time(table, with_time_of_day(table, found, clocks), options)
    elif clocks and chosen in (None, clocks[0]):
        found = _from_clock_alone(table, clocks[0], options)
    if not found:
        problem = f"Column {quoted(chosen)} holds no times." if chosen else "No time was found."
        raise _question(problem, table)
    stamps, used = _with_zone_column(table, found)
    others = [n for n in kinds if n not in used and kinds[n] in ("date", "clock")]
    for name in [n for n in others if kinds[n] == "date" and is_issue_name(n)][:1]:
        issued = _from_date(table, [name], [], options)
        if issued and (with_leads := with_issue_column(stamps, issued[0])):
            stamps, others = with_leads, [each for each in others if each != name]
            del table.columns[name]
    stamps, used = with_lead_column(table, stamps, used)
    for name in others:
        del table.columns[name]
        table.notes.log.append(f"{quoted(name)} is a further column of times, and was left out.")
    return _with_header(stamps, used, others), used


def _question(problem: str, table: Table) -> ReadQuestion:
    names = ", ".join(map(quoted, list(table.columns)[:12]))
    return ReadQuestion(
        f"{problem} Times look like 2024-06-01 12:00. Choose the {control('time')} among: {names}.",
        "time",
    )


def _sample(column: pa.ChunkedArray) -> list[object]:
    """Cells from all along a column. Runs of three show whether neighbours differ."""
    starts = np.linspace(0, max(len(column) - 3, 0), _SAMPLE // 3).astype(int)
    cells = [column.slice(start, 3) for start in np.unique(starts)]
    if pa.types.is_timestamp(column.type):
        cells = [each.cast(pa.int64()) for each in cells]
    return [cell for each in cells for cell in each.to_pylist() if cell not in (None, "")]


def _kind(column: pa.ChunkedArray) -> str:
    if pa.types.is_timestamp(column.type):
        return "date"
    if pa.types.is_floating(column.type):
        return "other"
    if is_text(column) and len(_sample(column)) < _SAMPLE / 2:
        # A report may write each date only once.
        column = column.filter(pc.not_equal(column, ""))
    cells = [str(cell).strip() for cell in _sample(column)]
    stamps = [cell for cell in cells if cell_kind(cell) == "stamp"]
    if len(stamps) * 2 <= len(cells):
        return "other"
    return "clock" if sum(bool(_CLOCK.fullmatch(c)) for c in stamps) * 2 > len(stamps) else "date"


def _rank(table: Table, name: str) -> tuple[bool, ...]:
    """The column that tells rows apart comes first; then one in UTC, and a start before an end."""
    column, plain = table.columns[name], words(name)
    cells = _sample(column)
    variety = len(set(cells))
    return (
        variety <= 1 or len(cells) < min(len(column), _SAMPLE) / 2,
        bool(_NOT_THE_TIME.search(plain)) or is_issue_name(name),
        _is_ragged(table, name),
        variety * 2 <= len(cells),
        "utc" not in plain and "gmt" not in plain,
        bool(_END.search(plain)),
    )


def _is_ragged(table: Table, name: str) -> bool:
    """Odd seconds, where another column has round times of day: when a row was written."""

    def clocks(column: pa.ChunkedArray) -> list[tuple[str, ...]]:
        texts = column.slice(0, 3000).cast(pa.string()).to_pylist()
        return [found.groups("00") for text in texts if (found := _SECONDS.search(text or ""))]

    dated = [n for n in table.columns if n != name and is_time_name(n)]
    dated = [n for n in dated if not pa.types.is_floating(table.columns[n].type)]
    own = clocks(table.columns[name]) if dated else []
    if len({second for _, second in own}) < 5:
        return False
    # A fast logger has every second too, but many rows to each of the other column's stamps.
    for other in (clocks(table.columns[each]) for each in dated):
        minutes = len({minute for minute, _ in other})
        is_round = minutes > 2 and {second for _, second in other} == {"00"}
        if is_round and len(set(own)) < 20 * minutes:
            return True
    return False


def _from_date(
    table: Table, dated: list[str], clocks: list[str], options: ReadOptions
) -> Found | None:
    if not dated:
        return None
    name = dated[0]
    column = table.columns[name]
    if pa.types.is_timestamp(column.type):
        return stored_stamps(column), [name]
    has_hours = any(len(table.columns[each][:1000].unique()) > 2 for each in clocks)
    texts = column.cast(pa.string())
    return read_stamps(texts, name, options.date_order, table.notes, has_hours), [name]


def _from_numbers(table: Table, chosen: str | None, options: ReadOptions) -> Found | None:
    parts = part_columns(table)
    if "year" not in parts:
        parts |= calendar_columns(table)
    if chosen in (None, *parts.values()) and (found := from_parts(table, parts)):
        return found
    named = [chosen] if chosen else [name for name in table.columns if is_time_name(name)]
    if chosen in parts.values():
        named = [name for name in table.columns if is_time_name(name)] + named
    unnamed = [] if chosen else list(table.columns)[:1]
    for name in dict.fromkeys(named + unnamed):
        if (numbers := plain_numbers(table.columns[name])) is not None:
            unit = table.facts.units.get(name)
            header = f"{name} ({unit})" if unit else name
            if stamps := read_counted(numbers, header, name in named, options, table.notes):
                return stamps, [name]
    return None


def _finer_time(table: Table, found: Found, options: ReadOptions) -> Found:
    """Dates that repeat may only accompany the real time, such as an epoch."""
    days = found[0].wall
    if options.time or not are_midnights(days) or len(np.unique(days)) == len(days):
        return found
    for name in filter(is_time_name, table.columns):
        numbers = None if name in found[1] else plain_numbers(table.columns[name])
        stamps = None if numbers is None else read_counted(numbers, name, True, options, Notes())
        if stamps and not stamps.is_elapsed and not are_midnights(stamps.wall):
            return stamps, [name]
    return found


def _with_zone_column(table: Table, found: Found) -> Found:
    """A column beside the stamps may say, row by row, which clock they are on."""
    stamps, used = found
    name = next((n for n in table.columns if _ZONE_COLUMN.fullmatch(words(n))), None)
    if name is None or stamps.zone or name in used or any(map(zone_in_text, used)):
        return found
    texts, rows = distinct(table.columns[name])
    offsets, zone, _ = read_zones([re.sub(r"^(?=\d)", "+", t) for t in texts[:50].to_pylist()])
    if zone is None or len(texts) > 50:
        return found
    offsets = None if offsets is None else offsets[rows]
    return replace(stamps, offsets=offsets, zone=zone), [*used, name]


def _from_clock_alone(table: Table, name: str, options: ReadOptions) -> Found:
    """Times of day without a date. Unless days are numbered, a long step back passes midnight."""
    texts = pc.utf8_trim_whitespace(table.columns[name].cast(pa.string()))
    seconds = read_clocks(texts, longest=np.inf).wall / np.timedelta64(1, "s")
    day = part_columns(table).get("day")
    days = plain_numbers(table.columns[day]) if day else None
    if day and days is not None:
        days, used = days - np.nanmin(days), [day, name]
    else:
        days, used = np.cumsum(np.diff(seconds, prepend=seconds[:1]) < -43_200), [name]
    reading = f"{quoted(name)} has no dates and was read as elapsed time"
    return elapsed(seconds + 86_400 * days, reading, options, table.notes), used


def _with_header(stamps: Stamps, used: list[str], others: list[str]) -> Stamps:
    """What the names of the time columns add: a zone, and which end of the interval they mark."""
    plain = " ".join(map(words, used))
    label = stamps.label
    if label is None and _END.search(plain):
        label = "end"
    elif label is None and (_START.search(plain) or any(_END.search(words(n)) for n in others)):
        label = "start"
    partly = stamps.offsets is not None and np.isnan(stamps.offsets[~np.isnat(stamps.wall)]).any()
    names = (name for name in used if not _ZONE_COLUMN.fullmatch(words(name)))
    named = next(filter(None, map(zone_in_text, names)), None)
    return replace(stamps, label=label, zone=named if partly else stamps.zone or named)
