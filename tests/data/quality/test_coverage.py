import numpy as np
import pandas as pd
import pytest

from core.data.quality import daily_coverage, find_gaps, gap_stamps
from tests.data.quality.series import stamps

HOUR = pd.Timedelta(hours=1)


def test_missing_rows_and_empty_values_join_into_one_gap():
    full = stamps(2, "1h")
    index = full.delete([10, 11, 30])
    gaps = find_gaps(index, HOUR, ~index.isin(full[[0, 9, 12, 47]]))
    assert list(gaps["start"]) == list(full[[0, 9, 30, 47]])
    assert list(gaps["end"]) == [full[1], full[13], full[31], full[47] + HOUR]
    assert list(gaps["missing_samples"]) == list(gaps["hours"]) == [1, 4, 1, 1]
    assert list(gap_stamps(index, HOUR)) == list(full[[10, 11, 30]])


def test_jitter_and_calendar_months_are_no_gaps():
    jitter = pd.to_timedelta(np.random.default_rng(0).integers(-90, 90, 288), unit="s")
    assert find_gaps(stamps(2) + jitter, HOUR / 6, np.ones(288, bool)).empty
    months = pd.date_range("2020-01-01", periods=24, freq="MS", tz="UTC")
    assert find_gaps(months, pd.Timedelta(days=30), np.ones(24, bool)).empty


def test_a_stretch_logged_at_a_longer_step_is_covered_and_has_its_own_gaps():
    index = stamps(3, "1h").delete(30).append(stamps(3, "10min", "2021-05-04"))
    present = np.ones(len(index), bool)
    assert list(find_gaps(index, HOUR / 6, present)["missing_samples"]) == [1]
    shares = daily_coverage(index, HOUR / 6, {"a": present})["a"]
    assert list(shares) == pytest.approx([1, 23 / 24, 1, 1, 1, 1], abs=1e-6)


def test_coverage_lists_empty_days():
    index = stamps(3, "1h").delete(range(18, 48))
    shares = daily_coverage(index, HOUR, {"a": np.ones(len(index), bool)})["a"]
    assert list(shares) == [0.75, 0, 1]


@pytest.mark.parametrize(
    ("zone", "start"), [("Europe/Berlin", "2021-03-27"), ("America/Santiago", "2021-09-04")]
)
def test_local_days_of_23_hours_are_whole(zone, start):
    index = pd.date_range(start, periods=71, freq="h", tz=zone).tz_convert("UTC")
    assert list(daily_coverage(index, HOUR, {"a": np.ones(71, bool)}, zone)["a"]) == [1, 1, 1]
