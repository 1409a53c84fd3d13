import pandas as pd
import pytest

from core import InputError
from core.stats import first_test_time


def days(count):
    return pd.date_range("2011-01-01", periods=count, freq="D", tz="UTC")


@pytest.mark.parametrize(("count", "expected"), [(30, "2011-01-21"), (1826, "2014-01-01")])
def test_two_thirds_are_fitted_in_whole_years_where_possible(count, expected):
    assert first_test_time(days(count)) == pd.Timestamp(expected, tz="UTC")


def test_a_given_offset_is_honoured():
    assert first_test_time(days(30), "2011-01-10T02:00+02:00") == pd.Timestamp(
        "2011-01-10", tz="UTC"
    )


@pytest.mark.parametrize(
    ("count", "given", "message"),
    [(1, None, "two values"), (9, "soon", "must be a date"), (9, "2012-01-01", "between them")],
)
def test_an_impossible_split_is_explained(count, given, message):
    with pytest.raises(InputError, match=message):
        first_test_time(days(count), given)
