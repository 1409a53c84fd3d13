"""Find the plans that no other beats: NSGA-II for the front, then its cheapest and smallest."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ..plant import non_dominated, nsga2
from ..result import Progress
from .costs import Appraiser, part_of, reaches
from .loop import LANES
from .simulation import RISES_ONLY, UNCONTROLLED, Plan, Plant, as_rows, run_plans

Columns = dict[str, np.ndarray]
Goal = Callable[[Columns], np.ndarray]

_GENES = 6
_SMALLEST_BATTERY = 1e-3
_MOST_PLANS = 100
_OTHER_SIZES = (0.9, 0.94, 0.97, 1.1)
_MISSED = 1e3
_MOST_LOST = 0.25
# Powers of ten of a battery's energy over its power, in the time that the rule gives a ramp.
_SHORTEST, _DURATIONS = -1.5, 2.3
_BISECTIONS = 6
_SHRINKING = 0.6
_STAGES, _TEXTBOOK_STAGES = 5, 2
# The smallest batteries may lose this share of what limiting rises alone loses.
_MODEST_LOSS = 1 / 3
_LOSS_PENALTY, _FULLNESS = 500, 0.1


@dataclass(eq=False)
class _Trials:
    """Every plan tried so far, as genes from 0 to 1 and as measured on the earlier part."""

    appraiser: Appraiser
    decode: Callable[[np.ndarray], np.ndarray]
    report: Callable[[int], None]
    batches: list[Columns] = field(default_factory=list)

    def run(self, genes: np.ndarray) -> Columns:
        self.report(len(genes))
        self.batches.append(self.appraiser.on_earlier(self.decode(genes)) | {"genes": genes.copy()})
        return self.batches[-1]

    def evolve(self, goal: Goal, rounds: int) -> np.ndarray:
        """The best plan for one goal, by differential evolution from the best that were tried."""
        from scipy.optimize import differential_evolution

        tried = self.since()
        differential_evolution(
            lambda genes: goal(self.run(genes.T)),
            [(0, 1)] * _GENES,
            maxiter=rounds,
            tol=0,
            recombination=0.9,
            seed=self.appraiser.settings.seed,
            polish=False,
            init=tried["genes"][np.argsort(goal(tried), kind="stable")[:LANES]],
            updating="deferred",
            vectorized=True,
        )
        return self.decode(self._best(goal, 0)[None])

    def cheapest(self, least: Sequence[float], stages: int) -> np.ndarray:
        """The plan of least yearly cost that reaches the target, with no gene under `least`.

        Each stage finds, for 32 ways to run a battery, the least power that will do, and the next
        looks nearer to the best. Unlike an evolution, this does not wander along the many plans
        of almost equal cost when one row of the data changes.
        """
        from scipy.stats.qmc import Sobol

        target, first = self.appraiser.settings.target, len(self.batches)
        goal = _reaching(target, _yearly_cost)
        designs, best = Sobol(len(least), seed=0), np.full(len(least), 0.5)
        for stage in range(stages):
            genes = (best + (designs.random(LANES) - 0.5) * _SHRINKING**stage).clip(least, 1)
            genes[0] = best.clip(least, 1)
            low, high = np.outer([0.75, 1.25] if stage else [0, 2], np.full(LANES, best[0]))
            for _ in range(_BISECTIONS):
                genes[:, 0] = np.minimum((low + high) / 2, 1)
                enough = reaches(self.run(genes)["compliance"], target)
                low, high = np.where(enough, low, genes[:, 0]), np.where(enough, genes[:, 0], high)
            best = self._best(goal, first)
        genes = np.tile(best, (LANES, 1))
        genes[:, 0] *= np.linspace(0.98, 1, LANES)
        self.run(genes)
        return self.decode(self._best(goal, first)[None])

    def since(self, first: int = 0) -> Columns:
        batches = self.batches[first:]
        return {key: np.concatenate([each[key] for each in batches]) for key in batches[0]}

    def _best(self, goal: Goal, first: int) -> np.ndarray:
        tried = self.since(first)
        return tried["genes"][goal(tried).argmin()]


def plans_tried(population: int, generations: int) -> int:
    """About how many plans `search` simulates."""
    bisecting = (_STAGES + _TEXTBOOK_STAGES) * (_BISECTIONS + 1)
    return LANES * int((-(-population // LANES) + 3) * generations + bisecting)


def search(appraiser: Appraiser, progress: Progress) -> tuple[np.ndarray, np.ndarray]:
    """The plans worth showing, and the cheapest textbook plan that reaches the target."""
    from pymoo.core.problem import Problem

    settings, plant = appraiser.settings, appraiser.plant
    done, total = 0, plans_tried(settings.population, settings.generations)

    def report(plans: int) -> None:
        nonlocal done
        progress(min(done / total, 1), f"Simulated {done:,} plans")
        done += plans

    trials = _Trials(appraiser, lambda genes: _decode(plant, genes, settings.curtailment), report)

    class Sizing(Problem):
        def _evaluate(self, genes: np.ndarray, out: dict[str, Any], *_: Any, **__: Any) -> None:
            out["F"] = _objectives(trials.run(genes))

    evolution = nsga2(settings.population)
    problem = Sizing(_GENES, 3, xl=0, xu=1)
    evolution.setup(problem, termination=("n_gen", settings.generations), seed=settings.seed)
    for _ in range(settings.generations):
        evolution.next()

    # Energy up to the C-rate's limit is bought anyway, so the cheapest plan may as well use it.
    bought = (np.log10(1 / settings.max_c_rate / _reach_h(plant)) - _SHORTEST) / _DURATIONS
    paid_for = [0, min(max(bought, 0), 1), 0, 0, 0, 0]
    trials.cheapest(paid_for, _STAGES)
    spilt = _MODEST_LOSS * appraiser.on_earlier(as_rows([RISES_ONLY]))["energy_lost"][0]
    goals = (
        (_reaching(settings.target, _size(plant, 1, spilt)), 1.0),
        (_reaching(1, _size(plant, 4, spilt, _FULLNESS)), 1.25),
        (_reaching(1, _size(plant, 1, 0, _FULLNESS)), 0.75),
    )
    ends = [trials.evolve(goal, round(effort * settings.generations)) for goal, effort in goals]
    tried = trials.since()
    best = non_dominated(_objectives(tried))
    shown = trials.decode(tried["genes"][best[_spread(_objectives(tried)[best])]])
    plain = as_rows([UNCONTROLLED, RISES_ONLY] if settings.curtailment else [UNCONTROLLED])

    textbook = _Trials(appraiser, lambda genes: _decode_textbook(plant, genes), report)
    usual = textbook.cheapest(paid_for[:3], _TEXTBOOK_STAGES)
    cheapest = trials.decode(
        tried["genes"][[_reaching(settings.target, _yearly_cost)(tried).argmin()]]
    )
    marks = np.vstack([cheapest, *ends])
    resized = [marks * [size, size, 1, 1, 1, 1, 1] for size in _OTHER_SIZES]
    return np.vstack([plain, marks, *resized, shown]), usual


def pareto_front(table: pd.DataFrame) -> pd.DataFrame:
    """The rows that none beats in battery power and energy, loss and breaches, cheapest first."""
    losses = ["battery_power", "battery_energy_h", "energy_lost", "breaches"]
    table = table.drop_duplicates(losses)
    table = table.iloc[non_dominated(table[losses].to_numpy(dtype=float))]
    return table.sort_values(["yearly_cost", *losses], kind="stable", ignore_index=True)


def choose_plan(front: pd.DataFrame, target: float) -> int:
    """The row of least yearly cost among those that reach the target, or else come nearest.

    Delivering nothing keeps any rule, so a plan that misses the target may not lose much energy.
    """
    compliance = front["compliance"].to_numpy()
    shortfall = np.where(front["energy_lost"] > _MOST_LOST, np.inf, target - compliance)
    shortfall[reaches(compliance, target)] = 0
    return int(np.lexsort((front["yearly_cost"], shortfall))[0])


def best_control(plant: Plant, battery_power: float, battery_energy_h: float) -> Plan:
    """A good way to run a given battery: the least share of breaches plus share of loss."""
    reach_min = 60 * _reach_h(plant)
    plans = [
        Plan(battery_power, battery_energy_h, level, slope, gain / reach_min)
        for (level, slope), gain in product(
            [(0.5, 0), (0.75, 0), (1, 0), (0.25, 1)], [0.25, 0.5, 1, 2, 4, 8, 16, 32]
        )
    ]
    (breaches, lost, _), part = run_plans(plant, as_rows(plans))[0], part_of(plant, plant.parts[0])
    return plans[int((breaches / part.scored + lost / part.energy).argmin())]


def _reach_h(plant: Plant) -> float:
    return plant.rule.reach * plant.step_h


def _decode(plant: Plant, genes: np.ndarray, curtails: bool) -> np.ndarray:
    """Rows of `Plan`'s fields. Energy and gain scale with the time that the rule gives a ramp."""
    power, duration, level, slope, gain, pace = genes.T
    power = np.where(power**2 < _SMALLEST_BATTERY, 0, 1.2 * power**2)
    has_battery, reach_h = power > 0, _reach_h(plant)
    columns = [
        power,
        power * reach_h * 10 ** (_SHORTEST + _DURATIONS * duration),
        has_battery * level,
        has_battery * 2 * slope,
        has_battery * 10 ** (2.3 * gain - 1) / (60 * reach_h),
        np.minimum(0.1 + 1.1 * pace, 1),
        np.full(len(genes), float(curtails)),
    ]
    return np.column_stack(columns)


