"""Ramp limit and battery, from data to result."""

from __future__ import annotations

from dataclasses import dataclass
from functools import partial

import numpy as np
import pandas as pd

from ..data import Dataset
from ..plant import resolve_power
from ..result import Progress, Result, build_result, no_progress
from . import alone, findings
from .costs import Appraiser, appraiser, plans_in
from .loop import LANES
from .plant import build_plant, size_mw
from .search import choose_plan, pareto_front, plans_tried, search
from .settings import Settings
from .simulation import RISES_ONLY, UNCONTROLLED, Plan, Plant, as_rows, schedule_table

_SECONDS_PER_STEP = 1.2e-9
_SECONDS_PER_CANDIDATE = 2e-4
_BYTES_PER_ROW = 125
_BYTES_PER_SMOOTHED_ROW = 400
_BYTES_PER_CANDIDATE = 1500


@dataclass(frozen=True, eq=False)
class Details:
    """The plant, the plan in each row of `front`, the row that is recommended, and the rule."""

    plant: Plant
    plans: tuple[Plan, ...]
    recommended: int
    rule: str


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the output columns, and refuse data that have none or are too slow."""
    return resolve_power(dataset, settings)


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    plans = plans_tried(settings.population, settings.generations)
    steps = settings.rows(dataset) * settings.fit_share
    return plans * (steps * _SECONDS_PER_STEP + _SECONDS_PER_CANDIDATE)


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A slightly high estimate of the peak extra memory, for resolved settings."""
    per_row = _BYTES_PER_ROW + _BYTES_PER_SMOOTHED_ROW * bool(settings.plant_mw)
    span_s = settings.window_s if settings.rule == "mean" else settings.interval_s
    ring = 8 * LANES * span_s / dataset.step.total_seconds()
    plans = plans_tried(settings.population, settings.generations)
    return settings.bytes_for(dataset, per_row) + ring + plans * _BYTES_PER_CANDIDATE


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Details]:
    """Count the breaches of a ramp limit, and find the cheapest set-point and battery."""
    settings = resolve(dataset, settings or Settings())
    progress(0.0, "Preparing the simulator")
    plant = build_plant(dataset, settings)
    judge = appraiser(plant, settings, size_mw(plant.power, settings) or 1.0)
    untouched = judge.table(as_rows([UNCONTROLLED]))
    plans = textbook = as_rows([UNCONTROLLED])
    if untouched.at[0, "breaches"]:
        plans, textbook = search(judge, lambda done, doing: progress(0.1 + 0.8 * done, doing))
    progress(0.9, "Checking the plans on later data")
    front = pareto_front(judge.table(plans))
    row = choose_plan(front, settings.target)
    front.insert(5, "recommended", front.index == row)
    front["plan"] = front.index + 1
    details = Details(plant, tuple(plans_in(front)), row, findings.describe_rule(judge))
    tables = {
        "front": front,
        "recommended": front.iloc[[row]].reset_index(drop=True),
        "uncontrolled": untouched,
        "yardsticks": _yardsticks(judge, textbook),
        "worst": alone.worst_table(plant),
    }
    return build_result(
        dataset,
        settings,
        tables={
            **tables,
            "schedule": partial(schedule_table, plant, details.plans[row]),
            "percentiles": partial(alone.percentile_table, plant),
            **{
                f"by_{by}": partial(alone.breach_table, plant, by)
                for by in ("month", "hour", "day")
            },
        },
        findings=findings.write_findings(judge, tables),
        notes=findings.write_notes(judge),
        warnings=findings.write_warnings(judge),
        figures=findings.write_figures(judge, untouched.iloc[0], front.iloc[row]),
        assumptions=findings.write_assumptions(judge),
        details=details,
    )


def _yardsticks(judge: Appraiser, textbook: np.ndarray) -> pd.DataFrame:
    rows = [judge.table(np.vstack([as_rows([RISES_ONLY]), textbook]))]
    names = ["rises_only", "textbook"]
    if judge.settings.rule == "change":
        rows.append(judge.table_of(as_rows([RISES_ONLY]), alone.foresight_sums(judge.plant)))
        names.append("perfect_foresight")
    table = pd.concat(rows, ignore_index=True)
    table.insert(0, "yardstick", names)
    return table
