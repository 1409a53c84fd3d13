"""Where the sun is.

Declination, the equation of time and the distance to the sun move slowly, so they are computed
once a day from the elements of the Earth's orbit, and interpolated. From 1950 to 2100 the zenith
stays within 0.015° of pvlib's SPA, which takes over a second to import and far longer to run.
"""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..errors import InputError
from .site import Site

_DAY_US = 86_400_000_000
_NOON_OF_1_JANUARY_2000 = 10_957.5
_DAYS_PER_CENTURY = 36_525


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
        lead = site.longitude / 360 + site.days_ahead
        return self.days + self.interpolate(self.equation_of_time_days + lead)

    def cos_zenith(self, site: Site) -> np.ndarray:
        latitude = np.radians(site.latitude)
        solar_days = self.solar_days(site)
        # Single precision is good to 0.0001° on an angle within one turn, and much faster.
        turn = (solar_days - np.floor(solar_days)).astype(np.float32)
        # The haversine form stays exact with the sun overhead, where the cosine form does not.
        haversine = self.interpolate(np.cos(latitude) * np.cos(self.declination))
        haversine *= np.cos(np.float32(np.pi) * turn) ** 2
        haversine += self.interpolate(np.sin((latitude - self.declination) / 2)) ** 2
        return 1 - 2 * haversine


def ephemeris(times: pd.DatetimeIndex) -> Ephemeris:
    if times.tz is None:
        raise InputError("The sun's position needs stamps with a time zone, but these have none.")
    days = times.as_unit("us").asi8 / _DAY_US
    first, last = (days.min(), days.max()) if len(days) else (0.0, 0.0)
    nodes = np.arange(np.floor(first), np.floor(last) + 2)
    return Ephemeris(days, nodes, *_slow_terms(nodes))


def _slow_terms(days: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Declination (radians), equation of time (days) and distance (AU), at days since 1970."""
    centuries = (days - _NOON_OF_1_JANUARY_2000) / _DAYS_PER_CENTURY
    mean_longitude = 280.46646 + 36_000.76983 * centuries
    anomaly = np.radians(357.52911 + 35_999.05029 * centuries)
    centre = (
        (1.914602 - 0.004817 * centuries) * np.sin(anomaly)
        + 0.019993 * np.sin(2 * anomaly)
        + 0.000289 * np.sin(3 * anomaly)
    )
    lunar_node = np.radians(125.04 - 1934.136 * centuries)
    nutation, aberration = -0.00478 * np.sin(lunar_node), -0.00569
    longitude = np.radians(mean_longitude + centre + nutation + aberration)
    tilt = np.radians(23.439291 - 0.0130042 * centuries + 0.00256 * np.cos(lunar_node))
    right_ascension = np.degrees(np.arctan2(np.cos(tilt) * np.sin(longitude), np.cos(longitude)))
    lead = mean_longitude + aberration + nutation * np.cos(tilt) - right_ascension
    eccentricity = 0.016708634 - 0.000042037 * centuries
    distance = (1 - eccentricity**2) / (1 + eccentricity * np.cos(anomaly + np.radians(centre)))
    return np.arcsin(np.sin(tilt) * np.sin(longitude)), (lead / 360 + 0.5) % 1 - 0.5, distance


def cos_zenith(times: pd.DatetimeIndex, site: Site) -> np.ndarray:
    """Cosine of the true (unrefracted) solar zenith angle; negative at night."""
    return ephemeris(times).cos_zenith(site)


def zenith(times: pd.DatetimeIndex, site: Site) -> np.ndarray:
    """True (unrefracted) solar zenith angle in degrees.

    From the elements of the Earth's orbit; within 0.015° of NREL's SPA from 1950 to 2100.
    """
    return np.degrees(np.arccos(np.clip(cos_zenith(times, site), -1, 1)))


def azimuth(times: pd.DatetimeIndex, site: Site) -> np.ndarray:
    """The sun's bearing in degrees, clockwise from north, from its hour angle and declination."""
    sun, latitude = ephemeris(times), np.radians(site.latitude)
    hour_angle = 2 * np.pi * (sun.solar_days(site) % 1 - 0.5)
    south = np.cos(hour_angle) * np.sin(latitude)
    south -= np.tan(sun.interpolate(sun.declination)) * np.cos(latitude)
    return 180 + np.degrees(np.arctan2(np.sin(hour_angle), south))


def solar_time(times: pd.DatetimeIndex, site: Site) -> np.ndarray:
    """Apparent solar time in hours, 12 at solar noon.

    UTC + longitude / 15° an hour + the equation of time.
    """
    return ephemeris(times).solar_days(site) % 1 * 24


def solar_date(times: pd.DatetimeIndex, site: Site) -> np.ndarray:
    """The local solar day of each moment, as `datetime64[D]`. It changes at solar midnight."""
    return np.floor(ephemeris(times).solar_days(site)).astype(np.int64).astype("datetime64[D]")


def solar_midnight(dates: np.ndarray, site: Site) -> pd.DatetimeIndex:
    """The UTC moment at which each local solar day (`datetime64[D]`) begins."""
    east = np.timedelta64(round((site.longitude / 360 + site.days_ahead) * _DAY_US), "us")
    mean_midnight = pd.DatetimeIndex(dates - east, tz="UTC")
    hours_late = (solar_time(mean_midnight, site) + 12) % 24 - 12
    return mean_midnight - (hours_late / 24 * _DAY_US).astype("timedelta64[us]")
