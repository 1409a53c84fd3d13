import numpy as np
import pytest

from core.stats import mae, mbe, rmse


@pytest.mark.parametrize(("score", "expected"), [(mbe, -0.5), (mae, 3.5), (rmse, 12.5**0.5)])
def test_scores_by_hand_skip_incomplete_pairs(score, expected):
    assert score([4, 0, np.nan, 9], [1, 4, 5, np.nan]) == pytest.approx(expected)
    assert np.isnan(score([np.nan], [1]))
