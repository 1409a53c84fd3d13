"""Pick one plan from the front."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .search import cost_columns
from .settings import Settings


def choose_plan(front: pd.DataFrame, settings: Settings) -> int:
    """The row of the cheapest plan that reaches the target, else of the one that comes nearest.

    With `choice_weights`, it is the row with the least weighted sum of cost, switching and
    unreliability, each scaled to run from 0 to 1 over the front.
    """
    cost = front[cost_columns(settings)[0]].to_numpy()
    if settings.choice_weights:
        losses = np.column_stack([cost, front["switches_per_day"], -front["reliability"]])
        spans = np.ptp(losses, axis=0)
        scaled = (losses - losses.min(axis=0)) / np.where(spans > 0, spans, 1)
        return int((scaled @ settings.choice_weights).argmin())
    shortfall = (settings.target - front[settings.target_measure].to_numpy()).clip(min=0)
    return int(np.lexsort((cost, shortfall))[0])
