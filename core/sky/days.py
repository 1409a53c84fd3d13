"""One row per solar day: clearness K_D, steadiness POP-K_D and the class they make."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np
import pandas as pd

from ..data import Label, Site
from ..errors import InputError
from ..solar import extraterrestrial_horizontal, solar_midnight, solar_time
from .classes import inside_nonagon, kind_of_day, sky_class
from .samples import MINUTE, Daylight, daylight, daylight_blocks, utc_index
from .steadiness import minute_steadiness

NO_DATA = "no daylight data"
POLAR_NIGHT = "the sun does not rise"
INCOMPLETE = "too many daylight values are missing"
NO_PAIRS = "no two neighbouring daylight values"

TOO_BRIGHT = "brighter than above the atmosphere"
TOO_DARK = "almost no light"
LIGHT_AT_NIGHT = "light while the sun is down"
IMPOSSIBLE_VALUES = "values that the sun cannot give"

_DARKEST_REAL_DAY = 0.01
_MOST_LIGHT_AT_NIGHT = 0.05
# Twilight and sensor offsets average a few W/m² over a night.
_NIGHT_ALLOWANCE_KWH_M2 = 0.1
_IMPOSSIBLE_HOURS = 0.25
_SPILLED_BY_A_CLOCK = 0.3
_LONGEST_GAP_LISTED = 366


def classify_days(
    ghi: pd.Series,
    site: Site,
    step: pd.Timedelta,
    label: Label = "instant",
    min_coverage: float = 0.9,
) -> pd.DataFrame:
    """Every local solar day from the first daylight in `ghi` (W/m², zoned stamps) to the last.

    `k_d` is Σ GHI / Σ ETI. `pop_k_d` is the share of neighbouring samples whose GHI / ETI is the
    same once rounded to 0.1 (Kang 2014, 3.3). Data faster than a minute are averaged to one,
    and from slower data the 1-minute steadiness is estimated.
    A day that cannot be classified has class 0 and the reason in `left_out`; one that is
    classified but looks like a sensor or clock fault has the reason in `suspect`.
    """
    days = classify_blocks(daylight_blocks(ghi, site, step, label), str(ghi.name), min_coverage)
    return days.drop(columns="like_a_clock")


def classify_blocks(blocks: Iterable[Daylight], column: str, min_coverage: float) -> pd.DataFrame:
    """As `classify_days`. `like_a_clock` marks suspect days that a wrong clock would explain."""
    measured = [_measure(block) for block in blocks]
    if not measured:
        raise InputError(f"Column {column!r} has no irradiance values. Choose another column.")
    days = pd.concat(measured)
    # A record that begins or ends in the night has no part in the day beyond.
    if len(lit := days.index[days["coverage"] != 0]):
        days = days.loc[lit[0] : lit[-1]]
    days = days.reindex(_calendar(days.index))
    left_out = np.select(
        [
            days["eti_kwh_m2"] == 0,
            days["k_d"].isna(),
            days["coverage"] < min_coverage,
            days["pop_k_d"].isna(),
        ],
        [POLAR_NIGHT, NO_DATA, INCOMPLETE, NO_PAIRS],
        "",
    )
    k_d, pop_k_d = (days[name].where(left_out == "") for name in ("k_d", "pop_k_d"))
    suspect = _suspicions(k_d, days)
    spilled = days["night_kwh_m2"] < _SPILLED_BY_A_CLOCK * k_d * days["eti_kwh_m2"]
    mistimed = np.isin(suspect, [LIGHT_AT_NIGHT, IMPOSSIBLE_VALUES])
    return pd.DataFrame(
        {
            "k_d": k_d,
            "pop_k_d": pop_k_d,
            "sky_class": sky_class(k_d, pop_k_d),
            "inside_nonagon": inside_nonagon(k_d, pop_k_d),
            "ghi_kwh_m2": k_d * days["eti_kwh_m2"],
            "eti_kwh_m2": days["eti_kwh_m2"],
            "coverage": days["coverage"].fillna(0),
            "suspect": suspect,
            "kind": kind_of_day(k_d),
            "left_out": left_out,
            "like_a_clock": mistimed & spilled & (k_d <= 1),
        }
    ).reset_index()


def day_curve(
    ghi: pd.Series, site: Site, step: pd.Timedelta, label: Label, date: object
) -> pd.DataFrame:
    """GHI and ETI from sunrise to sunset of one solar day, as the classification saw them."""
    dates = np.array([pd.Timestamp(date).date()], "datetime64[D]")
    ghi = ghi if ghi.index.is_monotonic_increasing else ghi.sort_index()
    return curve_of(daylight(ghi, site, step, label, dates), dates[0], site)


def curve_of(block: Daylight | None, date: np.datetime64, site: Site) -> pd.DataFrame:
    """As `day_curve`, from a block that holds the day."""
    if block is None or not (rows := block.dates[block.day] == date).any():
        raise InputError(f"There is no daylight irradiance on {date}. Choose another day.")
    times = utc_index(block.times_us[rows])
    curves = {"ghi_w_m2": block.ghi[rows], "eti_w_m2": block.eti[rows]}
    return pd.DataFrame({"time": times, "solar_time_h": solar_time(times, site), **curves})


def daily_eti_kwh_m2(dates: np.ndarray, site: Site) -> np.ndarray:
    """What each solar day (`datetime64[D]`) would receive with no atmosphere."""
    slices = np.arange(150, 86_400, 300) * 1_000_000
    times_us = solar_midnight(dates, site).as_unit("us").asi8[:, None] + slices
    eti = extraterrestrial_horizontal(utc_index(times_us.ravel()), site)
    return eti.reshape(times_us.shape).mean(axis=1) * 24 / 1000


def _measure(block: Daylight) -> pd.DataFrame:
    present = ~np.isnan(block.ghi)
    kwh = block.step / pd.Timedelta(hours=1) / 1000
    with np.errstate(invalid="ignore"):
        columns = {
            "k_d": block.total(np.where(present, block.ghi, 0)) / block.total(block.eti * present),
            "pop_k_d": _steadiness(block),
            "coverage": block.total(present) / np.bincount(block.day, minlength=len(block.dates)),
            "eti_kwh_m2": block.total(block.eti) * kwh,
            "night_kwh_m2": block.night_ghi * kwh,
            # A little above the Baseline Surface Radiation Network's physical limit.
            "impossible_h": block.total(block.ghi > 1.5 * block.eti + 100) * kwh * 1000,
        }
    return pd.DataFrame(columns, index=pd.DatetimeIndex(block.dates).as_unit("us"))


def _steadiness(block: Daylight) -> np.ndarray:
    if block.step > MINUTE:
        return minute_steadiness(block)
    return block.total(block.paired & (block.rounded_changes == 0)) / block.total(block.paired)


def _calendar(dates: pd.DatetimeIndex) -> pd.DatetimeIndex:
    """The dates and those between them, but for gaps of over a year, such as a mistyped one."""
    every = pd.date_range(dates[0], dates[-1], unit="us", name="date")
    after = dates.searchsorted(every)
    gap = (dates[after] - dates[np.maximum(after - 1, 0)]).days
    return every[(gap <= _LONGEST_GAP_LISTED) | (dates[after] == every)]


def _suspicions(k_d: pd.Series, days: pd.DataFrame) -> np.ndarray:
    allowed = _NIGHT_ALLOWANCE_KWH_M2 + _MOST_LIGHT_AT_NIGHT * k_d * days["eti_kwh_m2"]
    tests = {
        LIGHT_AT_NIGHT: days["night_kwh_m2"] > allowed,
        TOO_BRIGHT: k_d > 1,
        TOO_DARK: k_d < _DARKEST_REAL_DAY,
        IMPOSSIBLE_VALUES: k_d.notna() & (days["impossible_h"] > _IMPOSSIBLE_HOURS),
    }
    return np.select(list(tests.values()), list(tests), "")
