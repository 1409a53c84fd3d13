"""What counts as a ramp: output far from its own trailing mean."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..plant.power import Power
from ..plant.sun import follow_sun
from ..plant.windows import ahead, trailing


@dataclass(frozen=True)
class Ramp:
    """An event to warn of, `lead` steps ahead.

    It holds when output is more than `threshold` (a share) below or above the mean of the last
    `window` steps, for the `direction` "down" or "up".
    """

    direction: str
    threshold: float
    lead: int
    window: int

    @property
    def sign(self) -> int:
        return -1 if self.direction == "down" else 1

    @property
    def noun(self) -> str:
        return "falls" if self.direction == "down" else "rises"


def fluctuation(
    values: np.ndarray, window: int, floor: float, course: np.ndarray | None = None
) -> np.ndarray:
    """k = (P - q) / max(q, floor), with q the mean of the last `window` steps.

    q moves towards P by up to the factor `course`, the sun's own effect, if that is given.
    `floor` is in the unit of the values, and k is a share. Source, without the floor: the paper
    "Research on Power Fluctuation Warning and Intelligent Scheduling of Wind-Solar Power
    Plants Based on Multi-Model Integration".
    """
    reference = follow_sun(values, trailing(values, window), course)
    return (values - reference) / np.maximum(reference, floor)


def reference_level(power: Power, window: int) -> np.ndarray:
    """q of `fluctuation`, in the unit of the output."""
    return follow_sun(power.total, trailing(power.total, window), power.sun_course(window))


def departure(power: Power, ramp: Ramp) -> np.ndarray:
    """The fluctuation in the ramp's direction; NaN in gaps and at night."""
    k = fluctuation(power.total, ramp.window, power.floor, power.sun_course(ramp.window))
    return np.where(power.night, np.nan, ramp.sign * k)


def outcomes(now: np.ndarray, ramp: Ramp) -> np.ndarray:
    """The departure one lead time later; NaN unless both moments can be scored."""
    return np.where(np.isnan(now), np.nan, ahead(now, ramp.lead))
