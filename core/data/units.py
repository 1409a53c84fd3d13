"""Conversion to the standard unit of each quantity."""

from __future__ import annotations

import math

import numpy as np
import pandas as pd

from ..errors import InputError
from .grid import describe_duration, interval_seconds
from .unit_names import canonical_unit, split_scale

__all__ = [
    "UNIT_CHOICES",
    "convert",
    "converted_unit",
    "fits",
    "in_standard_unit",
    "infer_unit",
    "is_total",
    "standard_unit",
    "unit_doubt",
    "unit_note",
]

_IRRADIANCE = {"W/m²": 1, "kW/m²": 1e3, "Wh/m²": 3600, "kWh/m²": 3.6e6, "J/cm²": 1e4}
_IRRADIANCE |= {"J/m²": 1, "kJ/m²": 1e3, "MJ/m²": 1e6, "langley": 41_840}
_IRRADIANCE |= {"Wh/m²/day": 1 / 24, "kWh/m²/day": 1e3 / 24, "MJ/m²/day": 1e6 / 86_400}
_IRRADIANCE |= {"J/m²/day": 1 / 86_400, "J/m²/h": 1 / 3600, "MJ/m²/h": 1e6 / 3600}
_IRRADIANCE |= {"langley/day": 41_840 / 86_400}
_SPEED = {"m/s": 1, "km/h": 1 / 3.6, "knots": 1852 / 3600, "mph": 0.44704, "ft/s": 0.3048}
_TEMPERATURE = {"°C": 1, "K": 1, "°F": 5 / 9}
_ANGLE = {"°": 1, "rad": 180 / math.pi}
# The standard unit comes first. Totals are then divided by their interval in seconds.
_FACTORS: dict[str, dict[str, float]] = {
    **dict.fromkeys(("ghi", "clear_sky", "poa", "dni", "dhi"), _IRRADIANCE),
    **dict.fromkeys(("wind_speed", "vertical_wind"), _SPEED),
    **dict.fromkeys(("temperature", "dew_point", "module_temperature"), _TEMPERATURE),
    "price": {"€/MWh": 1, "$/MWh": 1, "£/MWh": 1},
    "zenith": _ANGLE,
    "wind_direction": _ANGLE | {"10°": 10},
    "pressure": {
        "hPa": 1,
        "Pa": 0.01,
        "kPa": 10,
        "bar": 1e3,
        "inHg": 33.86389,
        "mmHg": 1.333224,
        "atm": 1013.25,
    },
    "humidity": {"%": 1, "fraction": 100},
    "rain": {
        "mm": 1,
        "mm/h": 1 / 3600,
        "mm/day": 1 / 86_400,
        "cm": 10,
        "m": 1e3,
        "inch": 25.4,
        "m/h": 1e3 / 3600,
        "m/day": 1e3 / 86_400,
    },
    "cloud": {"fraction": 1, "%": 0.01, "okta": 1 / 8, "tenths": 0.1},
    "power": {"W": 1, "kW": 1, "MW": 1, "GW": 1, "Wh": 3600, "kWh": 3600, "MWh": 3600, "GWh": 3600},
}
_ZEROS = {"K": -273.15, "°F": -160 / 9}
_ENERGIES = ("Wh", "kWh", "MWh", "GWh")
_TOTALS = (*_ENERGIES, "Wh/m²", "kWh/m²", "J/cm²", "J/m²", "kJ/m²", "MJ/m²", "langley")
_STRIDE, _ENOUGH_TO_JUDGE = 97, 2000
_RATES = ("mm/h", "mm/day", "m/h", "m/day")
_OWN_UNIT = ("power", "price")
_IN_TENTHS = {"wind_speed": "m/s", "temperature": "°C", "pressure": "hPa", "rain": "mm"}

# Units that the size of the values gives away: the range of their median.
_TELLTALE_MEDIANS: dict[str, dict[str, tuple[float, float]]] = {
    "temperature": {"K": (220, 320), "°F": (48, 100)},
    "dew_point": {"K": (220, 320)},
    "pressure": {
        "Pa": (50_000, 110_000),
        "0.1 hPa": (5_000, 11_000),
        "kPa": (50, 110),
        "inHg": (20, 32),
        "bar": (0.5, 1.1),
    },
}
# The range of the 95th percentile of any real record, in the standard unit.
_USUAL_HIGHS = {
    "ghi": (-50, 1600),
    "clear_sky": (-50, 1600),
    "wind_speed": (0, 40),
    "pressure": (500, 1100),
    "temperature": (-80, 55),
    "humidity": (1.5, 110),
    "cloud": (0, 1.01),
}

UNIT_CHOICES: dict[str, tuple[str, ...]] = {
    quantity: (*factors, *([f"0.1 {_IN_TENTHS[quantity]}"] if quantity in _IN_TENTHS else []))
    for quantity, factors in _FACTORS.items()
}
"""The units a user can choose for each quantity."""


def standard_unit(quantity: str) -> str:
    """The unit analyses get; empty for power and price, which keep their own."""
    return "" if quantity in _OWN_UNIT else next(iter(_FACTORS[quantity]))


def fits(unit: str, quantity: str) -> bool:
    """Whether `quantity` can be measured in `unit`."""
    return _parse(unit)[1] in _FACTORS[quantity]


def in_standard_unit(unit: str | None, quantity: str) -> float:
    """The factor on a value that is no total or temperature; 1 without a fitting unit."""
    scale, plain = _parse(unit or "")
    return scale * _FACTORS[quantity].get(plain, 1)


