"""Irradiance on a horizontal surface with no atmosphere, and with no cloud."""

from __future__ import annotations

import math
from collections.abc import Callable

import numpy as np
import pandas as pd

from .position import ephemeris, zenith
from .site import Site

SOLAR_CONSTANT = 1361.0
_LONGEST_POINT_STEP = pd.Timedelta(minutes=10)
_SLICE = pd.Timedelta(minutes=5)


def extraterrestrial_horizontal(
    midpoints: pd.DatetimeIndex, site: Site, step: pd.Timedelta | None = None
) -> np.ndarray:
    """1361 · E0 · cos(zenith) in W/m², 0 at night; the interval's mean for steps over 10 min.

    E0 is the inverse square of the distance to the sun in AU. Source: Kang (2014), chapter 3.
    """

    def at(times: pd.DatetimeIndex) -> np.ndarray:
        sun = ephemeris(times)
        normal = sun.interpolate(SOLAR_CONSTANT / sun.distance_au**2)
        return normal * np.maximum(sun.cos_zenith(site), 0)

    return _interval_mean(at, midpoints, step)


def clear_sky_ghi(
    midpoints: pd.DatetimeIndex, site: Site, step: pd.Timedelta | None = None
) -> np.ndarray:
    """pvlib's Ineichen-Perez clear sky in W/m², with its climatology of Linke turbidity.

    Source: Ineichen and Perez (2002), as `pvlib.clearsky.ineichen` implements it.
    """
    from pvlib import atmosphere, clearsky, location

    elevation = site.elevation_m
    if elevation is None:
        elevation = location.lookup_altitude(site.latitude, site.longitude)
    day_of_row, days = pd.factorize(midpoints.floor("D"))
    daily = clearsky.lookup_linke_turbidity(days, site.latitude, site.longitude)
    turbidity = daily.to_numpy()[day_of_row]
    sun = ephemeris(midpoints)
    normal = sun.interpolate(SOLAR_CONSTANT / sun.distance_au**2)

    def at(times: pd.DatetimeIndex) -> np.ndarray:
        angle = zenith(times, site)
        airmass = atmosphere.get_absolute_airmass(
            atmosphere.get_relative_airmass(angle), atmosphere.alt2pres(elevation)
        )
        with np.errstate(divide="ignore", invalid="ignore"):
            ghi = clearsky.ineichen(angle, airmass, turbidity, elevation, normal)["ghi"]
        return np.nan_to_num(ghi)

    return _interval_mean(at, midpoints, step)


def _interval_mean(
    at: Callable[[pd.DatetimeIndex], np.ndarray],
    midpoints: pd.DatetimeIndex,
    step: pd.Timedelta | None,
) -> np.ndarray:
    if step is None or step <= _LONGEST_POINT_STEP:
        return at(midpoints)
    slices = math.ceil(step / _SLICE)
    total = np.zeros(len(midpoints))
    for centre in (np.arange(slices) + 0.5) / slices - 0.5:
        total += at(midpoints + (step * centre).round("us").as_unit("us"))
    return total / slices
