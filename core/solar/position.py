"""Where the sun is.

Declination, the equation of time and the distance to the sun move slowly, so pvlib's SPA gives
them once a day and they are interpolated. The zenith stays within 0.01° of SPA at every stamp.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import TYPE_CHECKING

import numpy as np
import pandas as pd

from ..errors import InputError

if TYPE_CHECKING:
    from ..data import Site

_DAY_US = 86_400_000_000
_TERRESTRIAL_TIME_LEAD_S = 67.0


@dataclass(frozen=True)
class Ephemeris:
    """The slow terms at the UTC midnights around some moments, and those moments in days."""

    days: np.ndarray
    nodes: np.ndarray
    declination: np.ndarray
    equation_of_time_days: np.ndarray
    distance_au: np.ndarray

    def interpolate(self, daily: np.ndarray) -> np.ndarray:
        return np.interp(self.days, self.nodes, daily)

    def solar_days(self, site: Site) -> np.ndarray:
        """Apparent solar time at the site, in days since 1970."""
        return self.days + self.interpolate(self.equation_of_time_days + site.longitude / 360)

    def cos_zenith(self, site: Site) -> np.ndarray:
        latitude = np.radians(site.latitude)
        solar_days = self.solar_days(site)
        # Single precision is good to 0.0001° on an angle within one turn, and much faster.
        turn = (solar_days - np.floor(solar_days)).astype(np.float32)
        swing = self.interpolate(np.cos(latitude) * np.cos(self.declination))
        swing *= np.cos(np.float32(2 * np.pi) * turn)
        return self.interpolate(np.sin(latitude) * np.sin(self.declination)) - swing


def ephemeris(times: pd.DatetimeIndex) -> Ephemeris:
    from pvlib import spa

    if times.tz is None:
        raise InputError("The sun's position needs stamps with a time zone, but these have none.")
    days = times.as_unit("us").asi8 / _DAY_US
    first, last = (days.min(), days.max()) if len(days) else (0.0, 0.0)
    nodes = np.arange(np.floor(first), np.floor(last) + 2)
    arguments = (nodes * 86_400, 0, 0, 0, 0, 0, _TERRESTRIAL_TIME_LEAD_S, 0, 1)
    sidereal, right_ascension, declination = spa.solar_position(*arguments, sst=True)
    (distance,) = spa.solar_position(*arguments, esd=True)
    # At midnight in Greenwich the mean sun's hour angle is 180°; the rest is the equation of time.
    equation_of_time = ((sidereal - right_ascension) % 360 - 180) / 360
    return Ephemeris(days, nodes, np.radians(declination), equation_of_time, distance)


def cos_zenith(times: pd.DatetimeIndex, site: Site) -> np.ndarray:
    """Cosine of the true (unrefracted) solar zenith angle; negative at night."""
    return ephemeris(times).cos_zenith(site)


def zenith(times: pd.DatetimeIndex, site: Site) -> np.ndarray:
    """True (unrefracted) solar zenith angle in degrees."""
    return np.degrees(np.arccos(np.clip(cos_zenith(times, site), -1, 1)))


def solar_time(times: pd.DatetimeIndex, site: Site) -> np.ndarray:
    """Apparent solar time in hours, 12 at solar noon."""
    return ephemeris(times).solar_days(site) % 1 * 24


def solar_date(times: pd.DatetimeIndex, site: Site) -> np.ndarray:
    """The local solar day of each moment, as `datetime64[D]`. It changes at solar midnight."""
    return np.floor(ephemeris(times).solar_days(site)).astype(np.int64).astype("datetime64[D]")


def solar_midnight(dates: np.ndarray, site: Site) -> pd.DatetimeIndex:
    """The UTC moment at which each local solar day (`datetime64[D]`) begins."""
    east = np.timedelta64(round(site.longitude / 360 * _DAY_US), "us")
    mean_midnight = pd.DatetimeIndex(dates - east, tz="UTC")
    hours_late = (solar_time(mean_midnight, site) + 12) % 24 - 12
    return mean_midnight - (hours_late / 24 * _DAY_US).astype("timedelta64[us]")
