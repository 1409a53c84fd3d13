"""Questions to ask before the wind's power is stated."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..data import ColumnQuestion, Dataset
from ..data.options import control
from ..data.quality.noon import follows_the_sun
from ..errors import InputError
from .mast.sensors import MAX_SPEED_MS
from .turbines import STANDARD_AIR_DENSITY

_WINDIEST_MS, _WINDIEST_W_M2 = 12.0, 2500.0
_WINDIEST_NEAR_GROUND_MS, _NEAR_GROUND_M = 9.5, 15
_STORM_MS, _LONGEST_STORM = 18.0, pd.Timedelta(days=14)
_ROWS_JUDGED = 20_000
_FOLLOWS_WIND = 0.75


def looks_like_wind(dataset: Dataset, column: str) -> bool:
    """Never negative, of a wind's size and spread, and not dark every night."""
    values = _thinned(dataset.frame[column]).dropna()
    if values.empty or values.min() < 0 or values.max() > 60 or not 1.5 <= values.median() <= 15:
        return False
    return not _is_solar(values)


def question_speeds(dataset: Dataset, columns: Sequence[str]) -> list[str]:
    """Ask about the unit of a wind that no site has. Warn where a storm may explain it."""
    warnings = []
    # Of a mast, the lowest cup is judged: 200 m up, an ordinary site can pass the limit.
    by_height = sorted(columns, key=lambda name: dataset.meaning(name).height_m or 0)
    for column in by_height[:1] if dataset.meaning(by_height[0]).height_m else by_height:
        meaning = dataset.meaning(column)
        speeds = _thinned(dataset.series(column, "wind_speed")).dropna()
        if meaning.unit_basis == "given" or not (speeds >= 0).any():
            continue
        if not meaning.is_named and _is_solar(speeds):
            raise InputError(
                f"{column!r} is zero every night and follows the sun, so it is not wind. Choose "
                "the wind speed (--column)."
            )
        # A few spikes are faults, not a sign of the unit.
        speeds = speeds[speeds.between(0, max(MAX_SPEED_MS, 2 * speeds.median()))]
        speeds = speeds.clip(upper=4 * speeds.median() + 5)
        mean, density = speeds.mean(), 0.5 * STANDARD_AIR_DENSITY * (speeds**3).mean()
        is_assumed = not meaning.unit
        is_long = speeds.index[-1] - speeds.index[0] > _LONGEST_STORM
        is_low = is_assumed and is_long and (meaning.height_m or np.inf) <= _NEAR_GROUND_M
        read = f"Read as {meaning.unit or 'm/s'}, {column!r} averages {mean:.1f} m/s"
        if (
            mean > (_WINDIEST_NEAR_GROUND_MS if is_low else _WINDIEST_MS)
            or density > _WINDIEST_W_M2
        ):
            reason = f"{read} and carries {density:,.0f} W/m², which hardly any site does."
            if not (is_assumed or is_long or mean > _STORM_MS):
                warnings.append(f"{reason} Unless this was a storm, check {control('unit')}.")
                continue
        elif meaning.doubt:
            reason = f"{column!r} states no unit, and {meaning.doubt}."
        else:
            continue
        raise ColumnQuestion(
            f"{reason} Is it in m/s, km/h, knots or mph? Set {control('unit')}, such as "
            f"'{column}=km/h'.",
            column,
        )
    return warnings


def _thinned(values: pd.Series) -> pd.Series:
    return values.iloc[:: len(values) // _ROWS_JUDGED | 1]


def _is_solar(values: pd.Series) -> bool:
    seconds = values.index.as_unit("us").asi8 / 1e6
    return values.index.hour.nunique() > 20 and follows_the_sun(seconds, values.to_numpy(float))


def output_beside(dataset: Dataset, speed_column: str) -> str | None:
    """The power column that follows this wind, if there is one."""
    rows = dataset.frame.iloc[:: len(dataset.frame) // 4000 | 1]
    for name in dataset.measured("power")[:5]:
        pair = rows.loc[rows[name] > 0, [speed_column, name]].dropna().rank()
        if len(pair) > 20 and pair.corr().iloc[0, 1] > _FOLLOWS_WIND:
            return name
    return None
