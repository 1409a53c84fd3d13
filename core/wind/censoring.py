"""Which readings are below, inside or above the range an instrument can measure."""

from __future__ import annotations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

BELOW, IN, ABOVE, UNCERTAIN = range(4)
CLASS_NAMES = ("below", "in", "above", "uncertain")

RADAR_LIMITS_MS = (5.7, 17.8)
CALM_MS = 0.5

_REPEATS_IF_ROUNDED = 10
_SPELLINGS = {
    **dict.fromkeys(("below", "below_range", "under", "left"), BELOW),
    **dict.fromkeys(("in", "inside", "within", "in_range"), IN),
    **dict.fromkeys(("above", "above_range", "over", "upper", "right"), ABOVE),
}


def classes_from_labels(labels: pd.Series) -> np.ndarray:
    """The class of each label, in any letter case. Unknown and missing labels are uncertain."""
    codes, spellings = pd.factorize(labels)
    known = [_SPELLINGS.get(str(each).strip().lower(), UNCERTAIN) for each in spellings]
    return np.array([*known, UNCERTAIN], dtype=np.int8)[codes]


def classes_from_limits(speeds: np.ndarray, lower: float, upper: float | None) -> np.ndarray:
    """The class of each speed. One exactly on a limit is in range."""
    outcomes = [speeds < lower, speeds > (upper or np.inf), np.isnan(speeds)]
    return np.select(outcomes, [BELOW, ABOVE, UNCERTAIN], IN).astype(np.int8)


def rounded_limit(in_range_speeds: np.ndarray, lower: float) -> float:
    """The true speed at which readings start to be in range, given that they are rounded.

    With readings in steps of 0.1 m/s, "below 5.7" is a reading of 5.6 at most, so a wind under
    5.65. Without clear signs of rounding this is `lower` itself.
    """
    slowest = in_range_speeds.min(initial=np.inf)
    faster = in_range_speeds[in_range_speeds > slowest]
    if len(in_range_speeds) - len(faster) < _REPEATS_IF_ROUNDED or not len(faster):
        return lower
    step = faster.min() - slowest
    return float(slowest - step / 2) if 0 <= slowest - step < lower <= slowest else lower


def classes_from_weights(weights: np.ndarray) -> np.ndarray:
    """The class that has the whole weight, if one has."""
    return np.where(weights.max(axis=0) == 1, weights.argmax(axis=0), UNCERTAIN).astype(np.int8)


def class_weights(
    classes: np.ndarray, probabilities: np.ndarray | None = None, min_confidence: float = 0.5
) -> np.ndarray:
    """Each reading's weight below, in and above the range, as three rows.

    Probabilities (three rows) are normalised. A class at or above `min_confidence` takes the whole
    weight, unless two tie. A reading without usable probabilities goes by its class, and has no
    weight if that is uncertain.
    """
    by_class = classes == np.arange(3, dtype=np.int8)[:, None]
    if probabilities is None:
        return by_class.astype(float)
    chances = np.where(np.isnan(probabilities), 0.0, probabilities)
    total = chances.sum(axis=0)
    usable = np.isfinite(total) & (total > 0) & (chances >= 0).all(axis=0)
    chances /= np.where(usable, total, 1)
    top = chances.max(axis=0)
    likeliest = chances == top
    # The margin keeps a stated 0.5 at the threshold after the division's rounding.
    confident = (top >= min_confidence - 1e-9) & (likeliest.sum(axis=0) == 1)
    return np.where(usable, np.where(confident, likeliest, chances), by_class)


def censoring_weights(
    labels: ArrayLike, probabilities: ArrayLike | None = None, min_confidence: float = 0.5
) -> pd.DataFrame:
    """The weights `below`, `in` and `above` for range labels and, per row, their probabilities."""
    chances = None if probabilities is None else np.asarray(probabilities, dtype=float).T
    weights = class_weights(classes_from_labels(pd.Series(labels)), chances, min_confidence)
    return pd.DataFrame(weights.T, columns=CLASS_NAMES[:3])
