"""Whether output comes from the sun, and when it is night."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..data import Site
from ..solar import cos_zenith

LOWEST_SUN_DEG = 5
DARK_SHARE = 0.01
_FADED_SHARE = 0.15
_HOUR_US = 3_600_000_000


def looks_solar(times: pd.DatetimeIndex, share: np.ndarray) -> bool:
    """Whether some hours are dark every day while others are lit.

    `share` is output over capacity.
    """
    known = ~np.isnan(share)
    hours = times.as_unit("us").asi8[known] // _HOUR_US
    if not len(hours) or hours[-1] - hours[0] < 36:
        return False
    counts = np.bincount(hours % 24, minlength=24)
    lit = np.bincount(hours % 24, share[known] > DARK_SHARE, 24) / counts.clip(min=1)
    # Many inverters log nothing at night. Hours never logged are dark if output fades before them.
    edges = (counts > 0) & ((np.roll(counts, 1) == 0) | (np.roll(counts, -1) == 0))
    if edges.any() and np.median(share[known][edges[hours % 24]]) > _FADED_SHARE:
        lit = lit[counts > 0]
    return bool((lit < 0.01).sum() >= 5 and (lit > 0.7).sum() >= 4)


def night_at_site(midpoints: pd.DatetimeIndex, site: Site) -> np.ndarray:
    return cos_zenith(midpoints, site) < np.sin(np.radians(LOWEST_SUN_DEG))


def night_from_past(share: np.ndarray, step: pd.Timedelta) -> np.ndarray:
    """Dark now and not clearly lit a day earlier, so that a trip at noon is not taken for night."""
    day = round(pd.Timedelta(days=1) / step)
    night = share <= DARK_SHARE
    night[day:] &= ~(share[:-day] > 5 * DARK_SHARE)
    return night
