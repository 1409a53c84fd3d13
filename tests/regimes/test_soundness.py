import numpy as np
import pytest
from sklearn.metrics import cohen_kappa_score, silhouette_score
from statsmodels.stats.diagnostic import acorr_ljungbox
from statsmodels.tsa.stattools import acf, grangercausalitytests

from core.regimes import silhouette
from core.regimes.comparison.checks import granger_p_value
from core.regimes.soundness.persistence import (
    autocorrelation_table,
    effective_hours,
    spell_table,
    transition_table,
)
from core.regimes.soundness.separation import kappa
from core.stability.labels import Labels
from tests.regimes.weathers import autoregressive, hourly, spells


@pytest.mark.parametrize("groups", [2, 3])
def test_the_silhouette_is_scikit_learns_with_ties_and_a_lone_point(groups):
    rng = np.random.default_rng(0)
    labels = np.append(rng.integers(groups, size=400), groups)
    values = (labels + rng.normal(size=401)).round(1)
    assert silhouette(values, labels) == pytest.approx(silhouette_score(values[:, None], labels))
    assert np.isnan(silhouette(values, labels * 0))


def test_a_bell_curve_cut_in_two_has_the_silhouette_that_the_findings_quote():
    values = np.random.default_rng(0).normal(size=20_000)
    assert silhouette(values, values > 0) == pytest.approx(0.55, abs=0.015)


def test_kappa_is_scikit_learns():
    first, second = np.random.default_rng(0).random((2, 300)) < 0.4
    assert kappa(first, first | second) == pytest.approx(cohen_kappa_score(first, first | second))


def test_a_gap_ends_a_spell_and_is_no_transition():
    labels = Labels(hourly([0, 0, 1, 1, 1, 0, np.nan, 0, 0, 1]).dropna().astype(int))
    table = spell_table(labels)
    assert table["length_h"].tolist() == [2, 3, 1, 2, 1]
    assert table["complete"].tolist() == [False, True, False, False, False]
    transitions = transition_table(labels)
    assert transitions["hours"].tolist() == [2, 2, 1, 2]
    assert transitions["probability"].tolist() == pytest.approx([1 / 2, 1 / 2, 1 / 3, 2 / 3])


def test_autocorrelation_and_ljung_box_are_statsmodels():
    state = spells(np.random.default_rng(0), 1000).astype(int)
    table = autocorrelation_table(Labels(state))
    np.testing.assert_allclose(table["autocorrelation"], acf(state, nlags=72)[1:], atol=1e-10)
    np.testing.assert_allclose(table["ljung_box"], acorr_ljungbox(state, 72)["lb_stat"])


def test_effective_hours_follow_the_ar1_formula():
    values = hourly(autoregressive(np.random.default_rng(0), 100_000, 0.8))
    assert effective_hours(values) == pytest.approx(100_000 * 0.2 / 1.8, rel=0.1)


def test_granger_is_statsmodels_and_has_a_direction():
    cause, noise = np.random.default_rng(0).normal(size=(2, 500))
    effect = 0.2 * np.roll(cause, 2) + noise
    expected = grangercausalitytests(np.column_stack([effect, cause]), [3])[3][0]["ssr_ftest"][1]
    assert granger_p_value(hourly(cause), hourly(effect)) == pytest.approx(expected)
    assert expected < 0.05 < granger_p_value(hourly(effect), hourly(cause))
