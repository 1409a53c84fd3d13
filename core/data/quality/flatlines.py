"""Readings that stop moving: stuck at a value, dead at zero, or clipped at a ceiling."""

from __future__ import annotations

import numpy as np

from .signal import Signal, typical_top
from .timeline import DAY_S, HOUR_S, mask_of, run_totals, runs, true_runs

_LIGHT = ("ghi", "poa", "dni", "dhi")
_STUCK_HOURS: dict[str | None, float] = {
    **dict.fromkeys(_LIGHT, 0.5),
    "wind_speed": 1,
    "power": 1,
    "temperature": 4,
    "pressure": 4,
    "humidity": 6,
    "wind_direction": 12,
    None: 6,
}
_STUCK_SAMPLES = 6
_CHANCE_FACTOR = 2.5
_NIGHT_W_M2 = 20.0
_DARK_W_M2 = 5.0
_CALM_M_S = 0.5
_IDLE_SHARE = 0.02
_RATED_SHARE = 0.95
_LONGEST_NIGHT_S = 30 * HOUR_S
_POLAR_DUSK_W_M2 = 60.0
_CLIPPING_BAND = {"power": 0.01, "ghi": 0.0005, "poa": 0.0005, "wind_speed": 0.0005}


def stuck(signal: Signal) -> np.ndarray:
    """One value repeated for too long, and for longer than the column's resolution explains."""
    if signal.quantity not in _STUCK_HOURS:
        return signal.nothing()
    starts, stops = runs(signal.values)
    lengths, levels = stops - starts, signal.values[starts]
    if lengths.max() < _STUCK_SAMPLES:
        return signal.nothing()
    if len(starts) == 1:
        # Ratings, heights and set points are constant by nature; the weather is not.
        weather = signal.quantity not in (None, "power") and not _at_rest(signal, levels)[0]
        long = signal.covers.sum() >= DAY_S and len(signal.values) >= 2 * _STUCK_SAMPLES
        return np.full(len(signal.values), weather and long)
    moving = ~_at_rest(signal, levels) & ~np.isnan(levels)
    too_many = _too_many_repeats(signal, lengths[moving]) * (2 if _moves_by_ticks(levels) else 1)
    suspects = np.flatnonzero(moving & (lengths >= too_many))
    seconds = run_totals(signal.covers, starts[suspects], stops[suspects])
    found = seconds >= _STUCK_HOURS[signal.quantity] * HOUR_S
    at_ceiling = _at_bound(signal, levels, levels[suspects])
    if signal.solar or signal.quantity in _LIGHT:
        at_ceiling &= seconds < DAY_S * 2 / 3
    suspects = suspects[found & ~at_ceiling]
    return mask_of(starts[suspects], stops[suspects], len(signal.values))


def _at_rest(signal: Signal, levels: np.ndarray) -> np.ndarray:
    """Night, calm, standstill and fog, when a healthy sensor may hold still."""
    match signal.quantity:
        case light if light in _LIGHT:
            return levels <= _NIGHT_W_M2
        case "wind_speed":
            return levels <= _CALM_M_S
        case "power" | None:
            return np.abs(levels) <= _IDLE_SHARE * typical_top(signal.values)
        case "humidity":
            return levels >= 97
        case "wind_direction":
            return levels % 360 == 0
    return np.zeros(len(levels), bool)


def _at_bound(signal: Signal, levels: np.ndarray, held: np.ndarray) -> np.ndarray:
    """Rated power, or an end of the instrument's range that the column keeps returning to."""
    bound = np.zeros(len(held), bool)
    if not len(held):
        return bound
    if signal.quantity == "power":
        bound = held >= _RATED_SHARE * typical_top(signal.values, 0.999)
    for end in (np.nanmin(levels), np.nanmax(levels)):
        if np.count_nonzero(levels == end) >= 3:
            bound |= held == end
    return bound


