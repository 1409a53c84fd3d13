import numpy as np
import pytest
from scipy import stats

from core import sky
from tests.sky.skies import dataset, eti

ABOVE = eti("2021-06-01", 1)
CLEARNESS = np.random.default_rng(0).choice([0.3, 0.5, 0.8], len(ABOVE), p=[0.05, 0.9, 0.05])
GHI = ABOVE * CLEARNESS
RAMPS = GHI[ABOVE > 0].diff().abs().dropna()


@pytest.fixture(scope="module")
def tables():
    return sky.analyse(dataset(GHI), sky.Settings(pv_share=20, ramp_limit=1.5)).tables


def test_the_share_of_no_change_is_the_steadiness(tables):
    shares = tables["change_distribution"].set_index("change_in_k")["share"]
    assert shares.sum() == pytest.approx(1)
    assert shares[0] == tables["daily"]["pop_k_d"][0]
    assert shares[0.3] == pytest.approx(
        np.isclose(np.diff(CLEARNESS[ABOVE > 0]), 0.3).mean(), abs=0.003
    )


def test_moments_agree_with_scipy(tables):
    changes = np.diff(CLEARNESS[ABOVE >= 120])
    day = tables["change_moments"].iloc[0]
    assert day["std_change_in_k"] == pytest.approx(changes.std(), rel=0.01)
    assert day["kurtosis"] == pytest.approx(stats.kurtosis(changes, fisher=False), rel=0.01)


def test_ramp_rates_are_filed_under_the_level_and_season(tables):
    table = tables["ramp_rates"].query("ramp_w_m2_per_min == 100")
    assert set(table["level"]) == {"all", "medium"}
    assert set(table["season"]) == {"all", "summer"}
    assert table["share"].to_numpy() == pytest.approx((RAMPS <= 100).mean(), abs=0.003)


def test_the_rounding_step_against_a_generator_limit(tables):
    table = tables["grid_impact"]
    assert table["ramp_w_m2_per_min"].tolist() == pytest.approx([1.361 * 68.05, 68.05, 75])
    assert table["system_ramp_per_min_pct"].tolist() == pytest.approx([1.852, 1.361, 1.5], abs=1e-3)
    assert table["within_limit"].tolist() == [False, True, True]
    assert table["changes_within_pct"][2] == pytest.approx(100 * (RAMPS <= 75).mean(), abs=0.3)
