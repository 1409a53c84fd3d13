"""Run plans on a plant under a rule, and measure how they did."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import astuple, dataclass
from itertools import pairwise

import numpy as np
import pandas as pd

from ..errors import InputError
from ..plant import Power, compiled
from . import loop
from .rule import Rule

_HOUR = pd.Timedelta(hours=1)
_SETTLING_REACHES = 2
_NO_TRACE = np.empty((0, 3))


@dataclass(frozen=True)
class Plan:
    """A battery and how it is run. With no battery, a plan that `curtails` only limits rises.

    Power is a share of capacity, and energy is usable hours of capacity. The battery rests at
    `resting_level` plus `resting_slope` times output (a share of capacity), at most full. It
    closes `gain_per_min` of its distance from there each minute. Output rises at `rise_pace` times
    what the rule allows: following a short burst of sun only halfway leaves less to fall from.
    """

    battery_power: float = 0.0
    battery_energy_h: float = 0.0
    resting_level: float = 0.0
    resting_slope: float = 0.0
    gain_per_min: float = 0.0
    rise_pace: float = 1.0
    curtails: bool = True

    def __post_init__(self) -> None:
        if not all(0 <= each < np.inf for each in astuple(self)) or not 0 < self.rise_pace <= 1:
            raise InputError(
                f"A plan's numbers cannot be negative, and its rise_pace must be above 0 and at "
                f"most 1, but it is {self}."
            )


UNCONTROLLED = Plan(curtails=False)
RISES_ONLY = Plan()


@dataclass(frozen=True, eq=False)
class Plant:
    """Output under a rule. `rows` are those in which anything can happen, and `inputs` theirs."""

    power: Power
    rule: Rule
    efficiency: float
    rows: np.ndarray
    inputs: tuple[np.ndarray, ...]

    @property
    def step_h(self) -> float:
        return self.power.step / _HOUR

    @property
    def parts(self) -> tuple[slice, slice]:
        """The earlier and the later rows."""
        return slice(self.power.fit_end), slice(self.power.fit_end, None)


def under_rule(power: Power, rule: Rule, efficiency: float = 0.95) -> Plant:
    """The plant, ready to run. The battery waits through gaps, and once it has settled at night."""
    depth, places = rule.lag + rule.window - 1, np.arange(len(power.total))
    since_light = places - np.maximum.accumulate(np.where(power.night, -len(places), places))
    idle = np.isnan(power.total) | (since_light > _SETTLING_REACHES * rule.reach + depth)
    next_busy = np.minimum.accumulate(np.where(idle, 2 * len(places) + depth, places)[::-1])[::-1]
    rows = np.flatnonzero(next_busy - places <= depth).astype(np.int32)
    share = np.nan_to_num(power.total[rows] / power.capacity)
    others = (idle, power.night, rule.scored, rule.lower, rule.upper)
    return Plant(power, rule, efficiency, rows, (share, *(each[rows] for each in others)))


def run_plans(plant: Plant, plans: np.ndarray, parts: int = 1) -> np.ndarray:
    """Breaches, then energy lost and discharged in steps of capacity: [part, measure, plan].

    `plans` has a row of `Plan`'s fields for each. The parts are the earlier and the later.
    """
    sums = [
        np.diff([_sums(plant, state) for state in _states(plant, batch, parts)], axis=0, prepend=0)
        for batch in np.split(plans, range(loop.LANES, len(plans), loop.LANES))
    ]
    return np.concatenate(sums, axis=2)[:, :, : len(plans)]


def as_rows(plans: Sequence[Plan]) -> np.ndarray:
    return np.array([astuple(plan) for plan in plans], dtype=float)


def schedule_table(plant: Plant, plan: Plan) -> pd.DataFrame:
    """The plan at every step that has a value, in the unit of the data.

    `battery` is positive when discharging, and `stored` (unit × hours) is at the end of the step.
    """
    power = plant.power
    delivered, curtailed, stored = trace_plan(plant, plan)
    known = ~np.isnan(power.total)
    columns = {
        "time": power.times,
        "available": power.total,
        "delivered": delivered,
        "battery": _without_rounding(delivered + curtailed - power.total, power),
        "curtailed": curtailed,
        "stored": stored,
        "scored": plant.rule.scored,
        "breach": plant.rule.breaches(delivered / power.capacity) != 0,
    }
    return pd.DataFrame({name: values[known] for name, values in columns.items()}, copy=False)


def trace_plan(plant: Plant, plan: Plan) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Power delivered and curtailed, and energy stored, for every row of the plant."""
    power, trace = plant.power, np.empty((len(plant.rows), 3))
    list(_states(plant, as_rows([plan]), 2, trace))
    delivered, curtailed = power.total.copy(), np.zeros(len(power.total))
    delivered[plant.rows] += (trace[:, 0] - plant.inputs[0]) * power.capacity
    curtailed[plant.rows] = trace[:, 1] * power.capacity
    first = min(plan.resting_level, 1) * plan.battery_energy_h
    levels = np.r_[first, trace[:, 2] * plant.step_h]
    latest = plant.rows.searchsorted(np.arange(len(delivered), dtype=np.int32), side="right")
    return delivered.clip(min=0), curtailed, levels[latest] * power.capacity


def _without_rounding(values: np.ndarray, power: Power) -> np.ndarray:
    return np.where(np.abs(values) < 1e-10 * power.capacity, 0.0, values)


def _states(
    plant: Plant, plans: np.ndarray, parts: int, trace: np.ndarray = _NO_TRACE
) -> Iterator[np.ndarray]:
    """The loop's state at the end of each part."""
    rule, state = plant.rule, np.zeros((loop.ROWS, loop.LANES))
    state[: plans.shape[1]] = np.resize(plans, (loop.LANES, plans.shape[1])).T
    state[loop.ENERGY // loop.LANES] /= plant.step_h
    gain, size, rest = (state[row // loop.LANES] for row in (loop.GAIN, loop.ENERGY, loop.REST))
    gain[:] = (gain * 60 * plant.step_h).clip(max=1)
    state[loop.STORED // loop.LANES] = size * rest.clip(0, 1)
    past = np.zeros((rule.lag + rule.window - 1, loop.LANES))
    edges = [0, int(plant.rows.searchsorted(plant.power.fit_end)), len(plant.rows)]
    numbers = (float(rule.fall), float(rule.rise), float(rule.least_top), rule.window)
    for start, stop in pairwise(edges[: parts + 1]):
        compiled(loop.operate)(
            *plant.inputs,
            *numbers,
            float(plant.efficiency),
            start,
            stop,
            state.ravel(),
            past,
            trace,
        )
        yield state


def _sums(plant: Plant, state: np.ndarray) -> np.ndarray:
    breaches, curtailed, charged, discharged = state[loop.BREACHES // loop.LANES :]
    heat = charged * (1 - plant.efficiency) + discharged * (1 / plant.efficiency - 1)
    return np.array([breaches, curtailed + heat, discharged])
