"""Pick one plan from the front."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .search import cost_columns
from .settings import Settings

_LEAST_GAIN = 0.01


def choose_plan(front: pd.DataFrame, settings: Settings) -> int:
    """The row of the cheapest plan that reaches the target, else the knee, else row 0 (untouched).

    Only `sensible` plans count. The knee must also gain a point of time within tolerance for each
    per cent of energy. With `choice_weights`, it is the row with the least weighted sum of cost,
    switching and unreliability, each scaled to run from 0 to 1 over the front.
    """
    cost = front[cost_columns(settings)[0]].to_numpy()
    if settings.choice_weights:
        losses = np.column_stack([cost, front["switches_per_day"], -front["reliability"]])
        spans = np.ptp(losses, axis=0)
        scaled = (losses - losses.min(axis=0)) / np.where(spans > 0, spans, 1)
        return int((scaled @ settings.choice_weights).argmin())
    level, withheld = front[settings.target_measure].to_numpy(), front["energy_withheld"].to_numpy()
    if level[0] >= settings.target:
        return 0
    allowed = sensible(front, settings)
    if (reaching := allowed & (level >= settings.target)).any():
        return int(np.where(reaching, cost, np.inf).argmin())
    gain, steadier = level - level[0], front["within_tolerance"] - front["within_tolerance"].iloc[0]
    allowed &= (steadier.to_numpy() >= np.maximum(withheld, _LEAST_GAIN)) & (gain > 0)
    if not allowed.any():
        return 0
    # The knee is farthest above the line from the untouched plant to the most reliable plan.
    top = level.argmax()
    return int(np.where(allowed, gain * withheld[top] - withheld * gain[top], -np.inf).argmax())


def sensible(front: pd.DataFrame, settings: Settings) -> np.ndarray:
    """Which plans withhold no more than is allowed, and are steadier with the floor and without."""
    shares = front[["within_tolerance", "strictly_within"]].to_numpy()
    affordable = front["energy_withheld"].to_numpy() <= settings.max_withheld
    return affordable & (shares > shares[0]).all(axis=1)
