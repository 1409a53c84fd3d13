"""Long time series, thinned for drawing."""

from __future__ import annotations

from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

DEFAULT_POINTS = 3000


def thin(series: pd.Series, points: int = DEFAULT_POINTS) -> pd.Series:
    """At most about `points` rows, keeping each stretch's minimum and maximum, and its gaps."""
    if len(series) <= points:
        return series
    width = -(-2 * len(series) // points)
    values = series.to_numpy(dtype=float, na_value=np.nan)
    stretches = np.pad(values, (0, -len(values) % width), constant_values=np.nan).reshape(-1, width)
    missing = np.isnan(stretches)
    starts = np.arange(len(stretches)) * width
    lowest = starts + np.where(missing, np.inf, stretches).argmin(axis=1)
    highest = starts + np.where(missing, -np.inf, stretches).argmax(axis=1)
    return series.iloc[np.union1d(lowest, highest)]


def time_axis(times: pd.DatetimeIndex | pd.Series) -> np.ndarray:
    """UTC milliseconds, a third the size of date strings. The axis needs `type="date"`."""
    return pd.DatetimeIndex(times).as_unit("ms").asi8.astype(float)


def time_line(series: pd.Series, points: int = DEFAULT_POINTS, **trace: Any) -> go.Scatter:
    """A thinned line for a `type="date"` axis. Gaps show where `series` has NaN in them."""
    shown = thin(series, points)
    values = shown.to_numpy(dtype="float32", na_value=np.nan)
    defaults = {"mode": "lines", "yhoverformat": ",.5~r"}
    return go.Scatter(x=time_axis(shown.index), y=values, **(defaults | trace))
