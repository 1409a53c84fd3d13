"""The sun's position, and the irradiance above the atmosphere and under a clear sky."""

from .irradiance import SOLAR_CONSTANT, clear_sky_ghi, extraterrestrial_horizontal
from .position import cos_zenith, solar_date, solar_midnight, solar_time, zenith
from .site import Site

__all__ = [
    "SOLAR_CONSTANT",
    "Site",
    "clear_sky_ghi",
    "cos_zenith",
    "extraterrestrial_horizontal",
    "solar_date",
    "solar_midnight",
    "solar_time",
    "zenith",
]
