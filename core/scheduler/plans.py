"""A plan, and the plans that the bounds and constraints allow."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

import numpy as np

from ..errors import InputError
from .settings import Settings

_ROUNDING = 1e-9


@dataclass(frozen=True)
class Plan:
    """The three decisions.

    ⌈`standby_ratio` × units⌉ units are normally off, `base_units` are never shed, and the
    controller acts once output is `activation_threshold` (a share) from its reference.
    """

    standby_ratio: float
    base_units: int
    activation_threshold: float

    def standby_units(self, units: int) -> int:
        return _standby_units(self.standby_ratio, units)


@dataclass(frozen=True)
class PlanSpace:
    """The distinct values of each decision, ascending, for a plant of `units`."""

    units: int
    ratios: tuple[float, ...]
    bases: tuple[int, ...]
    thresholds: tuple[float, ...]

    @property
    def sizes(self) -> tuple[int, int, int]:
        return len(self.ratios), len(self.bases), len(self.thresholds)

    def at(self, ratio: int, base: int, threshold: int) -> Plan:
        return Plan(self.ratios[ratio], self.bases[base], self.thresholds[threshold])

    def violations(self, plan: Plan) -> tuple[float, float]:
        """Base plus standby units over the plant, and threshold over a standby: ≤ 0 if allowed."""
        surplus = plan.base_units + plan.standby_units(self.units) - self.units
        excess = plan.activation_threshold - plan.standby_ratio if plan.standby_ratio else 0
        return surplus / self.units, excess

    def allowed(self) -> Iterator[Plan]:
        plans = (Plan(*each) for each in product(self.ratios, self.bases, self.thresholds))
        return (plan for plan in plans if max(self.violations(plan)) <= 0)


def plan_space(units: int, settings: Settings) -> PlanSpace:
    """The plans within the settings' bounds. It is an `InputError` if none is allowed."""
    fewest = settings.base_min or min(math.ceil(units / 4), settings.base_max or units)
    most = settings.base_max or max(3 * units // 4, fewest)
    thresholds = np.arange(settings.threshold_min, settings.threshold_max, settings.threshold_step)
    space = PlanSpace(
        units,
        _ratios(units, settings.standby_min, settings.standby_max),
        tuple(range(fewest, min(most, units) + 1)),
        tuple(np.unique(np.append(thresholds, settings.threshold_max).round(6)).tolist()),
    )
    if next(space.allowed(), None) is None:
        raise InputError(
            f"No plan fits {units} units with at least {fewest} base units, a standby ratio of "
            f"{settings.standby_min:g} to {settings.standby_max:g} and a threshold of at least "
            f"{settings.threshold_min:g}. Base and standby units together cannot exceed the plant, "
            "nor the threshold the standby ratio. Lower --base-min or --threshold-min, or widen "
            "--standby-min and --standby-max."
        )
    return space


def _standby_units(ratio: float, units: int) -> int:
    return math.ceil(ratio * units - _ROUNDING)


def _ratios(units: int, least: float, most: float) -> tuple[float, ...]:
    """One ratio for each number of standby units: the largest, which allows most thresholds."""
    ratios = []
    for count in range(_standby_units(least, units), _standby_units(most, units) + 1):
        # Rounded down, so that ⌈ratio × units⌉ is still the count for a reader of the table.
        digits = count * 10_000 // units
        digits -= math.ceil(digits / 10_000 * units) > count
        ratios.append(min(max(digits / 10_000, least), most))
    return tuple(ratios)
