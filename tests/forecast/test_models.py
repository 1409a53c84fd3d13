import numpy as np
import pandas as pd
import pytest
from scipy.signal import lfilter

from core.forecast import MODELS, OPERATORS, Settings, analyse, backtest, reference_forecasts
from core.forecast.models.autoregression import pacf_order
from core.forecast.models.linear import history
from core.forecast.models.smoothing import DAMPING, Rates, smooth
from core.samples import load_sample
from tests.forecast.made import (
    clear_day,
    cloudy,
    dataset,
    forecast,
    hours,
    load,
    nrmse,
    red_noise,
    series,
)

ALL = tuple(MODELS)
# Sixty days that hold the spring change of the clock in their last third.
SPRING = hours(60, "2021-02-08")


def kinds(times):
    clear = clear_day(times)
    return {
        "solar": (cloudy(clear), {}, {}),
        "clear sky": (cloudy(clear), {"clear": clear}, {"clear_sky": "clear"}),
        "load": (
            load(times, "Europe/Berlin", weekend=25),
            {"timezone": "Europe/Berlin"},
            {"clock": "local"},
        ),
    }


@pytest.mark.parametrize("kind", ["solar", "clear sky", "load"])
@pytest.mark.parametrize("origin", ["2021-03-19 23:00", "2021-03-27 10:00", "2021-03-28 09:00"])
def test_no_model_reads_the_future(kind, origin):
    values, more, chosen = kinds(SPRING)[kind]
    values[[300, 1100, 1101]] = np.nan
    origin, horizons = pd.Timestamp(origin, tz="UTC"), (1, 5, 23, 24, 30, 168)
    changed = np.where(
        origin < SPRING, np.random.default_rng(1).uniform(-500, 3000, len(values)), values
    )
    settings = Settings("y", horizons=horizons, test_from="2021-03-20", **chosen)
    before, after = (
        analyse(dataset(SPRING, y=each, **more), settings).details.first.backtest
        for each in (values, changed)
    )
    assert before.names == list(ALL)
    for horizon in horizons:
        known = slice(None, origin + pd.Timedelta(hours=horizon))
        first, second = (each.frame(horizon).loc[known, list(ALL)] for each in (before, after))
        assert first.iloc[-1].notna().all()
        pd.testing.assert_frame_equal(first, second, check_exact=True)


def test_two_missing_days_and_a_few_hours_shift_no_phase():
    times = hours(60)
    whole = dataset(times, y=load(times, noise=0.01))
    kept = np.ones(len(times), bool)
    kept[200:248] = kept[500:505] = kept[1100:1148] = kept[1200:1207] = False
    holed = dataset(times[kept], y=whole.frame["y"].to_numpy()[kept])
    forecasts = reference_forecasts(holed, "y", 3, ALL, "2021-02-10").tail(120)
    errors = forecasts.sub(whole.frame["y"].tail(120), axis=0).abs().max()
    assert forecasts.notna().all().all()
    assert (errors.drop(["persistence", "cliper", "simplified_blend"]) < 0.5).all(), errors


def test_a_gap_is_not_bridged():
    times = hours(30).delete(np.arange(600, 648))
    forecasts = reference_forecasts(dataset(times, y=load(times)), "y", 1)
    assert np.isnan(forecasts["persistence"].iloc[648])
    assert forecasts["cyclic_persistence"].iloc[648:672].isna().all()


def test_horizons_beyond_the_period_work_for_every_model():
    times = hours(60)
    errors = nrmse(analyse(dataset(times, y=load(times)), Settings(horizons=(25, 48, 60))))
    assert set(errors) == set(ALL)
    assert (errors[["cyclic_cliper", "par", "phase_regression"]] < 0.06).all().all()
    assert errors.loc[48, "persistence"] == errors.loc[48, "cyclic_persistence"]


