"""The reserve scheduler from data to result."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cache, partial

import pandas as pd

from ..data import Dataset
from ..errors import InputError
from ..plant import choose_columns, other_sites_warning, peak_bytes
from ..result import Progress, Result, build_result, no_progress
from .alternatives import compare_alternatives
from .choice import choose_plan
from .findings import write_figures, write_findings, write_notes, write_warnings
from .plans import Plan, plan_space
from .plant import Plant, build_plant, control_step_s
from .search import pareto_front, plans_in, search_plans
from .settings import MAX_UNITS, Settings
from .simulation import measure, simulate
from .tables import schedule_table, tolerance_curve
from .worth import compare_warnings

_LATER_MEASURES = [
    "reliability",
    "within_tolerance",
    "energy_withheld",
    "switches_per_day",
    "strictly_within",
]
_SECONDS_PER_STEP = 1.2e-8
_SECONDS_PER_CANDIDATE = 6e-5
_BYTES_PER_ROW = 210
_BYTES_PER_UNIT = 13
_BYTES_PER_FOREST_ROW = 250
_BYTES_PER_PLAN = 1500


@dataclass(frozen=True, eq=False)
class Details:
    """The plant, the plan in each row of `front`, and the row that is recommended."""

    plant: Plant
    plans: tuple[Plan, ...]
    recommended: int


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the site, power columns and tolerance, and refuse bounds that allow no plan."""
    site = settings.site or next(iter(dataset.site_names), None)
    columns = choose_columns(dataset.one_site(site), settings.columns)
    site = site if dataset.site_column else None
    settings = replace(settings, site=site, columns=columns, tolerance=settings.tolerance_in_use)
    plan_space(_units(settings), settings)
    return settings


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough time to the front, for resolved settings."""
    step_s = dataset.step.total_seconds()
    rows = len(dataset.frame) / max(len(dataset.site_names), 1)
    steps = rows * step_s / max(control_step_s(dataset, settings) or 0, step_s)
    ratios, bases, thresholds = plan_space(_units(settings), settings).sizes
    candidates = settings.population * settings.generations
    plans = min(0.7 * ratios * bases * thresholds, 0.6 * candidates)
    return plans * steps * _SECONDS_PER_STEP + candidates * _SECONDS_PER_CANDIDATE


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A slightly high estimate of the peak extra memory, for resolved settings."""
    per_row = _BYTES_PER_ROW + _BYTES_PER_UNIT * len(settings.columns)
    per_row += _BYTES_PER_FOREST_ROW * (settings.predictor == "forest")
    plans = settings.population * settings.generations
    return peak_bytes(dataset, control_step_s(dataset, settings), per_row) + plans * _BYTES_PER_PLAN


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Details]:
    """Find the plans that trade reliability best against cost, and recommend one."""
    settings = resolve(dataset, settings or Settings())
    progress(0.0, "Preparing the simulator")
    plant = build_plant(dataset.one_site(settings.site), settings)
    tried = search_plans(plant, lambda done, doing: progress(0.1 + 0.7 * done, doing))
    front = _with_later(plant, pareto_front(tried, settings), progress)
    row = choose_plan(front, settings)
    front = front.assign(plan=front.index + 1, recommended=front.index == row)
    alone = front.iloc[[0]].drop(columns=["plan", "recommended"])
    progress(0.95, "Trying a set-point and a battery")
    alternatives = compare_alternatives(plant)
    plans = tuple(plans_in(front))
    comparison = cache(partial(compare_warnings, plant, plans))
    plant.power.forget_courses()
    return build_result(
        dataset,
        settings,
        tables={
            "front": front,
            "uncontrolled": alone,
            "recommended": front.iloc[[row]].reset_index(drop=True),
            "alternatives": alternatives,
            "schedule": partial(schedule_table, plant, plans[row]),
            "tolerance_curve": partial(tolerance_curve, plant, plans[row]),
            "warning_worth": lambda: comparison()[0],
            "warning_gain": lambda: comparison()[1],
        },
        findings=write_findings(plant, plans[row], front, row, alternatives),
        notes=write_notes(plant),
        warnings=[*other_sites_warning(dataset, settings.site), *write_warnings(plant)],
        figures=write_figures(plant, front.iloc[row], alone.iloc[0], alternatives),
        details=Details(plant, plans, row),
    )


def _units(settings: Settings) -> int:
    if len(settings.columns) > MAX_UNITS:
        raise InputError(
            f"At most {MAX_UNITS} units can be scheduled, but {len(settings.columns)} columns are "
            "chosen. Add them up in groups, or choose fewer (--column)."
        )
    return len(settings.columns) if len(settings.columns) > 1 else settings.units


def _with_later(plant: Plant, table: pd.DataFrame, progress: Progress) -> pd.DataFrame:
    later = []
    for done, plan in enumerate(plans_in(table)):
        if not done % 20:
            progress(0.8 + 0.15 * done / len(table), "Checking the plans on later data")
        later.append(measure(plant, simulate(plant, plan), plant.later))
    return table.join(pd.DataFrame(later)[_LATER_MEASURES].add_prefix("later_"))
