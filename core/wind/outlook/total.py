"""The energy of all the months ahead together, with its interval."""

from __future__ import annotations

import numpy as np
import pandas as pd

_LAGS = 3


def total_table(outlook: pd.DataFrame, history: pd.DataFrame) -> pd.DataFrame:
    """A row per node. It is empty of numbers where a month has no forecast."""
    rows = [
        (node, len(months), *_total(months, history[history["node_id"] == node]))
        for node, months in outlook.groupby("node_id", sort=False)
    ]
    return pd.DataFrame(rows, columns=["node_id", "months", "energy_mwh", "lower_mwh", "upper_mwh"])


def _total(months: pd.DataFrame, history: pd.DataFrame) -> tuple[float, float, float]:
    """The months' margins add as errors do that correlate like the record's own anomalies."""
    mwh_per_kw = months["period_start"].dt.days_in_month.to_numpy() * 24 / 1000
    # An interval may be cut at zero or at the rating on one side.
    widths = (
        months["upper_kw"] - months["forecast_kw"],
        months["forecast_kw"] - months["lower_kw"],
    )
    margins = np.maximum(*widths).to_numpy() * mwh_per_kw
    measured = history[~history["gap_filled"]].set_index("period_start")["turbine_mean_power_kw"]
    anomalies = (measured - measured.groupby(measured.index.month).transform("mean")).asfreq("MS")
    related = np.zeros(len(months) + _LAGS + 1)
    if anomalies.std() > 0:
        related[1 : _LAGS + 1] = np.nan_to_num(
            [anomalies.autocorr(k + 1) for k in range(_LAGS)]
        ).clip(0)
    related[0], steps = 1, np.arange(len(months))
    margin = np.sqrt(margins @ related[np.abs(steps[:, None] - steps)] @ margins)
    total = months["energy_mwh"].sum(skipna=False)
    return total, np.maximum(total - margin, 0), total + margin
