"""The ways a clock can have been misread, and the reading options that undo each."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from itertools import product
from typing import Any

import numpy as np
import pandas as pd

from ...wording import capitalised
from ..dataset import Dataset, Site
from ..zones import offset_name, standard_offset, to_tzinfo

# One zone for each widely used summer-time rule, with a latitude and longitude where it applies.
_SUMMER_TIME_ZONES = {
    "Europe/Berlin": (49, 8),
    "Europe/London": (48, -6),
    "Europe/Athens": (48, 26),
    "Atlantic/Azores": (38, -27),
    "Asia/Jerusalem": (32, 35),
    "Africa/Cairo": (27, 31),
    "America/St_Johns": (48, -55),
    "America/Halifax": (45, -63),
    "America/New_York": (39, -78),
    "America/Chicago": (39, -94),
    "America/Denver": (42, -108),
    "America/Los_Angeles": (41, -120),
    "America/Anchorage": (62, -150),
    "America/Santiago": (-33, -71),
    "America/Sao_Paulo": (-23, -47),
    "Australia/Sydney": (-35, 148),
    "Australia/Adelaide": (-33, 137),
    "Pacific/Auckland": (-41, 174),
}
_HALF_HOUR_ZONES = (-3.5, 3.5, 4.5, 5.5, 6.5, 9.5)
_LABEL_SHIFT = {"start": 0.5, "end": -0.5, "middle": 0.0, "instant": 0.0}
_LABEL_TITLES = {
    "start": "stamps mark the start of their interval",
    "end": "stamps mark the end of their interval",
    "middle": "stamps mark the middle of their interval",
}


@dataclass(frozen=True)
class ClockFix:
    """A reading that matches the sun. `changes` are fields of `ReadOptions` and their values."""

    title: str
    changes: Mapping[str, Any]

    @property
    def flags(self) -> str:
        """The same changes as command-line flags."""
        return " ".join(
            f"--{name.replace('_', '-')}" + ("" if value is True else f" {value}")
            for name, value in self.changes.items()
            if value is not None and value is not False
        )


@dataclass(frozen=True, eq=False)
class Candidate:
    """`shift` is the minutes it adds to each day's offset; `doubt` how far-fetched it is."""

    title: str
    changes: Mapping[str, Any]
    shift: np.ndarray | float
    doubt: float


_AS_IT_IS = Candidate("", {}, 0.0, 0.0)


def candidates(
    dataset: Dataset, site: Site, noons: pd.DatetimeIndex, own_site: bool
) -> Iterator[Candidate]:
    """Every mix of another zone, another label and, with `own_site`, the mirrored longitude."""
    mirrored = Candidate(
        f"the longitude is {-site.longitude:g}, not {site.longitude:g}",
        {"lat": site.latitude, "lon": -site.longitude},
        -8 * site.longitude,
        1.2,
    )
    for place in (_AS_IT_IS, mirrored) if own_site else (_AS_IT_IS,):
        longitude = place.changes.get("lon", site.longitude)
        zones = _zones(dataset, Site(site.latitude, longitude), noons)
        for parts in product([place], zones, list(_labels(dataset))):
            if changes := {key: value for part in parts for key, value in part.changes.items()}:
                title = ", and ".join(part.title for part in parts if part.title)
                yield Candidate(
                    capitalised(title),
                    changes,
                    sum(part.shift for part in parts),
                    _joint_doubt([part.doubt for part in parts if part.changes], changes),
                )


def _joint_doubt(doubts: list[float], changes: Mapping[str, Any]) -> float:
    """Two mistakes at once are rare, and so is a file that misstates its own zone."""
    return sum(doubts) + (len(doubts) - 1) + 0.5 * ("override_timezone" in changes)


def _labels(dataset: Dataset) -> Iterator[Candidate]:
    yield _AS_IT_IS
    minutes = dataset.step.total_seconds() / 60
    doubt = {"assumed": 0.6, "given": 1.1, "file": 1.4}[dataset.report.label_basis]
    for label, title in _LABEL_TITLES.items():
        shift = (_LABEL_SHIFT[label] - _LABEL_SHIFT[dataset.label]) * minutes
        if abs(shift) >= 15:
            yield Candidate(title, {"label": label}, shift, doubt)


def _zones(dataset: Dataset, site: Site, noons: pd.DatetimeIndex) -> Iterator[Candidate]:
    if dataset.timezone is not None:
        yield _AS_IT_IS
    current = _minutes_east(dataset.timezone or "UTC", noons)
    stated = dataset.timezone is not None and dataset.report.timezone_basis == "file"
    overrule = {"override_timezone": True} if stated else {}
    local = site.longitude / 15
    for hours in np.arange(-12, 14.5, 0.5):
        shift = current - hours * 60
        if dataset.timezone is None or shift.any():
            name = offset_name(hours * 3600)
            title = f"the clock is {name}"
            if np.ptp(current) and name == standard_offset(dataset.timezone or "", noons[0].year):
                title = f"the clock stays on standard time ({name}) all year"
            changes = {"timezone": name, "daylight_saving": None, **overrule}
            yield Candidate(title, changes, shift, _doubt_of_offset(hours, local))
    for name, (latitude, longitude) in _SUMMER_TIME_ZONES.items():
        if abs(latitude - site.latitude) < 24 and abs(longitude - site.longitude) < 19:
            east = _minutes_east(name, noons)
            if (east != current).any() or (dataset.timezone is None and np.ptp(east)):
                changes = {"timezone": name, "daylight_saving": "followed", **overrule}
                distance = abs(latitude - site.latitude) + abs(longitude - site.longitude)
                title = f"the clock is that of {name}, with summer time"
                yield Candidate(title, changes, current - east, 1.01 + distance / 1_000)


def _doubt_of_offset(hours: float, local: float) -> float:
    if hours == 0:
        return 1.0
    near = -0.75 <= hours - local <= 1.75
    if hours % 1:
        return 1.3 if near and hours in _HALF_HOUR_ZONES else 3.0
    return 1.0 if near else 2.0 + abs(hours - local) / 100


def _minutes_east(zone: str, times: pd.DatetimeIndex) -> np.ndarray:
    wall = times.tz_convert(to_tzinfo(zone)).tz_localize(None)
    return (wall - times.tz_localize(None)).total_seconds().to_numpy() / 60
