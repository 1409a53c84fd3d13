"""The result in plain sentences."""

from __future__ import annotations

from collections.abc import Iterator

import pandas as pd

from ..data import describe_duration
from ..headline import SHARE, Figure
from ..wording import percent
from .plans import Plan
from .plant import Plant
from .settings import Settings
from .tables import tolerance_for_target

_FLOOR_MATTERS = 0.001
_LEAST_DAYS = 1


def describe_plan(plan: Plan, units: int) -> str:
    """A plan in words, to follow "it"."""
    if plan.base_units == units:
        return f"leaves all {units} units on"
    return (
        f"keeps {plan.standby_units(units)} of {units} units on standby, never runs fewer than "
        f"{plan.base_units}, and acts when output strays {_percent(plan.activation_threshold)}"
    )


def write_findings(
    plant: Plant, plan: Plan, front: pd.DataFrame, row: int, alternatives: pd.DataFrame
) -> Iterator[str]:
    """`plan` is that of `row` in the front, whose row 0 is the untouched plant."""
    settings, chosen, alone = plant.settings, front.iloc[row], front.iloc[0]
    name = settings.target_measure
    yield _verdict(plant, front, row)
    yield _steadiness(plant, alone, chosen if row else None)
    if row:
        yield (
            f"That plan {describe_plan(plan, plant.units)}. It starts or stops a unit "
            f"{chosen['switches_per_day']:,.0f} times a day.{_wider(plant, plan, chosen)}"
        )
    elif alone[name] < settings.target:
        best = front.iloc[front[name].argmax()]
        yield (
            f"The most reliable plan gives {_level(settings, best[name])} and withholds "
            f"{percent(best['energy_withheld'])} of the energy.{_wider(plant, plan, chosen)}"
            if best[name] > alone[name]
            else f"No plan beats leaving the plant alone.{_wider(plant, plan, chosen)}"
        )
    later = chosen[f"later_{name}"]
    cost = (
        f" ({alone[f'later_{name}']:.1%} left alone) and withholds "
        f"{percent(chosen['later_energy_withheld'])} of the energy"
    )
    yield (
        f"On the later {1 - settings.fit_share:.0%} of the data, which the search did not see, "
        f"{'the plan' if row else 'the untouched plant'} "
        f"{'reaches' if later >= settings.target else 'misses'} the target with "
        f"{_level(settings, later)}{cost * bool(row)}."
    )
    if alone[name] < settings.target:
        set_point, battery = alternatives.iloc[0], alternatives.iloc[1]
        yield (
            f"With no switching, a set-point keeps output within tolerance for "
            f"{set_point['within_tolerance']:.1%} of the time and loses "
            f"{percent(set_point['energy_withheld'])} of the energy; with a battery that holds "
            f"{battery['way'].removeprefix('Battery of ')} of capacity, "
            f"{battery['within_tolerance']:.1%} and {percent(battery['energy_withheld'])}."
        )


def write_warnings(plant: Plant) -> Iterator[str]:
    yield from plant.power.warnings
    yield from plant.power.sun_warnings
    if plant.days(0, len(plant.known)) < _LEAST_DAYS:
        yield "The record holds less than a day, so other weather may give another answer."


def write_notes(plant: Plant) -> Iterator[str]:
    settings, power = plant.settings, plant.power
    yield from power.notes
    yield from power.sun_notes
    yield from plant.notes
    if len(power.columns) == 1:
        yield (
            f"The one column is split into {plant.units} equal units that rise and fall together. "
            "Give a column per unit for a truer picture."
        )
    elif settings.units not in (plant.units, Settings.units):
        yield f"Each of the {plant.units} columns is a unit, whatever number was given (--units)."
    yield (
        f"Plans are optimised on the data before {power.when(power.times[power.fit_end])}. "
        "Columns that begin with later_ are measured from then on."
    )
    if unscored := int((power.scored & ~plant.scored).sum()):
        yield (
            f"Steps without a reference, at the start or after gaps ({unscored:,}), are not scored."
        )
    if settings.predictor == "forest":
        yield "The forest learns from the first half of the earlier part, and warns only after it."
    startup, on, off = (
        describe_duration(steps * power.step)
        for steps in (plant.timing.startup, plant.timing.least_on, plant.timing.least_off)
    )
    yield (
        f"A simulated unit takes {startup} to start, stays on for at least {on} and off for {off}, "
        "does not wear, and does not change what the other units produce."
    )
    yield "The set-point and the batteries act within a step, and units on the next one."


