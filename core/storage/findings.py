"""The result in plain sentences."""

from __future__ import annotations

from collections.abc import Iterator, Mapping

import pandas as pd

from ..data import describe_duration
from ..headline import SHARE, Figure, Input
from ..wording import amount, counted, percent
from .costs import Appraiser, reaches
from .plant import is_too_slow, size_mw

LEAST_STEPS = 500
"""Scored steps in the earlier part, below which no battery is advised."""
LEAST_DAYS = 1
_NOTABLE_LOSS = 0.02
_DAYS_FOR_A_YEAR = 28
_DAYS_FOR_ALL_SEASONS = 330


def describe_rule(appraiser: Appraiser) -> str:
    """Such as "10% of capacity in 1 min"."""
    settings, rule, step = appraiser.settings, appraiser.plant.rule, appraiser.plant.power.step
    if settings.rule == "mean":
        span = describe_duration((rule.window + 1) * step)
        return f"{_exact(settings.tolerance)} from the {span} mean"
    limits = f"{_exact(rule.rise)} of capacity"
    if rule.fall != rule.rise:
        limits += f" up and {_exact(rule.fall)} down"
    return f"{limits} in {describe_duration(rule.lag * step)}"


def describe_plan(plan: pd.Series) -> str:
    """A row of `front` in words."""
    if plan["battery_power"]:
        scale, prefix = (1, "M") if plan["battery_mw"] >= 0.1 else (1000, "k")
        return (
            f"a battery of {amount(scale * plan['battery_mw'], f'{prefix}W')} and "
            f"{amount(scale * plan['battery_mwh'], f'{prefix}Wh')}"
        )
    if not plan["curtails"]:
        return "leaving the plant alone"
    pace = "" if plan["rise_pace"] == 1 else f" to {percent(plan['rise_pace'])} of what is allowed"
    return f"limiting rises{pace}, with no battery"


def level_text(compliance: float, target: float) -> str:
    """A share that is never rounded up to a target it misses, nor to 100%."""
    for digits in range(1, 7):
        shown = round(100 * compliance, digits)
        is_true = (shown >= round(100 * target, 9)) == reaches(compliance, target)
        if is_true and (shown < 100 or compliance == 1) and (digits > 1 or not 99 < shown < 100):
            break
    return f"{shown:.{digits}f}%".replace("100.0%", "100%")


def has_evidence(appraiser: Appraiser) -> bool:
    return appraiser.earlier.scored >= LEAST_STEPS and appraiser.overall.days >= LEAST_DAYS


def write_findings(appraiser: Appraiser, tables: Mapping[str, pd.DataFrame]) -> Iterator[str]:
    settings, power = appraiser.settings, appraiser.plant.power
    alone, chosen = (tables[name].iloc[0] for name in ("uncontrolled", "recommended"))
    yield f"{_breaches(appraiser, alone)}{_cure(appraiser, alone, chosen)}"
    fall, rise = (row for _, row in tables["worst"].iterrows())
    worst = ""
    if fall["change_pct"] < 0 < rise["change_pct"]:
        worst = (
            f" Its worst fall in {describe_duration(appraiser.plant.rule.lag * power.step)} is "
            f"{percent(-fall['change_pct'] / 100)} of capacity ({power.when(fall['time'])}), and "
            f"its worst rise {percent(rise['change_pct'] / 100)} ({power.when(rise['time'])})."
        )
    yield (
        f"Left alone, the plant keeps the limit in "
        f"{level_text(alone['overall_compliance'], settings.target)} of "
        f"{'daylight ' if power.solar else ''}steps.{worst}"
    )
    if not has_evidence(appraiser) or reaches(alone["compliance"], settings.target):
        return
    later = chosen["later_compliance"]
    yield (
        f"The plan keeps it in {level_text(chosen['compliance'], settings.target)} of the steps it "
        f"was chosen on. On the later {1 - settings.fit_share:.0%} of the data it "
        f"{'reaches' if reaches(later, settings.target) else 'misses'} the target, with "
        f"{level_text(later, settings.target)} (broken "
        f"{_daily(appraiser, chosen['later_breaches_per_day'])})."
    )
    yield _costs(appraiser, chosen)
    yield _yardsticks(appraiser, tables["yardsticks"].set_index("yardstick"))


