"""Which column tells of the sky, and how it becomes horizontal irradiance."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
import pandas as pd

from ..data import ColumnQuestion, Dataset, Site, describe_duration
from ..data.options import control
from ..data.zones import to_tzinfo
from ..errors import InputError
from ..headline import Input
from ..plant.night import looks_solar
from ..result import Progress, no_progress
from ..solar import cos_zenith
from ..solar.plane import Plane
from ..wording import amount, counted
from . import horizontal
from .samples import ONE_DAY, Daylight, daylight, daylight_blocks

Source = Literal["ghi", "poa", "power"]

_ROWS_JUDGED = 20_000
_DAYS_FOR_A_SURE_FIT = 90
_STEEP = 65
_DARK = -0.1
_MOST_AT_NIGHT = 0.05
_ANGLES = "Tilt (--tilt) and Azimuth (--azimuth)"
_BEARINGS = (
    "north",
    "north-east",
    "east",
    "south-east",
    "south",
    "south-west",
    "west",
    "north-west",
)


@dataclass(frozen=True, eq=False)
class Light:
    """One site's GHI: read from `column`, or `estimated` from it."""

    dataset: Dataset
    column: str
    source: Source
    site: Site
    estimated: horizontal.Estimated | None = None
    notes: tuple[str, ...] = ()
    warnings: tuple[str, ...] = ()

    def blocks(self) -> Iterable[Daylight]:
        if self.estimated:
            return self.estimated.blocks
        data = self.dataset
        return daylight_blocks(data.series(self.column, "ghi"), self.site, data.step, data.label)

    def block_with(self, date: np.datetime64) -> Daylight | None:
        if self.estimated:
            return next((each for each in self.estimated.blocks if date in each.dates), None)
        data, dates = self.dataset, np.arange(date, date + ONE_DAY)
        return daylight(data.series(self.column, "ghi"), self.site, data.step, data.label, dates)

    @property
    def assumptions(self) -> list[Input]:
        if self.source != "poa" or not self.estimated:
            return []
        fitted = bool(self.estimated.clear_hours)
        detail = describe_plane(self.estimated.plane) + " (fitted)" * fitted
        return [Input("tilt", "", "°", "inferred" if fitted else "given", "Plane", detail=detail)]


