"""When the middle of each day's light falls, compared with solar noon.

The light is capped at a small share of the day's peak before its centre is taken. That weighs
dawn against dusk, which clouds and an array's azimuth move far less than they move the peak.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..dataset import Site
from .signal import typical_top
from .timeline import DAY_S, HOUR_S, runs, to_times

LONGEST_STEP_S = 3 * HOUR_S
_FINEST_STEP_S = 240.0


def follows_the_sun(seconds: np.ndarray, values: np.ndarray) -> bool:
    """Whether a column is dark through the same five hours of every day, and bright at others."""
    thinned = slice(None, None, max(1, len(values) // 20_000) | 1)
    seconds, values = seconds[thinned], values[thinned]
    lit = values > 0.03 * typical_top(values)
    if seconds[-1] - seconds[0] < 0.9 * DAY_S or lit.sum() < 4:
        return False
    per_hour = np.bincount((seconds[lit] % DAY_S // HOUR_S).astype(int), minlength=24)
    quietest = np.convolve(np.r_[per_hour, per_hour[:4]], np.ones(5), "valid").min()
    return bool(quietest <= 0.01 * lit.sum())


def noon_offsets(
    seconds: np.ndarray, values: np.ndarray, step_s: float, site: Site, tilted: bool = False
) -> pd.Series:
    """Minutes by which the data's noon follows the sun's, for each day that shows it well.

    `seconds` are the middles of the samples' intervals. The index is the data's noon. A `tilted`
    array sees the sky's diffuse light evenly only near dawn and dusk, so its cap is lower.
    """
    stride = max(1, int(_FINEST_STEP_S // step_s))
    seconds, values, step_s = seconds[::stride], values[::stride], step_s * stride
    top = typical_top(values, 0.98)
    night = min(max(np.quantile(values, 0.15), 0), 0.02 * top)
    values = np.clip(values - night, 0, 2 * top)
    angle = seconds % DAY_S * (2 * np.pi / DAY_S)
    usual_noon = np.arctan2(values @ np.sin(angle), values @ np.cos(angle)) * DAY_S / (2 * np.pi)
    # Days are cut at the data's own midnight, since the clock may be off by any amount.
    day = np.round((seconds - usual_noon) / DAY_S)
    starts, stops = runs(day)
    peak = np.maximum.reduceat(values, starts)
    cap = np.maximum(peak, 1e-12) * np.interp(
        step_s, [300, HOUR_S], [0.015, 0.06] if tilted else [0.06, 0.3]
    )
    share = values / np.repeat(cap, stops - starts)
    light = np.clip((share - 0.15) / 0.85, 0, 1)
    amount = np.maximum(np.add.reduceat(light, starts), 1e-12)
    noon = np.add.reduceat(light * (seconds - day * DAY_S), starts) / amount + day[starts] * DAY_S

    lit = light > 0
    hole = np.r_[np.diff(seconds) > max(1.5 * step_s, 1_200), False] & (lit | np.roll(lit, -1))
    hole[stops - 1] = False
    dim = np.maximum(values[starts], values[stops - 1]) < 0.3 * peak
    length = amount * step_s / HOUR_S / np.maximum(_day_length_h(noon, site), 1e-3)
    usable = dim & ~np.logical_or.reduceat(hole, starts) & (length > 0.55) & (length < 1.3)
    bright = pd.Series(peak).rolling(15, center=True, min_periods=1).quantile(0.8).to_numpy()
    usable &= (peak > 0.05 * top) & (peak >= 0.5 * bright)
    noon = noon[usable]
    return pd.Series(wrap((noon - _solar_noon(noon, site)) / 60), index=to_times(noon))


def wrap(minutes: np.ndarray) -> np.ndarray:
    """Into the 12 hours either side of zero."""
    return (minutes + 720) % 1_440 - 720


# Short series, good to a minute, stand in for `core.solar` here: power data then need no pvlib.
def _year_angle(seconds: np.ndarray) -> np.ndarray:
    """Radians since the March equinox."""
    return 2 * np.pi * (seconds / DAY_S - 79.5) / 365.2422


def _solar_noon(seconds: np.ndarray, site: Site) -> np.ndarray:
    """Seconds after midnight UTC."""
    angle = _year_angle(seconds)
    equation_of_time = 9.87 * np.sin(2 * angle) - 7.53 * np.cos(angle) - 1.5 * np.sin(angle)
    return (720 - 4 * site.longitude - equation_of_time) * 60


def _day_length_h(seconds: np.ndarray, site: Site) -> np.ndarray:
    declination = np.radians(23.44) * np.sin(_year_angle(seconds))
    cosine = -np.tan(np.radians(site.latitude)) * np.tan(declination)
    return np.arccos(np.clip(cosine, -1, 1)) * 24 / np.pi
