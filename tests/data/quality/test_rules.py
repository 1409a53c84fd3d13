from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core.data import Site
from core.data.quality import RULES, assess
from tests.data.quality.series import VIENNA, dataset_of, stamps, sunshine, turbine_power, wind


def flagged(dataset, rule=None):
    return list(assess(dataset).rows("value", rule))


@pytest.mark.parametrize(
    ("quantity", "unit", "usual", "extreme", "impossible"),
    [
        ("wind_speed", "m/s", 6, 60, -3),
        ("wind_speed", "km/h", 20, 250, 500),
        ("wind_direction", "°", 180, 360, 400),
        ("temperature", "°C", 10, -45, 85),
        ("temperature", "K", 283, 320, 0),
        ("pressure", "Pa", 100_000, 87_000, 1_013),
        ("humidity", "%", 60, 102, 140),
        ("rain", "mm", 2, 80, -7.9),
        ("cloud", "okta", 4, 9, -1),
        ("ghi", "W/m²", 300, -9, 3_000),
        ("poa", "W/m²", 300, 1_600, 9_999),
        ("dni", "W/m²", 300, 1_100, 1_900),
        ("dhi", "W/m²", 100, 700, -99),
        ("power", "kW", 900, -40, 65_535),
        (None, None, 5, 1e9, np.inf),
    ],
)
def test_limits_flag_the_impossible_and_spare_the_extreme(
    quantity, unit, usual, extreme, impossible
):
    values = pd.Series(usual + np.random.default_rng(0).uniform(-1, 1, 1_440), stamps(10))
    values.iloc[[5, 9]] = extreme, impossible
    assert flagged(dataset_of(values, quantity, unit=unit), "limits") == [9]


def test_tilted_light_is_dead_after_dark_days_but_direct_light_may_be_absent_so_long():
    light = sunshine()
    assert flagged(dataset_of(light, "poa")) == []
    dark = range(2 * 144, 5 * 144)
    light.iloc[dark] = 0
    assert set(dark) <= set(flagged(dataset_of(light, "poa"), "dead"))
    assert flagged(dataset_of(light, "dni")) == []


def test_directions_may_be_signed():
    values = pd.Series(np.random.default_rng(0).uniform(-180, 180, 1_440), stamps(10))
    assert flagged(dataset_of(values, "wind_direction")) == []


def test_light_at_night_is_impossible_only_where_the_site_is_known():
    light = sunshine()
    light.iloc[144] = 400
    assert flagged(dataset_of(light, "ghi", VIENNA), "limits") == [144]
    assert flagged(dataset_of(light, "ghi")) == []


def test_a_day_far_brighter_than_the_sun_loses_all_its_daylight():
    light = sunshine(start="2021-01-01")
    day = light.index.day == 10
    daylight = set(np.flatnonzero(day & (light > 5)))
    light[day] *= 5
    found = set(flagged(dataset_of(light, "ghi", VIENNA), "limits"))
    assert daylight <= found < set(np.flatnonzero(day))


@pytest.mark.parametrize(
    ("quantity", "level"), [("wind_speed", 7.31), ("power", 812.0), (None, 7.31)]
)
def test_stuck_run_is_flagged_exactly_even_across_a_missing_value(quantity, level):
    values = turbine_power(wind()) if quantity == "power" else wind()
    values.iloc[1_000:1_060] = level
    values.iloc[1_030] = np.nan
    expected = [row for row in range(1_000, 1_060) if row != 1_030]
    assert flagged(dataset_of(values, quantity), "stuck") == expected


@pytest.mark.parametrize("site", [VIENNA, None])
def test_irradiance_stuck_through_the_night_counts_as_stuck_alone(site):
    light = sunshine()
    light.iloc[500:800] = 579.0
    dataset = dataset_of(light, "ghi", site)
    assert flagged(dataset, "stuck") == flagged(dataset) == list(range(500, 800))


def test_nights_calms_standstills_and_rated_power_are_neither_stuck_nor_dead():
    speed = wind()
    power = turbine_power(speed)
    speed.iloc[100:244], power.iloc[100:700], power.iloc[2_000:2_400] = 0, -2, 2_000
    for values, quantity in ((sunshine() - 2, "ghi"), (speed, "wind_speed"), (power, "power")):
        dataset = dataset_of(values, quantity, VIENNA)
        assert flagged(dataset, "stuck") == flagged(dataset, "dead") == []


