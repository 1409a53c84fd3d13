"""Turbulence intensity by speed, against the turbine classes of IEC 61400-1."""

from __future__ import annotations

from difflib import SequenceMatcher

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...data import Dataset
from .shear import LEAST_SPEED_MS

IEC_CLASSES = {"A+": 0.18, "A": 0.16, "B": 0.14, "C": 0.12}


def turbulence_by_speed(speeds: ArrayLike, deviations: ArrayLike) -> pd.DataFrame:
    """σ / v from 3 m/s on, in bins of 1 m/s around whole speeds. Both inputs are in m/s.

    The representative value is each bin's 90th percentile, as in IEC 61400-1.
    """
    speeds, deviations = np.asarray(speeds, dtype=float), np.asarray(deviations, dtype=float)
    used = (speeds >= LEAST_SPEED_MS) & (deviations >= 0)
    bins = pd.Series(deviations[used] / speeds[used]).groupby(np.floor(speeds[used] + 0.5))
    table = {"readings": bins.size(), "mean": bins.mean(), "representative": bins.quantile(0.9)}
    return pd.DataFrame(table).rename_axis("speed_ms").reset_index()


def iec_limit(speeds: ArrayLike, reference_intensity: float) -> np.ndarray:
    """The normal turbulence model: I_ref (0.75 v + 5.6 m/s) / v."""
    return reference_intensity * (0.75 + 5.6 / np.asarray(speeds, dtype=float))


def deviation_of(dataset: Dataset, column: str) -> str | None:
    """The column with a sensor's standard deviation within each interval."""
    own = dataset.meaning(column)
    meanings = {name: dataset.meaning(name) for name in dataset.numeric_columns}
    found = [
        name
        for name, each in meanings.items()
        if (each.quantity, each.statistic, each.height_m) == (own.quantity, "std", own.height_m)
        and (not each.boom or each.boom == own.boom)
    ]
    return max(found, key=lambda name: SequenceMatcher(None, name, column).ratio(), default=None)
