"""A dataset as nodes: each one's classified, time-weighted readings and its height correction."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from functools import cache, cached_property, partial

import numpy as np
import pandas as pd

from ..data import Dataset
from ..errors import InputError
from ..stopping import checkpoint
from . import censoring
from .cadence import hours_represented
from .censoring import BELOW, IN, UNCERTAIN
from .heights import ROUGHNESS_M, USUAL_EXPONENT, log_law, power_law
from .layout import RADAR_HEIGHT_M, RADAR_SPEED, is_labelled, named, probability_columns
from .mast.air import Air, site_air
from .mast.exclusions import excluded_rows
from .mast.sensors import MAX_SPEED_MS, Mast, is_mast
from .mast.shear import measured_exponent, shear_heights
from .periods import mean_of_monthly_means, month_numbers
from .settings import PowerSettings
from .turbines import Turbine


@dataclass(frozen=True)
class Height:
    """How a node's speeds reach the hub. `source` says where the measured height came from."""

    measured_m: float = np.nan
    hub_m: float = np.nan
    factor: float = 1.0
    method: str = "none"
    roughness_m: float = np.nan
    source: str = "unknown"
    exponent: float = np.nan
    assumed_surface: str = ""


@dataclass(frozen=True, eq=False)
class Node:
    """One series of readings, at the height of measurement.

    `weights` has three rows: below, in and above the range. A reading at the node's usual step
    weighs 1 in all, and one that stands for less time weighs less. `rows` are the readings'
    positions in the dataset, and `present` marks them among `site_rows`, on which `mast` is.
    """

    name: str
    column: str
    rows: np.ndarray
    site_rows: np.ndarray
    present: np.ndarray
    times: np.ndarray
    speeds: np.ndarray
    classes: np.ndarray
    weights: np.ndarray
    hours: np.ndarray
    step_hours: float
    lower_limit: float
    upper_limit: float | None
    height: Height
    place: tuple[float, float]
    impossible: int
    mast: Mast
    air: Air

    @cached_property
    def months(self) -> np.ndarray:
        return month_numbers(self.times)

    @property
    def mast_height(self) -> float:
        """This node's key in `mast.cups`."""
        return next(height for height, cups in self.mast.cups.items() if self.column in cups)

    @cached_property
    def lower_tail_end(self) -> float:
        """The fastest wind that a reading below the range can stand for."""
        return censoring.rounded_limit(self.speeds[self.weights[IN] > 0], self.lower_limit)

    @property
    def in_range_hours(self) -> np.ndarray:
        """The hours of readings that are labelled in range, and zero for the rest."""
        return self.hours * (self.classes == IN)


