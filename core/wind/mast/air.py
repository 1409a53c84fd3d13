"""The density of the air at the hub."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ...data import Dataset
from ...data.units import fits
from ..turbines import STANDARD_AIR_DENSITY

_GAS_CONSTANT = 287.05
_GRAVITY = 9.80665
_LAPSE_K_M = 0.0065
_ZERO_C = 273.15
_REDUCED_HPA = 25


@dataclass(frozen=True)
class Air:
    """`source` is given, measured, elevation or standard. `by_stamp` is there if measured."""

    density: float = STANDARD_AIR_DENSITY
    source: str = "standard"
    columns: tuple[str, ...] = ()
    by_stamp: np.ndarray | None = None


def air_density(pressure_hpa: ArrayLike, temperature_c: ArrayLike) -> np.ndarray:
    """Dry air's density in kg/m³ by the ideal gas law, p / (R·T), as in IEC 61400-12-1."""
    kelvin = np.asarray(temperature_c, dtype=float) + _ZERO_C
    return np.asarray(100 * np.asarray(pressure_hpa, dtype=float) / (_GAS_CONSTANT * kelvin))


def site_air(
    dataset: Dataset,
    values: Callable[[str, str], np.ndarray],
    hub: float,
    elevation: float | None,
    has_wind: np.ndarray,
) -> Air:
    """From pressure and temperature, else from the elevation, else the standard atmosphere's."""
    names = [_nearest(dataset, quantity, hub) for quantity in ("pressure", "temperature")]
    if names[0] and names[1]:
        pressure, degrees = values(names[0], "pressure"), values(names[1], "temperature")
        sound = (pressure > 500) & (pressure < 1100) & (np.abs(degrees) < 60) & has_wind
        if sound.sum() > 0.25 * has_wind.sum():
            pressure, degrees = (np.where(sound, each, np.nan) for each in (pressure, degrees))
            # A sensor of unknown height is not moved.
            up = [
                np.nan_to_num(hub - (dataset.meaning(name or "").height_m or np.nan))
                for name in names
            ]
            if elevation and np.nanmean(pressure) > _standard(elevation)[0] + _REDUCED_HPA:
                up[0] += elevation  # It is the pressure at sea level.
            pressure = pressure * np.exp(-_GRAVITY * up[0] / (_GAS_CONSTANT * (degrees + _ZERO_C)))
            density = air_density(pressure, degrees - _LAPSE_K_M * up[1])
            return Air(float(np.nanmean(density)), "measured", (names[0], names[1]), density)
    if elevation is None:
        return Air()
    return Air(float(air_density(*_standard(elevation + np.nan_to_num(hub)))), "elevation")


def _nearest(dataset: Dataset, quantity: str, hub: float) -> str | None:
    def apart(name: str) -> float:
        return float(np.nan_to_num(abs((dataset.meaning(name).height_m or 0) - hub)))

    names = [name for name in dataset.measured(quantity) if _converts(dataset, name, quantity)]
    return min(names, key=apart, default=None)


def _converts(dataset: Dataset, column: str, quantity: str) -> bool:
    return fits(dataset.units.get(column) or dataset.unit(column, quantity), quantity)


def _standard(altitude_m: float) -> tuple[float, float]:
    """Pressure in hPa and temperature in °C of the International Standard Atmosphere."""
    kelvin = 288.15 - _LAPSE_K_M * altitude_m
    return 1013.25 * (kelvin / 288.15) ** (
        _GRAVITY / (_GAS_CONSTANT * _LAPSE_K_M)
    ), kelvin - _ZERO_C
