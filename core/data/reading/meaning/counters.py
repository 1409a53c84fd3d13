"""Meter readings and running totals, turned into the amount of each interval."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ....wording import amount, counted
from ...grid import interval_seconds
from ...meaning import Meaning
from ...names import lexicon
from ...names.words import words
from ...options import ReadOptions, control
from ...quantities import IRRADIANCES
from ...units import is_total
from ..table import Notes, Part, find_column, quoted
from ..vocabulary import is_time_name

_RISES, _RISES_IF_NAMED = 14, 4
_MOST_GLITCHES = 0.03
_LONGEST_DROPOUT = 2000
_ROWS_GLANCED_AT = 5000
_COARSE_TICKS = 6
_DAY_S = 86_400
_ROLLOVERS = np.array(sorted([2.0**16, 2.0**32, *(10.0**n for n in range(2, 13))]))


@dataclass(frozen=True)
class _Steps:
    """A counter's amounts, NaN where unknown, and what was met on the way."""

    amounts: np.ndarray
    resets: int
    glitches: int
    in_gaps: float


def difference_counters(
    part: Part,
    series: list[np.ndarray | slice],
    step: pd.Timedelta,
    options: ReadOptions,
    notes: Notes,
) -> None:
    """`series` has each site's rows, in order of time."""
    for name, meaning in list(part.meanings.items()):
        values = part.frame[name].to_numpy()
        if find_column(name, options.given_statistics):
            if meaning.statistic != "counter":
                continue
        elif not _may_count(name, meaning) or not _is_counter(name, part, values, series):
            continue
        amounts, met = np.full(len(values), np.nan), []
        for rows in series:
            met.append(_steps(values[rows].astype(float), part.frame.index[rows], step))
            amounts[rows] = met[-1].amounts
        part.frame[name] = amounts
        _record(name, part, met, notes)
    held = [each for each in part.meanings.values() if each.quantity]
    if part.facts.label is None and held and all(each.statistic == "counter" for each in held):
        part.facts.label, part.label_basis = "end", "file"


def _may_count(name: str, meaning: Meaning) -> bool:
    if meaning.role != "observed":
        return False
    if meaning.quantity is None:
        return meaning.is_unknown and not is_time_name(name)
    if meaning.quantity in IRRADIANCES:
        return is_total(meaning.unit) or not meaning.unit
    return meaning.quantity in ("power", "rain") and meaning.is_level