def dated_site(dataset: Dataset) -> Site:
    """The site, with its solar days dated as the data's own clock dates them."""
    site, stamps = dataset.require_sun(), dataset.frame.index
    offset = stamps[len(stamps) // 2].tz_convert(to_tzinfo(dataset.timezone or "UTC")).utcoffset()
    return site.on_clock(offset.total_seconds() / 3600)


def choose_column(dataset: Dataset, given: str | None, tilted: bool, takes_power: bool) -> str:
    """Horizontal irradiance, else tilted, else PV power. A `tilted` sensor is looked for first."""
    if given:
        return dataset.column(given)
    for quantity in ("poa", "ghi") if tilted else ("ghi", "poa"):
        if found := dataset.measured(quantity):
            return found[0]
    for name in dataset.measured("power") if takes_power else ():
        if dataset.meaning(name).source in (None, "solar") and _follows_the_sun(dataset, name):
            return name
    try:
        return dataset.pick(None, "ghi")
    except InputError as error:
        if not takes_power or isinstance(error, ColumnQuestion):
            raise
        raise InputError(
            f"{error} Tilted irradiance or PV power will also do: set {control('column_quantity')}."
        ) from None


def source_of(dataset: Dataset, column: str, tilt: float | None) -> Source:
    """A given tilt makes irradiance tilted, unless it is certain to lie flat."""
    meaning = dataset.meaning(column)
    if meaning.quantity == "power":
        return "power"
    flat = meaning.quantity == "ghi" and meaning.is_certain
    return "poa" if meaning.quantity == "poa" or (tilt and not flat) else "ghi"


def check_source(dataset: Dataset, column: str, source: Source, takes_power: bool) -> None:
    if source == "power" and not takes_power:
        raise InputError(
            f"{column!r} is power, and this needs irradiance. Choose another column (--column)."
        )
    if source == "power" and not _follows_the_sun(dataset, column):
        raise InputError(
            f"{column!r} does not rest at night, so it is not a solar plant's output alone. "
            "Choose another column (--column)."
        )
    if source != "ghi" and dataset.step > horizontal.LONGEST_STEP:
        raise InputError(
            f"{column!r} is {'power' if source == 'power' else 'tilted irradiance'}, which tells "
            f"of the sky only at steps up to {describe_duration(horizontal.LONGEST_STEP)}, but "
            f"the step is {describe_duration(dataset.step)}. Use finer data."
        )


def read_light(
    dataset: Dataset,
    column: str,
    tilt: float | None = None,
    azimuth: float | None = None,
    progress: Progress = no_progress,
) -> Light:
    light = Light(dataset, column, source_of(dataset, column, tilt), dated_site(dataset))
    if light.source == "ghi":
        return replace(light, warnings=tuple(_doubts_about_flat(light, tilt)))
    values, notes = dataset.series(column, light.source), []
    if light.source == "power" and (standby := _night_level(values, dataset, light.site)) < 0:
        values = values - standby
        reading = amount(standby, dataset.unit(column, "power"))
        notes.append(f"{column!r} reads {reading} at night. The sky is judged from that level.")
    blocks = list(daylight_blocks(values, light.site, dataset.step, dataset.label))
    if not (blocks := [each for each in blocks if len(each.ghi)]):
        raise InputError(f"Column {column!r} has no values in daylight. Choose another column.")
    convert = horizontal.from_power if light.source == "power" else horizontal.from_tilted
    estimated = convert(blocks, light.site, column, tilt, azimuth, progress)
    light = replace(light, estimated=estimated, notes=(_method(light, estimated), *notes))
    if estimated.clear_hours and (days := _days_in(blocks)) < _DAYS_FOR_A_SURE_FIT:
        remedy = "Load a longer record" if light.source == "power" else f"Give {_ANGLES}"
        warning = (
            f"The best of only {counted(days, 'day')} had to stand for a clear sky, so clearness "
            f"may be off by 0.1. {remedy} for a surer answer."
        )
        return replace(light, warnings=(warning,))
    return light


def may_be_tilted(dataset: Dataset, column: str, tilt: float | None) -> bool:
    """Whether nobody has said which way the sensor faces, and the record is long enough to tell."""
    meaning, stamps = dataset.meaning(column), dataset.frame.index
    known = tilt is not None or meaning.is_certain or meaning.quantity_basis == "given"
    long_enough = (stamps[-1] - stamps[0]).days >= _DAYS_FOR_A_SURE_FIT
    return not known and long_enough and dataset.step <= horizontal.LONGEST_STEP


def describe_plane(plane: Plane) -> str:
    if plane.tracks:
        return "a tracker turning from east to west"
    if round(plane.tilt) == 0:
        return "flat"
    bearing = _BEARINGS[round(plane.azimuth / 45) % 8]
    return f"tilted {plane.tilt:.0f}°, facing {bearing} ({plane.azimuth:.0f}°)"


def _days_in(blocks: Iterable[Daylight]) -> int:
    return sum(int(np.count_nonzero(block.total(~np.isnan(block.ghi)))) for block in blocks)


def _doubts_about_flat(light: Light, tilt: float | None) -> Iterator[str]:
    if tilt:
        yield (
            f"The tilt is not used, because {light.column!r} is horizontal irradiance. If it is "
            f"not, set {control('column_quantity')}."
        )
    if not may_be_tilted(light.dataset, light.column, tilt):
        return
    blocks = list(light.blocks())
    if _days_in(blocks) >= _DAYS_FOR_A_SURE_FIT and (
        plane := horizontal.hidden_tilt(blocks, light.site)
    ):
        yield (
            f"{light.column!r} was taken to lie flat, but its clear days fit a sensor that is "
            f"{describe_plane(plane)}. If so, these figures are wrong: set "
            f"{control('column_quantity')}, or give {_ANGLES}."
        )


def _method(light: Light, estimated: horizontal.Estimated) -> str:
    if light.source == "power":
        return (
            f"Sunshine, the kinds of day and steadiness are estimates: {light.column!r} is "
            "compared with the plant's own clear days. Snow, curtailment or a part of the plant "
            "being off looks like cloud. While the plant is shaded or the sun is under 5°, the "
            "sky is taken from the hours around."
        )
    basis, doubt = "as given", ""
    if estimated.plane.tracks or estimated.plane.tilt > _STEEP:
        doubt = " From such a plane, a day's clearness is typically off by 0.02 to 0.05."
    if hours := estimated.clear_hours:
        basis = f"fitted to {hours:,.0f} hours of clear sky. If you know it, give {_ANGLES}"
    return (
        f"{light.column!r} is tilted irradiance, and was converted to the horizontal. Its plane "
        f"is {describe_plane(estimated.plane)}, {basis}.{doubt}"
    )


def _thinned(dataset: Dataset) -> slice:
    """Rows from the whole record. The stride is prime, so as not to beat with the day."""
    strides = (1, 7, 31, 97, 499)
    rows = len(dataset.frame)
    return slice(None, None, next((n for n in strides if rows <= n * _ROWS_JUDGED), strides[-1]))


def _night_level(power: pd.Series, dataset: Dataset, site: Site) -> float:
    some = power.iloc[_thinned(dataset)].dropna()
    night = some[cos_zenith(some.index, site) < _DARK]
    return float(night.median()) if len(night) else 0.0


def _follows_the_sun(dataset: Dataset, column: str) -> bool:
    """By the hours of the clock, which may be wrong, or else by the sun at the site."""
    some = dataset.frame[column].iloc[_thinned(dataset)].dropna().astype(float).clip(lower=0)
    if some.empty or not (peak := some.quantile(0.99)):
        return False
    if looks_solar(some.index, some.to_numpy() / peak):
        return True
    site = dataset.site or next(iter(dataset.sites.values()), None)
    if site is None or len(dataset.sites) > 1:
        return dataset.meaning(column).source == "solar"
    at_night = some[cos_zenith(some.index, site) < _DARK].sum()
    return bool(at_night < _MOST_AT_NIGHT * some.sum())
