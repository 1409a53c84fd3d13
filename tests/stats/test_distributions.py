import numpy as np
import pytest
from scipy import stats

from core.stats import empirical_cdf, ksi_over


def test_the_cdf_counts_ties_and_skips_missing_values():
    assert empirical_cdf([1, 2, 2, np.nan, 4], [0, 2, 3, 4]).tolist() == [0, 0.75, 0.75, 1]


def test_ksi_and_over_by_hand():
    # The curves are 1 apart at 99 of the 100 points, and the critical value is 0.163.
    ksi, over = ksi_over(np.zeros(7), np.ones(100))
    assert ksi == pytest.approx(99 / 0.163)
    assert over == pytest.approx(99 * (1 - 0.163) / 0.163)


def test_ksi_is_the_wasserstein_distance_over_the_critical_area():
    rng = np.random.default_rng(0)
    estimated, observed = rng.normal(0.1, 1, 3000), rng.normal(0, 1, 400)
    area = 1.63 / 20 * np.ptp(np.r_[estimated, observed])
    ksi, over = ksi_over(estimated, observed)
    assert ksi == pytest.approx(
        100 * stats.wasserstein_distance(estimated, observed) / area, rel=0.05
    )
    assert (over > 0) == (stats.ks_2samp(estimated, observed).statistic > 1.63 / 20)


def test_equal_and_empty_samples():
    assert ksi_over([2, 2], [2, 2, np.nan]) == (0, 0)
    assert np.isnan(ksi_over([], [1])).all()
