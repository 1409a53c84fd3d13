"""One site's part of a sky result, and the tables that its data support."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import pandas as pd

from ..data import Dataset
from ..errors import InputError
from . import climatology, variability
from .days import curve_of
from .energy import daily_energy, monthly_energy
from .record import Record
from .settings import Settings


@dataclass(frozen=True, eq=False)
class SiteSky:
    """One site's part of a result: its days, and the way back to their samples."""

    dataset: Dataset
    settings: Settings
    record: Record

    @property
    def from_power(self) -> bool:
        return self.record.light.source == "power"

    @property
    def has_steadiness(self) -> bool:
        return self.record.has_steadiness

    @property
    def has_classes(self) -> bool:
        """Whether the data support ten classes, rather than only three kinds of day."""
        return self.has_steadiness and not self.from_power

    @cached_property
    def daily(self) -> pd.DataFrame:
        """The classified days, blank in what the data do not support."""
        days = self.record.daily
        if not self.has_classes:
            days = days.assign(
                sky_class=pd.Series(pd.NA, days.index, "Int64"),
                inside_nonagon=pd.Series(pd.NA, days.index, "boolean"),
            )
        if not self.has_steadiness:
            days = days.assign(pop_k_d=np.nan)
        if self.energy is not None:
            days = days.merge(self.energy[["date", "energy_kwh"]], how="left", on="date")
        return days

    @cached_property
    def energy(self) -> pd.DataFrame | None:
        """A plant's kWh by day, the days left out included, if its power has a unit."""
        if not self.from_power:
            return None
        return daily_energy(self.record.light, self.settings.min_coverage)

    @property
    def table_names(self) -> list[str]:
        return [
            name
            for supported, tables in (
                (True, _TABLES),
                (self.energy is not None, _ENERGY_TABLES),
                (self.has_steadiness, _STEADINESS_TABLES),
                (self.has_classes, _CLASS_TABLES),
            )
            if supported
            for name in tables
        ]

    def day(self, date: object) -> pd.DataFrame:
        """GHI and ETI through one day."""
        light, day = self.record.light, np.datetime64(pd.Timestamp(date).date())
        return curve_of(light.block_with(day), day, light.site)

    def table(self, name: str) -> pd.DataFrame:
        """This site's rows of one of the result's tables."""
        if name not in self.table_names:
            raise InputError(f"These data do not support the table {name}.")
        return (_TABLES | _ENERGY_TABLES | _STEADINESS_TABLES | _CLASS_TABLES)[name](self)

    @property
    def _latitude(self) -> float:
        return self.record.light.site.latitude

    @cached_property
    def _changes(self) -> variability.Changes:
        return variability.measure_changes(self.record.light.blocks(), self.daily, self._latitude)


def _overview(sky: SiteSky) -> pd.DataFrame:
    site, days = sky.record.light.site, sky.daily
    row = {
        "latitude": site.latitude,
        "longitude": site.longitude,
        "first_date": days["date"].min(),
        "last_date": days["date"].max(),
        "days": len(days),
        **{name: days[name].mean() for name in ("k_d", "pop_k_d", "ghi_kwh_m2")},
    }
    return pd.DataFrame([row])


_Tables = dict[str, Callable[[SiteSky], pd.DataFrame]]

_TABLES: _Tables = {
    # Slow irradiance keeps its rough class here, by which forecast errors are grouped.
    "daily": lambda sky: sky.daily if sky.from_power else sky.record.daily,
    "left_out": lambda sky: sky.record.left_out,
    "overview": _overview,
    "kinds": lambda sky: climatology.kind_summary(sky.daily),
    "monthly": lambda sky: climatology.monthly_summary(sky.daily),
    "yearly": lambda sky: climatology.yearly_summary(sky.daily),
    "seasonal_cdf": lambda sky: climatology.seasonal_distributions(sky.daily, sky._latitude),
}
_ENERGY_TABLES: _Tables = {
    "daily_energy": lambda sky: sky.energy,
    "monthly_energy": lambda sky: monthly_energy(sky.energy),
}
_STEADINESS_TABLES: _Tables = {
    "seasonal_joint_cdf": lambda sky: climatology.seasonal_joint_distribution(
        sky.daily, sky._latitude
    ),
    "pop_by_k_d": lambda sky: climatology.steadiness_boxes(sky.daily),
}
_CLASS_TABLES: _Tables = {
    "classes": lambda sky: climatology.class_summary(sky.daily),
    "monthly_classes": lambda sky: climatology.monthly_classes(sky.daily),
    "transitions": lambda sky: climatology.class_transitions(sky.daily),
    "change_distribution": lambda sky: sky._changes.distribution,
    "change_moments": lambda sky: sky._changes.moments,
    "ramp_rates": lambda sky: variability.ramp_distributions(sky._changes.ramp_counts),
    "grid_impact": lambda sky: variability.grid_impact(
        sky._changes.ramp_counts, sky.dataset.step, sky.settings.pv_share, sky.settings.ramp_limit
    ),
}
