"""Columns of any step, put on one hourly clock."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ..data import Label, average, infer_step
from ..errors import InputError

HOUR = pd.Timedelta(hours=1)


def own_step(values: pd.Series) -> pd.Timedelta:
    """The step of one column, which in joined files may be longer than the frame's."""
    stamps = values.index[values.notna().to_numpy()].unique()
    return infer_step(stamps) if len(stamps) > 1 else HOUR


@dataclass(frozen=True)
class HourlyClock:
    """Hours that begin `phase` past the full hour, stamped as the data are.

    Hourly data keep their stamps. Means of instant values are stamped at the start of their hour.
    """

    label: Label
    phase: pd.Timedelta

    @classmethod
    def of(cls, values: pd.Series, label: Label) -> HourlyClock:
        """The clock that suits a column."""
        clock = cls(label, pd.Timedelta(0))
        if own_step(values) < HOUR or values.isna().all():
            return clock
        starts = values.dropna().index - clock.since_start
        return cls(label, pd.Series(starts - starts.floor("h")).mode().iloc[0])

    @property
    def since_start(self) -> pd.Timedelta:
        """From the start of an hour to its stamp."""
        return {"end": HOUR, "middle": HOUR / 2}.get(self.label, pd.Timedelta(0))

    def stamps(self, moments: pd.DatetimeIndex) -> pd.DatetimeIndex:
        """The stamp of the hour that holds each moment."""
        return (moments - self.phase).floor("h") + self.phase + self.since_start

    def mean(self, values: pd.Series) -> pd.Series:
        """Hourly means on a regular grid; NaN with less than half of an hour's samples."""
        present = values[np.isfinite(values.to_numpy())]
        if present.empty:
            return present
        step = min(own_step(present), HOUR)
        means = average(present.set_axis(present.index - self.phase), step, self.label, HOUR)
        stamps = means.index - HOUR + self.phase + self.since_start
        return means.set_axis(stamps.as_unit("us"))

    def mean_direction(self, degrees: pd.Series) -> pd.Series:
        """The direction of the hourly mean unit vector, so that 350° and 10° give 0°."""
        angle = np.radians(degrees.where(np.isfinite(degrees)))
        return np.degrees(np.arctan2(self.mean(np.sin(angle)), self.mean(np.cos(angle)))) % 360


def every_hour(values: pd.DataFrame | pd.Series) -> pd.DataFrame | pd.Series:
    """Hourly values with a row of NaN for each absent hour, so that a row lag is a time lag."""
    if values.empty:
        return values
    grid = pd.date_range(values.index.min(), values.index.max(), freq=HOUR, name="time", unit="us")
    if not values.index.is_unique or not values.index.isin(grid).all():
        raise InputError("Values must be stamped whole hours apart. Average faster data first.")
    return values.reindex(grid)
