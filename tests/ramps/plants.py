"""Small made-up plants for the tests of ramps and intervals."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from core.data import ReadOptions, from_frame


def gusty(length=6000, seed=0):
    """Power that wanders around 600 kW, in alternating calm and restless spells."""
    noise = np.random.default_rng(seed).normal(size=length)
    size = np.where(np.arange(length) // 300 % 2, 60, 10)
    return (600 + lfilter([1], [1, -0.95], noise * size)).clip(min=0)


def frame_of(step="10s", **columns):
    length = len(next(iter(columns.values())))
    times = pd.date_range("2024-01-01", periods=length, freq=step, tz="UTC")
    return pd.DataFrame({"time": times, **columns})


def dataset_of(frame, **reading):
    return from_frame(frame, ReadOptions(**reading))


def plant(values, step="10s"):
    return dataset_of(frame_of(step, power_kw=np.asarray(values, dtype=float)))


def with_another_future(values, row):
    """The same up to and including `row`, then far larger and different."""
    return np.r_[values[: row + 1], 3 * gusty(len(values) - row - 1, seed=99)]


def cloudless(days, per_day=1440):
    hours = np.arange(days * per_day) * 24 / per_day
    return (950 * np.sin(2 * np.pi * (hours - 6) / 24)).clip(min=0).round(6)


def cloudy(days, seed=0, per_day=1440):
    """Sunshine, with clouds that come and go within a step or two."""
    rng = np.random.default_rng(seed)
    shade = lfilter([0.44], [1, -0.9], rng.normal(size=days * per_day))
    return cloudless(days, per_day) * (1 - 0.7 * (shade - 0.6).clip(0, 1))
