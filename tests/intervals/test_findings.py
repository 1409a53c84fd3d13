from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core.data import read
from core.intervals import Settings, analyse, fit_intervals
from core.plant import prepare_power
from tests.ramps.plants import cloudless, cloudy, dataset_of, frame_of, gusty, plant


def weekly_load(weeks=16):
    hours = np.arange(weeks * 168)
    working = (hours % 168 < 120) & (hours % 24 >= 8) & (hours % 24 < 18)
    return 500 + 300 * working + np.random.default_rng(0).normal(0, 10, len(hours))


@pytest.mark.parametrize("method", ["conformal", "quantile"])
def test_each_sentence_quotes_its_own_method(method):
    result = analyse(plant(gusty()), Settings(method=method, horizons=(10, 120), level=0.8))
    own = result.tables["scores"].query("method == @method")
    restless = result.tables["coverage_by_volatility"].query("volatility == 'most restless'")
    held = restless.query("horizon_s == 120").set_index("method")["coverage"]
    width, coverage, gain, steadiness = result.findings
    assert f"80% interval is {own['width'].iloc[-1]:.0f} kW wide" in width
    assert (
        f"({own['width'].iloc[-1] / np.quantile(gusty()[:4500], 0.999):.0%} of capacity)" in width
    )
    assert f"held {own['coverage'].min():.1%} to {own['coverage'].max():.1%}" in coverage
    assert f"{own['winkler_gain'].mean():.0%} better" in gain
    assert f"held {held[method]:.0%} of outcomes 2 min ahead" in steadiness
    assert steadiness.endswith(f"constant ones held {held['constant']:.0%}.")
    assert result.figures[-1].value == own["coverage"].iloc[-1]


def test_the_ceiling_comes_from_the_past_alone():
    values = np.r_[np.tile([0.0, 100], 1400), np.full(200, 1000.0)]
    fitted = fit_intervals(prepare_power(plant(values)), [1])
    upper = fitted.bounds("constant", 1)[1]
    assert upper[: 2800 - 2250].max() == pytest.approx(120)
    assert upper[-1] == pytest.approx(1100)


def test_net_load_keeps_its_sign():
    path = Path(__file__).parents[1] / "cases" / "forecast" / "barn_net_power.csv"
    bounds = analyse(read(path), Settings(horizons=(600,))).tables["bounds"].dropna()
    true = pd.read_csv(path, index_col=0, parse_dates=True).iloc[:, 0][bounds["time"]].to_numpy()
    assert true.min() < -10
    assert ((bounds["lower"] <= true) & (true <= bounds["upper"])).mean() > 0.92


def test_a_night_offset_is_no_sign():
    values = cloudless(5, 288)
    assert not prepare_power(plant(np.where(values, values, -60), "5min"), keep_sign=True).signed


def test_the_weekly_cycle_is_known():
    scores = analyse(plant(weekly_load(), "1h"), Settings(horizons=(4 * 3600,))).tables["scores"]
    own = scores.query("method == 'conformal'").iloc[0]
    # The noise alone needs a width of 39, and the steps of the week one of 600.
    assert own["width"] < 75
    assert own["coverage"] > 0.92


def test_the_suns_course_is_known():
    values = cloudless(40, 96) * np.random.default_rng(0).normal(1, 0.01, 40 * 96)
    scores = analyse(plant(values, "15min"), Settings(horizons=(7200,))).tables["scores"]
    assert scores.query("method == 'conformal'")["width"].item() < 50


@pytest.mark.parametrize(
    ("values", "step"), [(weekly_load(8), "1h"), (cloudy(30, per_day=96)[40:], "15min")]
)
def test_with_cycles_changing_the_future_changes_no_earlier_bound(values, step):
    cut = len(values) - 102
    first, second = (
        fit_intervals(prepare_power(dataset_of(frame_of(step, power_kw=each))), [1, 12])
        for each in (values, np.r_[values[:cut], 3 * values[cut:] + 50])
    )
    assert first.has_cycles
    rows = cut - first.power.fit_end
    for horizon in (1, 12):
        one, other = (np.array(each.bounds("conformal", horizon)) for each in (first, second))
        np.testing.assert_array_equal(one[:, :rows], other[:, :rows])
