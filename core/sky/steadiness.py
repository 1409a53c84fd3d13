"""1-minute steadiness, estimated from slower data.

Counting unchanged values fails at longer steps, where even a clear day drifts from one tenth to
the next. The size of the changes, and how sharply they turn, still tell broken from calm skies.
"""

from __future__ import annotations

import numpy as np
import pandas as pd

from .samples import MINUTE, Daylight

LONGEST_CLASSED_STEP = pd.Timedelta(minutes=15)

_LARGEST_K, _LARGEST_CHANGE = 1.2, 0.1
# Even a cloudless day passes through a dozen tenths of GHI / ETI.
_STEADIEST = 0.97
# By step in minutes: intercept, the slopes on `roughness`, and the share of days that get their
# 1-minute class at the worst of four stations, each left out in turn. From `benchmarks.sky_plant`.
_LINES = {
    2: (1.015, -5.065, -2.583, 0.91),
    5: (1.041, -4.525, -1.627, 0.83),
    10: (1.056, -5.592, 0.001, 0.76),
    15: (1.070, -5.039, -0.212, 0.72),
    30: (1.086, -3.515, -1.149, 0.67),
    60: (1.082, -2.182, -1.771, 0.63),
    180: (0.950, -1.475, -0.233, 0.50),
}


def roughness(block: Daylight) -> np.ndarray:
    """A row for each day: the mean first and second difference of GHI / ETI, each capped at 0.1."""
    changes = np.diff(np.minimum(block.ghi / block.eti, _LARGEST_K))

    def mean(values: np.ndarray, used: np.ndarray) -> np.ndarray:
        sizes = np.where(used, np.minimum(np.abs(values), _LARGEST_CHANGE), 0)
        with np.errstate(invalid="ignore"):
            return block.total(sizes) / block.total(used)

    first = mean(changes, block.paired)
    second = mean(np.diff(changes), block.paired[1:] & block.paired[:-1])
    return np.c_[first, np.where(np.isnan(second), first, second)]


def minute_steadiness(block: Daylight) -> np.ndarray:
    """Each day's POP-K_D as 1-minute data would give it, from 0 to 1."""
    line = _line(block.step)
    return np.clip(line[0] + roughness(block) @ line[1:3], 0, _STEADIEST)


def class_agreement(step: pd.Timedelta) -> float:
    """The share of days that get their 1-minute class from data of this step."""
    return float(_line(step)[3])


def _line(step: pd.Timedelta) -> np.ndarray:
    at, steps = np.log(step / MINUTE), np.log(list(_LINES))
    return np.array([np.interp(at, steps, each) for each in zip(*_LINES.values(), strict=True)])
