"""Between irradiance on the horizontal and on a tilted plane."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, fields
from typing import NamedTuple

import numpy as np
import pandas as pd

from .irradiance import SOLAR_CONSTANT
from .position import azimuth, ephemeris, zenith
from .site import Site

_ALBEDO = 0.2
_LOWEST_ZENITH = 87.0
_CLEARNESS_NODES = np.array([0, 0.15, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 1.0, 1.3])
_READING_ERROR, _READING_ERROR_W_M2 = 0.03, 5.0
_CLEARNESS_SPREAD = 0.15


class Plane(NamedTuple):
    """Degrees from the horizontal, and the bearing faced, clockwise from north.

    One that `tracks` turns from east to west about a level axis, and has no angles of its own.
    """

    tilt: float
    azimuth: float
    tracks: bool = False


TRACKER = Plane(0, 0, tracks=True)


@dataclass(frozen=True, eq=False)
class Sun:
    """The sun at some moments of daylight: angles in degrees, and W/m² above the atmosphere."""

    zenith: np.ndarray
    azimuth: np.ndarray
    normal: np.ndarray

    @classmethod
    def at(cls, times: pd.DatetimeIndex, site: Site) -> Sun:
        orbit = ephemeris(times)
        return cls(
            np.minimum(zenith(times, site), _LOWEST_ZENITH),
            azimuth(times, site),
            orbit.interpolate(SOLAR_CONSTANT / orbit.distance_au**2),
        )

    def __getitem__(self, rows: np.ndarray) -> Sun:
        return Sun(*(getattr(self, each.name)[rows] for each in fields(self)))

    def facing(self, plane: Plane) -> tuple[float | np.ndarray, float | np.ndarray]:
        """The plane's tilt and azimuth. A tracker turns up to 55° and avoids its neighbours."""
        if not plane.tracks:
            return plane.tilt, plane.azimuth
        from pvlib import tracking

        turned = tracking.singleaxis(self.zenith, self.azimuth, max_angle=55, gcr=0.35)
        return turned["surface_tilt"], turned["surface_azimuth"]

    def incidence(self, plane: Plane) -> np.ndarray:
        """The cosine of the angle between the sun and the plane's normal."""
        from pvlib import irradiance

        return irradiance.aoi_projection(*self.facing(plane), self.zenith, self.azimuth)


def tilted_irradiance(ghi: np.ndarray, sun: Sun, plane: Plane) -> np.ndarray:
    """W/m² on a plane under `ghi` W/m², by pvlib, with an albedo of 0.2.

    Erbs's model splits off the beam, and Hay and Davies's gives the sky's light. That one has no
    bright horizon, so Perez's is mixed in as the plane steepens, up to half from 60°. Source of
    the smooth forms of Erbs and Perez: Driesse, Jensen and Perez (2024).
    """
    from pvlib import irradiance

    angles = (*sun.facing(plane), sun.zenith, sun.azimuth)
    split = irradiance.erbs_driesse(ghi, sun.zenith, dni_extra=sun.normal)
    light = (split["dni"], ghi, split["dhi"], sun.normal)
    with np.errstate(invalid="ignore", divide="ignore"):
        hay, perez = (
            irradiance.get_total_irradiance(*angles, *light, albedo=_ALBEDO, model=sky)[
                "poa_global"
            ]
            for sky in ("haydavies", "perez-driesse")
        )
    share = np.minimum(1 - np.cos(np.radians(angles[0])), 0.5)
    return np.nan_to_num(hay + share * (perez - hay))


def clearness_behind(
    poa: np.ndarray,
    eti: np.ndarray,
    sun: Sun,
    plane: Plane,
    expected: Callable[[np.ndarray], np.ndarray],
) -> np.ndarray:
    """The GHI / ETI that `tilted_irradiance` turns into `poa`. Both inputs are in W/m².

    With the sun beside or behind the plane, a clear and a dull sky give the same reading. So the
    readings are solved twice: `expected` turns the first answers into what each moment's
    neighbours suggest, which then settles the doubtful ones.
    """
    curve = np.array([tilted_irradiance(k * eti, sun, plane) for k in _CLEARNESS_NODES])
    first = _likeliest(curve, poa, np.full(len(poa), 0.4), 10 * _CLEARNESS_SPREAD)
    return _likeliest(curve, poa, expected(first), _CLEARNESS_SPREAD)


def _likeliest(
    curve: np.ndarray, poa: np.ndarray, expected: np.ndarray, spread: float
) -> np.ndarray:
    """Least squares between the reading and the expectation, on each straight piece of `curve`."""
    low, high = _CLEARNESS_NODES[:-1, None], _CLEARNESS_NODES[1:, None]
    error = _READING_ERROR * poa + _READING_ERROR_W_M2
    slope = np.diff(curve, axis=0) / (high - low) / error
    miss = (curve[:-1] - poa) / error + slope * (expected - low)
    k = np.clip(expected - slope * miss / (slope**2 + spread**-2), low, high)
    cost = (miss + slope * (k - expected)) ** 2 + ((k - expected) / spread) ** 2
    return np.take_along_axis(k, cost.argmin(axis=0)[None], 0)[0]