@dataclass(frozen=True, eq=False)
class Record:
    """A dataset with resolved settings. Nodes are built on demand, so holding it costs nothing."""

    dataset: Dataset = field(repr=False)
    settings: PowerSettings
    only_site: str | None = None

    @cached_property
    def turbine(self) -> Turbine:
        return self.settings.chosen_turbine()

    @cached_property
    def labelled(self) -> bool:
        return is_labelled(self.dataset, self.settings)

    @cached_property
    def is_mast(self) -> bool:
        """Whether the speed columns are the heights of one site."""
        return not self.labelled and is_mast(self.dataset, self.settings.column)

    @property
    def is_censored(self) -> bool:
        """Whether limits hide more of the wind than an anemometer's calms."""
        lower, upper = self.settings.lower_limit, self.settings.upper_limit
        return self.labelled or bool(upper) or (lower or 0) > censoring.CALM_MS

    @property
    def noun(self) -> str:
        """What the user calls one of the series."""
        return "node" if self.labelled else "site"

    @property
    def hub_m(self) -> float | None:
        return self.settings.hub_height or self.turbine.hub_height_m

    @property
    def _groups(self) -> list[tuple[str, ...]]:
        columns = self.settings.column
        return [columns] if self.is_mast else [(name,) for name in columns]

    @property
    def size(self) -> int:
        """The number of nodes."""
        sites = 1 if self.only_site else max(1, len(self.dataset.site_names))
        return len(self._groups) * sites

    def values(self, column: str, quantity: str | None = None) -> np.ndarray:
        """A column without the readings that the exclusion log names."""
        values = self.dataset.series(column, quantity).to_numpy()
        if not (log := self.settings.exclusions):
            return values
        index, zone = self.dataset.frame.index, self.dataset.timezone
        return np.where(excluded_rows(log, column, index, zone), np.nan, values)

    def mean_speed(self, rows: np.ndarray, speeds: np.ndarray) -> float:
        """The mean of monthly means of speeds on the dataset's `rows`."""
        times = self.dataset.midpoints[rows].tz_localize(None).to_numpy()
        hours, _ = hours_represented(times, self.dataset.step / pd.Timedelta(hours=1))
        return mean_of_monthly_means(month_numbers(times), speeds, hours)

    def nodes(self, only: str | None = None) -> Iterator[Node]:
        """Each site of each speed column, or only the node of that name."""
        dataset, settings = self.dataset, self.settings
        times = dataset.midpoints.tz_localize(None).to_numpy()
        sites = _rows_by_site(dataset)
        label = settings.range_label
        labels = dataset.frame[label] if label else None
        chances = [self.values(name) for name in probability_columns(dataset, settings)]
        for columns in self._groups:
            whole = cache(self.values)
            for site, rows in sites.items():
                if self.only_site not in (None, "", site):
                    continue
                checkpoint()
                mast = Mast(
                    dataset,
                    columns,
                    partial(_at_rows, whole, rows),
                    vars(settings).get("direction"),
                )
                column, speeds = self._speeds(mast)
                name = _node_name(site, column, len(self._groups))
                if only in (None, name):
                    said = None if labels is None else labels.iloc[rows]
                    odds = np.array([each[rows] for each in chances]) if chances else None
                    yield self._node(name, site, mast, column, rows, times, speeds, said, odds)

    def _speeds(self, mast: Mast) -> tuple[str, np.ndarray]:
        """The column and the speeds at the height nearest the hub."""
        if not self.is_mast:
            return mast.columns[0], mast.values(mast.columns[0], "wind_speed")
        height = mast.nearest(self.hub_m)
        return mast.cups[height][0], mast.speed(height)

    def _node(
        self,
        name: str,
        site: str | None,
        mast: Mast,
        column: str,
        rows: np.ndarray,
        times: np.ndarray,
        speeds: np.ndarray,
        labels: pd.Series | None,
        chances: np.ndarray | None,
    ) -> Node:
        impossible = (speeds < 0) | (speeds > MAX_SPEED_MS)
        speeds = np.where(impossible, np.nan, speeds)
        # Nothing lies below zero, so under a limit of zero a calm is below the slowest reading.
        lower = self.settings.lower_limit or speeds[speeds > 0].min(initial=censoring.CALM_MS)
        classes, weights = self._classify(speeds, labels, chances, lower)
        present = np.isfinite(speeds) | weights.any(axis=0)
        if labels is not None:
            present |= labels.notna().to_numpy()
        kept = rows[present]
        hours, step = hours_represented(times[kept], self.dataset.step / pd.Timedelta(hours=1))
        height = self._height(name, column, rows, mast) if len(kept) else Height()
        return Node(
            name=name,
            column=column,
            rows=kept,
            site_rows=rows,
            present=present,
            times=times[kept],
            speeds=np.where(np.isnan(speeds), 0, speeds)[present],
            classes=classes[present],
            weights=weights.compress(present, axis=1) * (hours / step),
            hours=hours,
            step_hours=step,
            lower_limit=float(lower),
            upper_limit=self.settings.upper_limit,
            height=height,
            place=self._place(site, rows),
            impossible=int(impossible.sum()),
            mast=mast,
            air=self._air(site, mast, height, present),
        )

    def _classify(
        self, speeds: np.ndarray, labels: pd.Series | None, chances: np.ndarray | None, lower: float
    ) -> tuple[np.ndarray, np.ndarray]:
        if labels is not None:
            classes = censoring.classes_from_labels(labels)
        elif chances is not None:
            classes = np.full(len(speeds), UNCERTAIN, dtype=np.int8)
        else:
            classes = censoring.classes_from_limits(speeds, lower, self.settings.upper_limit)
        weights = censoring.class_weights(classes, chances, self.settings.min_confidence)
        if labels is None and chances is not None:
            classes = censoring.classes_from_weights(weights)
        # "In range" says nothing without a speed, and a speed of zero is in no range.
        weights[BELOW] += weights[IN] * (speeds == 0)
        weights[IN] *= speeds > 0
        classes[(classes == IN) & (speeds == 0)] = BELOW
        classes[(classes == IN) & np.isnan(speeds)] = UNCERTAIN
        return classes, weights

    def _constant(self, name: str, rows: np.ndarray) -> np.ndarray:
        """The distinct values that a node has in the numeric column called `name`."""
        column = named(self.dataset, name)
        if column is None or not pd.api.types.is_numeric_dtype(self.dataset.frame[column]):
            return np.array([])
        values = self.dataset.frame[column].to_numpy()[rows]
        is_constant = (values == values[:1]).all()
        return values[:1] if is_constant else pd.unique(values[~pd.isna(values)])

    def _length(self, name: str, node: str, rows: np.ndarray, flag: str) -> float | None:
        found = self._constant(name, rows)
        if len(found) > 1 or (len(found) and not 0 < found[0] <= 500):
            shown = " and ".join(f"{value:g}" for value in found[:2])
            raise InputError(
                f"The column {name} must hold one length above 0 and up to 500 m for each node, "
                f"but has {shown} for {node!r}. Correct it, or give one value for all ({flag})."
            )
        return float(found[0]) if len(found) else None

    def _measured_height(self, node: str, column: str, rows: np.ndarray) -> tuple[float, str]:
        if self.settings.height and not self.is_mast:
            return self.settings.height, "given"
        if not self.is_mast and (height := self._length("height_m", node, rows, "--height")):
            return height, "column"
        if height := self.dataset.meaning(column).height_m:
            return height, "name"
        return (RADAR_HEIGHT_M, "radar") if column.lower() == RADAR_SPEED else (np.nan, "unknown")

    def _height(self, node: str, column: str, rows: np.ndarray, mast: Mast) -> Height:
        settings = self.settings
        measured, source = self._measured_height(node, column, rows)
        if source == "unknown":
            return Height()
        hub = self.hub_m or measured
        if hub == measured:
            return Height(measured, hub, source=source)
        roughness = settings.roughness or ROUGHNESS_M.get(settings.surface or "")
        exponent, method = settings.shear_exponent, "power_law"
        is_open = settings.profile == "power" or (settings.profile == "auto" and not roughness)
        if is_open and exponent is None and self.is_mast:
            found = measured_exponent(mast, shear_heights(mast, hub))
            exponent, method = (found, "measured_shear") if np.isfinite(found) else (None, method)
        if settings.profile == "power" or (settings.profile == "auto" and exponent is not None):
            exponent = USUAL_EXPONENT if exponent is None else exponent
            factor = power_law(measured, hub, exponent)
            return Height(measured, hub, factor, method, source=source, exponent=exponent)
        roughness = roughness or self._length("roughness_m", node, rows, "--roughness")
        surface = (
            "" if roughness else "sea" if self.labelled or self.dataset.at_sea else "grassland"
        )
        roughness = roughness or ROUGHNESS_M[surface]
        factor = log_law(measured, hub, roughness)
        return Height(measured, hub, factor, "log_law", roughness, source, assumed_surface=surface)

    def _air(self, site: str | None, mast: Mast, height: Height, present: np.ndarray) -> Air:
        if self.settings.air_density:
            return Air(self.settings.air_density, "given")
        place = self.dataset.sites.get(site or "", self.dataset.site)
        return site_air(
            self.dataset, mast.values, height.hub_m, place.elevation_m if place else None, present
        )

    def _place(self, site: str | None, rows: np.ndarray) -> tuple[float, float]:
        if site is not None and site in self.dataset.sites:
            return self.dataset.sites[site].latitude, self.dataset.sites[site].longitude
        for north, east in (("latitude", "longitude"), ("lat", "lon")):
            latitudes, longitudes = self._constant(north, rows), self._constant(east, rows)
            if len(latitudes) and len(longitudes):
                return float(latitudes[0]), float(longitudes[0])
        shared = self.dataset.site if len(self.dataset.site_names) <= 1 and self.size == 1 else None
        return (shared.latitude, shared.longitude) if shared else (np.nan, np.nan)


def _rows_by_site(dataset: Dataset) -> dict[str | None, np.ndarray]:
    if dataset.site_column is None:
        return {None: np.arange(len(dataset.frame))}
    groups = dataset.frame.groupby(dataset.site_column, observed=True).indices
    return {str(site): groups[site] for site in sorted(groups, key=str)}


def _at_rows(
    values: Callable[[str, str], np.ndarray], rows: np.ndarray, column: str, quantity: str
) -> np.ndarray:
    return values(column, quantity)[rows]


def _node_name(site: str | None, column: str, columns: int) -> str:
    if site is None:
        return column
    return site if columns == 1 else f"{site}: {column}"


def stack(parts: list[pd.DataFrame]) -> pd.DataFrame:
    """One table from each node's part of it."""
    return pd.concat([part for part in parts if len(part)] or parts[:1], ignore_index=True)
