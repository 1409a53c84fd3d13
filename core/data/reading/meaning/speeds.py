"""What the values say of columns that may be wind speeds, in any language."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import pandas as pd

from ...meaning import Meaning
from ...names.columns import family
from ...units import fits, in_standard_unit
from ..table import Notes, Part, quoted

NEARLY_ALWAYS = 0.99
FEWEST_ROWS = 20
_MOST_SIBLINGS = 30
_WINDY_STATION_MS, _DAYS_OF_ROWS = 7.0, 200
_DEVIATION = 3.2
_FASTEST_WIND = 200
# Speeds that were converted from whole knots, say, stand on a lattice that shows their unit.
_LATTICES = (
    (1.852, "km/h"),
    (1.609344, "km/h"),
    (0.36, "km/h"),
    (1.150779, "mph"),
    (0.2236936, "mph"),
    (0.1943844, "knots"),
    (0.514444, "m/s"),
    (0.44704, "m/s"),
    (0.2777778, "m/s"),
)
_BY_CHANCE = 1e-6


def weigh_speeds(part: Part, rows: pd.DataFrame, notes: Notes) -> None:
    """`rows` are a sample of the part's."""
    for name, meaning in list(part.meanings.items()):
        if meaning.quantity == "wind_speed" and meaning.quantity_basis == "inferred":
            _weigh_alone(name, part, rows[name].dropna(), notes)
    by_height = defaultdict(list)
    for name, meaning in part.meanings.items():
        if meaning.quantity == "wind_speed" and meaning.is_level and meaning.role == "observed":
            by_height[meaning.height_m].append(name)
    if not by_height:
        _find_unnamed(part, rows, notes)
    for names in by_height.values():
        _weigh_siblings(names, part, rows, notes, closeness=0.6)
    for name, meaning in list(part.meanings.items()):
        if meaning.quantity == "wind_speed" and meaning.is_level and not meaning.unit:
            _weigh_unit(name, part, rows[name].dropna().to_numpy(float), notes)


def _weigh_alone(name: str, part: Part, values: pd.Series, notes: Notes) -> None:
    negative = values[values < 0]
    if (
        len(negative) > 0.05 * len(values)
        and negative.nunique() > 3
        and negative.min() < -0.1 * values.max()
    ):
        is_vertical = values.abs().median() < 0.7
        part.revise(
            name, quantity="vertical_wind" if is_vertical else None, is_other=not is_vertical
        )
        notes.log.append(f"{quoted(name)} is often negative, so it is a component, not a speed.")
    elif (
        not part.meanings[name].unit
        and values[values > _FASTEST_WIND].nunique() > values.nunique() / 4 + 1
    ):
        # In a grid operator's table, "Wind" is generation.
        is_power = family(name) == "wind"
        part.revise(name, quantity="power" if is_power else None, is_other=not is_power)


def _find_unnamed(part: Part, rows: pd.DataFrame, notes: Notes) -> None:
    """Columns with unknown names may still be a mean, its gust and its deviation."""
    unknown = [
        name
        for name, each in part.meanings.items()
        if each.is_unknown and (not each.unit or fits(each.unit, "wind_speed"))
        if rows[name].min() >= 0 and rows[name].quantile(0.99) < 150
    ]
    _weigh_siblings(unknown, part, rows, notes, closeness=0.9)


def _weigh_siblings(
    names: list[str], part: Part, rows: pd.DataFrame, notes: Notes, closeness: float
) -> None:
    if not 1 < len(names) <= _MOST_SIBLINGS:
        return
    speeds = pd.DataFrame({n: _in_ms(rows[n], part.meanings[n]) for n in names})
    related = speeds.corr(min_periods=FEWEST_ROWS)

    def ratio(upper: str, lower: str, least: float) -> float:
        """How many times `lower` the other typically is, if it is nearly always above it."""
        # Names that differ only in a number are other heights or places.
        if family(upper) == family(lower) or not related.loc[upper, lower] >= least:
            return 0.0
        both = speeds[[upper, lower]].dropna()
        above = (both[upper] >= both[lower]).mean() >= NEARLY_ALWAYS
        return float(both[upper].sum() / max(both[lower].sum(), 1e-9)) if above else 0.0

    def demote(name: str, statistic: str, reason: str, sibling: str) -> None:
        if part.meanings[name].quantity_basis != "given" and not part.meanings[name].is_certain:
            part.revise(name, statistic=statistic)
            notes.log.append(f"{quoted(name)} {reason} {quoted(sibling)}, so it is not the mean.")

    ordered = list(speeds.mean().sort_values(kind="stable").index)
    for name in ordered[:-1]:
        # A lull may be as small, but it follows its mean more closely than a deviation does.
        times, sibling = min(
            (ratio(other, name, 0.2) or np.inf, other) for other in ordered if other != name
        )
        is_small = ratio(ordered[-1], name, closeness / 3) > _DEVIATION
        if is_small and (times > _DEVIATION or related.loc[name, sibling] < 0.85):
            demote(name, "std", "is a small fraction of", sibling)
            ordered.remove(name)
    pairs = [(u, w) for u in ordered for w in ordered if u != w and ratio(u, w, closeness) > 1.12]
    tops, bottoms = {upper for upper, _ in pairs}, {lower for _, lower in pairs}
    certain = {name for name in tops | bottoms if part.meanings[name].is_certain}
    # Of two, the lower is the mean: loggers keep gusts far more often than lulls.
    means = certain or (tops & bottoms) or bottoms
    for upper, lower in pairs:
        if lower in means and upper not in means and part.meanings[upper].is_level:
            demote(upper, "max", "is nearly always above", lower)
        elif upper in means and lower not in means and part.meanings[lower].is_level:
            demote(lower, "min", "is nearly always below", upper)


def _in_ms(values: pd.Series, meaning: Meaning) -> np.ndarray:
    return values.to_numpy(float) * in_standard_unit(meaning.unit, "wind_speed")


def _weigh_unit(name: str, part: Part, values: np.ndarray, notes: Notes) -> None:
    distinct = np.unique(values[values > 0].round(4))[:200]
    resolution = next(
        (
            r
            for r in (1, 0.1, 0.01)
            if np.allclose(distinct / r, (distinct / r).round(), atol=1e-3, rtol=0)
        ),
        0.001,
    )
    for spacing, unit in _LATTICES:
        stray = np.abs(distinct - spacing * (distinct / spacing).round())
        chance = min(resolution / spacing, 1) ** len(distinct)
        if chance < _BY_CHANCE and (stray <= 0.51 * resolution).all():
            part.revise(name, unit=unit, unit_basis="inferred", doubt="")
            notes.log.append(
                f"{quoted(name)} states no unit, but goes in steps of {spacing:.3g}, which means "
                f"that it was converted to {unit}."
            )
            return
    imperial = [each.unit for each in part.meanings.values() if each.unit in ("°F", "inHg", "inch")]
    kinds = {each.quantity for each in part.meanings.values()}
    is_station = not part.meanings[name].height_m and "power" not in kinds
    is_station &= bool(kinds & {"rain", "cloud", "dew_point", "humidity"})
    if imperial:
        part.revise(name, doubt=f"other columns are in {imperial[0]}, which goes with mph or knots")
    elif is_station and len(values) >= _DAYS_OF_ROWS and values.mean() > _WINDY_STATION_MS:
        part.revise(name, doubt=f"a mean of {values.mean():.1f} m/s is rare at a weather station")
    elif resolution == 1 and len(values) >= 100 and len(distinct) > 15 and values.mean() > 6.5:
        part.revise(name, doubt="its values are whole numbers, as km/h, knots and mph often are")
