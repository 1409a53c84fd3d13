"""Time spread over several columns: year, month and day, and a time of day beside a date."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pyarrow as pa
import pyarrow.compute as pc

from ...names.words import words
from ..numbers import plain_numbers
from ..table import Notes, Table, as_mask, distinct, is_text
from ..vocabulary import MONTH_NUMBERS, time_part
from .counted_time import add_hours
from .dates import are_midnights, calendar_dates
from .stamps import Stamps, durations, read_clocks

Found = tuple[Stamps, list[str]]
"""Stamps, and the columns they came from."""

_TIME_OF_DAY = re.compile(r"(time|zeit|uhrzeit|tijd)( (utc|local|hhmm\w*|of day))*|utc|[cemp]st")
_HOUR_RANGE = re.compile(r"([0-2]?\d)\s?[-–]\s?([0-2]?\d)")


def part_columns(table: Table) -> dict[str, str]:
    """The column of each part of a date. Of two called mm, the one after the hour is minutes."""
    parts: dict[str, str] = {}
    for name in table.columns:
        part = time_part(name)
        if part == "month" and "month" in parts and "hour" in parts:
            part = "minute"
        if part:
            parts.setdefault(part, name)
    return parts


def calendar_columns(table: Table) -> dict[str, str]:
    """Year, month and day side by side, in any language, known by how their numbers run."""
    names = list(table.columns)[:8]
    numbers = [plain_numbers(table.columns[name][:50_000]) for name in names]
    for at in range(len(names) - 2):
        year, month, day = numbers[at : at + 3]
        if year is None or month is None or day is None or not (abs(year - 1950) < 150).all():
            continue
        if any((part % 1).any() for part in (year, month, day)):
            continue
        steps = np.abs(np.diff(calendar_dates(year, month, day)) / np.timedelta64(1, "D"))
        if not np.isnan(steps).any() and (steps == 1).sum() > 2 * (steps > 1).sum():
            return dict(zip(("year", "month", "day"), names[at : at + 3], strict=True))
    return {}


def from_parts(table: Table, parts: dict[str, str]) -> Found | None:
    wanted = next(
        (
            w
            for w in (("month", "day"), ("day_of_year",), ("day",), ("month",))
            if set(w) <= set(parts)
        ),
        None,
    )
    if wanted is None or ("year" not in parts and len(wanted) < 2):
        return None
    numbers = {p: _part_numbers(table.columns[parts[p]]) for p in ("year", *wanted) if p in parts}
    ones = np.ones(len(numbers[wanted[0]]))
    year = numbers["year"] if "year" in numbers else ones * _any_year(numbers, table.notes)
    if "month" in numbers:
        days = calendar_dates(year, numbers["month"], numbers.get("day", ones))
    else:
        day = np.where(numbers[wanted[0]] <= 367, numbers[wanted[0]], np.nan)
        days = calendar_dates(year, ones, ones) + durations((day - 1) * 86_400)
    if np.isnat(days).mean() > 0.5:
        return None
    used = [parts[part] for part in ("year", "month", "day", "day_of_year") if part in parts]
    return Stamps(days), used


def _any_year(numbers: dict[str, np.ndarray], notes: Notes) -> int:
    year = 2000 if ((numbers["month"] == 2) & (numbers["day"] == 29)).any() else 2001
    notes.doubt(f"The dates have no year, and were placed in {year}.")
    return year


def _part_numbers(column: pa.ChunkedArray) -> np.ndarray:
    if (numbers := plain_numbers(column)) is not None:
        return numbers
    texts, rows = distinct(column.cast(pa.string()))
    months = [MONTH_NUMBERS.get(text.lower().rstrip("."), np.nan) for text in texts.to_pylist()]
    return np.array(months, dtype="float64")[rows]


def with_time_of_day(table: Table, found: Found, clocks: list[str]) -> Found:
    """Dates without a time take it from the columns beside them."""
    stamps, used = found
    days = stamps.wall
    if not are_midnights(days):
        return found
    if clocks:
        clock = read_clocks(table.columns[clocks[0]].cast(pa.string()))
        if np.isnat(days).any():
            days = _filled_down(days, table.columns[used[0]])
        if stamps.is_elapsed:
            clock = replace(clock, zone=clock.zone or stamps.zone, is_elapsed=True)
        return replace(clock, wall=days + clock.wall), [*used, clocks[0]]
    if stamps.is_elapsed:
        return found
    parts = part_columns(table)
    named = [name for name in table.columns if _TIME_OF_DAY.fullmatch(words(name))]
    for name in dict.fromkeys([parts.get("hour"), parts.get("period"), *named]):
        if name is None or name in used or (hours := plain_numbers(table.columns[name])) is None:
            continue
        timed = add_hours(days, hours, name, name == parts.get("period"))
        if timed is None:
            continue
        used = [*used, name]
        if name == parts.get("hour") and (finer := _within_hours(table, timed, parts)):
            return replace(finer, zone=stamps.zone), [*used, parts["period"]]
        for part, size in (("minute", 60), ("second", 1)):
            more = plain_numbers(table.columns[parts[part]]) if part in parts else None
            if more is None or name != parts.get("hour") or np.nanmax(more) > 60:
                break
            timed = replace(timed, wall=timed.wall + durations(more * size), counted=None)
            used.append(parts[part])
        return replace(timed, zone=stamps.zone), used
    for name, column in table.columns.items():
        if name not in used and (since := _hour_ranges(column)) is not None:
            return Stamps(days + since, zone=stamps.zone, label="start"), [*used, name]
    return found


def _within_hours(table: Table, hourly: Stamps, parts: dict[str, str]) -> Stamps | None:
    """Markets number the quarters, or the five minutes, of each numbered hour from 1."""
    numbers = plain_numbers(table.columns[parts["period"]]) if "period" in parts else None
    if numbers is None or hourly.counted is None or "minute" in parts:
        return None
    slots = np.unique(numbers[~np.isnan(numbers)])
    if len(slots) not in (2, 4, 6, 12) or (slots != np.arange(1, len(slots) + 1)).any():
        return None
    shift = durations(((numbers - 1) / len(slots) - (hourly.label == "end")) * 3600)
    return Stamps(hourly.wall + shift, label="start", counted=hourly.counted + shift)


def _hour_ranges(column: pa.ChunkedArray) -> np.ndarray | None:
    """The start of hours written as "00 - 01"."""
    if not is_text(column) or not _HOUR_RANGE.fullmatch((column[0].as_py() or "").strip()):
        return None
    texts, rows = distinct(column)
    ranges = (_HOUR_RANGE.fullmatch(text) for text in texts.to_pylist())
    starts = np.array(
        [int(r[1]) if r and (int(r[2]) - int(r[1])) % 24 == 1 else np.nan for r in ranges]
    )[rows]
    return durations(starts * 3600) if np.isnan(starts).mean() < 0.1 else None


def _filled_down(days: np.ndarray, written: pa.ChunkedArray) -> np.ndarray:
    """Reports write a date once, or merge its cells, for all the rows of that day."""
    blank = as_mask(pc.equal(written.cast(pa.string()).fill_null(""), "").combine_chunks())
    return days[np.maximum.accumulate(np.where(blank, 0, np.arange(len(days))))]
