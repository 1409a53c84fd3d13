"""How much time each reading stands for, when the reporting rate changes along a record."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ..data.grid import usual_distance

_STEADY_RUN = 12
_SAME_WITHIN = 0.1


def hours_represented(times: np.ndarray, fallback_hours: float) -> tuple[np.ndarray, float]:
    """The hours that each of the sorted stamps stands for, and the record's usual step.

    A reading lasts until the next, but no longer than the step at which the instrument was then
    reporting, so a gap is not credited to the reading before it. That step is taken from the
    latest run of twelve equal intervals. The usual step is the one that covers the most time.
    """
    gaps = np.diff(times.astype("datetime64[us]")) / np.timedelta64(1, "h")
    if not (gaps > 0).any():
        return np.full(len(times), fallback_hours), fallback_hours
    steps = _reporting_steps(gaps)
    hours = np.append(np.minimum(gaps, steps), steps[-1])
    kinds, kind = np.unique(steps, return_inverse=True)
    return hours, float(kinds[np.bincount(kind, hours[:-1]).argmax()])


def _reporting_steps(gaps: np.ndarray) -> np.ndarray:
    changes = np.abs(np.diff(gaps)) > _SAME_WITHIN * gaps[:-1]
    starts = np.append(0, np.flatnonzero(changes) + 1)
    lengths = np.diff(starts, append=len(gaps))
    run_steps = np.add.reduceat(gaps, starts) / lengths
    steady = np.flatnonzero((lengths >= _STEADY_RUN) & (run_steps > 0))
    if not len(steady):
        return np.full(len(gaps), _unsteady_step(gaps[gaps > 0]))
    latest = (np.searchsorted(steady, np.arange(len(starts)), side="right") - 1).clip(0)
    # Rounded to a millisecond, so that runs at one rate agree exactly.
    return np.repeat(np.round(run_steps[steady] * 3.6e6)[latest].clip(1) / 3.6e6, lengths)


def _unsteady_step(gaps: np.ndarray) -> float:
    """In a patchy record the shortest intervals show the step; among extra reports they do not."""
    usual = usual_distance(np.rint(gaps * 3.6e9).astype(np.int64)) / pd.Timedelta(hours=1)
    # Long outages aside, routine reports leave little time in gaps beyond their step.
    short = gaps[gaps < 24 * usual]
    if short[short <= usual * (1 + _SAME_WITHIN)].sum() >= 0.7 * short.sum():
        return float(usual)
    return float(np.quantile(gaps, 0.05, method="lower"))
