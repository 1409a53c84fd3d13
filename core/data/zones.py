"""The names of clocks: IANA zones, fixed offsets and their abbreviations."""

from __future__ import annotations

import re
from datetime import UTC, datetime, timedelta, timezone, tzinfo
from functools import cache
from zoneinfo import ZoneInfo, available_timezones

__all__ = ["offset_name", "standard_offset", "to_tzinfo", "zone_in_text", "zone_name"]

_HOURS = {"UTC": 0, "GMT": 0, "UT": 0, "Z": 0, "MEZ": 1, "MESZ": 2, "CEST": 2, "EEST": 3, "WEST": 1}
_HOURS |= {"BST": 1, "EST": -5, "EDT": -4, "CST": -6, "CDT": -5, "MST": -7, "MDT": -6, "PST": -8}
_HOURS |= {"PDT": -7, "AKST": -9, "AKDT": -8, "HST": -10, "JST": 9, "AEST": 10, "AEDT": 11}
_PAIRS = {
    "CET/CEST": "Europe/Brussels",
    "MEZ/MESZ": "Europe/Berlin",
    "EET/EEST": "Europe/Athens",
    "WET/WEST": "Europe/Lisbon",
    "GMT/BST": "Europe/London",
}
_OFFSET = r"([+-])\s?(\d{1,2})(?::?(\d\d)|\.(\d+))?"
_ABBREVIATIONS = "|".join(
    [*_PAIRS, "CET", "EET", *(k for k in _HOURS if len(k) > 2 and k != "WEST")]
)
_IN_TEXT = re.compile(
    rf"(?<![a-z])((?:UTC|GMT)\s?{_OFFSET}|{_ABBREVIATIONS}|[a-z]+/[a-z_]+(?:/[a-z_]+)?)(?![a-z])",
    re.IGNORECASE,
)


def zone_name(text: str) -> str | None:
    """The usual name of a zone ("Europe/Berlin", "UTC", "UTC-07:00"); None if `text` is none."""
    text = text.strip().replace("−", "-").upper()
    if text in _HOURS:
        return offset_name(_HOURS[text] * 3600)
    if offset := re.fullmatch(rf"(?:UTC|GMT)?\s?{_OFFSET}", text):
        sign, hours, minutes, fraction = offset.groups()
        seconds = float(f"{hours}.{fraction or 0}") * 3600 + int(minutes or 0) * 60
        valid = seconds <= 14 * 3600 and int(minutes or 0) < 60
        return offset_name(-seconds if sign == "-" else seconds) if valid else None
    return _PAIRS.get(text) or _iana_names().get(text.replace(" ", "_"))


def zone_in_text(text: str) -> str | None:
    """The zone that a header or comment names, as in "Time (UTC+1)" or "utc_timestamp"."""
    names = (zone_name(found[1]) for found in _IN_TEXT.finditer(text[:300]))
    return next(filter(None, names), None)


def offset_name(seconds: float) -> str:
    """The name of a fixed offset east of Greenwich, in a form that pandas accepts."""
    hours, minutes = divmod(round(abs(seconds) / 60), 60)
    return f"UTC{'-' if seconds < 0 else '+'}{hours:02}:{minutes:02}" if hours or minutes else "UTC"


def to_tzinfo(name: str) -> tzinfo:
    """The zone of a name that `zone_name` returned."""
    if name == "UTC":
        return UTC
    if offset := re.fullmatch(r"UTC([+-])(\d\d):(\d\d)", name):
        size = timedelta(hours=int(offset[2]), minutes=int(offset[3]))
        return timezone(-size if offset[1] == "-" else size)
    return ZoneInfo(name)


def standard_offset(name: str, year: int) -> str:
    """The name of a zone's winter time in `year`, as a fixed offset."""
    offsets = (datetime(year, month, 1, tzinfo=to_tzinfo(name)).utcoffset() for month in (1, 7))
    return offset_name(min(offset or timedelta(0) for offset in offsets).total_seconds())


@cache
def _iana_names() -> dict[str, str]:
    return {name.upper(): name for name in available_timezones() - {"localtime", "Factory"}}
