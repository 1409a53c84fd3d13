"""Turn predictions of the available power into earlier action by the controller."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ..errors import InputError
from ..plant import Power, trailing
from ..ramps import Ramp, forest_warnings, predict_ewma
from .settings import Settings

_FOREST_FALL = 0.2
_FOREST_RISE = 0.15
# A warning minutes ahead need not be renewed every second, which would fill the memory.
_FOREST_STEP_S = 10
_DEEPEST_FALL = 0.9


def band_factors(power: Power, settings: Settings) -> tuple[np.ndarray, np.ndarray]:
    """What the band's lower and upper edges are multiplied by at each step.

    Output that is about to fall by a share f leaves the band if it is now under the lower edge
    divided by 1 - f, and likewise for a rise. So acting on a prediction is narrowing the band.
    """
    if settings.predictor == "none":
        low = high = power.total
    elif settings.predictor == "ewma":
        down, up = power.steps(settings.down_lead_s), power.steps(settings.up_lead_s)
        prediction = predict_ewma(power, down, up, margin=settings.safety_margin)
        low, high = prediction.low, prediction.high
    else:
        low = _forest_level(power, settings, "down", _FOREST_FALL, settings.down_lead_s)
        high = _forest_level(power, settings, "up", _FOREST_RISE, settings.up_lead_s)
    if settings.predictor == "ewma":
        # A trend that the sun explains is no warning.
        low = low - np.minimum(_sun_change(power, down), 0)
        high = high - np.maximum(_sun_change(power, up), 0)
    scale = np.fmax(power.total, power.floor)
    fall = np.nan_to_num((power.total - low) / scale).clip(0, _DEEPEST_FALL)
    rise = np.nan_to_num((high - power.total) / scale).clip(min=0)
    return (1 / (1 - fall)).astype(np.float32), (1 / (1 + rise)).astype(np.float32)


def _sun_change(power: Power, steps: int) -> np.ndarray:
    """How far the sun alone moved output over the last `steps`."""
    course = power.sun_course(1, steps)
    return np.zeros(1) if course is None else np.nan_to_num(power.total * (1 - 1 / course))


def _forest_level(
    power: Power, settings: Settings, direction: str, size: float, lead_s: float
) -> np.ndarray:
    """Where the forest warns, the level of the ramp it warns of; elsewhere, no change."""
    stride = power.steps(_FOREST_STEP_S)
    slower = _every(power, stride)
    ramp = Ramp(direction, size, slower.steps(lead_s), slower.steps(settings.window_s, at_least=2))
    # Warnings on rows it learnt from would let the search see the future, so it is silent there.
    scored = np.flatnonzero(slower.scored[: slower.fit_end])
    learnt = int(scored[len(scored) // 2]) if len(scored) else 0
    try:
        warned = forest_warnings(replace(slower, fit_end=learnt), ramp, settings.seed)
    except InputError as error:
        raise InputError(
            "The first half of the earlier part has too few ramps for the forest to learn from. "
            "Use a longer series, or other warnings (--predictor)."
        ) from error
    warned[:learnt] = False
    reference = trailing(power.total, power.steps(settings.window_s, at_least=2))
    level = reference + ramp.sign * size * np.fmax(reference, power.floor)
    return np.where(warned.repeat(stride)[: len(level)], level, power.total)


def _every(power: Power, stride: int) -> Power:
    """Every `stride`-th row, as the mean of the rows up to it. Each stands until the next."""
    return replace(
        power,
        times=power.times[::stride],
        total=trailing(power.total, stride)[::stride],
        night=power.night[::stride],
        step=power.step * stride,
        fit_end=power.fit_end // stride,
    )
