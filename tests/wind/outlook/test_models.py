import itertools

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.statespace.sarimax import SARIMAX

from core.wind.outlook import MODEL_NAMES, Settings, diagnostics
from core.wind.outlook.backtest import origins
from core.wind.outlook.models import differencing, fit_model
from core.wind.outlook.node import forecast_node

STEPS = np.arange(72)
CYCLE = 400 * np.cos(2 * np.pi * STEPS / 12)
NOISE = np.random.default_rng(0).normal(0, 40, 72)
QUICK = Settings(order_search="stepwise")


def forecast(values, rated=5000, settings=QUICK):
    months = pd.date_range("2010-01", periods=len(values), freq="MS", tz="UTC")
    series = {"segment": 1, "period_start": months, "value": values, "gap_filled": False}
    parts = forecast_node("a", pd.DataFrame(series), settings, rated)
    return {name: pd.concat(frames, ignore_index=True) for name, frames in parts.items()}


def test_a_difference_is_taken_where_it_lowers_the_variance():
    assert differencing(NOISE) == (0, 0)
    assert differencing(CYCLE + NOISE) == (0, 1)
    assert differencing(STEPS**2 + CYCLE) == (1, 1)


@pytest.mark.filterwarnings("ignore")
def test_sarima_has_the_lowest_aicc_of_the_sixteen():
    values = (CYCLE + NOISE)[:48] / 40
    fits = {
        f"({p},0,{q})({sp},1,{sq})[12]": SARIMAX(
            values, order=(p, 0, q), seasonal_order=(sp, 1, sq, 12), simple_differencing=True
        ).fit(disp=False, cov_type="none", maxiter=200)
        for p, q, sp, sq in itertools.product((0, 1), repeat=4)
    }
    order = min(fits, key=lambda each: fits[each].aicc)
    model, best = fit_model("sarima", values), fits[order]
    assert model.order == order
    assert (model.aic, model.aicc, model.bic) == pytest.approx(
        (best.aic, best.aicc, best.bic), abs=0.1
    )


@pytest.mark.parametrize("name", MODEL_NAMES)
def test_every_model_continues_the_cycle_from_the_middle_of_a_year(name):
    history = (1000 + CYCLE + NOISE)[:55]
    centre, margin = fit_model(name, history, stepwise=True).predict(history, 12, 0.9)
    np.testing.assert_allclose(centre, 1000 + CYCLE[55:67], atol=70)
    assert 1.645 * 30 < margin.mean() < 1.645 * 60


def test_climatology_by_hand():
    history = np.repeat([90.0, 110.0], 12) + np.tile(np.arange(12), 2)
    centre, margin = fit_model("climatology", history).predict(history, 2, 0.9)
    assert list(centre) == [100, 101]
    assert margin[0] == pytest.approx(stats.t.ppf(0.95, 3) * np.sqrt(200 * 1.5))


def test_diagnostics_match_statsmodels():
    model = fit_model("climatology", (CYCLE + NOISE)[:40])
    expected = acorr_ljungbox(model.residuals, [12]).iloc[0]
    row = diagnostics.describe(model)
    assert (row["ljung_box_q"], row["ljung_box_p_value"]) == pytest.approx(tuple(expected))
    table, residuals = diagnostics.correlations(model), model.residuals
    assert table.lag_months.max() == 19
    first = residuals[1:] @ residuals[:-1] / (residuals @ residuals)
    assert (table.acf[0], table.pacf[0]) == pytest.approx((first, first))


def test_a_trend_beats_climatology_and_stops_at_the_rating():
    values = 500 + 30 * STEPS + CYCLE + NOISE
    tables = forecast(values, rated=values.max())
    assert tables["summary"].query("chosen").model.item() != "climatology"
    ahead = tables["ahead"].query("chosen")
    assert ahead.upper_kw.max() == ahead.forecast_kw.max() == values.max()


def test_a_backtest_forecast_ignores_all_that_follows_its_origin():
    values = (1000 + CYCLE + NOISE)[:40]
    changed = np.where(STEPS[:40] >= 30, 3 * values, values)
    first, second = (forecast(each)["backtest"] for each in (values, changed))
    month = (first.period_start.dt.year - 2010) * 12 + first.period_start.dt.month
    early = month - first.horizon_months <= 30
    columns = ["model", "forecast_kw", "lower_kw", "upper_kw"]
    assert set(first.model[early]) == set(MODEL_NAMES)
    pd.testing.assert_frame_equal(first.loc[early, columns], second.loc[early, columns])
    assert not first.loc[~early, columns].equals(second.loc[~early, columns])


def test_no_history_ends_on_a_filled_month():
    filled = np.isin(np.arange(36), [23, 24, 30])
    assert list(origins(filled, 60)) == [26, 27, 28, 29, 30, 32, 33, 34, 35]
