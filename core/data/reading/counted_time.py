"""Time written as numbers: compact digits, epochs, serial days, elapsed time, numbered hours."""

from __future__ import annotations

import re
from datetime import datetime

import numpy as np

from ..options import ReadOptions, control
from ..quantities import words
from ..unit_names import suffix_unit, unit_in_header
from ..zones import offset_name
from .dates import NOT_A_TIME, calendar_dates
from .stamps import Stamps, durations, within_calendar
from .table import Notes, quoted

_EPOCH = np.datetime64("1970-01-01", "us")
_SERIAL_ZERO = np.datetime64("1899-12-30", "us")
_ARBITRARY_START = "2000-01-01"
_EPOCH_UNITS = {"seconds": 1.0, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_ELAPSED_UNITS = {
    r"ms|millis\w*": ("milliseconds", 1e-3),
    r"min|minutes?": ("minutes", 60.0),
    r"h|hrs?|hours?": ("hours", 3600.0),
    r"d|days": ("days", 86_400.0),
    r"s|secs?|seconds?|elapsed|sekunden": ("seconds", 1.0),
}


def read_counted(
    numbers: np.ndarray, name: str, is_named: bool, options: ReadOptions, notes: Notes
) -> Stamps | None:
    """Stamps from one column of numbers. Unless `is_named` as time, they must be unmistakable."""
    known = numbers[np.isfinite(numbers)]
    if len(known) < 2 or (known.min() == known.max() and not is_named):
        return None
    middle = float(np.median(known))
    steps = np.diff(known)
    if not is_named and max((steps >= 0).mean(), (steps <= 0).mean()) < 0.95:
        return None
    unit = next(
        (u for p, u in _ELAPSED_UNITS.items() if re.search(rf"\b({p})\b", words(name))), None
    )
    if not options.start_time:
        if (compact := _compact(numbers, middle)) is not None:
            return compact
        for called, per_second in _EPOCH_UNITS.items():
            if (1e8 if is_named else 6e8) <= middle / per_second < 4.2e9:
                notes.log.append(f"{quoted(name)} was read as {called} since 1970, in UTC.")
                return Stamps(within_calendar(_EPOCH + durations(numbers / per_second)), zone="UTC")
        in_days = (known % 1 > 0).any() or bool(re.search("dat|day|serial|excel", name.lower()))
        dense = is_named or np.median(np.abs(steps)) <= 1
        if 15_000 < middle < 75_000 and in_days and dense and (not unit or unit[0] == "days"):
            notes.log.append(f"{quoted(name)} was read as spreadsheet days since 1900.")
            return Stamps(within_calendar(_SERIAL_ZERO + durations(_whole_seconds(numbers))))
    if not is_named or unit_in_header(name) not in (None, "s", "h", "min"):
        return None
    if not unit and (suffix_unit(name) or (steps < 0).mean() > 0.05):
        return None
    called, size = unit or ("seconds", 1.0)
    return elapsed(numbers * size, f"{quoted(name)} was read as elapsed {called}", options, notes)


def elapsed(seconds: np.ndarray, reading: str, options: ReadOptions, notes: Notes) -> Stamps:
    start = datetime.fromisoformat(options.start_time or _ARBITRARY_START)
    wall = within_calendar(np.datetime64(start.replace(tzinfo=None), "us") + durations(seconds))
    if not options.start_time:
        notes.doubt(
            f"{reading} from an arbitrary {_ARBITRARY_START}, so dates and times of day mean "
            f"nothing. To place them, set {control('start_time')}."
        )
        return Stamps(wall, is_elapsed=True)
    notes.log.append(f"{reading} since {options.start_time}.")
    offset = start.utcoffset()
    zone = None if offset is None else offset_name(offset.total_seconds())
    return Stamps(wall, zone=zone, is_elapsed=True)


def add_hours(days: np.ndarray, numbers: np.ndarray, name: str, is_period: bool) -> Stamps | None:
    """Dates plus a number: the hour, HHMM, a fraction of the day or a numbered period."""
    known = numbers[np.isfinite(numbers)]
    if not len(known) or known.min() < 0:
        return None
    least, most = known.min(), known.max()
    if is_period and most > 25:
        minutes = next((m for m in (30, 15, 10, 5) if most <= 1500 / m), None)
        if minutes is None:
            return None
        since = durations((numbers - (least > 0)) * minutes * 60)
        return Stamps(days + since, label="start", counted=since)
    if most <= 1 and (known % 1 > 0).any():
        return Stamps(days + durations(_whole_seconds(numbers)))
    if most <= 25:
        ending = (least >= 1 and most >= 24) or bool(re.search(r"ending|^he$", words(name)))
        since = durations(numbers * 3600)
        return Stamps(days + since, label="end" if ending else None, counted=since)
    digits = numbers * 100 if most <= 2400 else numbers
    seconds = _clock_seconds(digits)
    if np.isnan(seconds).mean() > 0.1:
        return None
    return Stamps(days + durations(seconds), label="end" if most == 2400 and least else None)


def _compact(numbers: np.ndarray, middle: float) -> Stamps | None:
    """YYYYMMDD, with the hour, minute and second as far as the digits go."""
    extra = next((n for n in (0, 2, 4, 6) if 1800e4 <= middle / 10**n < 2200e4), None)
    if extra is None:
        return None
    date, clock = np.divmod(np.where(np.isfinite(numbers), numbers, 0), 10**extra)
    days = calendar_dates(date // 10_000, date // 100 % 100, date % 100)
    seconds = _clock_seconds(clock * 10 ** (6 - extra))
    wall = np.where(numbers % 1 == 0, days + durations(seconds), NOT_A_TIME)
    if np.isnat(wall[np.isfinite(numbers)]).mean() > 0.1:
        return None
    return Stamps(wall, label="end" if (seconds == 86_400).any() else None)


def _clock_seconds(digits: np.ndarray) -> np.ndarray:
    hour, minute, second = digits // 10_000, digits // 100 % 100, digits % 100
    seconds = hour * 3600 + minute * 60 + second
    return np.where((minute < 60) & (second < 60) & (seconds <= 86_400), seconds, np.nan)


def _whole_seconds(days: np.ndarray) -> np.ndarray:
    """Fractions of a day are rounded when written, so take the coarsest unit they all fit."""
    seconds = days * 86_400
    for unit, slack in ((60, 0.5), (1, 0.45)):
        rounded = np.rint(seconds / unit) * unit
        apart = np.nanmedian(np.abs(np.diff(seconds))) > unit - 2 * slack
        if apart and np.nanmax(np.abs(rounded - seconds)) <= slack:
            return rounded
    return np.round(seconds, 3)
