"""How the plant ramps with no control, and the most that a forecast could be worth."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..plant import lagged
from .simulation import Plant

_PERCENTILES = (50, 90, 99, 99.9, 100)


def changes(plant: Plant) -> pd.Series:
    """The change over the rule's interval (one step, for the band) at each scored step."""
    power, rule = plant.power, plant.rule
    change = (power.total - lagged(power.total, rule.lag)) / power.capacity
    return pd.Series(change[rule.scored], power.times[rule.scored]).dropna()


def percentile_table(plant: Plant) -> pd.DataFrame:
    sizes = np.percentile(changes(plant).abs(), _PERCENTILES)
    return pd.DataFrame({"percentile": _PERCENTILES, "change_pct": 100 * sizes})


def worst_table(plant: Plant) -> pd.DataFrame:
    change = changes(plant)
    times = [change.idxmin(), change.idxmax()]
    shares = change[times].to_numpy()
    return pd.DataFrame(
        {
            "direction": ["down", "up"],
            "time": times,
            "change_pct": 100 * shares,
            "change": shares * plant.power.capacity,
        }
    )


def breach_table(plant: Plant, by: str) -> pd.DataFrame:
    """Breaches by "month", "hour" or "day" on the data's own clock."""
    power, scored = plant.power, plant.rule.scored
    signs = plant.rule.breaches(power.total / power.capacity)[scored]
    local = power.local(power.times[scored]).tz_localize(None)
    keys = local.normalize() if by == "day" else getattr(local, by)
    counts = pd.DataFrame({"scored": 1, "falls": signs < 0, "rises": signs > 0}).groupby(keys).sum()
    counts["compliance"] = 1 - (counts["falls"] + counts["rises"]) / counts["scored"]
    return counts.rename_axis(by).reset_index()


def perfect_foresight(share: np.ndarray, fall: float, rise: float) -> np.ndarray:
    """The most that can be delivered with no battery: min over s of P(s) + r·|t - s|.

    All are shares of capacity, `fall` and `rise` per step. It reads the future on purpose.
    """
    values, steps = np.where(np.isnan(share), np.inf, share), np.arange(len(share))
    rising = np.minimum.accumulate(values - rise * steps) + rise * steps
    falling = np.minimum.accumulate((values + fall * steps)[::-1])[::-1] - fall * steps
    return np.minimum(share, np.minimum(rising, falling).clip(min=0))


def foresight_sums(plant: Plant) -> np.ndarray:
    """What `run_plans` would give for perfect foresight, which by its making has no breach."""
    rule, share = plant.rule, plant.power.total / plant.power.capacity
    lost = share - perfect_foresight(share, rule.fall / rule.lag, rule.rise / rule.lag)
    return np.array([[[0], [np.nansum(lost[part])], [0]] for part in plant.parts])