def write_figures(appraiser: Appraiser, alone: pd.Series, chosen: pd.Series) -> Iterator[Figure]:
    settings = appraiser.settings
    if appraiser.overall.days >= LEAST_DAYS:
        label = "Breaches a day"
        if appraiser.overall.steps_a_breach > 1:
            label += f" ({describe_duration(_breach_span(appraiser))} out counts as one)"
        yield Figure("breaches_per_day", label, alone["overall_breaches_per_day"])
    is_advised = has_evidence(appraiser) and reaches(chosen["compliance"], settings.target)
    if not is_advised or reaches(alone["compliance"], settings.target):
        yield Figure("compliance", "Steps within the limit", alone["overall_compliance"], SHARE)
        yield Figure("breaches", "Steps out of it", alone["overall_breaches"])
        return
    per = "" if size_mw(appraiser.plant.power, settings) else " per MW"
    yield Figure("battery_mw", f"Battery power{per}", chosen["battery_mw"], "MW")
    yield Figure("battery_mwh", f"Battery energy{per}", chosen["battery_mwh"], "MWh")
    if appraiser.overall.days >= _DAYS_FOR_A_YEAR:
        yield Figure("yearly_cost", f"Cost a year{per}", chosen["yearly_cost"], settings.currency)
    else:
        yield Figure("energy_lost", "Energy lost", chosen["energy_lost"], SHARE)


def write_assumptions(appraiser: Appraiser) -> Iterator[Input]:
    settings, power = appraiser.settings, appraiser.plant.power
    basis = "given" if settings.capacity else "assumed"
    yield Input("capacity", "", power.unit, basis, "Capacity", detail=power.amount(power.capacity))
    changed = {"price_per_kw", "price_per_kwh"} <= set(settings.changed())
    prices = f"{settings.price_per_kw:g} {settings.currency}/kW + {settings.price_per_kwh:g}/kWh"
    yield Input("price_per_kw", "", "", "given" if changed else "assumed", "Battery", detail=prices)


def write_notes(appraiser: Appraiser) -> Iterator[str]:
    settings, power = appraiser.settings, appraiser.plant.power
    yield from power.notes
    if settings.rule == "mean":
        yield from power.sun_notes
        yield (
            f"Where the untouched plant's mean is under {power.amount(power.floor)} (10% of "
            "capacity), the tolerance widens in proportion."
        )
    if settings.plant_mw and settings.plant_mw != appraiser.plant_mw:
        yield f"The data are in {power.unit}, so the plant size (--plant-mw) is not used."
    if not size_mw(power, settings):
        yield "The data are not in watts, so MW, MWh and money are for a plant of 1 MW."
    yield (
        f"Plans are chosen on the data before {power.when(power.times[power.fit_end])}. In the "
        "tables, 'later' figures are from then on, and 'overall' ones from all the data."
    )
    currency = settings.currency
    yield (
        f"Assumed: {settings.price_per_kw:g} {currency} per kW and {settings.price_per_kwh:g} per "
        f"kWh of battery, spread over {settings.life_years:g} years without interest or wear; "
        f"{settings.price_per_mwh:g} {currency} per MWh lost; {_exact(settings.efficiency)} "
        f"efficiency each way; and a C-rate of at most {settings.max_c_rate:g}, which can mean "
        "buying more energy than a plan uses."
    )
    if (steps := appraiser.overall.steps_a_breach) > 1:
        yield (
            f"Every step is scored. In breaches a day, {steps} steps out of the limit "
            f"({describe_duration(steps * power.step)}) count as one."
        )
    yield "The battery and the set-point act within one step of the data."


def write_warnings(appraiser: Appraiser) -> Iterator[str]:
    power, days = appraiser.plant.power, appraiser.overall.days
    yield from power.warnings
    if appraiser.settings.rule == "mean":
        yield from power.sun_warnings
    if days < _DAYS_FOR_ALL_SEASONS:
        held = counted(round(days), "day") if days >= LEAST_DAYS else "less than a day"
        yield (
            f"The record holds {held}. Other weather and seasons may give another answer; a year "
            "of data settles that."
        )


