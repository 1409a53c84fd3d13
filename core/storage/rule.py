"""What output must keep to."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from ..plant import Power, Reference, lagged
from .loop import SLACK

_WIDEST = 1e6


@dataclass(frozen=True, eq=False)
class Rule:
    """Output must lie from `lower`·S - `fall` to `upper`·S + `rise`, in shares of capacity.

    S is the sum of the `window` deliveries that end `lag` steps earlier. `lower` is NaN where
    anything is allowed. A set-point never holds output under `least_top`. `reach` is about
    how many steps the rule needs to let output through its whole range.
    """

    window: int
    lag: int
    lower: np.ndarray
    upper: np.ndarray
    scored: np.ndarray
    reach: float
    fall: float = 0.0
    rise: float = 0.0
    least_top: float = 0.0

    def breaches(self, share: np.ndarray) -> np.ndarray:
        """-1 where output, as a share of capacity, is too low, 1 where too high, else 0."""
        sums = np.nan_to_num(share)
        if self.window > 1:
            sums = sums.cumsum()
            sums -= np.nan_to_num(lagged(sums, self.window))
        sums = np.nan_to_num(lagged(sums, self.lag))
        low = self.lower * sums - self.fall - share > SLACK
        high = share - self.upper * sums - self.rise > SLACK
        return (high.astype(np.int8) - low) * self.scored


def change_rule(power: Power, steps: int, fall: float, rise: float) -> Rule:
    """|P(t) - P(t - steps)| is at most `fall` or `rise`, which are shares of capacity."""
    has_past = ~np.isnan(power.total + lagged(power.total, steps))
    ones = np.where(has_past, 1.0, np.nan)
    reach = steps / min(fall, rise)
    return Rule(1, steps, ones, ones, has_past & ~power.night, reach, fall, rise)


def band_rule(power: Power, reference: Reference, tolerance: float) -> Rule:
    """Output is within `tolerance` (a share) of its reference.

    Where the untouched plant's reference is under the floor, the tolerance widens by their ratio.
    It does not depend on what is delivered, so holding output down earns nothing.
    """
    window, lag = reference.window, reference.lag
    known = (~np.isnan(power.total)).cumsum().astype(float)
    counts = lagged(known - np.nan_to_num(lagged(known, window)), lag).clip(min=1)
    width = tolerance * power.floor / reference.untouched.clip(power.floor / _WIDEST, power.floor)
    lower = np.minimum(reference.course, 1) * (1 - width).clip(min=0) / counts
    upper = np.maximum(reference.course, 1) * (1 + width) / counts
    scored = ~np.isnan(lower) & ~power.night
    if not lag:
        # The mean includes the step itself, so the edges are solved for it.
        is_free = (upper >= 1) & (lower == 0)
        lower[is_free] = upper[is_free] = np.nan
        lower, upper = lower / (1 - lower), upper / (1 - upper).clip(min=1 / _WIDEST)
        window, lag = window - 1, 1
    reach = max(window, lag / tolerance)
    least_top = tolerance * power.floor / power.capacity
    return Rule(window, lag, lower, upper, scored, reach, least_top=least_top)
