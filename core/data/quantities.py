"""The quantities that a column can hold."""

from __future__ import annotations

from dataclasses import dataclass

from .units import standard_unit

__all__ = ["IRRADIANCES", "QUANTITIES", "Quantity"]

IRRADIANCES = ("ghi", "poa", "dni", "dhi", "clear_sky")


@dataclass(frozen=True)
class Quantity:
    """Something analyses ask for: its name in a sentence, and the unit they get it in."""

    title: str
    standard_unit: str


_TITLES = {
    "ghi": "global horizontal irradiance",
    "clear_sky": "clear-sky irradiance",
    "zenith": "the solar zenith angle",
    "wind_speed": "wind speed",
    "wind_direction": "wind direction",
    "pressure": "air pressure",
    "temperature": "air temperature",
    "humidity": "relative humidity",
    "rain": "rain",
    "cloud": "cloud cover",
    "power": "power",
    "poa": "tilted irradiance",
    "dni": "direct irradiance",
    "dhi": "diffuse irradiance",
    "dew_point": "dew point",
    "module_temperature": "module temperature",
    "vertical_wind": "vertical wind",
    "price": "price",
}
QUANTITIES = {key: Quantity(title, standard_unit(key)) for key, title in _TITLES.items()}
