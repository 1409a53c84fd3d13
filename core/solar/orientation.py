"""The tilt and azimuth of a sensor or an array, from its clear periods."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .plane import TRACKER, Plane, Sun, tilted_irradiance

_MOST_SAMPLES = 2500
_UPPER_QUANTILE = 0.85
_ROUNDS = 3
_CLEAR_RANGE = (0.85, 1.2)
_CALM = 0.03
_LEAST_CLEAR_W_M2 = 200
_SCATTER = 0.03
_FEWEST_SAMPLES = 6
# Tilt and gain can stand in for each other, so a sensor's gain is drawn towards 1.
_SENSOR_PULL = 0.3


@dataclass(frozen=True, eq=False)
class PlaneFit:
    """`scale` is the reading per W/m² on the plane, and `clear` marks the samples it rests on."""

    plane: Plane
    scale: float
    clear: np.ndarray


def fit_plane(
    readings: np.ndarray,
    clear_ghi: np.ndarray,
    sun: Sun,
    tilt: float | None = None,
    azimuth: float | None = None,
    calibrated: bool = True,
) -> PlaneFit:
    """The plane on which a clear sky best matches the clear `readings`. A given angle is kept.

    The samples follow each other, 10 minutes to an hour apart. `calibrated` readings are in W/m².
    A coarse search matches the upper edge of the readings. Then, in turn, samples that stay near
    that clear sky are called clear, and the angles are refined on those by robust least squares.
    A tracker is chosen if it explains more samples as clear than any fixed plane.
    """
    from scipy.optimize import least_squares

    def model(plane: Plane, rows: np.ndarray) -> np.ndarray:
        return np.maximum(tilted_irradiance(clear_ghi[rows], sun[rows], plane), 1)

    def refined(plane: Plane, scale: float) -> PlaneFit:
        def plane_at(x: np.ndarray) -> Plane:
            return plane if plane.tracks else fixed(*x[:2])

        def misses(x: np.ndarray, rows: np.ndarray) -> np.ndarray:
            logs = np.log(readings[rows] / model(plane_at(x), rows)) - x[2]
            return np.append(logs, np.full(int(_SENSOR_PULL * len(rows) * calibrated), x[2]))

        clear = _clear(readings / scale, model(plane, everything))
        for _ in range(_ROUNDS):
            if clear.sum() < _FEWEST_SAMPLES:
                break
            x = least_squares(
                misses,
                np.array([np.clip(plane.tilt, 3, 87), plane.azimuth, np.log(scale)]),
                bounds=([0, -np.inf, -np.inf], [90, np.inf, np.inf]),
                x_scale=[10, 20, 0.1],
                loss="soft_l1",
                f_scale=_SCATTER,
                ftol=1e-4,
                args=(_some(everything[clear]),),
            ).x
            plane, scale = plane_at(x), float(np.exp(x[2]))
            clear = _clear(readings / scale, model(plane, everything))
        return PlaneFit(plane, scale, clear)

    def fixed(slope: float, bearing: float) -> Plane:
        return Plane(
            float(slope if tilt is None else tilt),
            float(bearing % 360 if azimuth is None else azimuth),
        )

    everything = np.arange(len(readings))
    rows = _some(everything)
    starts = {fixed(slope, bearing) for slope in range(10, 91, 16) for bearing in range(0, 360, 30)}
    edges = {each: _upper_edge(readings[rows], model(each, rows)) for each in sorted(starts)}
    best = min(edges, key=lambda each: edges[each][0])
    fits = [refined(best, edges[best][1])]
    if tilt is None and azimuth is None:
        fits.append(refined(TRACKER, _upper_edge(readings[rows], model(TRACKER, rows))[1]))
    return max(fits, key=lambda each: each.clear.sum())


def _some(rows: np.ndarray) -> np.ndarray:
    return rows[np.linspace(0, len(rows) - 1, min(len(rows), _MOST_SAMPLES)).astype(int)]


def _upper_edge(readings: np.ndarray, model: np.ndarray) -> tuple[float, float]:
    """The loss and the factor of a quantile regression through the origin."""
    ratios = readings / model
    order = np.argsort(ratios)
    weights = np.cumsum(model[order])
    scale = max(ratios[order][np.searchsorted(weights, _UPPER_QUANTILE * weights[-1])], 1e-12)
    misses = readings - scale * model
    return float((misses * (_UPPER_QUANTILE - (misses < 0))).sum()), float(scale)


def _clear(readings: np.ndarray, model: np.ndarray) -> np.ndarray:
    ratios = readings / model
    calm = np.abs(np.diff(ratios, prepend=np.inf, append=np.inf)) < _CALM
    near = (ratios > _CLEAR_RANGE[0]) & (ratios < _CLEAR_RANGE[1])
    return near & calm[1:] & calm[:-1] & (model > _LEAST_CLEAR_W_M2)
