"""What a set-point and a battery achieve under the scheduler's own rule."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .. import storage
from ..data import describe_duration
from ..plant import lagged, trailing
from .plant import Plant
from .simulation import Run, measure

# Usable energy at full capacity: the larger of a time in seconds and a number of steps.
_BATTERIES = ((60, 1), (900, 6))
_MEASURES = ["reliability", "within_tolerance", "energy_withheld"]


def compare_alternatives(plant: Plant) -> pd.DataFrame:
    """Each way's measures, scored exactly as plans are. No unit is switched in any of them.

    A battery has the plant's power. Its control is chosen on the earlier part.
    """
    power = plant.power
    rule = storage.band_rule(power, plant.reference, plant.settings.tolerance_in_use * (1 - 1e-5))
    smoothed = storage.under_rule(power, rule)
    plans = {"Set-point": storage.Plan()}
    for seconds, steps in _BATTERIES:
        size = max(pd.Timedelta(seconds=seconds), steps * power.step)
        best = storage.best_control(smoothed, 1.0, size / pd.Timedelta(hours=1))
        plans[f"Battery of {describe_duration(size)}"] = best
    rows = []
    for name, plan in plans.items():
        run = _run_of(plant, storage.trace_plan(smoothed, plan)[0])
        earlier, later = (
            measure(plant, run, part)._asdict() for part in (plant.earlier, plant.later)
        )
        rows.append(
            {"way": name, "battery_energy_h": plan.battery_energy_h}
            | {key: max(earlier[key], 0) for key in _MEASURES}
            | {f"later_{key}": max(later[key], 0) for key in _MEASURES}
        )
    return pd.DataFrame(rows)


def _run_of(plant: Plant, delivered: np.ndarray) -> Run:
    timing = plant.timing
    mean = lagged(
        delivered if timing.window == 1 else trailing(delivered, timing.window), timing.lag
    )
    online = np.full(len(delivered), plant.units, np.int16)
    return Run(online, np.nan_to_num(delivered), np.nan_to_num(mean))
