import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.wind.outlook import split_segments


def monthly(*values):
    return pd.Series(values, pd.date_range("2020-01", periods=len(values), freq="MS", tz="UTC"))


def test_five_missing_months_are_filled_and_six_split():
    table = split_segments(monthly(np.nan, 0, *[np.nan] * 5, 60, *[np.nan] * 6, 5, np.nan))
    assert list(table.value) == [0, 10, 20, 30, 40, 50, 60, 5]
    assert list(table.segment) == [1] * 7 + [2]
    assert list(table.gap_filled) == [False, *[True] * 5, False, False]
    assert table.period_start.iloc[-1] == pd.Timestamp("2021-03-01", tz="UTC")


def test_no_values_give_no_rows():
    assert split_segments(monthly(np.nan, np.nan)).empty


def test_daily_values_are_refused():
    with pytest.raises(InputError, match="one value a month"):
        split_segments(pd.Series([1.0, 2.0], pd.date_range("2020-01-01", periods=2)))
