import numpy as np
import pytest
from scipy import stats
from sklearn.metrics import mean_pinball_loss

from core import InputError
from core.intervals import METHODS, fit_intervals, interval_scores
from core.intervals.conformal import conformal_stretch
from core.plant import prepare_power
from tests.ramps.plants import gusty, plant, with_another_future

VALUES = gusty()
HORIZONS = (1, 2, 3, 6, 9, 12)


@pytest.fixture(scope="module")
def intervals():
    return fit_intervals(prepare_power(plant(VALUES)), HORIZONS)


@pytest.mark.parametrize("rows_into_test", [0, 700])
def test_changing_the_future_changes_no_earlier_bound(intervals, rows_into_test):
    changed = with_another_future(VALUES, 4500 + rows_into_test)
    other = fit_intervals(prepare_power(plant(changed)), HORIZONS)
    earlier = np.s_[:, : rows_into_test + 1]
    for method in METHODS:
        for horizon in HORIZONS:
            first, second = (np.array(each.bounds(method, horizon)) for each in (intervals, other))
            np.testing.assert_array_equal(first[earlier], second[earlier])
            assert (first != second).any()


def test_constant_bounds_are_quantiles_of_past_changes(intervals):
    changes = np.quantile(VALUES[6:4500] - VALUES[:4494], [0.025, 0.975])
    bounds = np.ravel(intervals.bounds("constant", 6, 100, 101))
    assert bounds == pytest.approx(VALUES[4600] + changes)


def test_volatility_bounds_follow_their_formula(intervals):
    half = stats.norm.ppf(0.975) * VALUES[4589:4601].std() * np.sqrt(1 + 6 / 12)
    bounds = np.ravel(intervals.bounds("volatility", 6, 100, 101))
    assert bounds == pytest.approx([VALUES[4600] - half, VALUES[4600] + half])


def test_on_a_random_walk_the_width_is_the_known_one_also_between_fitted_horizons():
    walk = 5000 + np.random.default_rng(0).normal(size=20_000).cumsum()
    fitted = fit_intervals(prepare_power(plant(walk)), range(1, 13), level=0.9)
    assert len(fitted.bands.horizons) == 4
    for horizon in fitted.horizons:
        scores = interval_scores(
            *fitted.bounds("conformal", horizon), fitted.observed(horizon), 0.9
        )
        assert scores["width"] == pytest.approx(2 * 1.645 * np.sqrt(horizon), rel=0.12)
        assert scores["coverage"] == pytest.approx(0.9, abs=0.015)


@pytest.mark.parametrize("capacity", [None, 750.0])
def test_bounds_never_cross_and_stay_between_zero_and_the_ceiling(capacity):
    values = (VALUES - 500).clip(0, 300) * 2.5
    fitted = fit_intervals(prepare_power(plant(values), capacity=capacity), [1, 12])
    for method in METHODS:
        lower, upper = fitted.bounds(method, 12)
        assert (lower <= upper).all()
        assert (lower.min(), upper.max()) == (0, capacity or 1.2 * 750)


def test_a_plant_that_stops_is_still_covered():
    fitted = fit_intervals(prepare_power(plant(np.r_[VALUES[:2000], np.zeros(1000)])), [1, 12])
    for horizon in fitted.horizons:
        assert (fitted.bounds("conformal", horizon)[0] == 0).mean() > 0.95


def test_the_conformal_factor_is_the_finite_sample_rank_of_known_misses():
    misses = np.arange(100.0)
    # At row 30, 21 outcomes of horizon 10 are known; ⌈22 · 0.9⌉ is the 20th.
    assert conformal_stretch(misses, 10, 0.9, memory=500, start=30).over(30, 31) == [19]


def test_conformal_factors_recover_coverage_when_misses_grow():
    misses = np.abs(np.random.default_rng(0).normal(size=20_000)) * np.linspace(1, 4, 20_000)
    factors = conformal_stretch(misses, 5, 0.95, memory=1000, start=1000).over(1000, 20_000)
    assert (misses[1000:] <= factors).mean() == pytest.approx(0.95, abs=0.004)


def test_conformal_factors_make_up_for_a_sudden_storm():
    misses = np.abs(np.random.default_rng(0).normal(size=6000))
    misses[3000:] *= 10
    factors = conformal_stretch(misses, 12, 0.95, memory=1200, start=2000).over(2000, 6000)
    assert (misses[2000:] <= factors).mean() == pytest.approx(0.95, abs=0.01)


def test_too_few_calibration_points_are_refused():
    with pytest.raises(InputError, match="at least 999 calibration points"):
        fit_intervals(prepare_power(plant(VALUES)), [1], level=0.999)


def test_scores_by_hand_and_against_scikit_learn():
    lower, upper = np.zeros(5), np.full(5, 10.0)
    observed = np.array([5, 10, -1, 13, np.nan])
    scores = interval_scores(lower, upper, observed, level=0.8)
    assert (scores["coverage"], scores["width"], scores["n"]) == (0.5, 10, 4)
    assert scores["winkler"] == pytest.approx(10 + 10 * (1 + 3) / 4)
    losses = [
        mean_pinball_loss(observed[:4], bound[:4], alpha=alpha)
        for bound, alpha in ((lower, 0.1), (upper, 0.9))
    ]
    assert scores["pinball"] == pytest.approx(np.mean(losses))