def _breaches(appraiser: Appraiser, alone: pd.Series) -> str:
    settings, power = appraiser.settings, appraiser.plant.power
    count = alone["overall_breaches"]
    limit = f"the limit ({describe_rule(appraiser)})"
    if not count:
        often = f"never breaks {limit}"
    elif appraiser.overall.days >= LEAST_DAYS:
        often = f"breaks {limit} {_daily(appraiser, alone['overall_breaches_per_day'])}"
    else:
        often = f"breaks {limit} in {count:,} of {appraiser.overall.scored:,} steps"
    if not is_too_slow(power, settings):
        return f"Output {often}"
    asked = describe_duration(pd.Timedelta(seconds=settings.interval_s))
    return (
        f"Data every {describe_duration(power.step)} cannot show whether a limit per {asked} is "
        f"kept. At their own step, output {often}"
    )


def _cure(appraiser: Appraiser, alone: pd.Series, chosen: pd.Series) -> str:
    settings = appraiser.settings
    target = _exact(settings.target)
    if not alone["overall_breaches"]:
        return " in this record, which needs no battery and no control."
    if reaches(alone["compliance"], settings.target):
        if reaches(alone["overall_compliance"], settings.target):
            return f", which already meets the target of {target}."
        return (
            f". The earlier data meet the target of {target} and the later do not, so no plan "
            "could be chosen; search on more of the data (--fit-share)."
        )
    if not has_evidence(appraiser):
        return (
            f". Advising a cure needs a day of data with {LEAST_STEPS} scored steps in its earlier "
            "part, which the record lacks."
        )
    per = "" if size_mw(appraiser.plant.power, settings) else " per MW of plant"
    plan = describe_plan(chosen) + per * bool(chosen["battery_power"])
    if chosen["energy_lost"] > _NOTABLE_LOSS:
        plan += f", losing {percent(chosen['energy_lost'])} of the energy"
    if reaches(chosen["compliance"], settings.target):
        later = chosen["later_compliance"]
        doubt = f" On later data, it keeps only {level_text(later, settings.target)}."
        doubt *= bool(later < settings.target and not reaches(later, settings.target))
        return f"; the cheapest way found to keep it {target} of the time is {plan}.{doubt}"
    best = level_text(chosen["compliance"], settings.target)
    return f". No plan found reaches the target of {target}; the nearest, at {best}, is {plan}."


def _costs(appraiser: Appraiser, chosen: pd.Series) -> str:
    per = "" if size_mw(appraiser.plant.power, appraiser.settings) else " per MW"
    lost = f"It loses {percent(chosen['energy_lost'])} of the energy"
    has_year = appraiser.overall.days >= _DAYS_FOR_A_YEAR
    yearly = f"{_money(appraiser, chosen['yearly_cost'])} a year{per}"
    if not chosen["battery_power"]:
        return f"{lost}, worth {yearly} at the assumed price." if has_year else f"{lost}."
    battery = _money(appraiser, chosen["battery_cost"])
    price = f"{lost}. At the assumed prices the battery costs {battery}"
    if not has_year:
        return f"{price}{per}."
    return (
        f"{price}, and both together {yearly}. It makes {_count(chosen['cycles_per_year'])} full "
        "cycles a year."
    )


def _yardsticks(appraiser: Appraiser, rows: pd.DataFrame) -> str:
    settings, rises, textbook = appraiser.settings, rows.loc["rises_only"], rows.loc["textbook"]
    sentence = (
        f"Limiting rises alone gives {level_text(rises['compliance'], settings.target)} and loses "
        f"{percent(rises['energy_lost'])} of the energy."
    )
    if reaches(textbook["compliance"], settings.target):
        sentence += f" The textbook controller needs {describe_plan(textbook)}."
    if "perfect_foresight" in rows.index:
        lost = percent(rows.loc["perfect_foresight", "energy_lost"])
        sentence += (
            f" A perfect forecast would avoid every breach with no battery, and lose {lost}."
        )
    return sentence


def _money(appraiser: Appraiser, value: float) -> str:
    return amount(float(f"{value:.3g}"), appraiser.settings.currency)


def _breach_span(appraiser: Appraiser) -> pd.Timedelta:
    return appraiser.overall.steps_a_breach * appraiser.plant.power.step


def _daily(appraiser: Appraiser, breaches: float) -> str:
    """Where the step is shorter than the interval, this is a length of time and no count."""
    if appraiser.overall.steps_a_breach == 1:
        return f"{_count(breaches)} times a day"
    return f"for {_count(breaches * _breach_span(appraiser).total_seconds() / 60)} min a day in all"


def _count(value: float) -> str:
    return f"{value:,.0f}" if value >= 10 or not value else f"{value:#.2g}".rstrip(".")


def _exact(share: float) -> str:
    return f"{100 * share:.7g}%"
