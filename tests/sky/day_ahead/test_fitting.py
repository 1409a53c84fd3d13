import numpy as np
import pandas as pd
import pytest
import statsmodels.api as sm

from core.sky.day_ahead import fitting


def test_the_bisquare_line_agrees_with_statsmodels():
    rng = np.random.default_rng(0)
    x = rng.random(300)
    y = 2 - 3 * x + rng.normal(0, 0.1, 300) + 4 * (x > 0.93)
    peer = sm.RLM(y, sm.add_constant(x), sm.robust.norms.TukeyBiweight()).fit()
    assert fitting.bisquare_line(x, y) == pytest.approx(peer.params[::-1], abs=1e-4)


@pytest.mark.parametrize("power", [0.5, 1, 2.25, 4])
def test_the_box_cox_power_is_recovered(power):
    rng = np.random.default_rng(0)
    x = rng.random(3000)
    y = (0.6 - 0.5 * x + rng.normal(0, 0.015, 3000)) ** (1 / power)
    assert fitting.box_cox_curve(x, y).power == power


def test_rows_get_the_lines_they_would_get_alone():
    rng = np.random.default_rng(0)
    x = rng.random(200)
    rows = np.array([1 + x, 2 - 3 * x]) + rng.standard_t(2, (2, 200)) / 10
    alone = np.array([fitting.bisquare_line(x, y) for y in rows])
    assert pytest.approx(alone, abs=1e-4) == fitting.bisquare_line(x, rows).T


def test_a_steep_curve_and_its_scatter_are_recovered():
    rng = np.random.default_rng(0)
    cover = rng.random(2000) ** 0.5
    k_d = (0.3 - 0.29 * cover) ** (1 / 3) + rng.normal(0, 0.05, 2000)
    days = pd.DataFrame({"cover": cover, "observed_cover": cover, "k_d": k_d})
    value, lower, upper = fitting.fit_clearness(days).estimate([0, 0.5, 0.9])
    assert value == pytest.approx(np.cbrt([0.3, 0.155, 0.039]), abs=0.015)
    assert upper - lower == pytest.approx(2 * 1.96 * 0.05, rel=0.08)


def test_the_band_of_few_errors_reaches_their_extremes():
    assert fitting.band_of(np.arange(-19.0, 20)) == (-19, 19)


def test_forecast_steadiness_is_scaled_onto_the_observed_range():
    forecast = np.resize(np.linspace(0.125, 1, 8), 80)
    observed = 0.6737 + (forecast - 0.125) / 0.875 * (1 - 0.6737)
    days = {"pop_cover": forecast, "observed_pop_cover": observed, "pop_k_d": 1.5 * observed - 0.6}
    line = fitting.fit_steadiness(pd.DataFrame(days))
    assert (line.scale, line.offset) == pytest.approx((0.3729, 0.6271), abs=1e-4)
    assert (line.slope, line.intercept) == pytest.approx((1.5, -0.6))


def test_each_level_gets_its_own_bias():
    observed = np.resize([0.1, 0.55, 0.95], 90)
    forecast = observed + np.resize([0.2, 0, -0.05], 90)
    days = pd.DataFrame(
        {"cover": forecast, "observed_cover": observed, "k_d": 0.75 - 0.5 * observed}
    )
    model = fitting.fit_clearness(days)
    assert model.biases == pytest.approx((0.2, 0, -0.05))
    assert model.estimate(forecast).value == pytest.approx(days["k_d"].to_numpy())
