"""Time written as numbers: compact digits, epochs, serial days, elapsed time, numbered hours."""

from __future__ import annotations

import re
from datetime import datetime

import numpy as np

from ...names.words import words
from ...options import ReadOptions, control
from ...unit_names import suffix_unit, unit_in_header
from ...zones import offset_name
from ..table import Notes, quoted
from .dates import NOT_A_TIME, calendar_dates, read_dates
from .stamps import Stamps, durations, within_calendar

_EPOCH = np.datetime64("1970-01-01", "us")
_SERIAL_ZERO = np.datetime64("1899-12-30", "us")
_ARBITRARY_START = "2000-01-01"
_EPOCH_UNITS = {"seconds": 1.0, "milliseconds": 1e3, "microseconds": 1e6, "nanoseconds": 1e9}
_ELAPSED_UNITS = {
    r"ms|millis\w*": ("milliseconds", 1e-3),
    r"min|minutes?": ("minutes", 60.0),
    r"h|hrs?|hours?": ("hours", 3600.0),
    r"d|days|(?<!of )day": ("days", 86_400.0),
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
        stamps = _compact(numbers, middle) or (_short_stamps(numbers) if is_named else None)
        stamps = stamps or _epoch(numbers, middle, name, is_named, notes)
        if stamps is None and (not unit or unit[0] == "days"):
            stamps = _serial(numbers, name, is_named, notes)
        if stamps:
            return stamps
    if re.search(r"\bdat(e|um)\b", words(name)):
        return _digit_dates(numbers, name, options, notes)
    if not is_named or unit_in_header(name) not in (None, "s", "h", "min"):
        return None
    if not unit and (suffix_unit(name) or (steps < 0).mean() > 0.05):
        return None
    called, size = unit or ("seconds", 1.0)
    return elapsed(numbers * size, f"{quoted(name)} was read as elapsed {called}", options, notes)


def _epoch(
    numbers: np.ndarray, middle: float, name: str, is_named: bool, notes: Notes
) -> Stamps | None:
    for called, per_second in _EPOCH_UNITS.items():
        if (1e8 if is_named else 6e8) <= middle / per_second < 4.2e9:
            notes.log.append(f"{quoted(name)} was read as {called} since 1970, in UTC.")
            return Stamps(within_calendar(_EPOCH + durations(numbers / per_second)), zone="UTC")
    return None


def _serial(numbers: np.ndarray, name: str, is_named: bool, notes: Notes) -> Stamps | None:
    """Days since 1900, from 1941 to 2105. Elapsed time would begin near zero."""
    low, high = np.nanquantile(numbers, [0.02, 0.98])
    is_subdaily = 0 < abs(np.nanmedian(np.diff(numbers[~np.isnan(numbers)]))) < 1
    if not (low > 15_000 and high < 75_000 and (is_named or is_subdaily)):
        return None
    notes.log.append(f"{quoted(name)} was read as spreadsheet days since 1900.")
    return Stamps(within_calendar(_SERIAL_ZERO + durations(_whole_seconds(numbers))))


def _short_stamps(numbers: np.ndarray) -> Stamps | None:
    """YYMMDDhhmm. An epoch has as many digits, but does not keep to 24 hours of 60 minutes."""
    known = numbers[~np.isnan(numbers)]
    if len(known) < 24 or known.max() >= 1e10 or known.min() < 1e6 * 101 or np.ptp(known) < 100:
        return None
    stamps = _compact(numbers + 20e10, 2000e8)
    return stamps if stamps and np.isnat(stamps.wall).sum() == len(numbers) - len(known) else None


def _digit_dates(
    numbers: np.ndarray, name: str, options: ReadOptions, notes: Notes
) -> Stamps | None:
    """Dates such as 31122024 or 241231, whose leading zero a spreadsheet may have dropped."""
    values, rows = np.unique(np.nan_to_num(numbers), return_inverse=True)
    if not 1e4 < values[-1] < 1e8 or (values % 1).any() or values[0] < 0 or len(values) > 1e5:
        return None
    digits = [f"{value:0{8 if values[-1] >= 1e6 else 6}.0f}" for value in values]
    texts = [f"{each[:2]}/{each[2:4]}/{each[4:]}" for each in digits]
    return Stamps(
        read_dates(texts, name, options.date_order, len(rows) > 2 * len(values), notes)[rows]
    )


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
    extra = next((n for n in (0, 2, 4, 6) if 1800e4 <= middle / 10**n < 2100e4), None)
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
    known = seconds[~np.isnan(seconds)]
    step = np.median(np.abs(np.diff(known))) if len(known) > 1 else 0
    for unit, slack in ((60, 0.5), (1, 0.45)):
        rounded = np.rint(seconds / unit) * unit
        if step > unit - 2 * slack and np.nanmax(np.abs(rounded - seconds)) <= slack:
            return rounded
    return np.round(seconds, 3)