def _verdict(plant: Plant, front: pd.DataFrame, row: int) -> str:
    settings, chosen, alone = plant.settings, front.iloc[row], front.iloc[0]
    name, target = settings.target_measure, _percent(settings.target)
    cost = f"{percent(chosen['energy_withheld'])} of the energy"
    if settings.choice_weights:
        return f"The plan chosen by your weights gives {_level(settings, chosen[name])} for {cost}."
    if alone[name] >= settings.target:
        return (
            f"No reserve is needed: the uncontrolled plant is already enough, with "
            f"{_level(settings, alone[name])} against a target of {target}."
        )
    if chosen[name] >= settings.target:
        return (
            f"Reaching the target of {target} {_measure_name(settings)} costs {cost}; left alone, "
            f"the plant reaches {alone[name]:.1%}."
        )
    opening = f"No plan reaches the target of {target}"
    if (reaching := front.loc[front[name] >= settings.target, "energy_withheld"]).size:
        opening = (
            f"Reaching the target of {target} would cost {percent(reaching.min())} of the energy"
        )
    if row:
        return (
            f"{opening}; the best trade gives {_level(settings, chosen[name])} for {cost}, against "
            f"{alone[name]:.1%} left alone."
        )
    return (
        f"{opening}, and no plan is worth its energy: leave the units on, at "
        f"{_level(settings, alone[name])}."
    )


def _steadiness(plant: Plant, alone: pd.Series, chosen: pd.Series | None) -> str:
    """The literal shares first, then those that allow for the floor, if they differ."""
    rows = [alone] if chosen is None else [alone, chosen]

    def shares(name: str, time: str = "") -> str:
        return f"{alone[name]:.1%}{time}" + "".join(
            f", or {x[name]:.1%} with the plan" for x in rows[1:]
        )

    time = " of the daylight time" if plant.power.solar else " of the time"
    sun = ", beyond the sun's own course," if plant.power.sun_shapes else ""
    sentence = (
        f"In the earlier data, the plant left alone stays{sun} {_band(plant)} for "
        f"{shares('strictly_within', time)}."
    )
    if all(row["within_tolerance"] - row["strictly_within"] < _FLOOR_MATTERS for row in rows):
        return sentence
    return (
        f"{sentence} Time within tolerance allows a wider band while the available mean is under "
        f"{plant.power.amount(plant.power.floor)}, and is {shares('within_tolerance')}."
    )


def _wider(plant: Plant, plan: Plan, chosen: pd.Series) -> str:
    if chosen[plant.settings.target_measure] >= plant.settings.target:
        return ""
    if (tolerance := tolerance_for_target(plant, plan)) is None:
        return ""
    subject = "The untouched plant" if plan.base_units == plant.units else "It"
    return f" {subject} would reach the target at a tolerance of {tolerance:.0%}."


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


def write_figures(
    plant: Plant, chosen: pd.Series, alone: pd.Series, alternatives: pd.DataFrame
) -> Iterator[Figure]:
    yield Figure("within_tolerance_alone", "Steady, left alone", alone["within_tolerance"], SHARE)
    name = plant.settings.target_measure
    if chosen["base_units"] == plant.units and alone[name] < plant.settings.target:
        steady, lost = alternatives.loc[0, ["within_tolerance", "energy_withheld"]]
        yield Figure("within_tolerance_set_point", "Steady with a set-point", steady, SHARE)
        yield Figure("energy_lost_set_point", "Energy a set-point loses", lost, SHARE)
        return
    yield Figure("within_tolerance", "Steady with the plan", chosen["within_tolerance"], SHARE)
    yield Figure("energy_withheld", "Energy withheld", chosen["energy_withheld"], SHARE)
    if plant.days(0, len(plant.known)) >= _LEAST_DAYS:
        yield Figure("switches_per_day", "Starts and stops a day", chosen["switches_per_day"])
