import numpy as np
import pandas as pd
import pytest
from hmmlearn.hmm import GaussianHMM
from sklearn.mixture import GaussianMixture

from core import InputError
from core.regimes import Settings, label_regimes
from core.regimes.soundness.agreement import classifier_labels
from core.stability.labels import Labeller
from core.stability.models import fit_mixture
from tests.regimes.weathers import hourly, spells


def two_levels(count=3000, seed=0):
    rng = np.random.default_rng(seed)
    truth = spells(rng, count)
    return 2 * truth + (0.4 + 0.4 * truth) * rng.standard_normal(count), truth


def test_the_mixture_is_scikit_learns_on_all_values():
    values = two_levels(8000)[0].to_numpy()
    ours = fit_mixture(values, 2)
    theirs = GaussianMixture(2, tol=1e-6, random_state=0).fit(values[:, None])
    np.testing.assert_allclose(ours.means, np.sort(theirs.means_[:, 0]), atol=0.02)
    assert ours.bic() == pytest.approx(theirs.bic(values[:, None]), abs=2)


def test_the_labels_are_those_of_a_plain_hidden_markov_model():
    table = label_regimes(two_levels()[0])
    points = table[["wsi"]].to_numpy()
    model = GaussianHMM(2, n_iter=200, tol=1e-4, random_state=1).fit(points)
    assert (table["unstable"] == (model.predict(points) == model.means_.argmax())).mean() > 0.995


@pytest.mark.parametrize("labeller", ["hmm", "mixture", "ewma"])
def test_each_labeller_finds_planted_spells(labeller):
    index, truth = two_levels()
    table = label_regimes(index, Settings(labeller=labeller))
    assert (table["unstable"].to_numpy() == truth).mean() > 0.85


def test_states_are_named_in_order_of_their_mean():
    means = label_regimes(two_levels()[0], Settings(states=3)).groupby("regime")["wsi"].mean()
    assert means.sort_values().index.tolist() == ["stable", "transitional", "unstable"]


def test_the_calmest_hours_do_not_fall_to_the_wider_unstable_state():
    index, _ = two_levels()
    index.iloc[1000:1012] = -4
    for labeller in ("hmm", "mixture"):
        assert not label_regimes(index, Settings(labeller=labeller))["unstable"][1002:1009].any()


def test_the_mixture_labels_above_its_threshold():
    table = label_regimes(two_levels()[0], Settings(labeller="mixture", threshold=0.7))
    assert table["unstable"].equals(table["p_unstable_mixture"] > 0.7)


def test_the_moving_average_is_the_recursion_and_restarts_after_a_gap():
    index = two_levels(600)[0]
    index = index.drop(index.index[300:320])
    expected = []
    for position, value in enumerate(index):
        expected.append(value if position in (0, 300) else 0.2 * value + 0.8 * expected[-1])
    table = label_regimes(index, Settings(labeller="ewma", ewma_threshold=1))
    assert table["unstable"].tolist() == [value > 1 for value in expected]


def test_hundreds_of_gaps_leave_the_labels_right():
    index, truth = two_levels(6000)
    kept = index.sample(frac=0.93, random_state=0).sort_index()
    labels = label_regimes(kept).set_index("time")["unstable"]
    assert labels.index.isin(kept.index).all()
    assert (labels == truth[labels.index]).mean() > 0.93


def test_one_bell_curve_has_no_unstable_hours():
    labeller = Labeller(hourly(np.random.default_rng(0).normal(size=3000)))
    assert labeller.components == 1
    assert not labeller.label(Settings()).unstable.any()


def test_a_short_or_constant_index_is_refused():
    with pytest.raises(InputError, match="at least 120 hours"):
        label_regimes(two_levels(100)[0])
    with pytest.raises(InputError, match="constant"):
        label_regimes(hourly(np.ones(200)))


@pytest.mark.parametrize("kind", ["logistic", "random_forest"])
def test_the_classifier_never_sees_the_labels_it_is_scored_on(kind):
    index, truth = two_levels(1500)
    learnt = classifier_labels(index, truth, kind)
    assert learnt.index.equals(truth.index[1000:])
    assert (learnt == truth[learnt.index]).mean() > 0.9
    flipped = truth ^ (truth.index >= learnt.index[0])
    pd.testing.assert_series_equal(classifier_labels(index, flipped, kind), learnt)
