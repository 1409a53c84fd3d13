"""How the skies of several sites differ."""

from __future__ import annotations

from collections.abc import Mapping
from math import comb

import pandas as pd

from ..wording import counted, joined

_FEWEST_SHARED_DAYS = 28
_SAME_PERIOD = 0.9
_LEAST_DIFFERENCE = 0.01
# Stricter than 5%, as spells of weather run on from one week into the next.
_SIGNIFICANCE = 0.025
_DAYS_IN_A_BLOCK = 7
_PERIODS_NAMED = 3
_WORDS = {
    "k_d": ("clearness", "sunnier", "sunniest"),
    "pop_k_d": ("steadiness", "steadier", "steadiest"),
}


def describe_differences(dailies: Mapping[str, pd.DataFrame]) -> list[str]:
    """Sentences on the clearness and steadiness of two or more sites, from their `daily` tables.

    Sites are compared on the days that all of them have, if those are enough. One is called
    sunnier or steadier only where the difference is more than the weather's chance.
    """
    measures = {
        measure: pd.DataFrame(
            {name: daily.set_index("date")[measure] for name, daily in dailies.items()}
        ).sort_index()
        for measure in _WORDS
    }
    days = measures["k_d"]
    shared = days.dropna().index
    same_period = len(shared) >= _SAME_PERIOD * days.count().max()
    paired = same_period or len(shared) >= _FEWEST_SHARED_DAYS
    found = [
        _difference(table.loc[shared] if paired else table, measure, paired)
        for measure, table in measures.items()
        if table.count().all()
    ]
    if same_period:
        return found
    periods = joined(
        (
            f"{name} {daily['date'].min():%Y-%m-%d} to {daily['date'].max():%Y-%m-%d} "
            f"({counted(len(daily), 'day')})"
            for name, daily in dailies.items()
        ),
        _PERIODS_NAMED,
    )
    outcome = "Only the days they share are compared" if paired else "They share too few days"
    return [*found, f"The sites' periods differ: {periods}. {outcome}."]


def _difference(table: pd.DataFrame, measure: str, paired: bool) -> str:
    noun, comparative, superlative = _WORDS[measure]
    means, sites = table.mean(), len(table.columns)
    most, least = means.idxmax(), means.idxmin()
    span = f"from {means[least]:.0%} at {least} to {means[most]:.0%} at {most}"
    if not paired:
        return (
            f"Mean {noun} runs {span}, but over different periods, so that may be the season or "
            "the year rather than the place."
        )
    over = f"Over the {counted(len(table), 'day')} they share"
    if means[most] - means[least] < _LEAST_DIFFERENCE:
        return f"{over}, the {sites} sites have the same mean {noun}, about {means.mean():.0%}."
    if len(table) < _FEWEST_SHARED_DAYS:
        return f"{over}, mean {noun} runs {span}. Ranking sites takes {_FEWEST_SHARED_DAYS} days."
    if _p_value(table[most] - table[least]) * comb(sites, 2) > _SIGNIFICANCE:
        return f"{over}, mean {noun} runs {span}, a gap that the weather's chance can explain."
    rank = f"{comparative} than {least}" if sites == 2 else f"the {superlative} of {sites} sites"
    against = f"{means[least]:.0%}" + (f" at {least}" if sites > 2 else "")
    return f"{over}, {most} is {rank}: its mean {noun} is {means[most]:.0%}, against {against}."


def _p_value(differences: pd.Series) -> float:
    """A two-sided t-test on means of about a week, as weather lasts for days."""
    from scipy.special import stdtr

    count = len(differences) // _DAYS_IN_A_BLOCK
    weeks = differences.groupby(pd.RangeIndex(len(differences)) * count // len(differences)).mean()
    error = weeks.sem()
    return float(2 * stdtr(count - 1, -abs(weeks.mean()) / error)) if error else 0.0
