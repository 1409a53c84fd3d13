"""Whether a reference drifts or steps, which a correction would take for the climate."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..variation import linear_trend

_FEWEST_YEARS = 6
_SHORTEST_SIDE = 2
# The climate itself wanders by a few per cent, so a small change must be much clearer.
_SIZES_AND_CHANCES = ((0.08, 0.1), (0.04, 0.005))


@dataclass(frozen=True)
class Change:
    """A drift over the whole record, or a step before `year`. `size` is a share of the mean."""

    kind: str
    size: float
    year: int
    course: pd.Series


def find_change(yearly: pd.Series) -> Change | None:
    """The better of a line and a step through annual means, if it is large and clear."""
    from scipy.special import stdtr

    if len(yearly) < _FEWEST_YEARS:
        return None
    years, values = yearly.index.to_numpy(), (yearly / yearly.mean()).to_numpy()
    trend, found = linear_trend(years, values), []
    if _counts(trend.slope * np.ptp(years), trend.p_value):
        course = pd.Series(1 + trend.slope * (years - years.mean()), years)
        found.append(Change("drift", trend.slope * np.ptp(years), int(years[0]), course))
    cuts = range(_SHORTEST_SIDE, len(years) - _SHORTEST_SIDE + 1)
    for cut in cuts:
        before, after = values[:cut].mean(), values[cut:].mean()
        course = pd.Series(np.where(years < years[cut], before, after), years)
        variance = ((values - course) ** 2).sum() / (len(years) - 2)
        error = np.sqrt(variance * (1 / cut + 1 / (len(years) - cut))) or 1e-12
        # Every cut is a further chance of a false step.
        p_value = 2 * stdtr(len(years) - 2, -abs(after - before) / error) * len(cuts)
        if _counts(after - before, p_value):
            found.append(Change("step", after - before, int(years[cut]), course))
    return min(found, key=lambda each: ((values - each.course) ** 2).sum(), default=None)


def _counts(size: float, p_value: float) -> bool:
    return any(abs(size) >= least and p_value < most for least, most in _SIZES_AND_CHANCES)
