"""What the values say of columns that may be global horizontal irradiance."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ....solar import Site, extraterrestrial_horizontal, solar_time
from ...grid import midpoints
from ...units import convert, fits
from ..table import Notes, Part, quoted
from .speeds import FEWEST_ROWS, NEARLY_ALWAYS

_DAYS_JUDGED = 120
_ROWS_A_DAY = 96
_CLEAREST_DAY = 0.92
_BRIGHTEST_W_M2 = 1700
_LEAST_SUN_W_M2 = 60
_LONGEST_STEP = pd.Timedelta(hours=3)


def weigh_light(
    part: Part, rows: pd.DataFrame, step: pd.Timedelta, site: Site | None, notes: Notes
) -> None:
    """`rows` are one site's. Only names that leave the plane open can be overruled."""
    lit = [n for n, each in part.meanings.items() if each.quantity == "ghi" and each.is_level]
    lit = [name for name in lit if part.meanings[name].role == "observed"]
    lit = [n for n in lit if fits(part.meanings[n].unit or "W/m²", "ghi")]
    unsure = [
        name for name in lit if not (part.meanings[name].is_certain or part.meanings[name].doubt)
    ]
    if not unsure or step > _LONGEST_STEP:
        return
    rows = _some_days(rows[lit], step)
    light = pd.DataFrame({n: convert(rows[n], part.meanings[n].unit, "ghi", step) for n in lit})
    middles = midpoints(rows.index, step, part.facts.label or "instant")
    above = None
    if site:
        above = pd.Series(extraterrestrial_horizontal(middles, site), rows.index)
    for name in unsure:
        values = light[name].dropna()
        if len(values) < FEWEST_ROWS or values.quantile(0.99) > _BRIGHTEST_W_M2:
            continue
        if not part.meanings[name].is_named and _never_rests(values):
            part.revise(name, quantity=None, is_other=True)
            notes.log.append(
                f"{quoted(name)} does not rest at zero at night, so it is not sunlight."
            )
        elif site and above is not None and _outshines(values, above, site, bool(part.facts.zone)):
            part.revise(name, quantity="poa", is_named=True)
            notes.log.append(
                f"{quoted(name)} often exceeds what a horizontal plane gets above the atmosphere "
                "at this site, so it is taken as tilted irradiance."
            )
    _find_diffuse([n for n in lit if part.meanings[n].quantity == "ghi"], part, light, notes)


def _some_days(rows: pd.DataFrame, step: pd.Timedelta) -> pd.DataFrame:
    rows = rows.iloc[:: max(1, int(pd.Timedelta(days=1) / step) // _ROWS_A_DAY)]
    days = rows.index.as_unit("us").asi8 // 86_400_000_000
    # Runs of four days, so that whole local days remain at any longitude.
    runs = np.unique(days // 4)
    return rows[np.isin(days // 4, runs[:: len(runs) * 4 // _DAYS_JUDGED + 1])]


def _never_rests(values: pd.Series) -> bool:
    """Long-wave radiation stays high all night, and net radiation goes well below zero."""
    if (
        values.index[-1] - values.index[0] < pd.Timedelta(hours=23)
        or values.index.hour.nunique() < 8
    ):
        return False
    low = values.quantile(0.1)
    return bool(low < -30 or (low > 100 and values.max() < 4 * low))


def _outshines(values: pd.Series, above: pd.Series, site: Site, has_zone: bool) -> bool:
    """Both tests hold whatever the clock: a shift cannot add light, or add it at both ends."""
    above = above[values.index]
    hours = solar_time(values.index, site)
    days = (values.index + pd.Timedelta(hours=site.longitude / 15 * has_zone)).floor("D")
    sums = pd.DataFrame({"got": values.clip(lower=0), "above": above}).groupby(days)
    whole = (sums.size() >= 0.9 * sums.size().max()) & (sums["above"].mean() > _LEAST_SUN_W_M2 / 2)
    # Rows left out at night would make a wrong clock look like too much light.
    whole &= sums["above"].min() == 0
    if not whole.any():
        return False
    too_clear = sums["got"].sum() > _CLEAREST_DAY * sums["above"].sum()
    excess = (values > above + _LEAST_SUN_W_M2) & (above > 0)
    both_ends = (excess & (hours < 11)).groupby(days).any() & (excess & (hours > 13)).groupby(
        days
    ).any()
    count = int((too_clear | (both_ends & has_zone))[whole].sum())
    return count >= max(0.06 * whole.sum(), min(2, whole.sum()))


def _find_diffuse(names: list[str], part: Part, light: pd.DataFrame, notes: Notes) -> None:
    """Diffuse light equals the global under cloud, and is never above it."""
    for name in (name for name in names if not part.meanings[name].is_certain):
        for other in (other for other in names if other != name):
            both = light[[name, other]].dropna()
            both = both[both[other] > _LEAST_SUN_W_M2]
            if len(both) < FEWEST_ROWS or both[name].sum() > 0.75 * both[other].sum():
                continue
            if (both[name] <= 1.03 * both[other] + 10).mean() >= NEARLY_ALWAYS:
                is_diffuse = (both[name] / both[other]).quantile(0.98) > 0.8
                part.revise(name, quantity="dhi" if is_diffuse else None, is_other=not is_diffuse)
                notes.log.append(
                    f"{quoted(name)} stays well below {quoted(other)}, so it is only a part of it."
                )
                break
