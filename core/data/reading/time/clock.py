"""From clock readings to UTC, across clock changes."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import timedelta

import numpy as np
import pandas as pd

from ....wording import counted
from ...options import ReadOptions, ReadQuestion, control
from ...report import Basis
from ...zones import standard_offset, to_tzinfo
from ..table import Notes
from .dates import NOT_A_TIME, are_midnights
from .stamps import Stamps, durations

_TICK = np.timedelta64(1, "us")
_DAY_US = 86_400_000_000


@dataclass(frozen=True)
class Clocked:
    """`utc` is NaT for readings that the clock never showed."""

    utc: np.ndarray
    zone: str | None
    basis: Basis


@dataclass(frozen=True)
class _Attempt:
    utc: np.ndarray
    repeated: int = 0
    unrepeated: int = 0
    unordered: bool = False


def to_utc(
    stamps: Stamps,
    file_zone: str | None,
    series: np.ndarray,
    filled: np.ndarray,
    options: ReadOptions,
    notes: Notes,
) -> Clocked:
    """`series` numbers the sites or variables of the rows; `filled` marks those with values."""
    stated, given = stamps.zone or file_zone, options.zone
    offsets = None if options.override_timezone else stamps.offsets
    if stated and given and given != stated:
        notes.log.append(
            f"The file states the zone {stated}; {given} was used instead, as asked."
            if options.override_timezone
            else f"The file states its zone, {stated}, so {given} was not applied. "
            f"To apply it, set {control('override_timezone')}."
        )
    zone = given if options.override_timezone else stated or given
    basis: Basis = "file" if stated and not options.override_timezone else "given"
    if offsets is not None and not np.isnan(offsets).any():
        utc = stamps.wall - durations(offsets) if offsets.any() else stamps.wall
        return Clocked(utc, zone, basis)
    if zone is None and offsets is not None:
        raise ReadQuestion(
            f"Some stamps state their offset from UTC and some, such as "
            f"{_shown(stamps.wall[np.isnan(offsets)][0])}, do not. Set {control('timezone')}.",
            "timezone",
        )
    if zone is None or (stamps.is_elapsed and not options.start_time):
        return Clocked(stamps.wall, None, "assumed")
    if stamps.is_elapsed:
        start = np.array([pd.Timestamp(options.start_time).tz_localize(None)], dtype="M8[us]")
        return Clocked(stamps.wall + (_localise(start, zone, True) - start)[0], zone, basis)
    utc, zone = _follow_zone(stamps, zone, series, filled, options, notes)
    if offsets is not None:
        utc = np.where(np.isnan(offsets), utc, stamps.wall - durations(offsets))
    return Clocked(utc, zone, basis)


def _follow_zone(
    stamps: Stamps,
    zone: str,
    series: np.ndarray,
    filled: np.ndarray,
    options: ReadOptions,
    notes: Notes,
) -> tuple[np.ndarray, str]:
    wall = stamps.wall
    standard = standard_offset(zone, pd.Timestamp(wall[len(wall) // 2]).year)
    if options.daylight_saving == "ignored" or zone.startswith("UTC"):
        return _localise(wall, standard), standard
    if are_midnights(wall):
        # A date stands for its day, also where that day begins at 01:00.
        days = pd.DatetimeIndex(wall).tz_localize(
            to_tzinfo(zone), ambiguous=np.ones(len(wall), bool), nonexistent="shift_forward"
        )
        return days.tz_convert(None).to_numpy(), zone
    attempt = _best_attempt(stamps, zone, series, filled)
    skipped = np.isnat(attempt.utc)
    impossible = wall[skipped & filled]
    if len(impossible) and not attempt.repeated and options.daylight_saving is None:
        notes.doubt(
            f"The data have values at {_shown(impossible[0])}, a time that clocks in {zone} skip, "
            f"so they were read as standard time all year ({standard}). If the clock did change, "
            f"set {control('daylight_saving')} to followed."
        )
        return _localise(wall, standard), standard
    if len(impossible):
        notes.doubt(
            f"Clocks in {zone} skip {_shown(impossible[0])}; "
            f"{counted(len(impossible), 'row')} with values at such times had to be left out."
        )
    elif skipped.any():
        notes.log.append(
            f"Left out {counted(skipped.sum(), 'empty row')} at times that clocks skip."
        )
    _note_repeats(attempt, zone, options, notes)
    return attempt.utc, zone


def _note_repeats(attempt: _Attempt, zone: str, options: ReadOptions, notes: Notes) -> None:
    if attempt.repeated:
        notes.log.append("Both passes of the hour that repeats when clocks go back were kept.")
    if attempt.unordered:
        notes.doubt(
            "The rows are not in order, so in the hour that repeats when clocks go back, "
            "the first and the second pass may be swapped."
        )
    if attempt.unrepeated:
        text = f"An hour that clocks in {zone} show twice occurs once, and was taken as the first."
        if attempt.repeated or options.daylight_saving:
            notes.log.append(text)
        else:
            notes.doubt(
                f"{text} If the logger stays on standard time all year, "
                f"set {control('daylight_saving')} to ignored."
            )


def _best_attempt(stamps: Stamps, zone: str, series: np.ndarray, filled: np.ndarray) -> _Attempt:
    """The way of writing the clock change that leaves no impossible or doubled stamp."""

    def faults(attempt: _Attempt) -> int:
        skipped = np.isnat(attempt.utc)
        rows = pd.DataFrame({"time": attempt.utc.view("i8"), "series": series})[~skipped]
        doubled = 0 if (np.diff(rows["time"]) > 0).all() else rows.duplicated().sum()
        return int((skipped & filled).sum() + doubled)

    numbered = []
    if stamps.counted is not None:
        # Markets number the hours of a day through, to 23 in spring and 25 in autumn.
        midnights = _localise(stamps.wall - stamps.counted, zone, True)
        numbered = [_Attempt(midnights + stamps.counted)]
        if stamps.counted.max() > np.timedelta64(24, "h"):
            return numbered[0]
    plain = _resolve(stamps.wall, zone, series)
    crosses_change = np.isnat(plain.utc).any() or plain.repeated or plain.unrepeated
    if not crosses_change or not (plain_faults := faults(plain)):
        return plain
    # The end of an interval may be written on the clock that was valid during it.
    ending = _resolve(stamps.wall - _TICK, zone, series)
    best = min([replace(ending, utc=ending.utc + _TICK), *numbered], key=faults)
    return best if faults(best) * 2 < plain_faults else plain


def _resolve(wall: np.ndarray, zone: str, series: np.ndarray) -> _Attempt:
    utc = _localise(wall, zone).copy()
    odd = np.flatnonzero(np.isnat(utc))
    passes = _localise(wall[odd], zone, True), _localise(wall[odd], zone, False)
    twice = ~np.isnat(passes[0])
    odd, early, late = odd[twice], np.minimum(*passes)[twice], np.maximum(*passes)[twice]
    if not len(odd):
        return _Attempt(utc)
    steps = np.diff(wall.view("i8")[np.argsort(series, kind="stable") if series.any() else ...])
    forward, backward = (steps > 0).sum(), (steps < 0).sum()
    nights = pd.DataFrame({"series": series[odd], "night": wall[odd].astype("M8[W]")})
    repeated = unrepeated = 0
    for rows in nights.groupby(["series", "night"]).indices.values():
        rows = rows[::-1] if backward > forward else rows
        second = _second_pass(wall[odd[rows]])
        utc[odd[rows]] = np.where(second, late[rows], early[rows])
        repeated += bool(second.any())
        unrepeated += not second.any()
    shuffled = min(forward, backward) > 0.2 * (forward + backward)
    return _Attempt(utc, repeated, unrepeated, bool(repeated and shuffled))


def _second_pass(wall: np.ndarray) -> np.ndarray:
    """Which readings of a repeated hour, in the file's order, were taken after the change."""
    setbacks = np.flatnonzero(wall[1:] < wall[:-1])
    if len(setbacks) == 1:
        return np.arange(len(wall)) > setbacks[0]
    same = pd.Series(wall).groupby(wall)
    return np.asarray(same.cumcount() * 2 >= same.transform("size"))


