"""Horizontal irradiance estimated from a tilted sensor, or from a plant's power."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..data import ColumnQuestion, Site
from ..data.options import control
from ..errors import InputError
from ..result import Progress, no_progress
from ..solar import clear_sky_ghi, solar_time
from ..solar.orientation import PlaneFit, fit_plane
from ..solar.plane import Plane, Sun, clearness_behind, tilted_irradiance
from .envelope import envelope_factors
from .samples import LOW_SUN_ETI, Daylight, utc_index

LONGEST_STEP = pd.Timedelta(hours=1)
FEWEST_CLEAR_HOURS = 8

_FITTED_STEP = pd.Timedelta(minutes=10)
_FITTED_SAMPLES = 60_000
_SENSOR_SCALES = (0.8, 1.25)
_SHADED = 0.6
_NEIGHBOURS_H = 1.5
_BRIGHTEST_PLANT = 1.25
_PLAINLY_TILTED, _HOURS_TO_DOUBT_A_PLANE = 12, 40


@dataclass(frozen=True, eq=False)
class Estimated:
    """GHI in place of the readings. `clear_hours` is what the plane was fitted on; 0 if given."""

    blocks: list[Daylight]
    plane: Plane
    clear_hours: float = 0


def from_tilted(
    blocks: Sequence[Daylight],
    site: Site,
    column: str,
    tilt: float | None = None,
    azimuth: float | None = None,
    progress: Progress = no_progress,
) -> Estimated:
    """`blocks` hold W/m² on a fixed plane. An angle that is not given is fitted."""
    if tilt is not None and (azimuth is not None or tilt == 0):
        plane, hours = Plane(tilt, azimuth or 0), 0.0
    else:
        fit, hours = _fit(blocks, site, tilt, azimuth, calibrated=True)
        _question_sensor(fit, hours, column)
        plane = fit.plane
    converted = []
    for done, block in enumerate(blocks):
        progress(done / len(blocks), "Converting to the horizontal")
        converted.append(_converted(block, Sun.at(utc_index(block.times_us), site), plane))
    return Estimated(converted, plane, hours)


def from_power(
    blocks: Sequence[Daylight],
    site: Site,
    column: str,
    tilt: float | None = None,
    azimuth: float | None = None,
    progress: Progress = no_progress,
) -> Estimated:
    """`blocks` hold power in any unit. Its share of the envelope is that of the clear sky."""
    fit, hours = _fit(blocks, site, tilt, azimuth, calibrated=False)
    if hours < FEWEST_CLEAR_HOURS:
        raise InputError(
            f"The sky is judged against the plant's own clear days, which takes "
            f"{FEWEST_CLEAR_HOURS} hours of clear sky, but {column!r} has {hours:.0f}. Load a "
            "longer record, or check the site and the time zone."
        )
    converted = []
    envelopes = _envelopes(blocks, site, fit.plane, fit.scale)
    for done, (block, (sun, model, factor)) in enumerate(zip(blocks, envelopes, strict=True)):
        progress(done / len(blocks), "Estimating the sky from power")
        poa = np.minimum(block.ghi / fit.scale / factor, _BRIGHTEST_PLANT * model)
        on_plane = replace(block, ghi=poa, night_ghi=block.night_ghi / fit.scale)
        blind = (factor < _SHADED * np.median(factor)) | (block.eti < LOW_SUN_ETI)
        converted.append(_converted(on_plane, sun, fit.plane, blind))
    return Estimated(converted, fit.plane, hours)


def hidden_tilt(blocks: Sequence[Daylight], site: Site) -> Plane | None:
    """The plane of readings that were taken to be horizontal, if they plainly are not."""
    fit, hours = _fit(blocks, site, None, None, calibrated=True)
    # A wrong clock passes for a lean to the east or west, so only north and south count.
    lean = fit.plane.tilt * abs(np.cos(np.radians(fit.plane.azimuth)))
    plain = fit.plane.tracks or lean >= _PLAINLY_TILTED
    return fit.plane if plain and hours >= _HOURS_TO_DOUBT_A_PLANE else None


def _envelopes(
    blocks: Sequence[Daylight], site: Site, plane: Plane, scale: float
) -> list[tuple[Sun, np.ndarray, np.ndarray]]:
    """For each block the sun, the clear sky on the plane, and the share of it on clear days."""
    times = [utc_index(block.times_us) for block in blocks]
    suns = [Sun.at(each, site) for each in times]
    models = [
        tilted_irradiance(clear_sky_ghi(each, site, blocks[0].step), sun, plane) + 1
        for each, sun in zip(times, suns, strict=True)
    ]
    factors = envelope_factors(
        np.concatenate([block.ghi for block in blocks]) / scale,
        np.concatenate(models),
        np.concatenate([block.dates[block.day] for block in blocks]),
        np.concatenate([solar_time(each, site) for each in times]),
    )
    parts = np.split(factors, np.cumsum([len(each) for each in models])[:-1])
    return list(zip(suns, models, parts, strict=True))


def _fit(
    blocks: Sequence[Daylight],
    site: Site,
    tilt: float | None,
    azimuth: float | None,
    calibrated: bool,
) -> tuple[PlaneFit, float]:
    """The fit, and the hours of clear sky that it rests on."""
    step = blocks[0].step
    stride = max(_FITTED_STEP // step, 1)
    readings, eti, times_us = (
        np.concatenate([getattr(block, name)[::stride] for block in blocks])
        for name in ("ghi", "eti", "times_us")
    )
    rows = np.flatnonzero((readings > 0) & (eti > LOW_SUN_ETI))
    # Of a long record, runs of 500 samples spread over all of it.
    rows = rows[np.arange(len(rows)) // 500 % (len(rows) // _FITTED_SAMPLES + 1) == 0]
    if not len(rows):
        return PlaneFit(Plane(0, 0), 1, np.zeros(0, bool)), 0
    times = utc_index(times_us[rows])
    clear = clear_sky_ghi(times, site, step)
    fit = fit_plane(readings[rows], clear, Sun.at(times, site), tilt, azimuth, calibrated)
    return fit, fit.clear.sum() * stride * step / pd.Timedelta(hours=1)


def _question_sensor(fit: PlaneFit, clear_hours: float, column: str) -> None:
    angles = "Tilt (--tilt) and Azimuth (--azimuth)"
    if clear_hours < FEWEST_CLEAR_HOURS:
        raise InputError(
            f"{column!r} is tilted irradiance. Finding its plane takes {FEWEST_CLEAR_HOURS} hours "
            f"of clear sky, and the data have {clear_hours:.0f}. Give its {angles}."
        )
    if not _SENSOR_SCALES[0] < fit.scale < _SENSOR_SCALES[1]:
        raise ColumnQuestion(
            f"{column!r} is tilted irradiance, but at its brightest it reads {fit.scale:.0%} of a "
            f"clear sky on the plane that fits best. Check {control('unit')}, or give its "
            f"{angles}.",
            column,
        )


def _converted(
    block: Daylight, sun: Sun, plane: Plane, blind: np.ndarray | None = None
) -> Daylight:
    """`blind` samples say nothing of the sky, and take the clearness of the hours around them."""
    blind = np.zeros(len(block.ghi), bool) if blind is None else blind
    present = ~np.isnan(block.ghi)
    blind = blind & (block.total(present) > 0)[block.day]
    seen = present & ~blind
    weights = seen * block.eti * np.clip(sun.incidence(plane), 0.02, 0.5) ** 2

    def around(k: np.ndarray) -> np.ndarray:
        return _local_mean(block, k, weights)

    k = clearness_behind(np.nan_to_num(block.ghi), block.eti, sun, plane, around)
    k = np.where(blind, around(k), np.where(seen, k, np.nan))
    return replace(block, ghi=k * block.eti)


def _local_mean(block: Daylight, values: np.ndarray, weights: np.ndarray) -> np.ndarray:
    """A weighted mean over the nearest hours, or over the day where they say little."""
    from scipy.ndimage import gaussian_filter1d

    width = _NEIGHBOURS_H * pd.Timedelta(hours=1) / block.step
    # Days are set apart, so that an evening does not reach the next morning.
    places = np.arange(len(values)) + block.day * int(3 * width + 1)

    def smoothed(each: np.ndarray) -> np.ndarray:
        laid_out = np.zeros(places[-1] + 1)
        laid_out[places] = each
        near = gaussian_filter1d(laid_out, width, mode="constant", truncate=3)[places]
        return (
            near + (0.05 * block.total(each) / block.total(np.ones(len(each))).clip(1))[block.day]
        )

    return smoothed(values * weights) / np.maximum(smoothed(weights), 1e-12)
