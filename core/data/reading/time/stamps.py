"""Time stamps written as text."""

from __future__ import annotations

import re
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc

from ...grid import Label
from ...zones import offset_name, to_tzinfo, zone_name
from ..table import Notes, as_mask, distinct
from ..vocabulary import DATE, WEEKDAY
from .dates import NOT_A_TIME, read_dates

_STAMP = rf"^{WEEKDAY}(?P<date>{DATE})(?P<rest>.*)$"
_CLOCK = (
    r"^[ Tt_,:@-]*(?:at |um )?(?:(?P<hour>\d{1,2})(?:[:.h-]??(?P<minute>\d\d)"
    r"(?:[:.-]??(?P<second>\d\d(?:[.,]\d+)?))?)?)?"
    r"[\s\x{202f}\x{a0}]*(?P<half>[AaPp](?:\.?[Mm]\.?|$))?\s*(?:Uhr|uur|h)?\s*(?P<zone>(?:[^\d:.].*)?)$"
)
_RANGE = (
    r"(:\d\d[^/–]*?)(?:\s+(?:-|to|bis)\s+|\s*–\s*|/\d{4}-\d\d-\d\dT)"
    r"[^(\[]*:\d\d(?:\.\d+)?(?: ?[AP]M|Z)?"
)
_REWRITES = (
    (r"^(?:'|=\")([^\"]*)\"?$", r"\1"),
    (r"^[A-Za-z]{3} ([A-Za-z]{3}) +(\d+) (\d\d:\d\d:\d\d)( [A-Z]+)? (\d{4})$", r"\2 \1 \5 \3\4"),
    (r"^(\d\d?:\d\d(?::\d\d)?(?: ?[AP]M)?),? (\d+[-/.]\d+[-/.]\d+)$", r"\2 \1"),
)
_EARLIEST, _LATEST = np.array(["1700", "2251"], "M8[us]").view("i8")
_LONGEST_STAMP = 200
_Split = tuple[pa.Array, np.ndarray, pa.ChunkedArray]
"""The distinct dates, each row's place among them, and what follows the date in each row."""

_ISO_ZONE = re.compile(r"\d{4}-\d\d-\d\d[T ]\d\d:\d\d[:.\d]*(Z|[+-]\d\d:?\d\d|)")


@dataclass(frozen=True)
class Stamps:
    """Clock readings, NaT where unreadable, and what the stamps themselves say about them.

    `offsets` are seconds east of UTC, NaN in rows that state none. `counted` is the time since
    midnight, where hours or periods are numbered through each day. `lead_h` is how long before
    its time each row of a forecast table was issued.
    """

    wall: np.ndarray
    offsets: np.ndarray | None = None
    zone: str | None = None
    label: Label | None = None
    counted: np.ndarray | None = None
    is_elapsed: bool = False
    lead_h: np.ndarray | None = None

    def take(self, rows: np.ndarray) -> Stamps:
        offsets, counted, lead_h = (
            None if each is None else each[rows]
            for each in (self.offsets, self.counted, self.lead_h)
        )
        return replace(self, wall=self.wall[rows], offsets=offsets, counted=counted, lead_h=lead_h)


def read_stamps(
    column: pa.ChunkedArray, header: str, order: str | None, notes: Notes, has_hours: bool = False
) -> Stamps:
    """Dates, with or without a time of day, a zone or the end of a range.

    `has_hours` says that another column holds times of day.
    """
    if (iso := _read_iso(column)) is not None:
        return iso
    dates, date_rows, rest = _split_simply(column) or _split(column)
    clocks = read_clocks(rest, may_be_blank=True)
    within_days = has_hours or len(np.unique(clocks.wall[:1000])) > 2
    days = read_dates(dates.to_pylist(), header, order, within_days, notes)
    return replace(clocks, wall=days[date_rows] + clocks.wall)


