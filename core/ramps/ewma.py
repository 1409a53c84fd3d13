"""An adaptive exponentially weighted mean whose trend is extended to predict ramps."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..plant.power import Power
from ..plant.windows import lagged, trailing

_SLOWEST_MEMORY_S = 60
_SPREAD_WINDOW_S = 120
_TREND_WINDOW_S = 600


@dataclass(frozen=True, eq=False)
class EwmaPrediction:
    """For every row, in the unit of the power, and NaN in gaps.

    `level` is the smoothed output now. `low` is what it may have fallen to after the lead time
    for falls, and `high` what it may have risen to after the lead time for rises.
    """

    level: np.ndarray
    low: np.ndarray
    high: np.ndarray


def adaptive_ewma(values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """level(t) = λ(t)·value(t) + (1 - λ(t))·level(t-1), started afresh after each gap."""
    from scipy.linalg.lapack import dtbtrs

    missing = np.isnan(values)
    weights = np.where(missing | np.r_[True, missing[:-1]], 1.0, weights)
    # The recursion is a bidiagonal system, which LAPACK solves in one forward pass.
    bands = np.ones((2, len(values)), order="F")
    bands[1, :-1] = weights[1:] - 1
    level, _ = dtbtrs(bands, weights * np.nan_to_num(values), uplo="L", diag="U")
    return np.where(missing, np.nan, level.ravel())


def predict_ewma(
    power: Power,
    down_steps: int,
    up_steps: int,
    *,
    base_weight: float | None = None,
    adaptation: float = 200.0,
    margin: float = 0.5,
) -> EwmaPrediction:
    """Extend the level's trend of the last ten minutes by each lead time, ± margin·σ.

    The weight is λ0 + (1 - λ0)·exp(-γσ²), with λ0 `base_weight` (by default a memory of one
    minute at any step) and γ `adaptation`. σ is the standard deviation of the last two minutes,
    and enters the weight relative to their mean, so steady output is followed and gusts are not.

    Lead times are in steps, and predictions in the unit of the output. The source is that of
    `fluctuation`.
    """
    if base_weight is None:
        base_weight = 1 - np.exp(-power.step.total_seconds() / _SLOWEST_MEMORY_S)
    window = power.steps(_SPREAD_WINDOW_S, at_least=3)
    spread = np.nan_to_num(trailing(power.total, window, "std"))
    relative = spread / np.fmax(trailing(power.total, window), power.floor)
    weights = base_weight + (1 - base_weight) * np.exp(-adaptation * relative**2)
    level = adaptive_ewma(power.total, weights)
    span = power.steps(_TREND_WINDOW_S, at_least=3)
    slope = np.nan_to_num(level - lagged(level, span)) / span
    return EwmaPrediction(
        level=level,
        low=(level + slope * down_steps - margin * spread).clip(min=0),
        high=(level + slope * up_steps + margin * spread).clip(min=0),
    )
