import numpy as np
import pytest

from core.forecast import diebold_mariano
from core.forecast.significance import holm
from tests.forecast.made import red_noise


def test_the_statistic_is_newey_wests_t():
    from statsmodels.regression.linear_model import OLS

    losses = np.array([red_noise(500, seed=1) ** 2, 1.2 * red_noise(500, seed=2) ** 2])
    lags = 3 + int(500 ** (1 / 3))
    fit = OLS(losses[0] - losses[1], np.ones(500)).fit(cov_type="HAC", cov_kwds={"maxlags": lags})
    statistic, _ = diebold_mariano(losses, horizon=3)
    assert statistic[0, 1] == pytest.approx(fit.tvalues[0] * np.sqrt(1 - (lags + 1) / 501))
    assert statistic[1, 0] == -statistic[0, 1]


def test_errors_that_come_in_runs_raise_no_more_false_alarms_than_promised():
    def p_value(seed, scale):
        errors = np.array(
            [red_noise(2400, 0.95, 2 * seed), scale * red_noise(2400, 0.95, 2 * seed + 1)]
        )
        return diebold_mariano(errors**2, horizon=6, period=24)[1][0, 1]

    assert 0.02 < np.mean([p_value(seed, 1) < 0.05 for seed in range(400)]) < 0.08
    assert np.mean([p_value(seed, 1.5) < 0.05 for seed in range(50)]) > 0.85


def test_equal_forecasts_and_too_few_targets():
    losses = np.tile(red_noise(200) ** 2, (2, 1))
    assert diebold_mariano(losses)[1][0, 1] == 1
    assert np.isnan(diebold_mariano(losses[:, :5])[1]).all()


def test_holm_equals_statsmodels():
    from statsmodels.stats.multitest import multipletests

    raw = [0.04, 0.001, 0.6, 0.03, 0.012]
    assert holm(raw) == pytest.approx(multipletests(raw, method="holm")[1])
