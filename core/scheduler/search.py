"""Find the plans that no other plan beats, with pymoo's NSGA-II."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from ..plant import non_dominated, nsga2
from ..result import Progress, no_progress
from .plans import Plan, plan_space
from .plant import Plant
from .settings import Settings
from .simulation import Measures, measure, simulate, uncontrolled_plan

_PLANS_PER_REPORT = 20


def cost_columns(settings: Settings) -> tuple[str, ...]:
    """What is traded against reliability, the main cost first."""
    if settings.objectives == "standby":
        return ("standby_ratio",)
    return ("energy_withheld", "switches_per_day")


def try_plan(plant: Plant, plan: Plan) -> Measures:
    """How a plan does on the earlier part."""
    return measure(plant, simulate(plant, plan, len(plant.earlier)))


def search_plans(plant: Plant, progress: Progress = no_progress) -> dict[Plan, Measures]:
    """The untouched plant, then the allowed plans that NSGA-II visits, on the earlier part."""
    from pymoo.core.problem import Problem

    settings = plant.settings
    space = plan_space(plant.units, settings)
    costs, generation = cost_columns(settings), 0
    tried = {
        plan: try_plan(plant, plan) for plan in (uncontrolled_plan(plant), next(space.allowed()))
    }

    def objectives(plan: Plan) -> list[float]:
        if max(space.violations(plan)) > 0:
            return [np.inf] * (len(costs) + 1)
        if plan not in tried:
            if not len(tried) % _PLANS_PER_REPORT:
                progress(generation / settings.generations, f"Simulated {len(tried):,} plans")
            tried[plan] = try_plan(plant, plan)
        values = vars(plan) | tried[plan]._asdict()
        return [*(values[name] for name in costs), -values["reliability"]]

    class Scheduling(Problem):
        def _evaluate(self, genes: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
            # A gene is a position among its decision's values, so equal plans are simulated once.
            positions = np.minimum(genes.astype(int), np.array(space.sizes) - 1)
            plans = [space.at(*each) for each in positions.tolist()]
            out["F"] = np.array([objectives(plan) for plan in plans])
            out["G"] = np.array([space.violations(plan) for plan in plans])

    problem = Scheduling(3, len(costs) + 1, n_ieq_constr=2, xl=0, xu=np.array(space.sizes))
    search = nsga2(settings.population)
    search.setup(problem, termination=("n_gen", settings.generations), seed=settings.seed)
    while generation < settings.generations:
        progress(generation / settings.generations, f"Simulated {len(tried):,} plans")
        search.next()
        generation += 1
    return tried


def pareto_front(tried: dict[Plan, Measures], settings: Settings) -> pd.DataFrame:
    """The untouched plant, then the plans that no other beats on every objective, cheapest first.

    Of plans that do exactly as well, the one with most base units and the widest band is kept.
    """
    costs = list(cost_columns(settings))
    plans = measures_table(tried.items()).sort_values(
        [*costs, "reliability", "base_units", "activation_threshold"],
        ascending=[True] * len(costs) + [False] * 3,
    )
    plans = plans.drop_duplicates([*costs, "reliability"])
    best = plans.iloc[non_dominated(np.column_stack([plans[costs], -plans["reliability"]]))]
    untouched = measures_table([next(iter(tried.items()))])
    return pd.concat([untouched, best.drop(index=0, errors="ignore")], ignore_index=True)


def measures_table(measured: Iterable[tuple[Plan, Measures]]) -> pd.DataFrame:
    return pd.DataFrame([asdict(plan) | measures._asdict() for plan, measures in measured])


def plans_in(table: pd.DataFrame) -> list[Plan]:
    """The plan in each row of a table such as `front`."""
    decisions = table[["standby_ratio", "base_units", "activation_threshold"]]
    return [Plan(*row) for row in decisions.itertuples(index=False)]
