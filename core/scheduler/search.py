"""Find the plans that no other plan beats, with pymoo's NSGA-II."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import asdict
from typing import Any

import numpy as np
import pandas as pd

from ..result import Progress, no_progress
from .plans import Plan, plan_space
from .plant import Plant
from .settings import Settings
from .simulation import Measures, measure, simulate


def cost_columns(settings: Settings) -> tuple[str, ...]:
    """What is traded against reliability, the main cost first."""
    if settings.objectives == "standby":
        return ("standby_ratio",)
    return ("energy_withheld", "switches_per_day")


def try_plan(plant: Plant, plan: Plan) -> Measures:
    """How a plan does on the earlier part."""
    return measure(plant, simulate(plant, plan, len(plant.earlier)))


def search_plans(plant: Plant, progress: Progress = no_progress) -> dict[Plan, Measures]:
    """Every allowed plan that NSGA-II visits, measured on the earlier part."""
    from pymoo.core.problem import Problem

    settings = plant.settings
    space = plan_space(plant.units, settings)
    costs = cost_columns(settings)
    # Starting from one allowed plan, the front is never empty however tight the bounds.
    first = next(space.allowed())
    tried = {first: try_plan(plant, first)}

    def objectives(plan: Plan) -> list[float]:
        if max(space.violations(plan)) > 0:
            return [np.inf] * (len(costs) + 1)
        if plan not in tried:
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
    search = _nsga2(settings.population)
    search.setup(problem, termination=("n_gen", settings.generations), seed=settings.seed)
    for generation in range(settings.generations):
        progress(generation / settings.generations, f"Simulated {len(tried):,} plans")
        search.next()
    return tried


def pareto_front(tried: dict[Plan, Measures], settings: Settings) -> pd.DataFrame:
    """The plans that no other beats on every objective, cheapest first.

    Of plans that do exactly as well, the one with most base units and the widest band is kept.
    """
    from pymoo.util.nds.non_dominated_sorting import NonDominatedSorting

    costs = list(cost_columns(settings))
    plans = measures_table(tried.items()).sort_values(
        [*costs, "reliability", "base_units", "activation_threshold"],
        ascending=[True] * len(costs) + [False] * 3,
    )
    plans = plans.drop_duplicates([*costs, "reliability"])
    objectives = np.column_stack([plans[costs], -plans["reliability"]])
    best = NonDominatedSorting().do(objectives, only_non_dominated_front=True)
    return plans.iloc[np.sort(best)].reset_index(drop=True)


def measures_table(measured: Iterable[tuple[Plan, Measures]]) -> pd.DataFrame:
    return pd.DataFrame([asdict(plan) | measures._asdict() for plan, measures in measured])


def plans_in(table: pd.DataFrame) -> list[Plan]:
    """The plan in each row of a table such as `front`."""
    decisions = table[["standby_ratio", "base_units", "activation_threshold"]]
    return [Plan(*row) for row in decisions.itertuples(index=False)]


def _nsga2(population: int) -> Any:
    from pymoo.algorithms.moo.nsga2 import NSGA2
    from pymoo.config import Config
    from pymoo.operators.crossover.sbx import SBX
    from pymoo.operators.mutation.pm import PM

    Config.warnings["not_compiled"] = False
    return NSGA2(
        population,
        crossover=SBX(prob=0.9, eta=15),
        mutation=PM(eta=20),
        eliminate_duplicates=False,
    )
