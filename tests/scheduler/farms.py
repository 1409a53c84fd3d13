"""Small plants for the scheduler's tests."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from core.data import ReadOptions, from_frame

QUICK = {"population": 16, "generations": 4}
INSTANT = {"startup_s": 0, "min_on_s": 0, "min_off_s": 0}


def frame_of(units, step_s=10):
    """A frame from an array with one column per unit."""
    units = np.asarray(units, dtype=float).reshape(len(units), -1)
    times = pd.date_range("2024-05-01", periods=len(units), freq=f"{step_s}s", tz="UTC")
    return pd.DataFrame({"time": times, **{f"unit_{i}_kw": each for i, each in enumerate(units.T)}})


def dataset_of(units, step_s=10):
    return from_frame(frame_of(units, step_s), ReadOptions())


def gusty(steps=3000, units=12, seed=0):
    """Whole kW from slow shared gusts and some turbulence of each unit's own."""
    rng = np.random.default_rng(seed)
    shared = lfilter([0.05], [1, -0.985], rng.standard_normal(steps))
    own = lfilter([0.05], [1, -0.9], rng.standard_normal((steps, units)), axis=0)
    return np.rint(600 * np.exp(shared[:, None] + own))
