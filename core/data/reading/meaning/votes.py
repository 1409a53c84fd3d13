"""The values' vote on what names and statements have suggested."""

from __future__ import annotations

from collections import defaultdict

import numpy as np
import pandas as pd

from ....solar import Site
from ...options import ReadOptions
from ...quantities import IRRADIANCES
from ...units import convert, fits, infer_unit
from ..table import Notes, Part, find_column, quoted
from .accumulations import settle_accumulations
from .counters import difference_counters
from .light import weigh_light
from .powers import weigh_powers
from .speeds import FEWEST_ROWS, NEARLY_ALWAYS, weigh_speeds

_ROWS_JUDGED = 4000
_DAY = pd.Timedelta(days=1)


def weigh_values(
    part: Part, step: pd.Timedelta, site: Site | None, options: ReadOptions, notes: Notes
) -> None:
    """Revise the meanings of a sorted part without repeated stamps. `site` is its first site's."""
    series: list[np.ndarray | slice] = [slice(None)]
    if part.site_column:
        series = list(part.frame.groupby(part.site_column, observed=True).indices.values())
    settle_accumulations(part, series, step, notes)
    difference_counters(part, series, step, options, notes)
    given = {
        name: part.meanings[name]
        for name in part.meanings
        if find_column(name, options.given_statistics)
    }
    # An odd stride does not beat with the day, or with sites that take turns.
    rows = part.frame.iloc[:: len(part.frame) // _ROWS_JUDGED | 1]
    first_site = part.frame.iloc[series[0]]
    _infer_units(part, notes)
    _find_flags(part, rows)
    _find_summaries(part, first_site, step, notes)
    weigh_speeds(part, rows, notes)
    weigh_light(part, first_site, step, site, notes)
    _weigh_temperatures(part, rows, step, notes)
    weigh_powers(part, rows, step)
    _mark_thin(part, rows)
    for name, meaning in given.items():
        part.revise(name, statistic=meaning.statistic)


def _infer_units(part: Part, notes: Notes) -> None:
    for name, meaning in list(part.meanings.items()):
        if not meaning.quantity or meaning.unit or meaning.statistic in ("std", "counter"):
            continue
        if unit := infer_unit(part.frame[name], meaning.quantity):
            part.revise(name, unit=unit, unit_basis="inferred")
            notes.log.append(f"{quoted(name)} states no unit; its values suggest {unit}.")


def _find_flags(part: Part, rows: pd.DataFrame) -> None:
    """A few whole numbers under a name that only extends a measurement's are its flag."""
    owner = None
    for name, meaning in list(part.meanings.items()):
        if not (owner and name.startswith(owner)):
            owner = name
            continue
        values = rows[name].dropna()
        is_coded = values.nunique() <= 6 and (values % 1 == 0).all()
        if is_coded and meaning.quantity_basis == "inferred" and rows[owner].nunique() > 12:
            part.revise(name, quantity=None, role="flag", is_other=True)


def _find_summaries(part: Part, rows: pd.DataFrame, step: pd.Timedelta, notes: Notes) -> None:
    if step > _DAY / 4:
        return
    rows = rows.iloc[: min(int(40 * (_DAY / step)), 60_000)]
    span = (rows.index[-1] - rows.index[0]) / _DAY
    for name, meaning in list(part.meanings.items()):
        if (
            span < 1.5
            or not meaning.quantity
            or meaning.role == "lead"
            or meaning.statistic not in ("mean", "sum")
        ):
            continue
        values = rows[name].to_numpy()
        known = np.flatnonzero(~np.isnan(values))
        changes = known[1:][np.diff(values[known]) != 0]
        if not 1 <= len(changes) <= span + 1 or meaning.quantity in ("rain", "cloud"):
            continue
        is_sparse = len(known) <= span + 2
        moments = rows.index[known if is_sparse else changes]
        apart = (moments[1:] - moments[:-1]) / _DAY
        if len(apart) and (np.abs(apart - np.round(apart)) < 0.1).all() and apart.min() > 0.9:
            part.revise(name, statistic="summary")
            notes.log.append(f"{quoted(name)} has one value a day at most, so it is a summary.")


def _weigh_temperatures(part: Part, rows: pd.DataFrame, step: pd.Timedelta, notes: Notes) -> None:
    """A dew point is never above the air's temperature, and now and then comes close to it."""
    names = [
        name
        for name, each in part.meanings.items()
        if each.quantity == "temperature" and each.statistic == "mean" and not each.height_m
        if fits(each.unit or "°C", "temperature")
    ][:8]
    if len(names) < 2:
        return
    degrees = {n: convert(rows[n], part.meanings[n].unit, "temperature", step) for n in names}
    for name in (name for name in names if not part.meanings[name].is_certain):
        for other in (other for other in names if other != name):
            gap = (degrees[other] - degrees[name]).dropna()
            if len(gap) < FEWEST_ROWS or (gap >= -0.1).mean() < NEARLY_ALWAYS:
                continue
            if gap.mean() > 1 and gap.quantile(0.05) < gap.mean() / 2:
                part.revise(name, quantity="dew_point")
                notes.log.append(
                    f"{quoted(name)} is nearly always below {quoted(other)}, so it is taken for a "
                    "dew point or a minimum."
                )
                break


def _mark_thin(part: Part, rows: pd.DataFrame) -> None:
    alike = defaultdict(list)
    for name, meaning in part.meanings.items():
        if meaning.quantity in ("power", "wind_speed", *IRRADIANCES) and meaning.is_level:
            alike[meaning.quantity].append(name)
    for names in (names for names in alike.values() if len(names) > 1):
        counts = rows[names].count() * (rows[names].max() > rows[names].min())
        for name in counts.index[counts < counts.max() / 2]:
            part.revise(name, is_thin=True)
