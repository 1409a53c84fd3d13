"""Every forecast model, behind one interface."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

from ..series import Forecaster, PeriodicSeries
from . import operators

__all__ = ["MODELS", "OPERATORS", "Model"]


@dataclass(frozen=True)
class Model:
    """`fit(series, seed)` learns from the training rows, once, and returns a `Forecaster`."""

    name: str
    title: str
    summary: str
    fit: Callable[[PeriodicSeries, int], Forecaster]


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

MODELS: dict[str, Model] = {model.name: model for model in _OPERATORS}
OPERATORS: tuple[str, ...] = tuple(model.name for model in _OPERATORS)
