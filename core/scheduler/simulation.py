"""Run a plan on a plant, and measure how it did."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..errors import InputError
from ..plant import compiled
from .loops import control, tally
from .plans import Plan
from .plant import Plant


@dataclass(frozen=True, eq=False)
class Run:
    """For each step: the units online, what they delivered, and the controller's reference."""

    online: np.ndarray
    delivered: np.ndarray
    reference: np.ndarray


class Measures(NamedTuple):
    """How a run did. All but `switches_per_day` are shares.

    The three named reliabilities form `reliability`. `strictly_within` is `within_tolerance`
    with no floor under the reference.
    """

    reliability: float
    within_tolerance: float
    energy_withheld: float
    switches_per_day: float
    fluctuation_reliability: float
    capacity_reliability: float
    response_reliability: float
    strictly_within: float = float("nan")


def uncontrolled_plan(plant: Plant) -> Plan:
    """Every unit is a base unit, so none is ever off."""
    return Plan(0.0, plant.units, 0.0)


def simulate(plant: Plant, plan: Plan, steps: int | None = None) -> Run:
    """Run the controller from the first row, to the end or for `steps` rows."""
    normal = plant.units - plan.standby_units(plant.units)
    if not 0 <= plan.base_units <= normal <= plant.units:
        raise InputError(
            f"{plan.base_units} base units and a standby ratio of {plan.standby_ratio:g} do not "
            f"fit a plant of {plant.units} units. Together they can be at most the whole plant."
        )
    length = len(plant.available[:steps])
    run = Run(np.empty(length, np.int16), np.empty(length), np.empty(length))
    compiled(control)(
        plant.stacked.ravel(),
        plant.shares,
        plant.active,
        plant.mean_weight,
        *plant.yardstick,
        plant.lower_factor,
        plant.upper_factor,
        plant.power.floor,
        plant.timing.window,
        plant.timing.lag,
        plant.timing.hold,
        plant.timing.startup,
        plant.timing.least_on,
        plant.timing.least_off,
        int(plan.base_units),
        normal,
        float(plan.activation_threshold),
        run.online,
        run.delivered,
        run.reference,
    )
    return run


def measure(
    plant: Plant, run: Run, rows: range | None = None, tolerance: float | None = None
) -> Measures:
    """Score `rows` of a run (by default all) at a tolerance (by default the settings')."""
    settings, step_s = plant.settings, plant.power.step.total_seconds()
    part = slice(len(run.online)) if rows is None else slice(rows.start, rows.stop)
    start, stop, _ = part.indices(len(run.online))
    if not (count := np.count_nonzero(plant.scored[start:stop])):
        raise InputError(f"No step from row {start} to row {stop} can be scored.")
    within, strictly, weighted, adequacy, withheld, switches, timely = compiled(tally)(
        plant.available,
        plant.scored,
        run.online,
        run.delivered,
        run.reference,
        *plant.yardstick,
        plant.timing.shift,
        start,
        stop,
        plant.power.floor,
        float(settings.tolerance_in_use if tolerance is None else tolerance),
        0.5 ** (step_s / 3600 / settings.half_life_h) if settings.half_life_h else 1.0,
        settings.shortfall_penalty,
        plant.timing.down_lead,
        plant.timing.up_lead,
    )
    parts = (weighted, adequacy / count, timely)
    weights = settings.reliability_weights
    reliability = sum(w * part for w, part in zip(weights, parts, strict=True)) / sum(weights)
    per_day = switches / plant.days(start, stop)
    return Measures(reliability, within / count, withheld, per_day, *parts, strictly / count)
