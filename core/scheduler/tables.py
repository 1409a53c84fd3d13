"""One plan in detail: its schedule, and how it does at other tolerances."""

from __future__ import annotations

import re

import numpy as np
import pandas as pd

from ..plant import follow_sun, lagged
from .loops import STILL
from .plans import Plan
from .plant import Plant
from .simulation import measure, simulate, uncontrolled_plan

_CURVE_TOLERANCES = np.r_[1:50, 50:101:2] / 100
_WIDER_TOLERANCES = np.r_[1:100, 100:1001:10] / 100


def schedule_table(plant: Plant, plan: Plan) -> pd.DataFrame:
    """What the plan does at every step.

    The first `units_online` units are on. The names of the `available`, `delivered` and
    `reference` powers end in their unit. Fluctuation is signed, and empty where it is not scored.
    """
    run = simulate(plant, plan)
    reference = np.where(plant.scored, lagged(run.reference, plant.timing.shift), np.nan)
    course, untouched = plant.yardstick
    reference = follow_sun(run.delivered, reference, course)
    change = np.diff(run.online, prepend=run.online[:1])
    unit = re.sub(r"\W+", "_", plant.power.unit.lower().replace("²", "2")).strip("_") or "power"
    later = np.arange(len(change)) >= plant.later.start
    return pd.DataFrame(
        {
            "time": plant.power.times,
            "part": pd.Categorical.from_codes(later.astype(np.int8), ["earlier", "later"]),
            # Units are held in single precision, so more digits would be noise.
            f"available_{unit}": np.where(plant.known, plant.available, np.nan).astype(np.float32),
            f"delivered_{unit}": np.where(plant.known, run.delivered, np.nan).astype(np.float32),
            f"reference_{unit}": reference.astype(np.float32),
            "fluctuation": _fluctuation(plant, run.delivered, reference, untouched),
            "units_online": run.online,
            "starts": change.clip(min=0),
            "stops": (-change).clip(min=0),
        },
        copy=False,
    )


def _fluctuation(
    plant: Plant, delivered: np.ndarray, reference: np.ndarray, untouched: np.ndarray
) -> np.ndarray:
    """As `loops.tally` judges it: the floor shrinks with the share that is delivered."""
    floor, distance = plant.power.floor, delivered - reference
    with np.errstate(divide="ignore", invalid="ignore"):
        share = np.where(
            untouched > STILL * floor, reference / untouched, delivered / plant.available
        )
        scale = np.nan_to_num(share, nan=1) * np.maximum(untouched, floor)
        return np.where(np.abs(distance) < STILL * floor, 0, distance / scale)


def tolerance_curve(plant: Plant, plan: Plan) -> pd.DataFrame:
    """Time within tolerance and reliability at each tolerance, with the plan and without."""
    tolerances = np.union1d(_CURVE_TOLERANCES, [plant.settings.tolerance_in_use])
    rows = []
    for control, each in (("plan", plan), ("uncontrolled", uncontrolled_plan(plant))):
        run = simulate(plant, each)
        for name, part in (("earlier", plant.earlier), ("later", plant.later)):
            for tolerance in tolerances:
                found = measure(plant, run, part, tolerance)
                rows.append((control, name, tolerance, found.within_tolerance, found.reliability))
    return pd.DataFrame(
        rows, columns=["control", "part", "tolerance", "within_tolerance", "reliability"]
    )


def tolerance_for_target(plant: Plant, plan: Plan) -> float | None:
    """The next wider tolerance, in whole percent, at which the plan reaches the target."""
    settings = plant.settings
    run = simulate(plant, plan, len(plant.earlier))
    for tolerance in _WIDER_TOLERANCES[settings.tolerance_in_use < _WIDER_TOLERANCES]:
        found = measure(plant, run, tolerance=tolerance)
        if getattr(found, settings.target_measure) >= settings.target:
            return float(tolerance)
    return None
