"""Anemometers at several heights as one site: paired cups, and each height's vane."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from difflib import SequenceMatcher
from functools import cached_property
from itertools import pairwise

import numpy as np
import pandas as pd

from ...data import Dataset

# Above any sustained wind on record, and below 99, the usual code for a missing value.
MAX_SPEED_MS = 90.0
SECTOR_DEG = 10
_ROWS_COMPARED = 4000
_ONE_PLACE, _ONE_HEIGHT = 0.75, 0.95
_SHADOW = 0.04
_FEWEST_IN_A_SECTOR = 20
_STUCK_READINGS = 12


def is_mast(dataset: Dataset, columns: Sequence[str]) -> bool:
    """Whether columns with stated heights move together as the cups of one mast do."""
    meanings = [dataset.meaning(name) for name in columns]
    if len(columns) < 2 or not all(each.height_m for each in meanings):
        return False
    rows = dataset.frame[list(columns)].iloc[:: len(dataset.frame) // _ROWS_COMPARED | 1]
    related = rows.corr().to_numpy()
    order = np.argsort([each.height_m or 0 for each in meanings], kind="stable")
    # A broken cup must not split a mast, so the typical pair of neighbours decides.
    links = [related[pair] for pair in pairwise(order) if np.isfinite(related[pair])]
    if len({each.height_m for each in meanings}) > 1:
        return not links or bool(np.max(links) >= _ONE_PLACE)
    return len({each.boom for each in meanings}) > 1 or (
        len(columns) == 2 and min(links, default=0) >= _ONE_HEIGHT
    )


def vanes_for(dataset: Dataset, speed_column: str) -> list[str]:
    """The direction columns, the nearest in height first, and then the most alike in name."""
    height = dataset.meaning(speed_column).height_m

    def distance(name: str) -> tuple[bool, float, float]:
        own = dataset.meaning(name).height_m
        apart = abs(own - height) if own and height else np.inf
        return (
            not dataset.frame[name].count(),
            apart,
            -SequenceMatcher(None, name, speed_column).ratio(),
        )

    return sorted(dataset.measured("wind_direction"), key=distance)


@dataclass(frozen=True, eq=False)
class Mast:
    """One site's cups by height. `values` gives that site's readings of a column as a quantity."""

    dataset: Dataset
    columns: tuple[str, ...]
    values: Callable[[str, str], np.ndarray]
    vane: str | None = None
    _speeds: dict[float, np.ndarray] = field(default_factory=dict)

    @cached_property
    def cups(self) -> dict[float, list[str]]:
        """The columns at each height, lowest first."""
        found: dict[float, list[str]] = {}
        for name in self.columns:
            found.setdefault(self.dataset.meaning(name).height_m or np.nan, []).append(name)
        return dict(sorted(found.items()))

    def nearest(self, hub: float | None) -> float:
        """The height nearest the hub, of those with most of the best one's readings."""
        counts = {height: self._count(height) for height in self.cups}
        sound = [height for height, count in counts.items() if count >= 0.7 * max(counts.values())]
        return min(reversed(sound), key=lambda height: abs(height - (hub or sound[-1])))

    def _count(self, height: float) -> int:
        speeds = self.speed(height)
        known = speeds[np.isfinite(speeds)]
        return len(known) if len(known) and np.ptp(known) else 0

    def cup(self, column: str) -> np.ndarray:
        speeds = self.values(column, "wind_speed")
        return np.where((speeds < 0) | (speeds > MAX_SPEED_MS), np.nan, speeds)

    def speed(self, height: float) -> np.ndarray:
        """The mean of a height's cups, without one in the mast's shadow or far below the other."""
        if height not in self._speeds:
            cups = np.array([self.cup(name) for name in self.cups[height]])
            if len(cups) == 2 and len(ratios := self.sector_ratios(height)):
                departure = (ratios / ratios.median()).reindex(self._sectors(height)).to_numpy()
                for own, shaded in enumerate((departure < 1 - _SHADOW, departure > 1 + _SHADOW)):
                    cups[own, shaded & np.isfinite(cups[1 - own])] = np.nan
            # A cup that fails or ices up reads low.
            cups[cups < 0.7 * np.fmax.reduce(cups) - 0.3] = np.nan
            counts = np.isfinite(cups).sum(axis=0)
            self._speeds[height] = np.nansum(cups, axis=0) / np.where(counts, counts, np.nan)
        return self._speeds[height]

    def direction(self, height: float) -> np.ndarray | None:
        """At each stamp, the nearest vane that is neither empty nor stuck."""
        vanes = [self.vane] if self.vane else vanes_for(self.dataset, self.cups[height][0])
        found = None
        for name in vanes[:3] if self.vane != "" else ():
            degrees = pd.Series(self.values(name, "wind_direction"))
            if len(vanes) > 1:
                runs = degrees.groupby((degrees.diff() != 0).cumsum()).transform("size")
                degrees = degrees.mask(runs >= _STUCK_READINGS)
            degrees = degrees.where(degrees.between(0, 360))
            found = degrees if found is None else found.fillna(degrees)
        return None if found is None else found.to_numpy()

    def _sectors(self, height: float) -> np.ndarray | None:
        degrees = self.direction(height)
        return None if degrees is None else np.floor(degrees / SECTOR_DEG + 0.5) * SECTOR_DEG % 360

    def sector_ratios(self, height: float) -> pd.Series:
        """The first cup over the second, by the centre of each 10° sector, in wind over 3 m/s."""
        if len(self.cups[height]) != 2 or (sectors := self._sectors(height)) is None:
            return pd.Series(dtype=float)
        first, second = map(self.cup, self.cups[height])
        windy = (first > 3) & (second > 3)
        ratios = pd.Series(first[windy] / second[windy]).groupby(sectors[windy])
        return ratios.median()[ratios.size() >= _FEWEST_IN_A_SECTOR]
