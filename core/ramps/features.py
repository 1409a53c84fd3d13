"""What the forest sees.

Ten days hold only some thousand independent lead times, too few for trees to learn smooth
relations from raw lags. So most features answer one question: if output went to this level,
how far would it then be from its reference mean?
"""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..data import describe_duration
from ..plant.power import Power
from ..plant.sun import follow_sun
from ..plant.windows import ahead, fading, lagged, trailing
from .events import Ramp

Feature = tuple[str, np.ndarray]

_HALF_LIVES_IN_LEADS = (0.01, 0.03, 0.1, 0.3, 1, 3, 10)
_RIDGE = 1e-6


def ramp_features(power: Power, ramp: Ramp, train: np.ndarray) -> Iterator[Feature]:
    """Named columns, one at a time so that a caller can keep only the rows it needs.

    Two rest on a linear forecast, which is fitted on the rows `train`.
    """
    total, window, lead = power.total, ramp.window, ramp.lead
    course = power.sun_course(window)
    reference = follow_sun(total, trailing(total, window), course)
    scale = np.maximum(reference, power.floor)
    staying = trailing(total, max(window - lead, 1))

    def reference_at(level: np.ndarray) -> np.ndarray:
        arriving = total + (level - total) * ((lead + 1) / (2 * lead))
        return staying + (arriving - staying) * min(lead / window, 1)

    def departure_at(level: np.ndarray) -> np.ndarray:
        later = follow_sun(level, reference_at(level), course)
        return ramp.sign * (level - later) / np.maximum(later, power.floor)

    def span(steps: int) -> str:
        return describe_duration(steps * power.step)

    root, error = _linear_forecast(np.sqrt(total / power.capacity), lead, train)
    expected = root.clip(min=0) ** 2 * power.capacity
    edge = reference_at(expected)
    edge = (edge + ramp.sign * ramp.threshold * np.maximum(edge, power.floor)) / power.capacity
    margin = ramp.sign * (root - np.sign(edge) * np.sqrt(np.abs(edge))) / error
    yield "Forecast's margin to the threshold", margin
    yield "Fluctuation by linear forecast", departure_at(expected)
    yield "Expected forecast error", error
    del root, error, expected, edge, margin

    now = ramp.sign * (total - reference) / scale
    yield "Fluctuation now", now
    if course is not None:
        yield "The sun's course", course
    yield "Fluctuation if output holds", departure_at(total)
    yield "Reference mean", reference / power.capacity
    yield f"Time in ramps over {span(2 * window)}", trailing(now > ramp.threshold, 2 * window)
    yield "Change over one lead time", (total - lagged(total, lead)) / scale
    for leads in (2, 10):
        level = fading(total, leads * lead)
        yield f"Fluctuation at the mean of {span(leads * lead)}", departure_at(level)
    recent = max(window // 3, 3)
    yield "Fluctuation at the recent low", departure_at(trailing(total, recent, "min"))
    yield "Fluctuation at the recent high", departure_at(trailing(total, recent, "max"))
    for steps in sorted({max(window // part, 2) for part in (30, 6, 1)}):
        yield f"Spread over {span(steps)}", trailing(total, steps, "std") / scale
    for steps in sorted({max(lead // part, 1) for part in (30, 8, 2)}):
        yield f"Offset from the mean of {span(steps)}", (fading(total, steps) - total) / scale
    for steps in sorted({max(lead // 2, 2), 2 * lead}):
        yield f"Rise from the low of {span(steps)}", (total - trailing(total, steps, "min")) / scale
        yield (
            f"Drop from the high of {span(steps)}",
            (trailing(total, steps, "max") - total) / scale,
        )


def _linear_forecast(
    root: np.ndarray, lead: int, train: np.ndarray
) -> tuple[np.ndarray, np.ndarray]:
    """The square root of output one lead time on, and the size of error to expect.

    The root evens out the noise, which grows with output.
    """
    from scipy.optimize import nnls

    outcome = ahead(root, lead)[train]
    half_lives = sorted({max(lead * share, 0.5) for share in _HALF_LIVES_IN_LEADS})
    pulls = [np.nan_to_num(fading(root, each) - root) for each in half_lives]
    design = np.column_stack([pull[train] for pull in pulls])
    penalty = _RIDGE * len(train) * np.eye(len(pulls))
    weights = np.linalg.solve(design.T @ design + penalty, design.T @ (outcome - root[train]))
    forecast = root + sum(weight * pull for weight, pull in zip(weights, pulls, strict=True))
    del pulls

    misses = np.abs(root - lagged(forecast, lead)), np.abs(root - lagged(root, max(lead // 10, 1)))
    signs = [np.nan_to_num(fading(miss, leads * lead)) for miss in misses for leads in (1, 6)]
    design = np.column_stack([sign[train] for sign in signs] + [np.ones(len(train))])
    *weights, least = nnls(design, np.abs(outcome - forecast[train]))[0]
    error = sum(weight * sign for weight, sign in zip(weights, signs, strict=True))
    return forecast, error + least + 1e-4