def _split_simply(column: pa.ChunkedArray) -> _Split | None:
    """The quick way, where every date has one length or ends at the first space."""
    ends = [column[0].as_py() or "", column[-1].as_py() or ""]
    found = [re.fullmatch(rf"({DATE})[ T,_:]\D*\d.*", text) for text in ends if text.isascii()]
    if len(found) < 2 or not found[0] or not found[1]:
        return None
    length, texts = found[0].end(1), column.cast(pa.binary())
    try:
        dates, rows = distinct(pc.binary_slice(texts, 0, length))
        rest = pc.binary_slice(texts, length, _LONGEST_STAMP).cast(pa.string())
        if not _all_dates(dates) or pc.any(pc.ascii_is_decimal(_first_letters(rest))).as_py():
            halves = pc.split_pattern(column, " ", max_splits=1)
            dates, rows = distinct(pc.list_element(halves, 0))
            rest = pc.list_element(halves, 1)
    except pa.ArrowInvalid:
        return None
    return (dates, rows, rest) if _all_dates(dates) else None


def _first_letters(texts: pa.ChunkedArray) -> pa.ChunkedArray:
    return pc.binary_slice(texts.cast(pa.binary()), 0, 1).cast(pa.string())


def _all_dates(texts: pa.Array) -> bool:
    return bool(as_mask(pc.match_substring_regex(texts, f"^({DATE}|)$")).all())


def _split(column: pa.ChunkedArray) -> _Split:
    texts = pc.utf8_trim_whitespace(column.combine_chunks()).fill_null("")
    for pattern, replacement in _REWRITES:
        if _usually(texts, pattern):
            texts = pc.replace_substring_regex(texts, pattern, replacement)
    parts = pc.extract_regex(texts, _STAMP)
    return *distinct(pa.chunked_array([parts.field("date")])), pa.chunked_array(
        [parts.field("rest")]
    )


def read_clocks(
    column: pa.ChunkedArray, may_be_blank: bool = False, longest: float = 86_400
) -> Stamps:
    """Times of day; `wall` holds durations since midnight."""
    texts, rows = distinct(column)
    # Grid operators call the two passes of the repeated hour 2A and 2B.
    texts, is_range = _without_range(pc.replace_substring_regex(texts, r"2[AB]:", "2:"))
    parts = pc.extract_regex(texts, _CLOCK)
    hour, minute, second = (_numbers(parts.field(name)) for name in ("hour", "minute", "second"))
    valid = as_mask(parts.is_valid()) & (may_be_blank | ~np.isnan(hour))
    hour, minute, second = np.nan_to_num([hour, minute, second])
    half = pc.utf8_lower(parts.field("half"))
    morning, evening = as_mask(pc.starts_with(half, "a")), as_mask(pc.starts_with(half, "p"))
    hour = np.where((morning | evening) & (hour <= 12), hour % 12 + 12 * evening, hour)
    seconds = hour * 3600 + minute * 60 + second
    valid &= (minute < 60) & (second < 61) & (seconds <= longest)

    tails, tail_rows = distinct(pa.chunked_array([parts.field("zone")]))
    names = tails.to_pylist()
    # In 00:00-01:00 the second time is the end of a range if it moves with the first.
    if sum(bool(re.fullmatch(r"-\d\d?:\d\d(:\d\d)?", name)) for name in names) > 2:
        is_range, names = True, [re.sub(r"^-[\d:]+$", "", name) for name in names]
    offsets, zone, known = read_zones(names)
    valid &= known[tail_rows]
    # `distinct` adds a blank at the end, which is no midnight of the file's.
    ends_day = (seconds[valid] == 86_400).any() and not (valid & (seconds == 0))[:-1].any()
    return Stamps(
        durations(np.where(valid, seconds, np.nan))[rows],
        None if offsets is None else offsets[tail_rows][rows],
        zone,
        "start" if is_range else "end" if ends_day else None,
    )


