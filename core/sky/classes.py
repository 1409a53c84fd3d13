"""The ten sky classes and the nonagon of Kang (2014), chapter 3."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

LEVELS = ("high", "medium", "low")
KINDS = ("sunny", "mixed", "overcast")
K_D_LIMITS = (0.6, 0.3)
POP_LIMITS = (0.9, 0.7, 0.5)

CLASS_NAMES = {
    1: "sunny, steady",
    2: "hazy, steady",
    3: "overcast, steady",
    4: "sunny, variable",
    5: "mixed, variable",
    6: "overcast, variable",
    7: "sunny, jumpy",
    8: "mixed, jumpy",
    9: "overcast, jumpy",
    10: "erratic",
}

NONAGON = (
    (0.8350, 0.9900),
    (0.8132, 0.6719),
    (0.6299, 0.5065),
    (0.4387, 0.5158),
    (0.0541, 0.8462),
    (0.0264, 0.9564),
    (0.1006, 0.9804),
    (0.5004, 0.9094),
    (0.6875, 0.9768),
)

# Table 3.3: percent of days, mean K_D and mean POP of classes 1 to 10.
_STATIONS = {
    "Golden, Colorado": (
        (18.3, 0.9, 2.1, 29.4, 21.9, 5.6, 8.7, 12.6, 0.1, 0.3),
        (0.753, 0.419, 0.149, 0.697, 0.475, 0.201, 0.664, 0.502, 0.259, 0.612),
        (0.947, 0.920, 0.928, 0.802, 0.777, 0.837, 0.642, 0.644, 0.684, 0.470),
    ),
    "Las Vegas, Nevada": (
        (45.2, 0.2, 0.6, 29.6, 9.3, 1.6, 7.3, 6.0, 0.1, 0.1),
        (0.749, 0.347, 0.146, 0.706, 0.472, 0.220, 0.667, 0.517, 0.274, 0.615),
        (0.946, 0.918, 0.931, 0.812, 0.775, 0.835, 0.641, 0.642, 0.685, 0.485),
    ),
    "Oak Ridge, Tennessee": (
        (12.9, 0.1, 5.8, 20.8, 17.6, 15.1, 5.8, 19.9, 1.4, 0.6),
        (0.703, 0.600, 0.123, 0.671, 0.457, 0.186, 0.639, 0.481, 0.260, 0.489),
        (0.944, 0.906, 0.929, 0.812, 0.769, 0.820, 0.644, 0.632, 0.663, 0.467),
    ),
}


def level_index(k_d: ArrayLike) -> np.ndarray:
    """The place in `LEVELS` of each daily clearness."""
    return np.digitize(np.asarray(k_d, dtype=float), K_D_LIMITS)


def kind_of_day(k_d: ArrayLike) -> np.ndarray:
    """One of `KINDS` for each daily clearness; empty where that is NaN."""
    return np.where(np.isnan(np.asarray(k_d, dtype=float)), "", np.array(KINDS)[level_index(k_d)])


def sky_class(k_d: ArrayLike, pop_k_d: ArrayLike) -> np.ndarray:
    """The class, 1 to 10, of each pair of clearness and steadiness; 0 where either is NaN.

    Both are shares from 0 to 1. Clearness is cut at 0.3 and 0.6, steadiness at 0.5, 0.7 and 0.9.
    Source: Kang (2014), chapter 3.
    """
    k_d, pop_k_d = np.asarray(k_d, dtype=float), np.asarray(pop_k_d, dtype=float)
    number = np.minimum(3 * np.digitize(pop_k_d, POP_LIMITS) + level_index(k_d) + 1, 10)
    return np.where(np.isnan(k_d + pop_k_d), 0, number)


def inside_nonagon(k_d: ArrayLike, pop_k_d: ArrayLike) -> np.ndarray:
    """Whether each pair lies in the outline that held nearly every day of 11 years at Golden.

    Both are shares from 0 to 1. Source: Kang (2014), chapter 3.
    """
    x, y = np.broadcast_arrays(np.asarray(k_d, dtype=float), np.asarray(pop_k_d, dtype=float))
    inside = np.zeros(x.shape, dtype=bool)
    # The outline is not convex, so count the edges that a ray to the right crosses.
    for (x0, y0), (x1, y1) in zip(NONAGON, NONAGON[1:] + NONAGON[:1], strict=True):
        inside ^= ((y0 > y) != (y1 > y)) & (x < x0 + (y - y0) * (x1 - x0) / (y1 - y0))
    return inside


def class_shares_pct(classes: ArrayLike) -> np.ndarray:
    """The percentage of days in each of classes 1 to 10."""
    counts = np.bincount(np.ravel(classes), minlength=11)[1:]
    return 100 * counts / counts.sum()


def describe_class(number: int) -> str:
    """Such as "class 1 (sunny, steady)"."""
    return f"class {number} ({CLASS_NAMES[number]})"


def reference_stations() -> pd.DataFrame:
    """Class shares and means at the dissertation's three stations."""
    rows = [
        (station, number, *values)
        for station, columns in _STATIONS.items()
        for number, *values in zip(CLASS_NAMES, *columns, strict=True)
    ]
    names = ["station", "sky_class", "share_pct", "mean_k_d", "mean_pop_k_d"]
    return pd.DataFrame(rows, columns=names)
