"""Questions to ask before a day's sunshine is stated."""

from __future__ import annotations

import pandas as pd

from ..data import ColumnQuestion, Dataset, ReadQuestion
from ..data.options import control
from ..errors import InputError
from .days import LIGHT_AT_NIGHT

_CLEAREST_CLIMATE = 0.92
_CLEAREST_DAY = 1.0
_DIMMEST_CLEAR_DAYS = 0.4
_DIMMEST_CLIMATE = 0.02
_DAYS_FOR_A_CLEAR_ONE = 45
_LEAST_ETI_KWH_M2 = 0.5
_SAME_SENSOR = 0.08


def question_rivals(dataset: Dataset) -> None:
    """Ask which column is meant where two are equally likely and disagree."""
    names = dataset.measured("ghi")
    meanings = [dataset.meaning(name) for name in names]
    if len(names) < 2 or meanings[0].is_certain:
        return
    alike = [
        name
        for name, each in zip(names, meanings, strict=True)
        if (each.is_thin, each.is_part) == (meanings[0].is_thin, meanings[0].is_part)
    ]
    means = pd.DataFrame({name: dataset.series(name, "ghi") for name in alike[:8]}).dropna().mean()
    apart = (means / means.iloc[0] - 1).abs()
    # Several sensors that agree outvote one that does not.
    if (apart <= _SAME_SENSOR).sum() <= (apart > _SAME_SENSOR).sum():
        other = apart.idxmax()
        raise InputError(
            f"{alike[0]!r} and {other!r} may both be global horizontal irradiance, but average "
            f"{means.iloc[0]:,.0f} and {means[other]:,.0f} W/m². Choose the one that lies flat "
            "under Irradiance column (--column)."
        )


def question_impossible_days(
    days: pd.DataFrame, dataset: Dataset, column: str, is_power: bool = False
) -> None:
    """Ask about the unit or the clock where most days cannot have happened."""
    days = days[days["k_d"].notna() & (days["eti_kwh_m2"] > _LEAST_ETI_KWH_M2)]
    if days.empty:
        return
    meaning, k_d = dataset.meaning(column), days["k_d"]
    if meaning.quantity_basis == "given" and meaning.unit_basis == "given":
        return
    read = (
        f"Read as {meaning.unit or 'W/m²'}, {column!r} gives {days['ghi_kwh_m2'].median():,.3g} "
        f"kWh/m² on a typical day"
    )
    if not is_power and k_d.median() > (_CLEAREST_CLIMATE if len(days) > 2 else _CLEAREST_DAY):
        raise ColumnQuestion(
            f"{read}, where the top of the atmosphere gets {days['eti_kwh_m2'].median():.3g}. Is "
            f"it in another unit, or from a tilted sensor? Set {control('unit')} or "
            f"{control('column_quantity')}, or check the site.",
            column,
        )
    if (days["suspect"] == LIGHT_AT_NIGHT).mean() > 0.5:
        advice = next((c.text for c in dataset.caveats if c.column is None and "sun" in c.text), "")
        raise ReadQuestion(
            f"On most days {column!r} has light while the sun is down at this site, so the clock "
            f"or the place is wrong. Check {control('timezone')}, {control('label')} and "
            f"{control('lon')}. {advice}".strip(),
            "timezone",
        )
    never_clear = len(days) >= _DAYS_FOR_A_CLEAR_ONE and k_d.max() < _DIMMEST_CLEAR_DAYS
    too_dim = never_clear or k_d.max() < _DIMMEST_CLIMATE
    if too_dim and not is_power and meaning.unit_basis != "given":
        raise ColumnQuestion(
            f"{read}, and no day gets over {k_d.max():.0%} of the light above the atmosphere. Is "
            f"it in another unit, such as J/cm² or Wh/m² per interval? Set {control('unit')}.",
            column,
        )
