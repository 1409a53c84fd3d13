"""Compare the data's clock with the sun."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Literal

import numpy as np
import pandas as pd

from ...errors import InputError
from ..dataset import Dataset, Site
from ..meaning import Meaning
from .clock_fixes import ClockFix, candidates
from .noon import LONGEST_STEP_S, follows_the_sun, noon_offsets, wrap

_SMOOTHING_DAYS = 15
_TOLERANCE_MIN = 20.0
_ARRAY_BIAS_MIN = 20.0
_WRONG_SHARE = 0.25
_FIXED_SHARE = 0.12
_MINUTES_PER_DOUBT = 12.0
_COLUMNS_TRIED = 3
_MAY_BE_SOLAR = ("solar", None)


@dataclass(frozen=True, eq=False)
class ClockCheck:
    """The verdict on one site's clock, and the ways to correct it, the likeliest first.

    "unstated" means that no zone was given, and `fixes` holds those that the sun suggests.
    `offsets` are the minutes by which each usable day's noon follows the sun's.
    """

    verdict: Literal["agrees", "wrong", "unstated", "unchecked"]
    text: str
    fixes: tuple[ClockFix, ...] = ()
    column: str | None = None
    site_name: str | None = None
    offsets: pd.Series | None = None
    tolerance_min: float = _TOLERANCE_MIN

    @property
    def advice(self) -> str:
        """The verdict with the likeliest remedy."""
        where = f"{self.site_name}: " if self.site_name else ""
        if not self.fixes:
            return where + self.text
        fix = self.fixes[0]
        likely = fix.title[0].lower() + fix.title[1:]
        return f"{where}{self.text} It fits if {likely} (on the Data page, or {fix.flags})."


def check_clock(dataset: Dataset) -> tuple[ClockCheck, ...]:
    """Check each site's stamps against solar noon, with its irradiance or else its PV power."""
    return tuple(
        check_site(part, name if dataset.site_column else None, name not in dataset.sites)
        for name, part in dataset.by_site().items()
    )


def check_site(dataset: Dataset, site_name: str | None, own_site: bool) -> ClockCheck:
    """`own_site` says that the coordinates are the user's to change, not a column's."""
    reason = "it needs irradiance or PV power"
    for column, tilted in _solar_columns(dataset):
        if dataset.step.total_seconds() > LONGEST_STEP_S:
            reason = "it needs a step of 3 hours or less"
        elif dataset.site is None:
            reason = "it needs the site's latitude and longitude"
        elif len(offsets := _offsets(dataset, dataset.site, column, tilted)):
            return _judge(dataset, dataset.site, column, offsets, tilted, site_name, own_site)
        elif not tilted:
            reason = "no day shows both dawn and dusk as the site would have them"
    text = f"The clock was not compared with the sun: {reason}."
    return ClockCheck("unchecked", text, site_name=site_name)


def is_solar_power(meaning: Meaning, seconds: np.ndarray, values: np.ndarray) -> bool:
    return meaning.source in _MAY_BE_SOLAR and follows_the_sun(seconds, values)


def _solar_columns(dataset: Dataset) -> list[tuple[str, bool]]:
    irradiance = dataset.measured("ghi")
    power = [n for n in dataset.measured("power") if dataset.meaning(n).source in _MAY_BE_SOLAR]
    columns = [(name, False) for name in irradiance[:_COLUMNS_TRIED]]
    for name in power[: 0 if irradiance else 4 * _COLUMNS_TRIED]:
        seconds, values = _finite(dataset, name, "power")
        if len(values) and follows_the_sun(seconds, values):
            return [(name, True)]
    return columns


def _finite(dataset: Dataset, column: str, quantity: str) -> tuple[np.ndarray, np.ndarray]:
    try:
        values = dataset.series(column, quantity).to_numpy()
    except InputError:  # A unit that does not suit; the shape of the day is all that matters.
        values = dataset.series(column).to_numpy()
    finite = np.isfinite(values)
    return dataset.midpoints.as_unit("us").asi8[finite] / 1e6, values[finite]


def _offsets(dataset: Dataset, site: Site, column: str, tilted: bool) -> pd.Series:
    seconds, values = _finite(dataset, column, "power" if tilted else "ghi")
    if len(values) < 8:
        return pd.Series(dtype=float)
    return noon_offsets(seconds, values, dataset.step.total_seconds(), site, tilted)