def is_total(unit: str | None) -> bool:
    """Whether `unit` is an amount of energy per interval."""
    return _parse(unit or "")[1] in _TOTALS


def convert(
    values: pd.Series, unit: str | None, quantity: str, step: pd.Timedelta, label: str = "start"
) -> pd.Series:
    """`values` in the standard unit of `quantity`. Power keeps its unit; energy becomes power."""
    unit = unit or infer_unit(values, quantity)
    if unit is None or not fits(unit, quantity):
        if unit and quantity not in _OWN_UNIT and canonical_unit(unit):
            raise InputError(
                f"Column {values.name!r} is in {unit}, which is not a unit of "
                f"{quantity.replace('_', ' ')}. Choose another column, or give its true unit "
                f"(Units, --unit COLUMN=UNIT): {', '.join(UNIT_CHOICES[quantity])}."
            )
        return values
    scale, plain = _parse(unit)
    if plain == "okta":
        values = values.mask(values == 9, 8)  # 9 is "sky invisible", as in fog.
    if (factor := scale * _FACTORS[quantity][plain]) != 1:
        values = values * factor
    if plain in _TOTALS:
        return values / interval_seconds(values.index, step, label)
    if plain in _RATES:
        return values * interval_seconds(values.index, step, label)
    return values + _ZEROS[plain] if plain in _ZEROS else values


def converted_unit(unit: str | None, quantity: str) -> str:
    """The unit of what `convert` returns; empty if unknown."""
    if quantity not in _OWN_UNIT:
        return standard_unit(quantity)
    if not unit or not fits(unit, quantity):
        return unit or ""
    return _parse(unit)[1].removesuffix("h") if quantity == "power" else unit


def infer_unit(values: pd.Series, quantity: str) -> str | None:
    """The unit of values that state none, where their size rules out the standard one."""
    if quantity == "power" or not len(numbers := _sample(values)):
        return None
    low, median, high = np.quantile(numbers, [0.02, 0.5, 0.995], method="nearest")
    for unit, (least, most) in _TELLTALE_MEDIANS.get(quantity, {}).items():
        if least <= median <= most and (low >= 0.8 * least or unit == "°F"):
            return unit
    if quantity == "humidity" and 0 < high <= 1.1:
        return "fraction"
    if quantity == "cloud" and high > 1.01:
        return "okta" if high <= 9 else "tenths" if high <= 10 else "%"
    if _FACTORS[quantity] is _IRRADIANCE and 0.3 < high < 1.6 and _spans_a_day(values):
        return "kW/m²"
    return None


def unit_doubt(
    values: pd.Series, unit: str | None, quantity: str, step: pd.Timedelta
) -> str | None:
    """A sentence if the values are of a size that `quantity` does not have in their unit."""
    if quantity not in _USUAL_HIGHS or (unit and not fits(unit, quantity)):
        return None
    numbers = _sample(convert(values if is_total(unit) else _thinned(values), unit, quantity, step))
    least, most = _USUAL_HIGHS[quantity]
    if not len(numbers) or least <= (high := np.quantile(numbers, 0.95)) <= most:
        return None
    taken = unit or infer_unit(values, quantity) or standard_unit(quantity)
    return (
        f"Read as {taken}, column {values.name!r} often reaches {high:,.4g} "
        f"{standard_unit(quantity)}, which is not plausible. Check its unit (Units, --unit)."
    )


def unit_note(values: pd.Series, unit: str | None, quantity: str, step: pd.Timedelta) -> str | None:
    """What `convert` does to a column, or has to take for granted, as a sentence."""
    column, target = f"Column {values.name!r}", converted_unit(unit, quantity)
    if not unit:
        if quantity in _OWN_UNIT:
            return f"{column} states no unit, so results are in the unit of its values."
        if inferred := infer_unit(values, quantity):
            return (
                f"{column} states no unit. By the size of its values it was taken to be in "
                f"{inferred}, and converted to {target}."
            )
        doubt = unit_doubt(values, unit, quantity, step)
        return doubt or f"{column} states no unit and was taken to be in {target}."
    if not fits(unit, quantity):
        if quantity == "power":
            return f"{column} is in {unit}, not a unit of power, and is used as it stands."
        return f"{column} has the unknown unit {unit!r} and was taken to be in {target}."
    if is_total(unit):
        return f"{column} was converted from {unit} per {describe_duration(step)} to {target}."
    if _parse(unit) == (1, target):
        return None
    overcast = " Okta 9 (sky invisible) counts as overcast." if unit == "okta" else ""
    return f"{column} was converted from {unit} to {target}.{overcast}"


def _parse(unit: str) -> tuple[float, str]:
    return split_scale(canonical_unit(unit) or unit)


def _sample(values: pd.Series) -> np.ndarray:
    numbers = _thinned(values).to_numpy(dtype="float64", na_value=np.nan)
    return np.asarray(numbers[np.isfinite(numbers)])


def _thinned(values: pd.Series) -> pd.Series:
    """Rows from all along a long column. The stride is prime, so as not to beat with the day."""
    thin = values.iloc[::_STRIDE]
    return thin if thin.count() >= _ENOUGH_TO_JUDGE else values


def _spans_a_day(values: pd.Series) -> bool:
    index = values.index
    return isinstance(index, pd.DatetimeIndex) and index[-1] - index[0] >= pd.Timedelta(hours=23)
