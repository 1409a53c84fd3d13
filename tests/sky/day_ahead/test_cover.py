import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.data import Site
from core.sky.day_ahead import daily_cover
from core.sky.day_ahead.issues import last_issue_by_day, read_issues, standard_time_offset

# At the equinox here, the sun is over 10° high at the eleven hours from 07:00 to 17:00 UTC.
EQUATOR = Site(0, 0)
HOUR = pd.Timedelta(hours=1)


def cover(values, step="h"):
    return pd.Series(values, pd.date_range("2021-03-20", periods=len(values), freq=step, tz="UTC"))


def issue_rows(issued, value, hours=range(0, 24, 3)):
    return "".join(f"{issued},2021-03-20 {hour:02}:00,{value}\n" for hour in hours)


def test_only_hours_with_a_high_sun_count():
    day = daily_cover(cover([1.0] * 7 + [0.2] * 6 + [0.4] * 5 + [1.0] * 6), EQUATOR).iloc[0]
    assert day.tolist() == pytest.approx([3.2 / 11, 0.9])


def test_a_three_hourly_forecast_is_interpolated_to_hours():
    day = daily_cover(cover([0, 0, 0, 0, 0.6, 0.6, 0.6, 0.6], "3h"), EQUATOR).iloc[0]
    assert day.tolist() == pytest.approx([(0.2 + 0.4 + 6 * 0.6) / 11, 0.7])


def test_faster_cover_is_averaged_to_hours():
    day = daily_cover(cover(np.resize([0.0, 1.0], 1440), "min"), EQUATOR).iloc[0]
    assert day.tolist() == pytest.approx([0.5, 1])


def test_a_long_gap_is_not_bridged():
    gapped = cover([0.5] * 9 + [np.nan] * 7 + [0.5] * 8)
    assert daily_cover(gapped, EQUATOR).empty
    assert daily_cover(gapped, EQUATOR, 8 * HOUR)["cover"].tolist() == [0.5]


def test_a_low_winter_sun_gives_no_day():
    assert daily_cover(cover([0.5] * 24), Site(85, 0)).empty


@pytest.mark.parametrize(("deadline", "expected"), [(18, 0.2), (19, 0.3), (9, 0.1)])
def test_the_last_complete_issue_before_the_deadline_is_used(deadline, expected):
    text = "issue_time,valid_time,cover\n" + "".join(
        [
            issue_rows("2021-03-20 00:00", 0.9),
            issue_rows("2021-03-19 06:00", 0.1),
            issue_rows("2021-03-19 12:00", 0.2),
            issue_rows("2021-03-19 15:00", 0.8, hours=[0, 3, 6, 9]),
            issue_rows("2021-03-19 18:00", 0.3),
        ]
    )
    days = last_issue_by_day(read_issues(text, "UTC"), EQUATOR, deadline, 6 * HOUR)
    assert days["cover"].tolist() == pytest.approx([expected])


def test_times_without_an_offset_follow_the_data():
    issues = read_issues("Valid;TCC;Issued\n2021-07-02 12:00;5;2021-07-01T12:00Z", "Europe/Berlin")
    assert issues.iloc[0].tolist() == [
        pd.Timestamp("2021-07-01 12:00Z"),
        pd.Timestamp("2021-07-02 10:00Z"),
        5,
    ]


@pytest.mark.parametrize(
    ("zone", "longitude", "hours"),
    [
        ("Europe/Madrid", -3.7, 1),
        ("UTC", -105.2, -7),
        ("UTC+05:30", 77, 5.5),
        ("Australia/Sydney", 151, 10),
    ],
)
def test_the_deadline_is_in_local_standard_time(zone, longitude, hours):
    assert standard_time_offset(zone, Site(0, longitude), 2021) == hours


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (" ", "three columns"),
        ("time,cover\n2021-03-20,1", "has the columns"),
        ("issued,valid,cover\nyesterday,2021-03-20,1", "'yesterday'"),
        ("issued,valid,cover\n2021-03-19,2021-03-20,lots", "'lots'"),
    ],
)
def test_a_bad_forecast_file_is_explained(text, message):
    with pytest.raises(InputError, match=message):
        read_issues(text, "UTC")
