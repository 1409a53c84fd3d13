"""From monthly power with holes to unbroken stretches that a model can take."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...errors import InputError


def split_segments(monthly: pd.Series, max_gap_months: int = 6) -> pd.DataFrame:
    """Fill the short gaps of a series stamped by month, and number the stretches between long ones.

    A gap under `max_gap_months` is bridged by a straight line and flagged `gap_filled`. The result
    has the columns segment (from 1), period_start, value and gap_filled.
    """
    known = monthly.dropna().sort_index()
    stamps = pd.DatetimeIndex(known.index)
    months = np.asarray((stamps.year - 1970) * 12 + stamps.month - 1, dtype=np.int64)
    if (np.diff(months) == 0).any():
        raise InputError("A monthly series needs one value a month at most. Average it first.")
    stretches = np.split(months, np.flatnonzero(np.diff(months) > max_gap_months) + 1)
    spans = [np.arange(each[0], each[-1] + 1) if len(each) else each for each in stretches]
    every = np.concatenate(spans)
    table = {
        "segment": np.repeat(np.arange(len(spans)) + 1, [len(span) for span in spans]),
        "period_start": pd.DatetimeIndex(
            every.astype("datetime64[M]").astype("datetime64[us]"), tz="UTC"
        ),
        "value": np.interp(every, months, known.to_numpy(float)) if len(known) else np.array([]),
        "gap_filled": ~np.isin(every, months),
    }
    return pd.DataFrame(table)
