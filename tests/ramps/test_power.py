import numpy as np
import pandas as pd
import pvlib
import pytest

from core import InputError
from core.plant import caution, choose_columns, fit_duration, prepare_power
from tests.ramps.plants import dataset_of, frame_of, gusty, plant
from tests.series import sunshine

A, B = gusty(200, 1), gusty(200, 2)


@pytest.mark.parametrize(
    ("columns", "expected"),
    [
        ({"power_kw": A + B, "north_kw": A, "south_kw": B}, ("north_kw", "south_kw")),
        ({"t1_kw": A, "t2_kw": B, "wind_speed_ms": A / 100}, ("t1_kw", "t2_kw")),
        ({"power_kw": A, "power_forecast_kw": B}, ("power_kw",)),
        ({"ghi": A, "power_kw": B}, ("power_kw",)),
        ({"ghi": A, "temperature_c": B / 50}, ("ghi",)),
        ({"value": A}, ("value",)),
    ],
)
def test_columns_are_guessed(columns, expected):
    assert choose_columns(dataset_of(frame_of(**columns))) == expected


@pytest.mark.parametrize(
    ("columns", "message"),
    [
        ({"power_kw": A, "ghi": B}, "need one unit"),
    ],
)
def test_columns_that_cannot_be_added_are_refused(columns, message):
    with pytest.raises(InputError, match=message):
        choose_columns(dataset_of(frame_of(**columns)), list(columns))


def test_a_total_chosen_beside_its_units_is_warned_of():
    columns = {"power_kw": A + B, "north_kw": A, "south_kw": B}
    power = prepare_power(dataset_of(frame_of(**columns)), list(columns))
    assert "counted twice" in power.warnings[0]


def test_units_are_added_in_one_unit_with_negatives_as_zero():
    data = dataset_of(frame_of(a_kw=[100, -5, np.nan, 300], b_mw=[1, 2, 3, 4]))
    power = prepare_power(data, ["a_kw", "b_mw"], keep_units=True)
    np.testing.assert_array_equal(power.total, [1100, 2000, np.nan, 4300])
    np.testing.assert_array_equal(power.units[1], [0, 2000])
    assert "Negative output counts as 0 (1 value)." in power.notes


def test_capacity_comes_from_the_fitting_part_only():
    power = prepare_power(plant(np.r_[np.arange(3001), np.full(1000, 9000)]))
    assert (power.fit_end, power.capacity, power.floor) == pytest.approx((3001, 2997, 299.7))


def test_a_capacity_that_output_exceeds_is_doubted():
    assert "exceeds the capacity" in prepare_power(plant(A), capacity=2).warnings[0]


@pytest.mark.parametrize("step_s", [None, 120])
def test_a_long_gap_is_shortened_but_every_value_keeps_its_time(step_s):
    frame = frame_of("1min", power_kw=A)
    frame.loc[100:, "time"] += pd.Timedelta(days=900)
    power = prepare_power(dataset_of(frame), step_s=step_s)
    expected = frame.set_index("time")["power_kw"]
    if step_s:
        expected = expected.resample("2min", label="right").mean().dropna()
    found = pd.Series(power.total, power.times).dropna()
    assert len(power.total) < 1700
    assert power.times.is_monotonic_increasing
    assert list(found.index) == list(expected.index)
    np.testing.assert_allclose(found, expected)


def test_night_at_a_site_is_a_sun_below_five_degrees():
    power = prepare_power(dataset_of(sunshine(), lat=47, lon=15))
    height = pvlib.solarposition.get_solarposition(power.times, 47, 15)["elevation"].to_numpy()
    assert power.night[height < 4.9].all()
    assert not power.night[height > 5.1].any()


def test_without_a_site_night_is_learned_and_a_trip_at_noon_is_not_night():
    frame = sunshine().rename(columns={"ghi": "power_kw"})
    noon = slice(3 * 1440 + 660, 3 * 1440 + 690)
    frame.iloc[noon, 1] = 0
    power = prepare_power(dataset_of(frame))
    assert power.solar
    assert power.night[power.times.hour == 23].all()
    assert not power.night[noon].any()


def test_wind_has_no_nights_even_with_a_site():
    data = dataset_of(frame_of("1min", power_kw=gusty()), lat=47, lon=15)
    assert not prepare_power(data).night.any()
    assert "Check the coordinates" in prepare_power(data, source="solar").warnings[0]


@pytest.mark.parametrize(
    ("values", "step", "message"), [(np.zeros(50), "10s", "standstill"), (A, "1D", "step is 1 d")]
)
def test_unsuitable_data_are_refused(values, step, message):
    with pytest.raises(InputError, match=message):
        prepare_power(plant(values, step))


@pytest.mark.parametrize(("step", "slow"), [("10min", False), ("15min", True), ("1h", True)])
def test_slow_data_run_with_a_warning_but_are_not_recommended(step, slow):
    data = plant(A, step)
    assert bool(caution(data)) == slow
    assert prepare_power(data).warnings == ((caution(data),) if slow else ())


def test_a_window_of_too_few_steps_is_lengthened_and_says_why():
    assert fit_duration(1800, pd.Timedelta(minutes=15), "window", min_steps=3) == (
        3,
        "The window of 30 min needs at least 3 steps of 15 min, so 45 min is used.",
    )


def test_a_duration_moves_to_the_nearest_step_and_says_so():
    assert fit_duration(300, pd.Timedelta(seconds=2)) == (150, None)
    assert fit_duration(120, pd.Timedelta(minutes=10), "lead time") == (
        1,
        "The lead time of 2 min does not fit steps of 10 min, so 10 min is used.",
    )
