import numpy as np
import pandas as pd
import pytest
from scipy import optimize, stats

from core import InputError
from core.regimes import fit_mixed_model
from tests.regimes.weathers import autoregressive


def simulated(days, hours=24):
    """Intercepts 2 and 3, slopes 1 and 1.5, day variance 0.49, residual variance 1 and φ 0.6."""
    rng = np.random.default_rng(0)
    keys = pd.MultiIndex.from_product([range(days), ["a", "b"], range(hours)])
    rows = keys.to_frame(index=False, name=["day", "model", "hour"])
    rows["wsi"] = rng.normal(size=(days, hours))[rows["day"], rows["hour"]]
    noise = np.concatenate([autoregressive(rng, hours, 0.6) for _ in range(2 * days)])
    second = rows["model"] == "b"
    mean = 2 + second + (1 + 0.5 * second) * rows["wsi"]
    return rows.assign(abs_error=mean + 0.7 * rng.normal(size=days)[rows["day"]] + noise)


def test_planted_parameters_are_recovered():
    fit = fit_mixed_model(simulated(400))
    assert fit.coefficients["term"].tolist() == ["intercept", "wsi", "model[b]", "wsi:model[b]"]
    np.testing.assert_allclose(fit.coefficients["estimate"], [2, 1, 1, 0.5], atol=0.1)
    np.testing.assert_allclose(fit.slopes["estimate"], [1, 1.5], atol=0.03)
    assert fit.phi == pytest.approx(0.6, abs=0.02)
    assert fit.icc == pytest.approx(0.49 / 1.49, abs=0.05)


def test_with_gaps_and_shuffled_rows_the_fit_maximises_the_dense_likelihood():
    rows = simulated(10, 8).sample(frac=0.75, random_state=1)
    day, hour, model, wsi = (rows[name].to_numpy() for name in ("day", "hour", "model", "wsi"))
    other = model != model[0]
    design = np.column_stack([np.ones(len(rows)), wsi, other, wsi * other])
    same_day, same_model = day[:, None] == day, model[:, None] == model

    def deviance(parameters):
        *coefficients, day_variance, variance, phi = parameters
        within = variance * same_model * phi ** np.abs(hour[:, None] - hour)
        normal = stats.multivariate_normal(
            design @ coefficients, same_day * (day_variance + within)
        )
        return -2 * normal.logpdf(rows["abs_error"])

    fit = fit_mixed_model(rows)
    ours = [*fit.coefficients["estimate"], fit.day_variance, fit.residual_variance, fit.phi]
    assert deviance(ours) == pytest.approx(-2 * fit.log_likelihood)
    assert np.abs(optimize.approx_fprime(ours, deviance, 1e-6)).max() < 0.01
    assert fit.bic == pytest.approx(deviance(ours) + 7 * np.log(len(rows)))


@pytest.mark.field
def test_the_fit_is_nlmes(field):
    fit = fit_mixed_model(pd.read_csv(field / "data/mixed_model_input.csv"))
    estimates = [1.01520, 0.05687, 1.13322, 2.59072, 0.15775, 0.65192]
    errors = [0.26225, 0.20531, 0.35359, 0.35359, 0.28748, 0.28748]
    np.testing.assert_allclose(fit.coefficients["estimate"], estimates, atol=1e-4)
    np.testing.assert_allclose(fit.coefficients["std_error"], errors, atol=1e-4)
    found = (fit.day_variance, fit.residual_variance, fit.phi, fit.log_likelihood, fit.aic)
    assert found == pytest.approx((0.33683, 5.43075, 0.84221, -7240.322, 14498.644), abs=1e-3)


@pytest.mark.parametrize(
    ("spoil", "message"),
    [
        (lambda rows: rows.drop(columns="wsi"), "lacks"),
        (lambda rows: pd.concat([rows, rows]), "each once"),
        (lambda rows: rows.assign(wsi=1.0), "an index that varies"),
        (lambda rows: rows.assign(abs_error=0.0), "errors that vary"),
    ],
)
def test_unfit_input_is_refused(spoil, message):
    with pytest.raises(InputError, match=message):
        fit_mixed_model(spoil(simulated(5)))
