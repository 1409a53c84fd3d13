import numpy as np
import pandas as pd

from core.stats import transition_counts

HOUR = pd.Timedelta(hours=1)


def hourly(values, hours=None):
    hours = range(len(values)) if hours is None else hours
    return pd.Series(values, pd.Timestamp("2020", tz="UTC") + pd.to_timedelta(hours, "h"))


def test_a_gap_is_not_bridged():
    counts = transition_counts(hourly(list("aabba"), [0, 1, 2, 5, 6]), HOUR, ["a", "b"])
    assert counts.to_numpy().tolist() == [[1, 1], [1, 0]]


def test_missing_and_unknown_values_end_a_pair():
    counts = transition_counts(hourly([0, np.nan, 1, 7, 1, 0]), HOUR, [0, 1])
    assert counts.to_numpy().tolist() == [[0, 0], [1, 0]]