def stored_stamps(column: pa.ChunkedArray) -> Stamps:
    """Stamps that a file or frame holds as such."""
    instants = column.cast(pa.timestamp("us", column.type.tz), safe=False).to_numpy()
    instants = within_calendar(instants)
    if column.type.tz is None:
        return Stamps(instants)
    zone = zone_name(column.type.tz) or "UTC"
    if zone == "UTC":
        return Stamps(instants, zone=zone)
    wall = pd.DatetimeIndex(instants, tz="UTC").tz_convert(to_tzinfo(zone)).tz_localize(None)
    return Stamps(wall.to_numpy(), (wall.to_numpy() - instants) / np.timedelta64(1, "s"), zone)


def durations(seconds: np.ndarray) -> np.ndarray:
    """Seconds as durations; NaT for NaN and for what no calendar holds."""
    valid = np.abs(seconds) < 1e11
    microseconds = np.rint(np.where(valid, seconds, 0) * 1e6).astype("int64").astype("m8[us]")
    return np.where(valid, microseconds, np.timedelta64("NaT", "us"))


def within_calendar(wall: np.ndarray) -> np.ndarray:
    """NaT for placeholders such as 0001-01-01 and 9999-12-31."""
    if not len(wall) or _EARLIEST <= wall.view("i8").min() <= wall.view("i8").max() < _LATEST:
        return wall
    return np.where((wall.view("i8") < _EARLIEST) | (wall.view("i8") >= _LATEST), NOT_A_TIME, wall)


def _read_iso(column: pa.ChunkedArray) -> Stamps | None:
    """The quick way, for a column that is ISO 8601 throughout."""
    found = _ISO_ZONE.fullmatch(column[0].as_py() or "") if len(column) else None
    if found is None:
        return None
    length = len(found[1])
    try:
        texts = column.cast(pa.binary())
        clock = pc.binary_slice(texts, 0, -length) if length else texts
        wall = within_calendar(clock.cast(pa.string()).cast(pa.timestamp("us")).to_numpy())
        if not length:
            return Stamps(wall)
        tails, rows = distinct(pc.binary_slice(texts, -length, 100).cast(pa.string()))
    except pa.ArrowInvalid:
        return None
    offsets, zone, known = read_zones(tails.to_pylist())
    if offsets is None or not known.all() or len(tails) > 4:
        return None
    return Stamps(wall, offsets[rows], zone)


def read_zones(tails: list[str]) -> tuple[np.ndarray | None, str | None, np.ndarray]:
    """Each tail's fixed offset, the zone of them all, and which tails can be a zone at all."""
    bare = [re.sub(r"(?<=\d) ?[\[(A-Z].*", "", tail).strip("()[] ") for tail in tails]
    names = [zone_name(text) if text else None for text in bare]
    known = np.array(
        [bool(n or re.fullmatch("[A-Z]{0,5}", t)) for n, t in zip(names, bare, strict=True)]
    )
    stated = set(filter(None, names))
    if len(stated) == 1 and not (only := next(iter(stated))).startswith("UTC"):
        return None, only, known
    if not stated:
        return None, None, known
    # Beside CEST, CET is winter time and not the zone that has both.
    winter = pd.Timestamp("2001-01-01").to_pydatetime()
    shifts = [to_tzinfo(name).utcoffset(winter) if name else None for name in names]
    offsets = np.array([np.nan if shift is None else shift.total_seconds() for shift in shifts])
    return offsets, offset_name(np.nanmin(offsets)), known


def _without_range(texts: pa.Array) -> tuple[pa.Array, bool]:
    """The start of each "from - to". A dash between a date and its time is no range."""
    if _usually(texts, _RANGE):
        starts = pc.replace_substring_regex(texts, _RANGE, r"\1")
        return pc.replace_substring_regex(starts, r"\) ?\(.*", ")"), True
    return texts, False


def _usually(texts: pa.Array, pattern: str) -> bool:
    sample = texts[:50]
    return bool(as_mask(pc.match_substring_regex(sample, pattern)).sum() * 3 >= len(sample))


def _numbers(texts: pa.Array) -> np.ndarray:
    filled = pc.if_else(pc.equal(texts, ""), "nan", pc.replace_substring(texts, ",", "."))
    return np.asarray(filled.cast(pa.float64()).to_numpy(zero_copy_only=False))
