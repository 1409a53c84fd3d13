"""Any column of a dataset on the times of a series."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import pandas as pd

from ..data import Dataset, Label, average, infer_step, midpoints, regular
from .layouts.tables import Issues, by_lead, issues_of
from .series import MONTH, Ahead

_HOUR, _MICROSECOND = pd.Timedelta(hours=1), pd.Timedelta(microseconds=1)
_LONGEST_BRIDGED = pd.Timedelta(hours=6)
# Midnight on the first of a month may be the day before in UTC.
_INTO_THE_MONTH = pd.Timedelta(hours=14)


@dataclass(frozen=True)
class Grid:
    """`step` is the dataset's own, or a longer one that it is averaged to."""

    dataset: Dataset
    step: pd.Timedelta

    @property
    def is_averaged(self) -> bool:
        return self.step not in (self.dataset.step, MONTH)

    @property
    def label(self) -> Label:
        return "end" if self.is_averaged else self.dataset.label

    def column(self, name: str, quantity: str | None = None) -> pd.Series:
        return self.placed(self.dataset.series(name, quantity))

    def placed(self, values: pd.Series) -> pd.Series:
        values = values.where(np.isfinite(values))
        if values.empty:
            return values
        if self.step == MONTH:
            return values.groupby(self.slots(values.index)).mean()
        if self.is_averaged:
            return average(values, self.dataset.step, self.dataset.label, self.step)
        return regular(values.set_axis(self._in_winter_time(values.index)), self.step)

    def slots(self, times: pd.DatetimeIndex) -> pd.DatetimeIndex:
        """The first of each stamp's month."""
        months = (times + _INTO_THE_MONTH).tz_localize(None).to_numpy().astype("M8[M]")
        return pd.DatetimeIndex(months.astype("M8[us]"), tz="UTC", name="time")

    def times(self, first: pd.Timestamp, last: pd.Timestamp, beyond: int) -> pd.DatetimeIndex:
        count = round((last - first) / self.step) + 1 + beyond
        freq = "MS" if self.step == MONTH else self.step
        return pd.date_range(first, periods=count, freq=freq, name="time", unit="us")

    def rows(
        self, stamps: pd.DatetimeIndex, own_step: pd.Timedelta | None, times: pd.DatetimeIndex
    ) -> np.ndarray:
        """The row of `times` whose interval holds each stamp of a column; -1 if none does."""
        own_step, label = own_step or self._step_of(stamps), self.dataset.label
        if self.step == MONTH:
            return times.get_indexer(self.slots(stamps))
        stamps = self._in_winter_time(stamps)
        if self.is_averaged:
            stamps = midpoints(stamps, min(own_step, self.step), label) + _MICROSECOND
        elif own_step < self.step and label != "end":
            stamps = stamps - (self.step - own_step if label == "start" else self.step / 2)
        rows = np.searchsorted(times.asi8, stamps.as_unit("us").asi8).clip(max=len(times) - 1)
        late = times.asi8[rows] - stamps.as_unit("us").asi8
        return np.where((late >= 0) & (late < self.step // _MICROSECOND), rows, -1)

    def following_the_sun(
        self, name: str, quantity: str | None, times: pd.DatetimeIndex
    ) -> np.ndarray:
        """Where such a column has no value, the day before stands in."""
        values = self.column(name, quantity).reindex(times)
        return values.groupby(times - times.floor("D")).ffill().to_numpy()

    def known_ahead(
        self, source: Dataset, names: Sequence[str], times: pd.DatetimeIndex, last: pd.Timestamp
    ) -> tuple[Ahead, ...]:
        """The columns of `source`, this site or another. `last` is the last observation's time."""
        return tuple(
            self._ahead(
                name,
                issues_of(source, columns),
                source.meaning(columns[0]).quantity == "wind_direction",
                times,
                last,
            )
            for name, columns in by_lead(source, names).items()
        )

    def _ahead(
        self, name: str, issues: Issues, is_angle: bool, times: pd.DatetimeIndex, last: pd.Timestamp
    ) -> Ahead:
        own_step, is_issued = self._step_of(issues.times), issues.is_issued
        # An issue is never bridged to another: the far side of a gap may be from a later one.
        bridged = own_step if is_issued else max(own_step, _LONGEST_BRIDGED)

        def on_times(values: pd.Series) -> np.ndarray:
            if values.empty:
                return np.full(len(times), np.nan)
            if self.step != MONTH and (
                own_step > self.step or (self.is_averaged and own_step == self.step)
            ):
                return self._interpolated(values, own_step, bridged, times)
            rows = self.rows(values.index, own_step, times)
            counts = np.bincount(rows + 1, minlength=len(times) + 1)[1:]
            sums = np.bincount(rows + 1, values.to_numpy(), len(times) + 1)[1:]
            return sums / np.where(counts > 0, counts, np.nan)

        @lru_cache(maxsize=8)
        def read(horizon: int | None) -> np.ndarray:
            if horizon is None:
                values = issues.out_at(last)
            else:
                # Values from either side of a target are mixed, so the later needs a longer lead.
                is_mixed = own_step != self.step or self.is_averaged
                margin = max(own_step, self.step) * int(is_mixed)
                values = issues.ahead_by((horizon * self.step + margin) / _HOUR)
            if is_angle:
                east, north = (on_times(wave(np.radians(values))) for wave in (np.sin, np.cos))
                return np.degrees(np.arctan2(east, north))
            return on_times(values if is_issued else _without_accumulation(values, last))

        return Ahead(name, read if is_issued else lambda _: read(1), is_issued, is_angle)

    def _in_winter_time(self, stamps: pd.DatetimeIndex) -> pd.DatetimeIndex:
        """Days or weeks stamped at local midnight come an hour early in summer."""
        if self.dataset.step < 24 * _HOUR:
            return stamps
        hours = np.unique(self.dataset.frame.index.hour)
        summer = [hour for hour in hours if (hour + 1) % 24 in hours]
        return (
            stamps.where(stamps.hour != summer[0], stamps + _HOUR)
            if len(hours) == 2 and summer
            else stamps
        )

    def _step_of(self, times: pd.DatetimeIndex) -> pd.Timedelta:
        stamps = times.unique()
        return infer_step(stamps) if len(stamps) > 1 and self.step != MONTH else self.step

    def _interpolated(
        self,
        values: pd.Series,
        own_step: pd.Timedelta,
        bridged: pd.Timedelta,
        times: pd.DatetimeIndex,
    ) -> np.ndarray:
        """Straight lines between the middles of slower values, but not across a longer gap."""
        known = midpoints(values.index, own_step, self.dataset.label).as_unit("us").asi8
        wanted = midpoints(times, self.step, self.label).as_unit("us").asi8
        place = np.searchsorted(known, wanted)
        before, after = known[(place - 1).clip(0)], known[place.clip(max=len(known) - 1)]
        near = np.minimum(np.abs(wanted - before), np.abs(after - wanted))
        reach = 0 if self.dataset.label == "instant" else own_step // _MICROSECOND // 2
        between = (before < after) & (after - before <= bridged // _MICROSECOND)
        lines = np.interp(wanted, known, values.to_numpy())
        return np.where(between | (near <= reach), lines, np.nan)


def _without_accumulation(values: pd.Series, last: pd.Timestamp) -> pd.Series:
    """Weather models give radiation and rain as totals since the start of each day's run."""
    changes = values.diff()
    past = changes[:last]
    falls = past.index[past < -0.01 * past.abs().quantile(0.99)]
    if len(falls) < 5 or len(falls) > len(past) / 6 or values.min() < -0.01 * values.max():
        return values
    clock = values.index - values.index.floor("D")
    resets = pd.Series(falls - falls.floor("D")).value_counts(normalize=True)
    if resets.iloc[0] < 0.95:
        return values
    return changes.where(clock != resets.index[0], values).clip(lower=0)