def _is_counter(
    name: str, part: Part, values: np.ndarray, series: list[np.ndarray | slice]
) -> bool:
    """It never falls, but for returns to zero and a few glitches; and it is no row number."""
    rows = max(series[:20], key=lambda rows: np.nansum(np.abs(values[rows][:_ROWS_GLANCED_AT])))
    values = values[rows]
    middle = np.diff(values[len(values) // 2 :][:_ROWS_GLANCED_AT])
    if np.count_nonzero(middle < 0) > 10 + np.count_nonzero(middle > 0) / 2:
        return False
    known = np.flatnonzero(~np.isnan(values))
    values = values[known]
    changes = np.diff(values)
    rises, falls = changes[changes > 0], np.flatnonzero(changes < 0)
    is_named = bool(lexicon.COUNTER.search(words(name)))
    if len(rises) < (_RISES_IF_NAMED if is_named else _RISES):
        return False
    resets = values[falls + 1] <= np.maximum(0.25 * values[falls], 0)
    if (~resets).sum() > _MOST_GLITCHES * len(rises) or 3 * resets.sum() > len(rises):
        return False
    if len(np.unique(rises[:_ROWS_GLANCED_AT].round(6))) < 3:
        return is_named and not len(falls) and values[0] > np.ptp(values)
    times = part.frame.index[rows][known[[0, -1]]]
    days = (times[1] - times[0]).total_seconds() / _DAY_S
    if resets.sum() > 3 * days + 1:
        return False
    if is_total(part.meanings[name].unit):
        return is_named or days >= 0.9 or values[0] > np.ptp(values)
    return days >= (0.9 if is_named else 2) and len(rises) >= (2 - is_named) * _RISES


def _steps(values: np.ndarray, times: pd.DatetimeIndex, step: pd.Timedelta) -> _Steps:
    amounts = np.full(len(values), np.nan)
    known = np.flatnonzero(~np.isnan(values))
    changes = np.diff(values[known])
    large = 3 * np.quantile(changes[changes > 0], 0.95) if (changes > 0).any() else 0.0
    dropped = _dropouts(values[known], large)
    known = known[~dropped]
    before, after = values[known[:-1]], values[known[1:]]
    changes = after - before
    fell = changes < 0
    top = _ROLLOVERS[np.searchsorted(_ROLLOVERS, before).clip(max=len(_ROLLOVERS) - 1)]
    # A daily counter may end near a round number too, but it does not run for a week.
    rolled = fell & (top - before + after <= large) & (top > 200 * large / 3)
    reset = fell & ~rolled & (after <= np.maximum(large, 0)) & (after <= 0.5 * before)
    changes = np.select([rolled, reset, fell], [top - before + after, after, np.nan], changes)
    lasted = np.diff(times.as_unit("us").asi8[known]) / 1e6
    expected = np.broadcast_to(interval_seconds(times, step, "end"), len(values))[known[1:]]
    in_gap = (lasted > 1.5 * expected) & (changes != 0)
    # A stray stamp makes one interval longer and the next shorter; the rate is what they show.
    scale = np.where(np.abs(lasted - expected) > 3600, 1, expected / np.maximum(lasted, 1e-6))
    if step < pd.Timedelta(days=1):
        changes = np.where(in_gap, changes, changes * scale)
    amounts[known[1:]] = np.where(in_gap, np.nan, changes.round(9))
    glitches = int(dropped.sum() + (fell & ~rolled & ~reset).sum())
    return _Steps(amounts, int((rolled | reset).sum()), glitches, float(np.nansum(changes[in_gap])))


def _dropouts(values: np.ndarray, large: float) -> np.ndarray:
    """Readings far below a level to which the counter then jumps back."""
    dropped, resume = np.zeros(len(values), dtype=bool), 0
    for fall in np.flatnonzero(np.diff(values) < -large):
        if fall < resume:
            continue
        ahead = values[fall + 1 : fall + _LONGEST_DROPOUT]
        back = int((ahead >= values[fall]).argmax())
        if back and ahead[back] - ahead[back - 1] > max(large, (values[fall] - ahead[0]) / 2):
            resume = int(fall) + 1 + back
            dropped[fall + 1 : resume] = True
    return dropped


def _record(name: str, part: Part, met: list[_Steps], notes: Notes) -> None:
    meaning = part.meanings[name]
    unit = meaning.unit or ""
    if meaning.quantity == "power" and unit and not is_total(unit):
        notes.doubt(
            f"{quoted(name)} counts up like a meter, which a power in {unit} cannot. Its unit is "
            f"taken as unknown; to give it, set {control('unit')}.",
            name,
        )
        unit = ""
        part.revise(name, unit=None, unit_basis="assumed")
    part.revise(name, statistic="counter")
    rises = np.unique(part.frame[name].to_numpy()[:_ROWS_GLANCED_AT].round(6))
    ticks = rises[rises >= 0]
    is_coarse = 1 < len(ticks) <= _COARSE_TICKS and np.allclose(
        ticks, ticks[1] * np.arange(len(ticks))
    )
    if meaning.quantity == "power" and is_coarse:
        part.revise(name, is_thin=True)
        notes.doubt(
            f"{quoted(name)} counts in steps of {amount(ticks[1], unit)}, so the amount of one "
            "interval is mostly rounding. Averages over longer steps are sound.",
            name,
        )
    resets, glitches = sum(m.resets for m in met), sum(m.glitches for m in met)
    said = [f"{quoted(name)} is a counter, so each value is now its rise since the row before."]
    if resets:
        said.append(f"It starts again {counted(resets, 'time')}.")
    if glitches:
        said.append(f"Left out, as it drops for no reason: {counted(glitches, 'reading')}.")
    if in_gaps := sum(m.in_gaps for m in met):
        said.append(f"The {amount(in_gaps, unit)} that it gains across gaps belong to no interval.")
    said.append(f"To keep the readings, set {control('column_statistic')} to sum.")
    notes.log.append(" ".join(said))
