"""Which columns make up a plant's output."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..data import IRRADIANCES, Dataset, describe_duration
from ..data.names.columns import family
from ..errors import InputError

_LONGEST_STEP = pd.Timedelta(hours=1)
_USUAL_LONGEST_STEP = pd.Timedelta(minutes=10)
_WATTS = {"W": 1.0, "kW": 1e3, "MW": 1e6, "GW": 1e9}
_ROWS_COMPARED = 400
_METERING_LOSS = 0.06
_SCATTER = 0.012
_LARGEST_UNIT = 0.9


def choose_columns(dataset: Dataset, given: Sequence[str] = ()) -> tuple[str, ...]:
    """The columns whose sum is the output: one total, one per unit, or irradiance.

    Without `given`, units are preferred to their total, and power to irradiance. A total is
    then never added to its own units. Data too slow to show a ramp are refused.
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
    return columns


def double_counting(dataset: Dataset, columns: Sequence[str]) -> list[str]:
    """A warning if one of the columns that are added up is the total of the others."""
    if not (total := _total_among(dataset, columns)):
        return []
    return [
        f"Column {total!r} equals the sum of the other chosen columns. If it is their total, the "
        "output is counted twice: choose the total or its units (--column), not both."
    ]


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
    """ "power", "ghi" for irradiance on any plane, or None."""
    quantity = dataset.quantities.get(column)
    return "ghi" if quantity in IRRADIANCES else "power" if quantity == "power" else None


def unit_of(dataset: Dataset, column: str) -> str:
    return dataset.unit(column, quantity_of(dataset, column))


def watts_in(unit: str) -> float | None:
    """The watts in one `unit`, or None if it is no unit of power."""
    return _WATTS.get(unit)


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
    if power := dataset.measured("power"):
        return _units_among(dataset, power) or (power[0],)
    if irradiance := dataset.measured("ghi") or dataset.measured("poa"):
        return (irradiance[0],)
    columns = dataset.numeric_columns
    if all(dataset.meaning(n).is_unknown for n in columns) and (
        units := _units_among(dataset, columns)
    ):
        return units
    return (dataset.pick(None, "power"),)


def _units_among(dataset: Dataset, columns: list[str]) -> tuple[str, ...]:
    """The units of the likeliest column, or its family if it is a unit itself."""
    families: dict[tuple[str, str], list[str]] = {}
    for name in columns:
        families.setdefault((family(name), unit_of(dataset, name)), []).append(name)
    first, own = columns[0], next(iter(families.values()))
    for members in [
        columns,
        *([first, *each] for each in families.values() if each is not own),
        own,
    ]:
        if total := _total_among(dataset, members):
            return tuple(name for name in members if name != total)
    return tuple(own) if len(own) > 1 else ()


def _total_among(dataset: Dataset, columns: Sequence[str]) -> str | None:
    """The column that equals the sum of the others sample by sample, but for a meter's losses."""
    if len(columns) < 3:
        return None
    earlier = len(dataset.frame) // 2 + 1
    rows = dataset.frame.iloc[: earlier : earlier // _ROWS_COMPARED + 1]
    watts = [_WATTS.get(unit_of(dataset, name), 1.0) for name in columns]
    values = rows[list(columns)].dropna().to_numpy(dtype=float).clip(min=0) * watts
    sums = values.sum(axis=0)
    largest = int(sums.argmax())
    total, parts = values[:, largest], values.sum(axis=1) - values[:, largest]
    # A column nearly as large as the total is the same energy at another meter.
    if not parts.sum() or np.sort(sums)[-2] > _LARGEST_UNIT * sums[largest]:
        return None
    ratio = total.sum() / parts.sum()
    scatter = np.abs(total - ratio * parts).sum() / total.sum()
    if family(columns[largest]) == family(columns[largest - 1]):
        # Named like a unit, it must match to the rounding: a large inverter may equal two small.
        return columns[largest] if abs(ratio - 1) + scatter < _SCATTER / 10 else None
    return columns[largest] if abs(ratio - 1) < _METERING_LOSS and scatter < _SCATTER else None
