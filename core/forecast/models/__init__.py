"""Every forecast model, behind one interface."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ..series import Forecasts, PeriodicSeries
from . import autoregression, operators, smoothing
from .phase_regression import phase_regression

__all__ = ["MODELS", "OPERATORS", "Model"]


@dataclass(frozen=True)
class Model:
    """`forecast(series, horizons, seed)` fits once, on the training rows, and rolls forward.

    It yields an array per horizon h: the forecast of each row of the series as issued h rows
    earlier. Only those issued from the last training row on count.
    """

    name: str
    title: str
    summary: str
    forecast: Callable[[PeriodicSeries, Sequence[int], int], Forecasts]


_OPERATORS = (
    Model("persistence", "Persistence", "The latest value.", operators.persistence),
    Model(
        "cyclic_persistence",
        "Cyclic persistence",
        "The value at the same time in the last cycle.",
        operators.cyclic_persistence,
    ),
    Model(
        "smart_persistence",
        "Smart persistence",
        "The latest ratio to the clear sky, or to a profile learned from the past, kept.",
        operators.smart_persistence,
    ),
    Model(
        "cliper",
        "CLIPER",
        "A mix of the long-run mean (climatology) and the latest value (persistence).",
        operators.cliper,
    ),
    Model(
        "cyclic_cliper",
        "Cyclic CLIPER",
        "A mix of the latest value and the mean at the target's time of the cycle.",
        operators.cyclic_cliper,
    ),
    Model(
        "blend",
        "Blend",
        "One mix of the latest value and the last cycle's.",
        operators.blend,
    ),
    Model(
        "cyclic_blend",
        "Cyclic blend",
        "The same mix, with its own weight at each time of the cycle.",
        operators.cyclic_blend,
    ),
    Model(
        "simplified_blend",
        "Simplified blend",
        "The same mix, weighted by one correlation alone.",
        operators.simplified_blend,
    ),
)

_FITTED = (
    Model(
        "holt_winters",
        "Holt-Winters",
        "A smoothed level, damped trend and cycle, added up.",
        smoothing.holt_winters,
    ),
    Model(
        "theta",
        "Theta",
        "The mean cycle plus a smoothed level with half the long-run trend.",
        smoothing.theta,
    ),
    Model(
        "par",
        "Periodic AR",
        "A regression on the whole last cycle, one for each time of the cycle.",
        autoregression.par,
    ),
    Model(
        "ar",
        "AR",
        "A regression on the last few ratios to the clear sky or learned profile.",
        autoregression.ar,
    ),
    Model(
        "elm",
        "ELM",
        "An extreme learning machine: a random neural layer on the last two cycles.",
        autoregression.elm,
    ),
    Model(
        "phase_regression",
        "Phase regression",
        "Heliovane's own: a regression for each time of the cycle and each horizon.",
        phase_regression,
    ),
)

MODELS: dict[str, Model] = {model.name: model for model in _OPERATORS + _FITTED}
OPERATORS: tuple[str, ...] = tuple(model.name for model in _OPERATORS)
