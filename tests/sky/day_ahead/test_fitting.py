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


@pytest.mark.parametrize("power", [0.5, 1, 2.1])
def test_the_box_cox_power_is_recovered(power):
    rng = np.random.default_rng(0)
    x = rng.random(3000)
    y = (0.6 - 0.5 * x + rng.normal(0, 0.015, 3000)) ** (1 / power)
    assert fitting.box_cox_power(x, y) == pytest.approx(power, rel=0.04)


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
