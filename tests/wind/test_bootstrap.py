import numpy as np
import pytest

from tests.wind.winds import RADAR, analyse, curve_kw, weibull_frame

YEARS = weibull_frame("2019-01-01", "2021-01-01")


def whole_year(frame, **settings):
    return analyse(frame, **settings).tables["long_term_intervals"].iloc[-1]


def test_independent_readings_give_the_textbook_interval():
    row, factors = whole_year(YEARS, resamples=2000), curve_kw(YEARS.wind_speed) / 1000
    width = row.capacity_factor_upper - row.capacity_factor_lower
    assert width == pytest.approx(2 * 1.96 * factors.std() / np.sqrt(len(factors)), rel=0.15)


def test_lasting_weather_widens_the_interval():
    spells = YEARS.assign(wind_speed=np.repeat(YEARS.wind_speed.to_numpy(), 48)[: len(YEARS)])
    widths = [
        row.in_range_mean_upper_ms - row.in_range_mean_lower_ms
        for row in (whole_year(YEARS), whole_year(spells))
    ]
    assert widths[1] / widths[0] == pytest.approx(np.sqrt(48), rel=0.3)


@pytest.mark.parametrize("limits", [{}, RADAR])
def test_intervals_surround_the_reported_values(limits):
    tables = analyse(YEARS, **limits).tables
    intervals, reported = tables["seasonal_intervals"], tables["seasonal_power_summary"]
    np.testing.assert_allclose(intervals.power_density_w_m2, reported.power_density_w_m2)
    assert (intervals.capacity_factor_lower < reported.capacity_factor).all()
    assert (intervals.capacity_factor_upper > reported.capacity_factor).all()
    year = tables["long_term_intervals"].iloc[-1]
    assert year.capacity_factor == pytest.approx(tables["node_summary"].capacity_factor.item())


def test_the_seed_fixes_the_draws():
    assert whole_year(YEARS, seed=1).equals(whole_year(YEARS, seed=1))
    assert not whole_year(YEARS, seed=1).equals(whole_year(YEARS, seed=2))


def test_a_few_days_give_no_interval():
    row = whole_year(weibull_frame(end="2021-03-10"))
    assert row.capacity_factor > 0
    assert np.isnan(row.capacity_factor_lower)
