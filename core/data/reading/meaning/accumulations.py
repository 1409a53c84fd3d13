"""ECMWF's sums, which cover an hour in ERA5, a day in monthly means, and in ERA5-Land the time
since 00 UTC. The files do not say which they are, so the values do."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ....wording import joined
from ...grid import calendar_unit
from ..table import Notes, Part, quoted

_HOUR, _DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
_MOST_IN_AN_HOUR_J_M2 = 5.1e6
# Values are packed into 16 bits, which lets a total fall by a hair.
_PACKING = 1e-3


def settle_accumulations(
    part: Part, series: list[np.ndarray | slice], step: pd.Timedelta, notes: Notes
) -> None:
    """Give each accumulated column the period that it covers."""
    names = [name for name in part.facts.accumulated if name in part.meanings]
    names = [name for name in names if part.meanings[name].unit_basis != "given"]
    if not names:
        return
    frame, listed = part.frame, joined(map(quoted, names))
    light = [name for name in names if part.meanings[name].unit == "J/m²"]
    if step < _DAY and _runs_through_the_day(frame[(light or names)[0]].iloc[series[0]]):
        for name in names:
            amounts = np.full(len(frame), np.nan)
            for rows in series:
                amounts[rows] = _since_the_row_before(frame[name].iloc[rows], step)
            frame[name] = amounts
            part.revise(name, statistic="counter")
        notes.log.append(f"Totals since 00 UTC, as in ERA5-Land, were differenced: {listed}.")
    elif calendar_unit(step) or (step >= _DAY and frame[light].max().max() > _MOST_IN_AN_HOUR_J_M2):
        _per(part, names, "day")
        if calendar_unit(step) and part.label_basis != "given":
            part.facts.label = "start"
        notes.log.append(f"Taken as amounts per day: {listed}.")
    elif step > _HOUR:
        _per(part, names, "h")
        if part.label_basis != "given":
            part.facts.label = "instant"
        notes.log.append(f"In ERA5 these cover the hour before each stamp, at any step: {listed}.")


def _per(part: Part, names: list[str], period: str) -> None:
    for name in names:
        part.revise(name, unit=f"{part.meanings[name].unit}/{period}", statistic="mean")


def _day_of(times: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """Midnight closes the day before."""
    return (times - pd.Timedelta(seconds=1)).floor("D")


def _runs_through_the_day(values: pd.Series) -> bool:
    changes = values.groupby(_day_of(values.index)).diff().dropna()
    slack = _PACKING * values.max()
    # Sunlight of single hours also rises for half a day, but then it falls.
    is_long = values.index[-1] - values.index[0] >= 20 * _HOUR
    return bool(is_long and (changes > slack).any() and not (changes < -slack).any())


def _since_the_row_before(values: pd.Series, step: pd.Timedelta) -> np.ndarray:
    times = values.index
    before = values.reindex(times - step).to_numpy()
    opens_day = times - step == _day_of(times)
    return np.asarray(np.where(opens_day, values, values - before).clip(min=0))
