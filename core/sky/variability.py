"""Changes from one sample to the next, and what they ask of a power system (Kang 2014, 5.3)."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..solar import SOLAR_CONSTANT
from .classes import LEVELS, level_index
from .climatology import SEASONS, season_index
from .samples import LOW_SUN_ETI, MINUTE, ROUNDING_STEP, Daylight

RATED_GHI = 1000.0
_LARGEST_CHANGE = 10
_LARGEST_RAMP = 1500
_RAMPS_TABULATED = np.r_[0:20, 20:200:5, 200:1001:25]


@dataclass(frozen=True, eq=False)
class Changes:
    """The changes within a site's classified days.

    `ramp_counts[level, season, n]` counts the changes of GHI above n - 1 and up to n W/m² a minute.
    """

    distribution: pd.DataFrame
    moments: pd.DataFrame
    ramp_counts: np.ndarray


def measure_changes(blocks: Iterable[Daylight], daily: pd.DataFrame, latitude: float) -> Changes:
    by_date = daily.set_index("date")
    distributions, moments = [], []
    counts = np.zeros((len(LEVELS), len(SEASONS), _LARGEST_RAMP + 1), dtype=int)
    for block in blocks:
        k_d = by_date["k_d"].reindex(block.dates).to_numpy()
        used = block.paired & ~np.isnan(k_d)[block.day[:-1]]
        day = block.day[:-1][used]
        distributions.append(_distribution(block, used))
        moments.append(_moments(block, used))
        ramps = np.abs(np.diff(block.ghi)[used]) / (block.step / MINUTE)
        bins = np.minimum(np.ceil(ramps), _LARGEST_RAMP).astype(int)
        season = season_index(block.dates, latitude)
        np.add.at(counts, (level_index(k_d)[day], season[day], bins), 1)
    spread = daily[["date", "k_d", "pop_k_d"]].join(pd.concat(moments), on="date")
    return Changes(pd.concat(distributions, ignore_index=True), spread, counts)


def ramp_distributions(counts: np.ndarray) -> pd.DataFrame:
    """The share of changes up to each ramp rate, by clearness level and season."""
    parts = []
    for level, of_level in {"all": counts.sum(0), **dict(zip(LEVELS, counts, strict=True))}.items():
        seasons = {"all": of_level.sum(0), **dict(zip(SEASONS, of_level, strict=True))}
        parts += [
            pd.DataFrame(
                {
                    "level": level,
                    "season": season,
                    "ramp_w_m2_per_min": _RAMPS_TABULATED,
                    "share": _share_within(histogram, _RAMPS_TABULATED),
                }
            )
            for season, histogram in seasons.items()
            if histogram.any()
        ]
    return pd.concat(parts, ignore_index=True)


def grid_impact(
    counts: np.ndarray, step: pd.Timedelta, pv_share_pct: float, ramp_limit_pct: float
) -> pd.DataFrame:
    """The ramp that half a rounding step stands for, against what generators can follow.

    PV output is taken as proportional to GHI and rated at 1000 W/m². The `dissertation` row
    scales by 1361/1000 once more than the `direct` one, as section 5.3.3 does.
    """
    direct = ROUNDING_STEP / 2 * SOLAR_CONSTANT / (max(step, MINUTE) / MINUTE)
    ramps = np.array(
        [direct * SOLAR_CONSTANT / RATED_GHI, direct, ramp_limit_pct / pv_share_pct * RATED_GHI]
    )
    pv_ramp_pct = 100 * ramps / RATED_GHI
    system_ramp_pct = pv_ramp_pct * pv_share_pct / 100
    return pd.DataFrame(
        {
            "threshold": ["dissertation", "direct", "generator_limit"],
            "ramp_w_m2_per_min": ramps,
            "pv_ramp_per_min_pct": pv_ramp_pct,
            "system_ramp_per_min_pct": system_ramp_pct,
            "within_limit": system_ramp_pct.round(9) <= ramp_limit_pct,
            "largest_pv_share_pct": np.minimum(100 * ramp_limit_pct / pv_ramp_pct, 100),
            "changes_within_pct": 100 * _share_within(counts.sum((0, 1)), ramps),
        }
    )


def _share_within(histogram: np.ndarray, ramps: np.ndarray) -> np.ndarray:
    return np.interp(ramps, np.arange(len(histogram)), histogram.cumsum() / histogram.sum())


def _distribution(block: Daylight, used: np.ndarray) -> pd.DataFrame:
    """Each day's shares of rounded changes. That of 0 is its steadiness; ±1 pools the tails."""
    tenths = np.clip(block.rounded_changes[used], -_LARGEST_CHANGE, _LARGEST_CHANGE).astype(int)
    counts = np.zeros((len(block.dates), 2 * _LARGEST_CHANGE + 1), dtype=int)
    np.add.at(counts, (block.day[:-1][used], tenths + _LARGEST_CHANGE), 1)
    day, place = np.nonzero(counts)
    return pd.DataFrame(
        {
            "date": block.dates[day].astype("datetime64[us]"),
            "change_in_k": (place - _LARGEST_CHANGE) / 10,
            "share": counts[day, place] / counts.sum(axis=1)[day],
        }
    )


def _moments(block: Daylight, used: np.ndarray) -> pd.DataFrame:
    """Standard deviation and kurtosis (3 for a normal curve), with the sun above about 5°."""
    used = used & (np.minimum(block.eti[:-1], block.eti[1:]) >= LOW_SUN_ETI)
    changes = np.where(used, block.rounded_changes, 0) * ROUNDING_STEP
    with np.errstate(invalid="ignore"):
        count = block.total(used)
        mean = block.total(changes) / count
        squares = np.where(used, changes - mean[block.day[:-1]], 0) ** 2
        variance = block.total(squares) / count
        kurtosis = block.total(squares**2) / count / variance**2
    return pd.DataFrame(
        {"std_change_in_k": np.sqrt(variance), "kurtosis": kurtosis},
        index=block.dates.astype("datetime64[us]"),
    )
