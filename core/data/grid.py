"""The time axis: its step, a regular grid over it, and averages over longer intervals."""

from __future__ import annotations

from typing import Literal, TypeVar

import numpy as np
import pandas as pd

from ..errors import InputError
from .limits import LIMITS

__all__ = [
    "MAX_GRID_LENGTH",
    "Label",
    "average",
    "calendar_unit",
    "check_grid_length",
    "describe_duration",
    "infer_step",
    "interval_seconds",
    "midpoints",
    "regular",
    "step_runs",
    "usual_distance",
]

Label = Literal["start", "middle", "end", "instant"]
Values = TypeVar("Values", pd.Series, pd.DataFrame)

MAX_GRID_LENGTH = LIMITS.steps
_STEADY_RUN = 24
_STAMPS_JUDGED = 20_000
_ROUND_SECONDS = (0.01, 0.02, 0.05, 0.1, 0.2, 0.25, 0.5, 1, 2, 3, 4, 5, 6, 10, 15, 20, 30)
_ROUND_MINUTES = (1, 2, 3, 5, 6, 10, 15, 20, 30, 60, 120, 180, 360, 720, 1440)
_ROUND_STEPS = np.rint(1e6 * np.r_[_ROUND_SECONDS, 60 * np.array(_ROUND_MINUTES)])


def infer_step(index: pd.DatetimeIndex) -> pd.Timedelta:
    """The usual distance between neighbouring stamps of a sorted index."""
    return usual_distance(np.diff(index.as_unit("us").asi8))


