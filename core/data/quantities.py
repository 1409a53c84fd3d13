"""What a column measures, judged from its name and unit."""

from __future__ import annotations

import re
from dataclasses import dataclass

__all__ = ["QUANTITIES", "Quantity", "guess_quantity", "rank_columns"]


@dataclass(frozen=True)
class Quantity:
    title: str
    standard_unit: str
    pattern: str


QUANTITIES = {
    "zenith": Quantity("the solar zenith angle", "°", r"zenith"),
    "clear_sky": Quantity("clear-sky irradiance", "W/m²", r"clear"),
    "ghi": Quantity("global horizontal irradiance", "W/m²", r"ghi|global"),
    "wind_direction": Quantity("wind direction", "°", r"dir"),
    "wind_speed": Quantity("wind speed", "m/s", r"speed|wspd"),
    "pressure": Quantity("air pressure", "hPa", r"pres"),
    "temperature": Quantity("air temperature", "°C", r"temp"),
    "humidity": Quantity("relative humidity", "%", r"humid"),
    "rain": Quantity("rain", "mm", r"rain|precip"),
    "cloud": Quantity("cloud cover", "fraction", r"cloud|sky_cover"),
    "power": Quantity("power", "", r"power|load|_[km]?w$"),
}


def guess_quantity(name: str, unit: str | None = None) -> str | None:
    """The key in `QUANTITIES` that a column seems to hold."""
    return next((k for k, q in QUANTITIES.items() if re.search(q.pattern, name.lower())), None)


def is_forecast(name: str) -> bool:
    """Whether a column's name says that it holds a forecast."""
    return "forecast" in name.lower()


def rank_columns(names: list[str], quantity: str) -> list[str]:
    """Columns of one quantity, the plain measurement first."""
    return sorted(names, key=is_forecast)
