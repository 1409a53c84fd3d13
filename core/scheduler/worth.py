"""What warnings are worth: reliability at equal energy withheld, on the later part."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ..errors import InputError
from .plans import Plan
from .plant import Plant
from .search import pareto_front, plans_in, search_plans
from .settings import PREDICTORS
from .simulation import measure, simulate

_LEVELS = 25
_BLOCKS = 4
_NEGLIGIBLE_GAIN = 0.005


def compare_warnings(plant: Plant, front: Sequence[Plan] = ()) -> tuple[pd.DataFrame, pd.DataFrame]:
    """Optimise once per source of warnings, and run each front on the later part.

    The first table has each source's best reliability at common levels of energy withheld. The
    second has its mean gain over no warnings, and that gain's range over four periods. Giving the
    plant's own `front` saves one search.
    """
    # Energy is the common cost here, whatever the objectives of the main search.
    found = {plant.settings.predictor: front} if plant.settings.objectives == "cost" else {}
    plant = replace(plant, settings=replace(plant.settings, objectives="cost"))
    periods = [plant.later, *_blocks(plant)]
    points, refusals = {}, {}
    for predictor in PREDICTORS:
        try:
            warned = plant.with_predictor(predictor)
        except InputError as error:
            refusals[predictor] = str(error)
            continue
        plans = found.get(predictor) or plans_in(pareto_front(search_plans(warned), plant.settings))
        points[predictor] = _later_points(warned, plans, periods)
    levels, curves = _at_equal_energy(0, points)
    blocks = [_at_equal_energy(i, points)[1] for i in range(1, len(periods))]
    worth = pd.concat(
        pd.DataFrame(
            {
                "predictor": name,
                "energy_withheld": levels,
                "reliability": curve,
                "gain": curve - curves["none"],
            }
        )
        for name, curve in curves.items()
    )
    summary = [
        _summary(name, [float(np.mean(each[name] - each["none"])) for each in (curves, *blocks)])
        for name in points
        if name != "none"
    ]
    summary += [{"predictor": name, "verdict": reason} for name, reason in refusals.items()]
    return worth.reset_index(drop=True), pd.DataFrame(summary)


def best_within(withheld: np.ndarray, reliability: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """The best reliability for each energy budget, linear between the plans that set a record."""
    order = np.lexsort((-reliability, withheld))
    withheld, reliability = withheld[order], reliability[order]
    record = np.r_[True, np.diff(np.maximum.accumulate(reliability)) > 0]
    return np.interp(levels, withheld[record], reliability[record])


def _blocks(plant: Plant) -> list[range]:
    """Consecutive periods of the later part, with equal numbers of scored steps."""
    rows = plant.later.start + np.flatnonzero(plant.scored[plant.later.start :])
    starts = [int(block[0]) for block in np.array_split(rows, _BLOCKS)]
    return [range(start, stop) for start, stop in pairwise([*starts, plant.later.stop])]


def _later_points(plant: Plant, plans: Sequence[Plan], periods: list[range]) -> np.ndarray:
    """Energy withheld and reliability of the plans, as [period, measure, plan]."""
    points = []
    for plan in plans:
        run = simulate(plant, plan)
        measured = (measure(plant, run, period) for period in periods)
        points.append([(each.energy_withheld, each.reliability) for each in measured])
    return np.array(points).transpose(1, 2, 0)


def _at_equal_energy(
    period: int, points: dict[str, np.ndarray]
) -> tuple[np.ndarray, dict[str, np.ndarray]]:
    least = max(each[period, 0].min() for each in points.values())
    # Beyond the last source's most reliable plan, withholding more changes nothing.
    most = max(least, *(each[period, 0, each[period, 1].argmax()] for each in points.values()))
    levels = np.unique(np.linspace(least, most, _LEVELS))
    return levels, {
        name: best_within(each[period, 0], each[period, 1], levels) for name, each in points.items()
    }


def _summary(predictor: str, gains: list[float]) -> dict[str, object]:
    overall, least, most = gains[0], min(gains[1:]), max(gains[1:])
    if abs(overall) < _NEGLIGIBLE_GAIN:
        verdict = "Makes little difference on average."
    elif min(gains) > 0:
        verdict = "Helps in every period."
    elif max(gains) < 0:
        verdict = "Does harm in every period."
    else:
        verdict = "Helps in some periods and harms in others."
    return {
        "predictor": predictor,
        "mean_gain": overall,
        "least_gain": least,
        "greatest_gain": most,
        "verdict": verdict,
    }