def _localise(wall: np.ndarray, zone: str, summer: bool | None = None) -> np.ndarray:
    """NaT for skipped readings, and for repeated ones unless `summer` says which is meant."""
    if zone == "UTC" or not len(wall):
        return wall
    if zone.startswith("UTC"):
        return wall - np.timedelta64(to_tzinfo(zone).utcoffset(None) or timedelta(0), "us")
    # Asking the zone about every row is slow, and only the days of a change need it.
    day = wall.view("i8") // _DAY_US
    midnights = (np.arange(day.min(), day.max() + 2) * _DAY_US).view("M8[us]")
    offsets = midnights - _ask_zone(midnights, zone, None)
    day -= day.min()
    utc, changing = wall - offsets[day], (offsets[:-1] != offsets[1:])[day]
    utc[changing] = _ask_zone(wall[changing], zone, summer)
    return np.asarray(utc)


def _ask_zone(wall: np.ndarray, zone: str, summer: bool | None) -> np.ndarray:
    ambiguous = "NaT" if summer is None else np.full(len(wall), summer)
    local = pd.DatetimeIndex(wall).tz_localize(to_tzinfo(zone), ambiguous, nonexistent="NaT")
    return np.asarray(local.tz_convert(None).to_numpy(na_value=NOT_A_TIME), dtype="M8[us]")


def _shown(stamp: np.datetime64) -> str:
    return f"{pd.Timestamp(stamp):%Y-%m-%d %H:%M}"
