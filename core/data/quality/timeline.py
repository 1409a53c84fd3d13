"""How much time each row stands for, and the gaps between rows."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

HOUR_S = 3_600.0
DAY_S = 86_400.0
_GAP_FACTOR = 1.5
_NEIGHBOURS = 12


@dataclass(frozen=True, eq=False)
class Timeline:
    """Stamps in seconds since 1970, the seconds each row covers, and the rows a gap follows."""

    seconds: np.ndarray
    covers: np.ndarray
    before_gap: np.ndarray


def timeline(index: pd.DatetimeIndex, step: pd.Timedelta) -> Timeline:
    """Tell gaps from jitter, and from stretches that were logged at a longer step."""
    seconds = index.as_unit("us").asi8 / 1e6
    usual = step.total_seconds()
    covers = np.diff(seconds, append=seconds[-1:] + usual)
    covers[-1:] = covers[-2:].min(initial=usual)
    long = np.flatnonzero(covers > _GAP_FACTOR * usual)
    local = np.maximum(_local_step(covers, long), usual)
    is_gap = covers[long] > _GAP_FACTOR * local
    covers[long[is_gap]] = local[is_gap]
    return Timeline(seconds, covers, long[is_gap])


def _local_step(distances: np.ndarray, rows: np.ndarray) -> np.ndarray:
    """The shortest distance in the rows before or after, whichever side is logged more slowly."""
    sides = []
    for direction in (-1, 1):
        shortest = np.full(len(rows), np.inf)
        for reach in range(1, _NEIGHBOURS + 1):
            other = rows + direction * reach
            inside = (other >= 0) & (other < len(distances))
            shortest = np.minimum(shortest, distances.take(other, mode="clip") * inside)
        sides.append(shortest)
    return np.maximum(*sides)


def runs(values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Where each run of equal values starts, and the position after its end."""
    if not len(values):
        return np.zeros(0, int), np.zeros(0, int)
    edges = np.flatnonzero(np.r_[True, values[1:] != values[:-1], True]).astype(np.int32)
    return edges[:-1], edges[1:]


def true_runs(mask: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    starts, stops = runs(mask)
    return starts[mask[starts]], stops[mask[starts]]


def mask_of(starts: np.ndarray, stops: np.ndarray, length: int) -> np.ndarray:
    """True inside runs that do not overlap."""
    if not len(starts):
        return np.zeros(length, bool)
    edges = np.zeros(length + 1, np.int8)
    edges[starts] += 1
    edges[stops] -= 1
    return edges[:-1].cumsum(dtype=np.int8) > 0


def run_totals(amounts: np.ndarray, starts: np.ndarray, stops: np.ndarray) -> np.ndarray:
    """The sum within each of some runs, which are in order and not empty."""
    if not len(starts):
        return np.zeros(0)
    edges = np.column_stack([starts, stops]).ravel()
    return np.add.reduceat(amounts, edges[edges < len(amounts)])[::2]


def to_times(seconds: np.ndarray) -> pd.DatetimeIndex:
    return pd.to_datetime(np.round(seconds * 1e6).astype(np.int64), unit="us", utc=True)
