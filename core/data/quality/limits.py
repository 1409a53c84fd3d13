"""Values that the quantity cannot take."""

from __future__ import annotations

import numpy as np

from .signal import Signal, typical_top
from .timeline import HOUR_S, mask_of

# In standard units, and wide enough for world records and for ordinary sensor offsets.
_RANGES = {
    "ghi": (-50.0, 2_200.0),
    "poa": (-50.0, 2_200.0),
    "dni": (-50.0, 1_500.0),
    "dhi": (-50.0, 1_500.0),
    "clear_sky": (-50.0, 1_500.0),
    "zenith": (0.0, 180.0),
    "wind_speed": (-0.5, 115.0),
    "wind_direction": (0.0, 360.0),
    "pressure": (300.0, 1_100.0),
    "temperature": (-90.0, 60.0),
    "humidity": (0.0, 105.0),
    "cloud": (0.0, 1.0),
}
_POWER_SPIKE_FACTOR = 20
_SIGNED_DIRECTION_SHARE = 0.05
_NORMAL_IRRADIANCE_MAX = 1_408.0
_BAD_DAY_S = 1_800.0
_BAD_DAY_SAMPLES = 2


def allowed_range(signal: Signal) -> tuple[float, float]:
    """The lowest and highest value that is believed, whatever the time of day."""
    if signal.quantity == "rain":
        # The envelope of record point rainfall by duration; never below an hour's, for rates.
        return -0.01, 422 * max(1.0, signal.step_s / HOUR_S) ** 0.475
    if signal.quantity == "power" and (top := typical_top(signal.values, 0.995)):
        return -_POWER_SPIKE_FACTOR * top, _POWER_SPIKE_FACTOR * top
    if signal.quantity == "wind_direction":
        signed = (signal.values < 0) & (signal.values >= -180)
        if signed.mean() > _SIGNED_DIRECTION_SHARE:
            return -180.0, 360.0
    return _RANGES.get(signal.quantity or "", (-np.inf, np.inf))


def outside_range(signal: Signal) -> tuple[np.ndarray, bool]:
    """The impossible samples, and whether one is so far out that it alone would spoil a mean."""
    low, high = allowed_range(signal)
    flagged = (signal.values < low) | (signal.values > high) | np.isinf(signal.values)
    outside = signal.values[flagged]
    gross = (outside <= 2 * low - high) | (outside >= 2 * high - low)
    return flagged, bool(gross.any())


def brighter_than_the_sun(signal: Signal, known: np.ndarray) -> np.ndarray:
    """Above BSRN's physically possible limit, 1.5 · S · cos(zenith)^1.2 + 100 W/m².

    A sensor that passes it for half an hour of daylight is not believed for the rest of that day.
    Samples `known` to be faulty are not flagged again.
    """
    if signal.sun is None or signal.day is None:
        return signal.nothing()
    limit = signal.sun + signal.sun_margin
    np.power(limit.clip(0, 1, out=limit), 1.2, out=limit)
    limit *= 1.5 * _NORMAL_IRRADIANCE_MAX
    limit += 100
    flagged = (signal.values > limit) & ~known
    del limit  # As large as the column.
    daylight = signal.sun > 0
    days, counts = np.unique(signal.day[flagged & daylight], return_counts=True)
    bad_days = days[(counts * signal.step_s >= _BAD_DAY_S) & (counts >= _BAD_DAY_SAMPLES)]
    if len(bad_days):
        # The days are in order, so each is one run of rows.
        starts, stops = (np.searchsorted(signal.day, bad_days, side) for side in ("left", "right"))
        flagged |= mask_of(starts, stops, len(flagged)) & daylight & ~known
    return flagged