def _too_many_repeats(signal: Signal, lengths: np.ndarray) -> float:
    """A run length well beyond the longest that chance gives at this column's rate of repeats."""
    if not len(lengths):
        return np.inf
    some = lengths[:: max(1, len(lengths) // 20_000)]
    mean_length = np.minimum(some, 10 * np.median(some)).mean()
    if signal.quantity is None and (mean_length > 2 or len(lengths) < 30):
        return np.inf  # A status code or a set point, for all that is known.
    if mean_length == 1:
        return _STUCK_SAMPLES
    by_chance = np.log(len(signal.values)) / -np.log(1 - 1 / mean_length)
    habitual = np.quantile(some, 0.995) if len(some) >= 1_000 else 0
    return max(_STUCK_SAMPLES, _CHANCE_FACTOR * by_chance, 3 * habitual)


def _moves_by_ticks(levels: np.ndarray) -> bool:
    """Whether most changes are the smallest that the resolution allows, as in whole hPa."""
    changes = np.abs(np.diff(levels[:20_000]))
    changes = changes[changes > 0]
    return bool(len(changes) >= 10 and np.median(changes) < 1.5 * changes.min())


def dead(signal: Signal) -> np.ndarray:
    """No signal for longer than a night, a calm or a standstill lasts."""
    # An overcast week has no direct light.
    if signal.quantity in ("ghi", "poa", "dhi"):
        return _dark_by_day(signal) if signal.sun is not None else _dark_for_days(signal)
    if signal.quantity == "wind_speed":
        return _lasting(signal, signal.values <= _CALM_M_S, 2 * DAY_S)
    if signal.quantity == "power":
        # A standing solar plant may draw power.
        output = signal.values if signal.solar else np.abs(signal.values)
        idle = output <= 0.002 * typical_top(signal.values)
        # A column of mostly zeros is a plant that seldom runs.
        if signal.solar or idle.mean() < 0.5:
            return _lasting(signal, idle, (4 if signal.solar else 14) * DAY_S)
    return signal.nothing()


def _lasting(signal: Signal, quiet: np.ndarray, seconds: float) -> np.ndarray:
    starts, stops = true_runs(quiet)
    long = (run_totals(signal.covers, starts, stops) >= seconds) & (stops - starts >= 3)
    return mask_of(starts[long], stops[long], len(quiet))


def _dark_by_day(signal: Signal) -> np.ndarray:
    """Dark for an hour with the sun above 15°, or for more than a night with it above 6°."""
    assert signal.sun is not None
    starts, stops = true_runs(signal.values <= _DARK_W_M2)
    lowest = signal.sun - signal.sun_margin
    high_sun = run_totals(signal.covers * (lowest > 0.26), starts, stops)
    low_sun = run_totals(signal.covers * (lowest > 0.1), starts, stops)
    days_long = run_totals(signal.covers, starts, stops) >= _LONGEST_NIGHT_S
    enough = max(HOUR_S, 3 * signal.step_s)
    found = (high_sun >= enough) | (days_long & (low_sun >= enough))
    flagged = signal.nothing()
    for start, stop in zip(starts[found], stops[found], strict=True):
        # The nights at either end may be sound.
        lit = start + np.flatnonzero(signal.sun[start:stop] > 0)
        flagged[lit[0] : lit[-1] + 1] = True
    return flagged


def _dark_for_days(signal: Signal) -> np.ndarray:
    flagged = _lasting(signal, signal.values <= _DARK_W_M2, _LONGEST_NIGHT_S)
    week = max(1, round(7 * DAY_S / signal.step_s))
    for start, stop in zip(*true_runs(flagged), strict=True):
        around = np.r_[signal.values[max(0, start - week) : start], signal.values[stop:][:week]]
        if len(around) and not (around >= _POLAR_DUSK_W_M2).any():
            flagged[start:stop] = False  # The light faded first: a polar night.
    return flagged


def clipped(signal: Signal) -> np.ndarray:
    """Samples piled up at the top of the range, where healthy data thin out."""
    values = signal.values
    if signal.quantity not in _CLIPPING_BAND or len(values) < 20:
        return signal.nothing()
    is_power = signal.quantity == "power"
    top = typical_top(values, 0.999) if is_power else np.nanmax(values, initial=0)
    floor = top * (1 - _CLIPPING_BAND[signal.quantity])
    at_top = values >= floor
    # A percentile always has samples above it, so power needs several times that many.
    fewest = max(10, 0.004 * np.count_nonzero(values > 0) * is_power)
    below = values < floor
    if top <= 0 or np.count_nonzero(at_top) < fewest or not below.any():
        return signal.nothing()
    second = values.max(where=below, initial=-np.inf)
    third = values.max(where=values < second, initial=-np.inf)
    # With coarse values, the next one down may lie further off than the band is wide.
    is_coarse = top - second <= 3 * (second - third)
    width = max(top - floor, 0.999 * (top - second) if is_coarse else 0)
    per_band = np.count_nonzero(below & (values >= top - 5.01 * width)) / 4
    starts, stops = true_runs(at_top)
    held = np.count_nonzero(stops - starts >= 2) >= 3 and signal.covers[at_top].sum() >= HOUR_S / 2
    return at_top if held and np.count_nonzero(at_top) > 3 * per_band else signal.nothing()
