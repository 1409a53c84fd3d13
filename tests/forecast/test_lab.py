from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats

from core import InputError
from core.forecast import MODELS
from core.forecast.lab import Settings, analyse, simulate, variability

SMALL = Settings(runs=20, length=1000, horizons=(1, 6))


@pytest.fixture(scope="module")
def tables():
    return analyse(None, SMALL).tables


def test_the_signal_is_a_half_sine_times_clipped_noise():
    signal = simulate(40_000, period=40, amplitude=0.5, window=1)
    assert signal["periodic"].to_numpy() == pytest.approx(
        1000 * np.sin(2 * np.pi * signal["step"] / 40).clip(0), abs=1e-6
    )
    noise = (signal["value"] / signal["periodic"] / 0.5).dropna()
    assert (noise.min(), noise.max()) == pytest.approx((0.2, 1.1))
    assert noise.mean() == pytest.approx(
        stats.norm(1).expect(lambda x: np.clip(x, 0.2, 1.1)), abs=0.01
    )
    smooth = simulate(40_000, window=10)
    calmer = (smooth["value"] / smooth["periodic"] / 0.5).std()
    assert calmer == pytest.approx(noise.std() / np.sqrt(10), rel=0.05)


def test_variability_by_hand():
    signal = pd.DataFrame({"value": [1.0, 3, 1, 3], "periodic": [1.0, 1, 1, 1]})
    assert list(variability(signal).values()) == pytest.approx([0.5, 2, np.sqrt(2), -0.75])


def test_the_monte_carlo_draws_within_its_ranges_and_repeats_with_its_seed(tables):
    drawn = tables["series"]
    assert drawn["period"].between(10, 50).all()
    assert drawn["window"].between(1, 10).all()
    assert len(tables["scores"]) == 20 * 8 * 2
    pd.testing.assert_frame_equal(
        analyse(None, replace(SMALL, runs=10)).tables["series"], drawn[:10]
    )
    assert not analyse(None, replace(SMALL, seed=1)).tables["series"].equals(drawn)


def test_tests_and_trends_equal_scipy_and_numpy(tables):
    wide = (
        tables["scores"]
        .query("horizon_steps == 6")
        .pivot(index="series", columns="model", values="nrmse")
    )
    assert tables["kruskal_wallis"]["p_value"][1] == pytest.approx(
        stats.kruskal(*wide.T.to_numpy()).pvalue
    )
    pair = tables["mann_whitney"].query("horizon_steps == 6").iloc[3]
    assert pair["p_value"] == pytest.approx(
        stats.mannwhitneyu(wide[pair["model"]], wide[pair["rival"]]).pvalue
    )
    trend = tables["trends"].query("horizon_steps == 6 and model == 'blend' and measure == 'rho_1'")
    cubic = np.polyfit(tables["series"]["rho_1"], wide["blend"], 3)
    assert trend["nrmse"].to_numpy() == pytest.approx(np.polyval(cubic, trend["measure_value"]))


def test_the_findings_are_true_of_the_scores(tables):
    result, scores = analyse(None, SMALL), tables["scores"]
    for sentence, figure, horizon in zip(result.findings, result.figures, (1, 6), strict=False):
        wide = scores.query(f"horizon_steps == {horizon}").pivot(
            index="series", columns="model", values="nrmse"
        )
        best, *_, worst = wide.median().sort_values().index
        won = (wide.idxmin(axis=1) == best).mean()
        start, end = sentence.lower().split(";")
        assert f"{MODELS[best].title.lower()} has the lowest" in start
        assert f"{wide[best].median():.0%} of the mean, and wins on {won:.0%} of the 20" in start
        assert f"{MODELS[worst].title.lower()} has the highest, {wide[worst].median():.0%}" in end
        assert figure.value == pytest.approx(wide[best].median())
    first = scores.query("horizon_steps == 1").merge(tables["series"])
    own = first[first["model"] == first.groupby("model")["nrmse"].median().idxmin()]
    rough, smooth = own.query("window <= 5")["nrmse"], own.query("window > 5")["nrmse"]
    assert f"{rough.median():.0%} where the noise is averaged over up to 5" in result.findings[2]
    assert f"and {100 * smooth.median():.2g}% where over more" in result.findings[2]


def test_the_effect_of_noise_needs_series_on_both_sides():
    for chosen in ({"longest_window": 1}, {"runs": 10, "seed": 2}):
        result = analyse(None, replace(SMALL, **chosen))
        windows = result.tables["series"]["window"]
        assert min((windows <= 5).sum(), (windows > 5).sum()) < 5
        assert "noise is averaged" not in " ".join(result.findings)


def test_every_model_runs_without_knowing_the_cycle():
    settings = Settings(runs=10, length=500, horizons=(2,), models=tuple(MODELS), known_cycle=False)
    result = analyse(None, settings)
    assert set(result.tables["summary"]["model"]) == set(MODELS)
    assert not result.warnings
    assert "simulated" in result.notes[0]


@pytest.mark.parametrize(
    ("chosen", "message"),
    [
        ({"shortest_period": 60}, "above the longest"),
        ({"length": 300}, "at least 500"),
        ({"horizons": ()}, "Give 1 to 24 horizons"),
        ({"models": ("ar",)}, "two models"),
        ({"runs": 500, "length": 20_000}, "over the limit"),
    ],
)
def test_contradictory_settings_are_refused(chosen, message):
    with pytest.raises(InputError, match=message):
        Settings(**chosen)
