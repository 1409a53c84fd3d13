"""What a plan costs, in battery, energy and money."""

from __future__ import annotations

from dataclasses import dataclass, fields
from typing import Any

import numpy as np
import pandas as pd

from .settings import Settings
from .simulation import Plan, Plant, run_plans

DECISIONS = [each.name for each in fields(Plan)]
_DAYS_A_YEAR = 365.25


@dataclass(frozen=True)
class Part:
    """Some rows in sum: steps scored, days, and available energy in steps of capacity.

    In data faster than the rule's interval, `steps_a_breach` steps out of the limit are one breach.
    """

    scored: int
    days: float
    energy: float
    steps_a_breach: int


def part_of(plant: Plant, rows: slice, steps_a_breach: int = 1) -> Part:
    power = plant.power
    energy = float(np.nansum(power.total[rows])) / power.capacity
    return Part(
        int(np.count_nonzero(plant.rule.scored[rows])), power.days(rows), energy, steps_a_breach
    )


@dataclass(frozen=True, eq=False)
class Appraiser:
    """Turns runs of a plant of `plant_mw` into rows of a table."""

    plant: Plant
    settings: Settings
    plant_mw: float
    earlier: Part
    later: Part
    overall: Part

    def on_earlier(self, plans: np.ndarray) -> dict[str, np.ndarray]:
        """The columns that the search may see."""
        return self._columns(plans, run_plans(self.plant, plans)[0])

    def table(self, plans: np.ndarray) -> pd.DataFrame:
        """Every column: for the earlier part, then the later part and the whole record."""
        return self.table_of(plans, run_plans(self.plant, plans, 2))

    def table_of(self, plans: np.ndarray, sums: np.ndarray) -> pd.DataFrame:
        columns = self._columns(plans, sums[0])
        for name, part, own in (
            ("later", self.later, sums[1]),
            ("overall", self.overall, sums.sum(0)),
        ):
            columns |= {f"{name}_{key}": values for key, values in _measures(part, own).items()}
        table = pd.DataFrame(columns)
        counts = ["breaches", "later_breaches", "overall_breaches"]
        table = table.astype(dict.fromkeys(counts, int) | {"curtails": bool})
        first = [
            "battery_power",
            "battery_energy_h",
            "compliance",
            "energy_lost",
            "later_compliance",
        ]
        return table[[*first, *table.columns.drop(first)]]

    def _columns(self, plans: np.ndarray, sums: np.ndarray) -> dict[str, np.ndarray]:
        settings, (_, lost, discharged) = self.settings, sums
        mw = plans[:, 0] * self.plant_mw
        mwh = np.maximum(plans[:, 1] * self.plant_mw, mw / settings.max_c_rate)
        price = 1000 * (mw * settings.price_per_kw + mwh * settings.price_per_kwh)
        yearly_mwh = self.plant.step_h * self.plant_mw * _DAYS_A_YEAR / self.earlier.days
        return {
            **dict(zip(DECISIONS, plans.T, strict=True)),
            **_measures(self.earlier, sums),
            "battery_mw": mw,
            "battery_mwh": mwh,
            "battery_cost": price,
            "lost_mwh_per_year": lost * yearly_mwh,
            "yearly_cost": price / settings.life_years + lost * yearly_mwh * settings.price_per_mwh,
            "cycles_per_year": discharged * yearly_mwh / np.where(mwh > 0, mwh, np.inf),
        }


def appraiser(plant: Plant, settings: Settings, plant_mw: float) -> Appraiser:
    steps = plant.power.steps(settings.interval_s)
    parts = (part_of(plant, rows, steps) for rows in (*plant.parts, slice(None)))
    return Appraiser(plant, settings, plant_mw, *parts)


def _measures(part: Part, sums: np.ndarray) -> dict[str, np.ndarray]:
    return {
        "compliance": 1 - sums[0] / part.scored,
        "energy_lost": sums[1] / (part.energy or np.inf),
        "breaches": sums[0],
        "breaches_per_day": sums[0] / part.steps_a_breach / part.days,
    }


def reaches(compliance: Any, target: float) -> Any:
    """Whether a share, or each of many, is at the target but for rounding."""
    return compliance + 1e-12 >= target


def plans_in(table: pd.DataFrame) -> list[Plan]:
    """The plan in each row of a table such as `front`."""
    return [Plan(*row) for row in table[DECISIONS].itertuples(index=False)]
