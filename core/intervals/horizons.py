"""Which horizons are scored, and which of them get a model of their own."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ..plant import fit_duration
from .settings import MOST_HORIZONS

_USUAL_REACH = pd.Timedelta(seconds=120)
_FEWEST_STEPS = 12
BENDS_FROM = pd.Timedelta(hours=1)
_MOST_FITTED, _MOST_WITH_CYCLES = 4, 12


def usual_reach(step: pd.Timedelta) -> int:
    """120 s in steps, or twelve steps of slower data."""
    return max(_USUAL_REACH // step, _FEWEST_STEPS)


def choose_horizons(seconds: Sequence[float], step: pd.Timedelta) -> tuple[list[int], list[str]]:
    """The horizons in steps, ascending, with a note on each that had to move."""
    if seconds:
        fitted = [fit_duration(each, step, "horizon") for each in seconds]
        notes = [note for _, note in fitted if note]
        if len(notes) > 3:
            notes[2:] = [f"{len(notes) - 2} more horizons are moved to the nearest step."]
        return sorted({steps for steps, _ in fitted}), notes
    reach = usual_reach(step)
    steps = np.linspace(1, reach, min(reach, MOST_HORIZONS)).round().astype(int).tolist()
    if reach * step > _USUAL_REACH:
        return steps, ["Fewer than twelve steps fit in 120 s, so the horizons are twelve steps."]
    return steps, []


def fitted_horizons(horizons: Sequence[int], bends: bool = False) -> list[int]:
    """Up to four of them, about evenly spaced in ratio from the shortest to the longest.

    Where a cycle `bends` the course of the bounds, interpolation fails, and it is up to twelve.
    """
    most = _MOST_WITH_CYCLES if bends else _MOST_FITTED
    if len(horizons) <= most:
        return list(horizons)
    logs = np.log(horizons)
    spread = np.linspace(logs[0], logs[-1], most)
    return sorted({horizons[np.abs(logs - each).argmin()] for each in spread})
