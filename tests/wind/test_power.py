import math

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import wind
from core.data import ReadOptions, from_frame
from tests.wind.winds import RADAR, analyse, curve_kw, hourly, only_season, weibull_frame


def fitted(row):
    return stats.weibull_min(row.weibull_shape, scale=row.weibull_scale)


def test_weibull_power_follows_the_formulas():
    row = only_season(weibull_frame(), hub_height=100, surface="sea", air_density=1.1)
    factor = math.log(100 / 0.0002) / math.log(10 / 0.0002)
    assert (row.method, row.height_factor) == ("weibull", pytest.approx(factor))
    cube = (factor * row.weibull_scale) ** 3 * math.gamma(1 + 3 / row.weibull_shape)
    assert row.power_density_w_m2 == pytest.approx(0.5 * 1.1 * cube)
    speeds = fitted(row).ppf((np.arange(200_000) + 0.5) / 200_000)
    power = curve_kw(speeds * factor * (1.1 / 1.225) ** (1 / 3)).mean()
    assert row.turbine_mean_power_kw == pytest.approx(power, rel=1e-4)
    assert row.capacity_factor == pytest.approx(power / 1000, rel=1e-4)
    assert row.annual_energy_mwh == pytest.approx(power * 8.76, rel=1e-4)


def test_power_density_is_that_of_the_samples():
    frame = weibull_frame()
    expected = 0.5 * 1.225 * (frame.wind_speed**3).mean()
    assert only_season(frame).power_density_w_m2 == pytest.approx(expected, rel=0.02)
    row = only_season(frame, always_empirical=True)
    assert row.power_density_w_m2 == pytest.approx(expected, rel=1e-5)


def test_a_wind_that_no_weibull_curve_describes_is_pointed_out():
    frame = hourly(np.resize([2.0, 3.0, 13.0, 14.0, 15.0], 2000))
    result = analyse(frame)
    row = result.tables["seasonal_power_summary"].iloc[0]
    assert (row.method, row.empirical_capacity_factor) == ("weibull", pytest.approx(0.6))
    assert any("misses the capacity factor" in note for note in result.notes)
    assert not any("misses" in note for note in analyse(weibull_frame()).notes)


def test_plain_kaplan_meier_by_hand():
    frame = hourly([1.0, 8.0, 10.0, 30.0])
    row = only_season(frame, censored_mass="limits", **RADAR)
    assert row.method == "kaplan_meier"
    assert row.turbine_mean_power_kw == pytest.approx((270 + 500 + 700 + 1000) / 4)
    assert row.power_density_w_m2 == pytest.approx(0.6125 * (5.7**3 + 512 + 1000 + 17.8**3) / 4)
    row = only_season(frame, censored_mass="limits", right_tail_speed=26, **RADAR)
    assert row.turbine_mean_power_kw == pytest.approx((270 + 500 + 700) / 4)


def test_tails_spread_the_censored_mass_along_the_fit():
    frame = weibull_frame(scale=11)
    row, speeds = only_season(frame, **RADAR), frame.wind_speed
    curve, steps = fitted(row), (np.arange(100_000) + 0.5) / 100_000
    below, above = curve.ppf(steps * curve.cdf(5.7)), curve.isf(steps * curve.sf(17.8))
    assert row.method == "kaplan_meier_tails"
    for column, of in (("turbine_mean_power_kw", curve_kw), ("hub_mean_speed_ms", np.abs)):
        total = of(speeds[speeds.between(5.7, 17.8)]).sum()
        total += (speeds < 5.7).sum() * of(below).mean() + (speeds > 17.8).sum() * of(above).mean()
        assert row[column] == pytest.approx(total / len(speeds), rel=1e-4)


def test_rounded_readings_do_not_inflate_the_lower_tail():
    frame = weibull_frame("2001-01-01", "2005-01-01", scale=6).round({"wind_speed": 0})
    year = analyse(frame, lower_limit=6).tables["node_summary"].iloc[0]
    assert year.turbine_mean_power_kw == pytest.approx(curve_kw(frame.wind_speed).mean(), rel=0.01)


@pytest.mark.parametrize(
    ("speeds", "limits", "method", "reason"),
    [
        (weibull_frame().wind_speed[:520], {}, "weibull", "reliable"),
        (weibull_frame().wind_speed[:480], {}, "kaplan_meier_tails", "under 500"),
        (weibull_frame().wind_speed, {"lower_limit": 3.5}, "kaplan_meier_tails", "15% or more"),
        (weibull_frame().wind_speed, {"upper_limit": 9.5}, "kaplan_meier_tails", "20% or more"),
        (weibull_frame().wind_speed, {"upper_limit": 11}, "weibull", "reliable"),
        (weibull_frame(shape=20).wind_speed, {}, "kaplan_meier", "shape outside"),
        (np.full(600, 8.0), {}, "kaplan_meier", "did not converge"),
    ],
)
def test_each_row_names_its_method_and_why(speeds, limits, method, reason):
    row = only_season(hourly(np.asarray(speeds)), **limits)
    assert row.method == method
    assert reason in row.method_reason


def test_december_belongs_to_the_next_year():
    tables = analyse(weibull_frame("2020-11-01", "2021-03-02")).tables
    seasons = tables["seasonal_power_summary"]
    assert seasons[["season_year", "season", "observations"]].to_numpy().tolist() == [
        [2020, "SON", 30 * 24],
        [2021, "DJF", 90 * 24],
        [2021, "MAM", 24],
    ]
    assert list(seasons.coverage) == pytest.approx([30 / 91, 1, 1 / 92])
    assert list(seasons.thin) == [True, False, True]
    months = tables["monthly_power_timeseries"]
    assert list(months.month) == [11, 12, 1, 2, 3]
    assert months.period_start[1] == pd.Timestamp("2020-12-01", tz="UTC")


def test_a_stamp_that_ends_its_hour_belongs_to_that_hour():
    frame = weibull_frame().assign(time=lambda f: f.time + pd.Timedelta(hours=1))
    result = wind.analyse(from_frame(frame, ReadOptions(label="end")))
    assert list(result.tables["seasonal_power_summary"].season) == ["MAM"]


def test_a_season_recorded_twice_does_not_tilt_the_year():
    frame = weibull_frame("2020-12-01", "2022-03-01")
    frame["wind_speed"] = np.where(frame.time.dt.month.isin([12, 1, 2]), 13.0, 3.0)
    year = analyse(frame).tables["node_summary"].iloc[0]
    assert year.capacity_factor == pytest.approx(90.25 / 365.25)


def test_the_histogram_has_the_area_of_the_in_range_share():
    frame = weibull_frame("2020-03-01", "2021-06-01")
    bins = wind.speed_histogram(analyse(frame, **RADAR), "wind_speed", "MAM", 2021)
    spring = frame.wind_speed[frame.time >= "2021-03-01"]
    assert bins.density_per_ms.sum() * 0.5 == pytest.approx(spring.between(5.7, 17.8).mean())
    assert bins.density_per_ms[0] * 0.5 == pytest.approx(spring.between(5.7, 6.2).mean())