def usual_distance(distances: np.ndarray) -> pd.Timedelta:
    """The step behind distances in microseconds, seen through gaps and jitter."""
    likely = int(np.median(distances[:: len(distances) // 99 + 1])) if len(distances) else 0
    if likely > 0 and np.count_nonzero(distances == likely) * 2 > len(distances):
        return pd.Timedelta(microseconds=likely)
    distances = distances[distances > 0]
    if not len(distances):
        raise InputError("A series needs at least two different time stamps, but has fewer.")
    median = int(np.quantile(distances, 0.5, method="lower"))
    if (distances == median).mean() <= 0.5:
        nearest = _ROUND_STEPS[np.abs(_ROUND_STEPS - median).argmin()]
        median = int(nearest) if abs(nearest - median) <= 0.1 * nearest else median
        median = _routine_step(distances, median) or median
    return pd.Timedelta(microseconds=median)


def _routine_step(distances: np.ndarray, median: int) -> int | None:
    """The step of routine reports among which extra ones are scattered, as at an airport."""
    distances = distances[:_STAMPS_JUDGED]
    stamps = np.cumsum(distances)
    for step in _ROUND_STEPS[(median <= _ROUND_STEPS) & (6 * median >= _ROUND_STEPS)].astype(int):
        _, counts = np.unique(stamps % step, return_counts=True)
        if counts.max() >= 10 and counts.max() * step >= 0.8 * np.minimum(distances, step).sum():
            return int(step)
    return None


def step_runs(index: pd.DatetimeIndex) -> list[tuple[int, pd.Timedelta]]:
    """The row at which each lasting step begins, and that step. Empty if none lasts."""
    distances = np.diff(index.as_unit("us").asi8)
    if len(distances) >= _STEADY_RUN and distances[0] and (distances == distances[0]).all():
        return [(0, pd.Timedelta(microseconds=int(distances[0])))]
    rows = np.flatnonzero(distances)
    distances = distances[rows]
    starts = np.flatnonzero(np.diff(distances, prepend=0))
    starts = starts[np.diff(starts, append=len(distances)) >= _STEADY_RUN]
    starts = starts[np.diff(distances[starts], prepend=0) != 0]
    return [(int(rows[i]), pd.Timedelta(microseconds=int(distances[i]))) for i in starts]


def interval_seconds(
    index: pd.Index, step: pd.Timedelta, label: str = "start"
) -> float | np.ndarray:
    """The length of each row's interval: `step`, unless the step changes along the way.

    Months and years each have their own length.
    """
    if isinstance(index, pd.DatetimeIndex) and (calendar := calendar_unit(step)):
        return _calendar_seconds(index, calendar, label)
    runs = step_runs(index) if isinstance(index, pd.DatetimeIndex) else []
    if len(runs) < 2:
        return step.total_seconds()
    starts = [0, *(row for row, _ in runs[1:]), len(index)]
    return np.repeat([length.total_seconds() for _, length in runs], np.diff(starts))


def calendar_unit(step: pd.Timedelta) -> str | None:
    """NumPy's letter for a month or a year, if that is what the step stands for."""
    days = round(step / pd.Timedelta(days=1))
    return "M" if 28 <= days <= 31 else "Y" if days in (365, 366) else None


def _calendar_seconds(index: pd.DatetimeIndex, unit: str, label: str) -> np.ndarray:
    # Local midnight on the first may be the last day of the month before in UTC.
    nudge = np.timedelta64(-2 if label == "end" else 14, "D" if label == "end" else "h")
    stamps = index.as_unit("us").asi8.astype("M8[us]")
    periods = (stamps + nudge).astype(f"M8[{unit}]")
    if len(np.unique(periods)) < len(np.unique(stamps)):
        periods = stamps.astype(f"M8[{unit}]")
    return np.asarray(((periods + 1).astype("M8[s]") - periods).astype(float))


def midpoints(index: pd.DatetimeIndex, step: pd.Timedelta, label: Label) -> pd.DatetimeIndex:
    """The middle of the interval that each stamp stands for."""
    return index + {"start": step / 2, "end": -step / 2}.get(label, pd.Timedelta(0))


def regular(values: Values, step: pd.Timedelta) -> Values:
    """One row per step from first stamp to last, NaN in the gaps, so a row lag is a time lag.

    A stamp off the grid goes to the next grid point, never an earlier one, so no row holds a
    value from its future; values that meet there are averaged.
    """
    if values.empty:
        return values
    stamps = values.index.as_unit("us").asi8
    width = step // pd.Timedelta(microseconds=1)
    phase = _phase(stamps % width, width)
    slots = -((phase - stamps) // width)
    length = int(slots[-1] - slots[0]) + 1
    check_grid_length(length, values.index, step)
    first = pd.Timestamp(int(slots[0] * width + phase), unit="us", tz="UTC")
    grid = pd.date_range(first, periods=length, freq=step, name="time", unit="us")
    placed = values.set_axis(slots - slots[0])
    if not placed.index.is_unique:
        placed = placed.groupby(level=0).mean()
    if len(placed) != length:
        placed = placed.reindex(np.arange(length))
    return placed.set_axis(grid)


def _phase(offsets: np.ndarray, width: int) -> int:
    """Where in the step the grid lies: with most stamps, or just behind stamps that drift."""
    if (offsets == offsets[0]).all():
        return int(offsets[0])
    phases, counts = np.unique(offsets, return_counts=True)
    gaps = np.diff(phases, append=phases[0] + width)
    drifts = counts.max() < len(offsets) / 4 and gaps.max() > width / 3
    return int(phases[gaps.argmax() if drifts else counts.argmax()])


def average(
    values: Values,
    step: pd.Timedelta,
    label: Label,
    longer_step: pd.Timedelta,
    min_share: float = 0.5,
) -> Values:
    """Means over `longer_step` on a regular grid, each stamped at the END of its interval.

    That is when the mean becomes known. It is NaN with less than `min_share` of its samples.
    """
    check_grid_length(
        (values.index[-1] - values.index[0]) // longer_step, values.index, longer_step
    )
    centred = values.set_axis(midpoints(values.index, step, label))
    bins = centred.resample(longer_step, closed="left", label="right", origin="epoch")
    enough = bins.count() >= max(1.0, min_share * (longer_step / step))
    return bins.mean().where(enough).rename_axis("time")


def describe_duration(duration: pd.Timedelta) -> str:
    """A duration in the largest unit that divides it, such as "10 min" or "36 h"."""
    seconds = duration.total_seconds()
    for size, unit in ((86_400, "d"), (3_600, "h"), (60, "min")):
        if seconds >= size and seconds % size == 0:
            return f"{seconds / size:g} {unit}"
    return f"{seconds:g} s"


def check_grid_length(length: int, index: pd.DatetimeIndex, step: pd.Timedelta) -> None:
    if length > MAX_GRID_LENGTH:
        raise InputError(
            f"The stamps run from {index[0]:%Y-%m-%d} to {index[-1]:%Y-%m-%d}, which is "
            f"{length:,} steps of {describe_duration(step)}; the limit is {MAX_GRID_LENGTH:,}. "
            "Look for a stray date, or split the file."
        )
