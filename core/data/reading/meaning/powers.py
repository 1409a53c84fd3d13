"""Which of several powers is the plant's output, whatever they are called."""

from __future__ import annotations

from collections import Counter

import pandas as pd

from ...names.columns import family
from ...units import convert, converted_unit
from ..table import Part

_WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "GW": 1e9, "": 1.0}
_MOST_COMPARED = 30
_SAME_ENERGY, _SAME_SHAPE = 0.88, 0.98
_DARK_HOURS = 5


def weigh_powers(part: Part, rows: pd.DataFrame, step: pd.Timedelta) -> None:
    """A PV portal lists consumption, import, export, strings and more beside the production.

    Production is the largest of those that are dark at night. Of two that are nearly the same,
    such as DC and AC, it is the smaller.
    """
    powers = {
        n: m
        for n, m in part.meanings.items()
        if m.quantity == "power" and m.role == "observed" and m.is_level
    }
    numbered = Counter(map(family, powers))
    for name in powers:
        if numbered[family(name)] > 1:
            part.revise(name, is_part=True)
    names = [
        n for n, m in powers.items() if m.source in (None, "solar") and not part.meanings[n].is_part
    ]
    names = [name for name in names if powers[name].statistic != "counter"] or names
    units = {name: converted_unit(powers[name].unit, "power") for name in names}
    names = [name for name in names if units[name] in _WATTS]
    if not 1 < len(names) <= _MOST_COMPARED or len({bool(units[name]) for name in names}) > 1:
        return
    watts = pd.DataFrame(
        {
            n: convert(rows[n].reset_index(drop=True), powers[n].unit, "power", step)
            * _WATTS[units[n]]
            for n in names
        }
    ).clip(lower=0)
    by_hour = watts.groupby(rows.index.hour.to_numpy()).mean()
    solar = watts.loc[:, (by_hour < 0.01 * by_hour.max()).sum() >= _DARK_HOURS]
    if solar.empty:
        return
    largest = solar.mean().idxmax()
    alike = (solar.mean() >= _SAME_ENERGY * solar.mean().max()) & (
        solar.corr()[largest] >= _SAME_SHAPE
    )
    part.revise(solar.mean()[alike].idxmin(), is_output=True)
