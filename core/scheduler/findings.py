"""The result in plain sentences."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from ..data import describe_duration
from ..headline import SHARE, Figure
from .plans import Plan
from .plant import Plant
from .settings import Settings
from .tables import tolerance_for_target


def describe_plan(plan: Plan, units: int) -> str:
    """A plan in words, to follow "it"."""
    return (
        f"keeps {plan.standby_units(units)} of {units} units on standby, never runs fewer than "
        f"{plan.base_units}, and acts when output strays {_percent(plan.activation_threshold)}"
    )


def write_findings(
    plant: Plant, plan: Plan, chosen: pd.Series, alone: pd.Series, best: float
) -> Iterator[str]:
    """`chosen` and `alone` are rows of `front` and `uncontrolled`; `best` is the front's best."""
    settings = plant.settings
    name = settings.target_measure
    yield _verdict(plant, plan, chosen, alone, best)
    wider = " Reliability also counts spare capacity and speed of response."
    yield (
        f"Left alone, the plant stays {_band(plant)} for {alone['within_tolerance']:.1%} of the "
        f"time. With the {_title(settings, chosen)}, it does so for "
        f"{chosen['within_tolerance']:.1%}.{wider if name == 'reliability' else ''}"
    )
    yield (
        f"That plan {describe_plan(plan, plant.units)}. It withholds "
        f"{chosen['energy_withheld']:.0%} of the energy, and starts or stops a unit "
        f"{chosen['switches_per_day']:,.0f} times a day."
    )
    later = chosen[f"later_{name}"]
    yield (
        f"On the later {1 - settings.fit_share:.0%} of the data, which the search did not see, "
        f"it {'reaches' if later >= settings.target else 'misses'} the target with "
        f"{_level(settings, later)} ({alone[f'later_{name}']:.1%} left alone) and withholds "
        f"{chosen['later_energy_withheld']:.0%} of the energy."
    )


def write_notes(plant: Plant) -> Iterator[str]:
    settings, power = plant.settings, plant.power
    yield from power.notes
    yield from plant.notes
    if len(power.columns) == 1:
        yield (
            f"The one column is split into {plant.units} equal units that rise and fall together. "
            "Give a column per unit for a truer picture."
        )
    elif settings.units not in (plant.units, Settings.units):
        yield f"Each of the {plant.units} columns is a unit, whatever number was given (--units)."
    yield (
        f"Plans are optimised on the data before {power.times[power.fit_end]:%Y-%m-%d %H:%M} UTC. "
        "Columns that begin with later_ are measured from then on."
    )
    if unscored := int((power.scored & ~plant.scored).sum()):
        yield (
            f"Steps without a reference, at the start or after gaps ({unscored:,}), are not scored."
        )
    if settings.predictor == "forest":
        yield "The forest learns from the first half of the earlier part, and warns only after it."
    yield (
        f"A simulated unit starts or stops within one step ({describe_duration(power.step)}), at "
        "no cost in wear, and without changing what the other units produce."
    )


def _verdict(plant: Plant, plan: Plan, chosen: pd.Series, alone: pd.Series, best: float) -> str:
    settings = plant.settings
    name, target = settings.target_measure, _percent(settings.target)
    cost = f"{chosen['energy_withheld']:.0%} of the energy"
    if alone[name] >= settings.target:
        return (
            f"No reserve is needed: the uncontrolled plant is already enough, with "
            f"{_level(settings, alone[name])} against a target of {target}."
        )
    if best >= settings.target and settings.choice_weights:
        return f"The plan chosen by your weights gives {_level(settings, chosen[name])} for {cost}."
    if best >= settings.target:
        return (
            f"Reaching the target of {target} {_measure_name(settings)} costs {cost}; left alone, "
            f"the plant reaches {alone[name]:.1%}."
        )
    if best <= alone[name]:
        return (
            f"No plan reaches the target of {target}, and none beats leaving the plant alone "
            f"({_level(settings, alone[name])}). {_wider(plant, plan, chosen)}"
        )
    return (
        f"No plan reaches the target of {target}: the best attainable is "
        f"{_level(settings, best)}. {_wider(plant, plan, chosen)}"
    )


def _wider(plant: Plant, plan: Plan, chosen: pd.Series) -> str:
    subject = f"The {_title(plant.settings, chosen)}"
    cost = f"withholds {chosen['energy_withheld']:.0%} of the energy"
    if (tolerance := tolerance_for_target(plant, plan)) is None:
        return f"{subject} {cost}, and no wider tolerance would bring it to the target."
    return f"{subject} {cost}, and would reach the target at a tolerance of {tolerance:.0%}."


def _title(settings: Settings, chosen: pd.Series) -> str:
    if settings.choice_weights:
        return "chosen plan"
    reached = chosen[settings.target_measure] >= settings.target
    return "cheapest plan that reaches the target" if reached else "best plan"


def _band(plant: Plant) -> str:
    timing, step = plant.timing, plant.power.step
    tolerance = _percent(plant.settings.tolerance_in_use)
    if plant.settings.fluctuation == "change":
        ago = describe_duration((timing.lag + timing.shift) * step)
        return f"within {tolerance} of its output {ago} earlier"
    return f"within {tolerance} of its {describe_duration(timing.window * step)} mean"


def _measure_name(settings: Settings) -> str:
    by_time = settings.target_measure == "within_tolerance"
    return "of the time within tolerance" if by_time else "reliability"


def _level(settings: Settings, value: float) -> str:
    # A near miss must not be rounded up to the target it misses.
    digits = 2 if settings.target - 0.0005 <= value < settings.target else 1
    return f"{value:.{digits}%} {_measure_name(settings)}"


def _percent(share: float) -> str:
    return f"{100 * share:.4g}%"


def write_figures(chosen: pd.Series, alone: pd.Series) -> list[Figure]:
    return [
        Figure("within_tolerance_alone", "Steady, left alone", alone["within_tolerance"], SHARE),
        Figure("within_tolerance", "Steady with the plan", chosen["within_tolerance"], SHARE),
        Figure("energy_withheld", "Energy withheld", chosen["energy_withheld"], SHARE),
        Figure("switches_per_day", "Starts and stops a day", chosen["switches_per_day"]),
    ]
