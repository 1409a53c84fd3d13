"""Which columns make up a plant's output."""

from __future__ import annotations

import re
from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..data import Dataset, describe_duration, is_forecast
from ..errors import InputError

_LONGEST_STEP = pd.Timedelta(hours=1)
_USUAL_LONGEST_STEP = pd.Timedelta(minutes=10)
_WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "GW": 1e9}
_ROWS_COMPARED = 400
_METERING_LOSS = 0.04


def choose_columns(dataset: Dataset, given: Sequence[str] = ()) -> tuple[str, ...]:
    """The columns whose sum is the output: one total, one per unit, or irradiance.

    Without `given`, units are preferred to their total, and power to irradiance. A total is
    never added to its own units. Data too slow to show a ramp are refused.
    """
    if dataset.step > _LONGEST_STEP:
        raise InputError(
            f"This needs power or irradiance at steps of 1 second to 10 minutes (1 hour at most), "
            f"but the step is {describe_duration(dataset.step)}. Use faster data."
        )
    if not given:
        return _guess(dataset)
    columns = tuple(dict.fromkeys(dataset.column(name) for name in given))
    unit_factors(dataset, columns)
    if total := _total_among(dataset, columns):
        raise InputError(
            f"Column {total!r} is the sum of the other chosen columns, so adding them would count "
            "the output twice. Choose the total or its units (--column), not both."
        )
    return columns


def caution(dataset: Dataset) -> str | None:
    """Why data that can be analysed should not be recommended for it, or None."""
    return slow_step_warning(dataset.step)


def slow_step_warning(step: pd.Timedelta) -> str | None:
    if step <= _USUAL_LONGEST_STEP:
        return None
    return (
        f"Steps of {describe_duration(step)} hide most ramps. These methods are meant for steps "
        "of 1 second to 10 minutes."
    )


def quantity_of(dataset: Dataset, column: str) -> str | None:
    """Either "power" or "ghi", where the column is known to hold one of them."""
    quantity = dataset.quantities.get(column)
    return quantity if quantity in ("power", "ghi") else None


def unit_of(dataset: Dataset, column: str) -> str:
    return dataset.unit(column, quantity_of(dataset, column))


def unit_factors(dataset: Dataset, columns: Sequence[str]) -> list[float]:
    """What each column is multiplied by to be in the unit of the first."""
    units = [unit_of(dataset, column) for column in columns]
    if all(unit in _WATTS for unit in units):
        return [_WATTS[unit] / _WATTS[units[0]] for unit in units]
    if len(stated := sorted(set(units) - {""})) > 1:
        raise InputError(
            f"The chosen columns are added up, so they need one unit, but they have "
            f"{' and '.join(stated)}. Choose columns of one kind (--column)."
        )
    return [1.0] * len(columns)


def _guess(dataset: Dataset) -> tuple[str, ...]:
    power = [name for name in dataset.find("power") if not is_forecast(name)]
    if power:
        return _units_among(dataset, power) or (power[0],)
    if irradiance := dataset.find("ghi"):
        return (irradiance[0],)
    unknown = [name for name in dataset.numeric_columns if name not in dataset.quantities]
    if len(unknown) == len(dataset.numeric_columns) and (units := _units_among(dataset, unknown)):
        return units
    return (dataset.pick(None, "power"),)


def _units_among(dataset: Dataset, columns: list[str]) -> tuple[str, ...]:
    """The columns that add up to another, else the largest family named alike but for a number."""
    if total := _total_among(dataset, columns):
        return tuple(name for name in columns if name != total)
    families: dict[tuple[str, str], list[str]] = {}
    for name in columns:
        families.setdefault((re.sub(r"\d+", "#", name), unit_of(dataset, name)), []).append(name)
    largest = max(families.values(), key=len, default=[])
    return tuple(largest) if len(largest) > 1 else ()


def _total_among(dataset: Dataset, columns: Sequence[str]) -> str | None:
    if len(columns) < 3:
        return None
    earlier = len(dataset.frame) // 2 + 1
    rows = dataset.frame.iloc[: earlier : earlier // _ROWS_COMPARED + 1]
    watts = [_WATTS.get(unit_of(dataset, name), 1.0) for name in columns]
    values = rows[list(columns)].dropna().to_numpy(dtype=float).clip(min=0) * watts
    largest = int(values.sum(axis=0).argmax())
    total = values[:, largest]
    mismatch = np.abs(values.sum(axis=1) - 2 * total).sum()
    return columns[largest] if mismatch < _METERING_LOSS * total.sum() else None
