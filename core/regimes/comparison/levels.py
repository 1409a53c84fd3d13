"""The increase at equal output: errors compared within deciles of the forecast level."""

from __future__ import annotations

import numpy as np
import pandas as pd

from .days import increase_pct, interval, ratio
from .verdict import Comparison

_DECILES = 10


def _deciles(level: pd.Series) -> np.ndarray:
    edges = np.quantile(level, np.arange(1, _DECILES) / _DECILES)
    return np.searchsorted(edges, level.to_numpy())


def _increase_at_equal_level(totals: np.ndarray) -> np.ndarray:
    """From sums by (hours or error, decile, regime): unstable error against what stable hours
    of the same deciles would give. A decile without stable hours is left out.
    """
    hours, errors = totals[..., 0, :, :], totals[..., 1, :, :]
    expected = hours[..., 1] * ratio(errors[..., 0], hours[..., 0])
    known = np.isfinite(expected) & (hours[..., 1] > 0)
    increase = increase_pct(expected.sum(-1, where=known), errors[..., 1].sum(-1, where=known))
    return np.where(known.any(-1), increase, np.nan)


def equal_level_columns(comparison: Comparison, predicted: pd.DataFrame) -> pd.DataFrame:
    """Each model's increase at equal forecast level, with its 95% interval."""
    daily = []
    for model, error in comparison.errors.items():
        groups = 2 * _deciles(predicted[model]) + comparison.unstable
        parts = (np.ones(len(error)), error.to_numpy())
        daily.append([comparison.days.totals(part, groups, 2 * _DECILES) for part in parts])
    totals = np.moveaxis(np.array(daily), 2, 0).reshape(-1, len(daily), 2, _DECILES, 2)
    low, high = interval(_increase_at_equal_level(comparison.resample(totals)))
    return pd.DataFrame(
        {
            "rpd_equal_level_pct": _increase_at_equal_level(totals.sum(axis=0)),
            "rpd_equal_level_low_pct": low,
            "rpd_equal_level_high_pct": high,
        }
    )


def level_table(comparison: Comparison, predicted: pd.DataFrame) -> pd.DataFrame:
    """MAE in each regime within each decile of each model's forecast."""
    tables = []
    for model, error in comparison.errors.items():
        hours = pd.DataFrame(
            {
                "level": predicted[model],
                "stable": error.mask(comparison.unstable),
                "unstable": error.where(comparison.unstable),
            }
        )
        table = hours.groupby(_deciles(predicted[model]) + 1).agg(
            mean_forecast=("level", "mean"),
            hours_stable=("stable", "count"),
            hours_unstable=("unstable", "count"),
            mae_stable=("stable", "mean"),
            mae_unstable=("unstable", "mean"),
        )
        table["rpd_pct"] = increase_pct(*table[["mae_stable", "mae_unstable"]].to_numpy().T)
        tables.append(table)
    return pd.concat(
        tables, keys=comparison.errors.columns, names=["model", "decile"]
    ).reset_index()