def _decode_textbook(plant: Plant, genes: np.ndarray) -> np.ndarray:
    power, duration, gain = genes.T
    half = np.full(len(genes), 0.5)
    return _decode(plant, np.column_stack([power, duration, half, 0 * half, gain, 2 * half]), False)


def _objectives(tried: Columns) -> np.ndarray:
    # Plans differ by orders of magnitude, and the search spreads them evenly in these numbers.
    cost, lost = np.sqrt(tried["battery_cost"]), np.sqrt(tried["energy_lost"])
    return np.column_stack([cost, lost, np.log1p(tried["breaches"])])


def _yearly_cost(tried: Columns) -> np.ndarray:
    return tried["yearly_cost"]


def _size(plant: Plant, energy_weight: float, free_loss: float, fullness: float = 0) -> Goal:
    """Power and usable energy, whatever their prices, with a steep penalty on further loss."""

    def goal(tried: Columns) -> np.ndarray:
        energy = energy_weight * tried["battery_energy_h"] / _reach_h(plant)
        excess = (tried["energy_lost"] - free_loss).clip(min=0)
        # Of batteries that just suffice, the one that rests fuller holds up better on other days.
        emptiness = fullness * (1 - tried["resting_level"])
        return tried["battery_power"] + energy + _LOSS_PENALTY * excess + emptiness

    return goal


def _reaching(target: float, cost: Goal) -> Goal:
    """`cost` for plans that reach the target. The others come after them, the nearest first."""

    def goal(tried: Columns) -> np.ndarray:
        own = np.log1p(cost(tried))
        missed = _MISSED * (1 + np.log1p(tried["breaches"]))
        return np.where(reaches(tried["compliance"], target), own, missed + own)

    return goal


def _spread(points: np.ndarray) -> np.ndarray:
    """Up to 100 rows, each as far as can be from those before it."""
    points = points / np.maximum(np.ptp(points, axis=0), 1e-12)
    chosen, distance = [int(points.sum(axis=1).argmin())], np.full(len(points), np.inf)
    while len(chosen) < min(_MOST_PLANS, len(points)):
        distance = np.minimum(distance, np.linalg.norm(points - points[chosen[-1]], axis=1))
        chosen.append(int(distance.argmax()))
    return np.array(chosen)
