"""Where the fitted part of a series ends and the scored part begins."""

from __future__ import annotations

import pandas as pd

from ..errors import InputError

_YEAR = pd.Timedelta(days=365)


def first_test_time(
    times: pd.DatetimeIndex, test_from: str | None = None, train_share: float = 2 / 3
) -> pd.Timestamp:
    """The first moment to score, given the sorted UTC stamps that have data.

    That is `test_from` (ISO 8601; UTC unless it has an offset). Without it, `train_share` of the
    stamps are for fitting, moved to whole years where that keeps the share within 0.45 to 0.8.
    """
    if len(times) < 2:
        raise InputError(f"Fitting and testing need at least two values, but got {len(times)}.")
    if test_from:
        return _given_time(times, test_from)
    split = times[min(max(int(len(times) * train_share), 1), len(times) - 1)]
    if years := round((split - times[0]) / _YEAR):
        anniversary = times[0] + pd.DateOffset(years=years)
        if 0.45 <= times.searchsorted(anniversary) / len(times) <= 0.8:
            return anniversary
    return split


def _given_time(times: pd.DatetimeIndex, test_from: str) -> pd.Timestamp:
    moment = pd.to_datetime(test_from, format="ISO8601", utc=True, errors="coerce")
    if pd.isna(moment):
        raise InputError(
            f"The start of the test period (--test-from) must be a date such as 2019-01-01, "
            f"but is {test_from!r}."
        )
    if not times[0] < moment <= times[-1]:
        raise InputError(
            f"The test period (--test-from) starts at {test_from}, but the data run from "
            f"{times[0]:%Y-%m-%d} to {times[-1]:%Y-%m-%d}. Choose a date between them."
        )
    return moment