def _judge(
    dataset: Dataset,
    site: Site,
    column: str,
    offsets: pd.Series,
    tilted: bool,
    site_name: str | None,
    own_site: bool,
) -> ClockCheck:
    minutes = offsets.to_numpy()
    bias = _ARRAY_BIAS_MIN if tilted else 0.0
    tolerance = _TOLERANCE_MIN + 2 * _standard_error(minutes)
    smooth = _smooth(minutes)
    off = _days_off(smooth, tolerance, bias, _WRONG_SHARE)
    reach = tolerance + bias
    if dataset.timezone is not None and not off.any():
        text = (
            f"The clock agrees with the sun: the light in {column!r} is centred "
            f"{_lag(float(np.median(minutes)))} solar noon, on {_days(len(minutes))}. An error "
            f"of less than {reach:.0f} min would not show."
        )
        return ClockCheck("agrees", text, (), column, site_name, offsets, reach)
    fixes = _fixes(dataset, site, offsets, tolerance, bias, own_site)
    if dataset.timezone is None:
        text = f"The stamps state no time zone, so {column!r} was compared with the sun."
        return ClockCheck("unstated", text, fixes, column, site_name, offsets, reach)
    typical = wrap(smooth[off][0] + np.median(wrap(smooth[off] - smooth[off][0])))
    days = offsets.index[off]
    when = "" if off.mean() > 0.9 else f" on {off.sum():,} of {_days(len(off))} checked"
    if when and not fixes:
        when += f", between {days[0]:%Y-%m-%d} and {days[-1]:%Y-%m-%d}"
    text = (
        f"The clock looks wrong: the light in {column!r} is centred {_lag(float(typical))} "
        f"solar noon{when}."
    )
    if not fixes:
        text += " No one time zone explains that. Check the site, and whether the clock was reset."
    return ClockCheck("wrong", text, fixes, column, site_name, offsets, reach)


def _fixes(
    dataset: Dataset, site: Site, offsets: pd.Series, tolerance: float, bias: float, own_site: bool
) -> tuple[ClockFix, ...]:
    scored = []
    for each in candidates(dataset, site, offsets.index, own_site):
        left = wrap(offsets.to_numpy() + each.shift)
        if np.median(np.abs(left)) > 2 * tolerance + bias:
            continue
        smooth = _smooth(left)
        if not _days_off(smooth, tolerance, bias, _FIXED_SHARE).any():
            score = np.abs(smooth).mean() + _MINUTES_PER_DOUBT * each.doubt
            scored.append((score, ClockFix(each.title, each.changes)))
    scored.sort(key=lambda pair: pair[0])
    return tuple(fix for score, fix in scored[:3] if score < scored[0][0] + _MINUTES_PER_DOUBT + 3)


def _standard_error(minutes: np.ndarray) -> float:
    """Of the median offset. Changes from day to day give the noise, whatever the clock does."""
    noise = 1.05 * np.median(np.abs(wrap(np.diff(minutes)))) if len(minutes) > 1 else 0.0
    least = np.interp(len(minutes), [1, 3, 9, 15], [50, 25, 20, 8])
    return float(1.25 * max(noise, least) / np.sqrt(len(minutes)))


def _smooth(minutes: np.ndarray) -> np.ndarray:
    centre = np.angle(np.exp(2j * np.pi * minutes / 1_440).sum()) * 1_440 / (2 * np.pi)
    around = pd.Series(wrap(minutes - centre))
    if len(minutes) < 2 * _SMOOTHING_DAYS:
        return wrap(np.full(len(minutes), around.median() + centre))
    median = around.rolling(_SMOOTHING_DAYS, center=True).median().bfill().ffill()
    return wrap(median.to_numpy() + centre)


def _days_off(smooth: np.ndarray, tolerance: float, bias: float, share: float) -> np.ndarray:
    """The days beyond tolerance, if they are many or far beyond it; otherwise none."""
    error = np.abs(smooth - np.clip(np.median(smooth), -bias, bias))
    if np.mean(error > tolerance) > share:
        return error > tolerance
    far = error > tolerance + 25
    return far if far.sum() >= _SMOOTHING_DAYS else np.zeros(len(smooth), bool)


def _lag(minutes: float) -> str:
    hours, rest = divmod(round(abs(minutes)), 60)
    size = " ".join(f"{part} {unit}" for part, unit in ((hours, "h"), (rest, "min")) if part)
    return f"{size} {'after' if minutes > 0 else 'before'}" if hours or rest else "on"


def _days(count: int) -> str:
    return f"{count:,} day{'s' * (count != 1)}"