def test_coarse_or_held_values_are_not_stuck():
    slow = 1_000 + 3 * np.sin(np.arange(4_320) / 200)
    assert flagged(dataset_of(pd.Series(slow.round(), stamps(30)), "pressure")) == []
    assert flagged(dataset_of(wind().round(), "wind_speed"), "stuck") == []
    held = wind().iloc[::18].reindex(stamps(30), method="ffill")
    assert flagged(dataset_of(held, "wind_speed"), "stuck") == []


def test_speeds_censored_at_an_instruments_range_are_clipped_not_stuck():
    speed = wind().clip(5.7, 12)
    dataset = dataset_of(speed, "wind_speed")
    assert flagged(dataset, "stuck") == []
    assert set(np.flatnonzero(speed == 12)) <= set(flagged(dataset, "clipping"))


def test_a_constant_column_is_stuck_only_if_it_is_weather():
    constant = pd.Series(10.0, stamps(3))
    assert len(flagged(dataset_of(constant, "temperature"), "stuck")) == len(constant)
    assert flagged(dataset_of(constant, None)) == []


@pytest.mark.parametrize("site", [VIENNA, None])
def test_dead_pyranometer_is_found_with_or_without_the_site(site):
    light = sunshine()
    outage = (light.index >= "2021-05-10") & (light.index < "2021-05-13")
    lost = set(np.flatnonzero(outage & (light > 20)))
    light[outage] = np.random.default_rng(0).uniform(-1, 1, outage.sum())
    found = flagged(dataset_of(light, "ghi", site), "dead")
    assert lost <= set(found)
    assert light.iloc[found].max() <= 5


@pytest.mark.parametrize("known", [True, False])
def test_polar_night_is_not_a_dead_sensor(known):
    tromso = Site(69.7, 19.0)
    light = sunshine(tromso, 150, "1h", "2021-10-01")
    assert flagged(dataset_of(light, "ghi", tromso if known else None)) == []


def test_days_without_wind_or_pv_output_are_dead():
    speed, output = wind(), sunshine(azimuth=180)
    speed.iloc[1_000:1_500], output.iloc[1_440:2_304] = 0, 0
    assert set(range(1_000, 1_500)) <= set(flagged(dataset_of(speed, "wind_speed"), "dead"))
    assert set(range(1_440, 2_304)) <= set(flagged(dataset_of(output, "power"), "dead"))


@pytest.mark.parametrize("quantity", ["power", "ghi"])
def test_clipping_is_the_samples_at_the_ceiling(quantity):
    light = sunshine()
    assert flagged(dataset_of(light, quantity)) == []
    capped = light.clip(upper=700)
    found = flagged(dataset_of(capped, quantity), "clipping")
    assert set(np.flatnonzero(light >= 700)) <= set(found)
    assert capped.iloc[found].min() >= 693


def test_forecasts_are_held_to_limits_only():
    speed = wind()
    speed.iloc[100:200], speed.iloc[300] = 5.0, -8
    found = assess(dataset_of(speed, "wind_speed", name="wind_forecast"))
    assert list(found.rows("wind_forecast")) == [300]


def test_each_site_is_judged_alone():
    east, west = wind(seed=1), wind(seed=2)
    west.iloc[200:260] = 6.5
    parts = [east.to_frame("value").assign(at="east"), west.to_frame("value").assign(at="west")]
    frame = pd.concat(parts).sort_index(kind="stable")
    (fault,) = assess(replace(dataset_of(east, "wind_speed"), frame=frame, site_column="at")).faults
    assert (fault.site_name, fault.rule) == ("west", "stuck")
    assert list(fault.rows) == list(np.flatnonzero(frame["value"] == 6.5))


@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
@pytest.mark.parametrize("quantity", ["ghi", "power", "wind_speed", "wind_direction", None])
def test_odd_series_give_each_sample_one_rule_at_most(quantity):
    rng = np.random.default_rng(3)
    for _ in range(60):
        length, step = rng.choice([2, 3, 30, 400]), rng.choice(["1s", "10min", "1h", "30D"])
        pool = rng.choice([0, 0, 1, 500, -999, 1e300, np.nan, np.inf], rng.integers(1, 4))
        values = np.repeat(rng.choice(pool, length), rng.choice([1, 50]))[:length]
        index = pd.date_range("2021-01-01", periods=length, freq=step, tz="UTC", unit="us")
        found = assess(dataset_of(pd.Series(values, index), quantity, VIENNA))
        rows = np.concatenate([found.rows("value", rule) for rule in RULES])
        assert len(set(rows)) == len(rows)
        assert not np.isnan(values[rows]).any()
