import numpy as np
import pandas as pd
import pytest

from core.data import Site, average, describe_duration, infer_step, midpoints, regular
from core.errors import InputError
from tests.data.support import assert_values, column, hours, read_text, table

HOUR, MINUTE = pd.Timedelta(hours=1), pd.Timedelta(minutes=1)


def at_minutes(minutes):
    return pd.Series(np.array(minutes, float), hours(1)[0] + pd.to_timedelta(minutes, "min"))


def test_the_step_is_seen_through_gaps_and_jitter():
    assert infer_step(at_minutes([0, 10, 20, 90, 100]).index) == 10 * MINUTE
    assert infer_step(at_minutes([0, 10.1, 19.9, 30.2, 39.9]).index) == 10 * MINUTE


def test_regular_leaves_gaps_empty_and_moves_no_value_earlier():
    assert_values(
        regular(at_minutes([0, 10, 21, 50]), 10 * MINUTE), [0, 10, np.nan, 21, np.nan, 50]
    )


def test_regular_refuses_a_century_of_seconds():
    values = pd.Series(1.0, pd.DatetimeIndex(["1900-01-01", "2000-01-01"], tz="UTC"))
    with pytest.raises(InputError, match="stray date"):
        regular(values, pd.Timedelta(seconds=1))


def test_average_follows_the_label_and_is_stamped_at_the_end():
    values = at_minutes([0, 15, 30, 45, 60])
    assert_values(average(values, 15 * MINUTE, "start", HOUR), [22.5, np.nan])
    ending = average(values, 15 * MINUTE, "end", HOUR)
    assert ending[hours(2)[1]] == 37.5


@pytest.mark.parametrize(("label", "shift"), [("start", 30), ("end", -30), ("instant", 0)])
def test_midpoints(label, shift):
    assert midpoints(hours(1), HOUR, label)[0] == hours(1)[0] + shift * MINUTE


def test_durations_in_words():
    assert [describe_duration(n * MINUTE) for n in (0.5, 90, 2160)] == ["30 s", "90 min", "36 h"]


def test_picking_columns():
    dataset = read_text(column("GHI,note,x", ["1,a,2", "2,b,3"]))
    assert (dataset.pick(None, "ghi"), dataset.pick("ghi", "power")) == ("GHI", "GHI")
    assert read_text(column("x", [1, 2])).pick(None, "power") == "x"
    for given, complaint in (
        (None, "looks like power"),
        ("note", "not hold numbers"),
        ("y", "no column"),
    ):
        with pytest.raises(InputError, match=complaint):
            dataset.pick(given, "power")


def test_each_site_has_its_own_step():
    rows = [f"{t},a" for t in hours(4)] + [f"{t},b" for t in hours(4, step="2h")]
    dataset = read_text(table(rows, "time,site,x"))
    assert {name: site.step for name, site in dataset.by_site().items()} == {
        "a": HOUR,
        "b": 2 * HOUR,
    }
    with pytest.raises(InputError, match="several sites"):
        dataset.one_site(None)


def test_the_sun_needs_a_whole_and_possible_site():
    text = column("ghi", [1, 2])
    assert read_text(text, lat=1, lon=2, elevation=3).require_sun() == Site(1, 2, 3)
    with pytest.raises(InputError, match="latitude and longitude"):
        read_text(text).require_sun()
    with pytest.raises(InputError, match="--lon"):
        read_text(text, lat=1)
    with pytest.raises(InputError, match="Latitude"):
        Site(91, 0)