def test_a_forecast_does_not_depend_on_the_other_horizons():
    made = series(load(hours(40)))
    alone, among = backtest(made, [3]).frame(3), backtest(made, [1, 3, 30]).frame(3)
    pd.testing.assert_frame_equal(alone[list(ALL)], among[list(ALL)], rtol=1e-5)


def test_holt_winters_states_equal_statsmodels():
    from statsmodels.tsa.exponential_smoothing.ets import ETSModel

    values, cycle = load(hours(10)), np.linspace(80, 120, 24)
    level, trend, cycles = smooth(values, np.arange(240) % 24, cycle, Rates(0.4, 0.1, 0.3))
    start = {"initial_level": 0, "initial_trend": 0, "initial_seasonal": cycle}
    model = ETSModel(
        values,
        trend="add",
        damped_trend=True,
        seasonal="add",
        seasonal_periods=24,
        initialization_method="known",
        **start,
    )
    theirs = model.smooth([0.4, 0.04, 0.18, DAMPING])
    assert level == pytest.approx(theirs.level)
    assert trend == pytest.approx(theirs.slope)
    assert cycles == pytest.approx(theirs.season)


def test_theta_continues_half_the_trend():
    made = series(100 + 0.5 * np.arange(600), period=2)
    usual = forecast("theta", made, 20)[520] - forecast("theta", made, 10)[510]
    assert usual == pytest.approx(0.25 * 10, rel=1e-3)


def test_the_order_of_ar_is_where_the_pacf_ends():
    from statsmodels.tsa.stattools import pacf

    values = lfilter([1], [1, -0.5, 0.3, -0.25], np.random.default_rng(3).normal(size=4000))
    values -= values.mean()
    small = np.abs(pacf(values, 24, method="ywm")) < 1.96 / np.sqrt(4000)
    assert pacf_order(values) == small.argmax() - 1 == 3


@pytest.mark.parametrize("name", ["ar", "par", "elm", "phase_regression"])
def test_regressions_come_near_the_best_possible_error(name):
    """Red noise of memory 0.8 cannot be forecast two steps ahead better than √(1 - 0.8⁴)."""
    clean = load(hours(400), noise=0)
    made = series(clean + red_noise(len(clean)) * clean / 100, clear_sky=clean)
    errors = ((forecast(name, made, 2) - made.values) / (clean / 100))[made.train_end + 2 :]
    assert errors.std() == pytest.approx(np.sqrt(1 - 0.8**4), rel=0.25 if name == "elm" else 0.1)


def test_history_keeps_the_latest_values_and_averages_the_older():
    values = np.arange(100.0)
    assert history(values, 3, 8)(np.array([1, 50])).tolist() == [[1, 0, 0], [50, 49, 48]]
    assert history(values, 7, 4)(np.array([50])).tolist() == [[50, 48.5, 46.5, 44.5]]


def test_phase_regression_learns_the_week():
    times = hours(120)
    errors = nrmse(analyse(dataset(times, y=load(times, weekend=30)), Settings(horizons=(24,))))
    assert errors.loc[24, "phase_regression"] < 0.5 * errors.loc[24, list(OPERATORS)].min()


@pytest.mark.parametrize("sample", ["golden_pv", "la_haute_borne", "portugal_load"])
def test_phase_regression_beats_every_operator_on_the_samples(sample):
    settings = Settings(models=(*OPERATORS, "phase_regression"))
    assert nrmse(analyse(load_sample(sample), settings)).mean().idxmin() == "phase_regression"


@pytest.mark.parametrize(("name", "most"), [("phase_regression", 1.02), ("par", 1.25)])
def test_a_few_cycles_without_a_pattern_are_not_overfitted(name, most):
    # Persistence is all but the best forecast of noise with so long a memory.
    values = 10 + red_noise(12 * 288, memory=0.995)
    scores = backtest(series(values, period=288), [1], ["persistence", name]).scores()
    persistence, own = scores["rmse"]
    assert own < most * persistence
