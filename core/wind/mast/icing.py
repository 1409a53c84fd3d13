"""Periods that look like icing. The rule is too rough to remove anything, so it only suggests."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...data.quality.timeline import true_runs

_WARMEST_C = 1.5
_STILL_VANE_DEG = 0.5
_SHORTEST = pd.Timedelta(hours=2)


def icing_periods(
    times: pd.DatetimeIndex, step: pd.Timedelta, degrees_c: np.ndarray, directions: np.ndarray
) -> pd.DataFrame:
    """Where the vane stands still for two hours in frost, in the layout of an exclusion log."""
    is_still = np.abs(np.diff(directions, prepend=np.nan)) <= _STILL_VANE_DEG
    starts, stops = true_runs(is_still & (degrees_c < _WARMEST_C))
    lasting = stops - starts >= max(_SHORTEST / step, 3)
    return pd.DataFrame(
        {
            "sensor": "All",
            "start": times[starts[lasting] - 1],
            "stop": times[stops[lasting] - 1] + step,
            "reason": "possible icing",
        }
    )
