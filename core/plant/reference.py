"""What output is compared with when it must stay near its own past."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .power import Power
from .sun import follow_sun
from .windows import lagged, trailing


@dataclass(frozen=True, eq=False)
class Reference:
    """For each row, the mean of the `window` steps that end `lag` steps earlier.

    `course` is the factor by which the sun alone lifts output above that mean, 1 for wind.
    `untouched` is the reference of the plant left alone, and NaN where there is none.
    """

    window: int
    lag: int
    course: np.ndarray
    untouched: np.ndarray


def reference_of(power: Power, window: int, lag: int = 0) -> Reference:
    course = power.sun_course(window, lag)
    mean = lagged(power.total if window == 1 else trailing(power.total, window).clip(min=0), lag)
    return Reference(
        window,
        lag,
        np.ones(len(mean), np.float32) if course is None else np.nan_to_num(course, nan=1),
        np.where(np.isnan(power.total), np.nan, follow_sun(power.total, mean, course)),
    )
