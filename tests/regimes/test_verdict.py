import numpy as np
import pandas as pd
import pytest
from scipy import stats
from statsmodels.stats.multitest import multipletests

from benchmarks.regimes import calibrate
from core import InputError
from core.regimes import compare_errors
from core.regimes.comparison.hourly_tests import (
    loess_table,
    permutation_p_values,
    significance_table,
)
from core.regimes.comparison.levels import equal_level_columns
from core.regimes.comparison.verdict import Comparison, adjust
from tests.regimes.weathers import autoregressive, hourly, spells


def case(days=60, increase=0.1, seed=0):
    rng = np.random.default_rng(seed)
    unstable = spells(rng, 24 * days)
    return np.abs(autoregressive(rng, 24 * days, 0.8)) * (1 + increase * unstable), unstable


def test_the_verdict_is_calibrated():
    rates = calibrate(trials=300, seed=1)
    print(rates.to_string())
    assert rates.false_alarms <= 0.08
    assert rates.mann_whitney_false_alarms > 0.2
    assert rates.found >= 0.8
    assert rates.covered >= 0.9


def test_the_increase_by_hand_from_signed_errors():
    unstable = hourly(np.arange(96) >= 48)
    row = compare_errors(hourly([2, -2] * 24 + [1, -5] * 24), unstable).iloc[0]
    assert (row.mae_stable, row.mae_unstable, row.apd, row.rpd_pct) == (2, 3, 1, 50)
    assert row.p_value == 1 / 4


@pytest.mark.parametrize("daylight_only", [False, True])
def test_p_is_the_share_of_whole_day_shifts_with_as_large_an_increase(daylight_only):
    errors, unstable = case()
    if daylight_only:
        errors = errors.where(errors.index.hour.isin(range(7, 18)))
    shifted = (np.roll(unstable, 24 * day) for day in range(60))
    ratios = np.array([errors[each].mean() / errors[~each].mean() for each in shifted])
    assert compare_errors(errors, unstable)["p_value"][0] == (ratios >= ratios[0]).mean()
    table = Comparison(errors.dropna().to_frame("a"), unstable).shift_table()
    np.testing.assert_allclose(table["rpd_pct"], 100 * (ratios - 1), atol=1e-8)


def test_a_daily_cycle_that_errors_and_labels_share_is_no_evidence():
    errors, _ = case(120, increase=0)
    afternoon = errors.index.hour.isin(range(12, 18))
    unstable = hourly(np.random.default_rng(1).random(len(errors)) < 0.1 + 0.8 * afternoon)
    row = compare_errors(errors * (1 + 2 * afternoon), unstable).iloc[0]
    assert row.rpd_pct > 80
    assert not row.significant


def test_the_seed_moves_the_interval_only():
    first, again, other = (compare_errors(*case(), seed=seed) for seed in (0, 0, 1))
    assert first.equals(again)
    assert first[["rpd_pct", "p_value"]].equals(other[["rpd_pct", "p_value"]])
    assert first["rpd_low_pct"][0] != other["rpd_low_pct"][0]


def test_all_models_are_scored_on_the_hours_they_share():
    errors, unstable = case()
    table = compare_errors(pd.DataFrame({"a": errors, "b": errors.iloc[240:]}), unstable)
    assert table["mae"].tolist() == pytest.approx([errors.iloc[240:].mean()] * 2)


def test_a_perfect_forecast_has_no_increase_and_one_from_zero_is_undefined():
    errors, unstable = case()
    table = compare_errors(pd.DataFrame({"a": 0 * errors, "b": errors * unstable}), unstable)
    assert (table["rpd_pct"][0], table["p_value"][0]) == (0, 1)
    assert np.isnan(table["rpd_pct"][1])
    assert table["significant"].tolist() == [False, True]


def test_an_empty_regime_and_untimed_input_are_refused():
    errors, unstable = case()
    with pytest.raises(InputError, match="1,440 are stable and 0 unstable"):
        compare_errors(errors, unstable & False)
    with pytest.raises(InputError, match="indexed by time"):
        compare_errors(errors.reset_index(drop=True), unstable)


@pytest.mark.parametrize(
    ("ours", "theirs"), [("bonferroni",) * 2, ("benjamini_hochberg", "fdr_bh")]
)
def test_corrections_are_statsmodels(ours, theirs):
    p_values = np.array([0.04, 0.001, 0.6, 0.03])
    np.testing.assert_allclose(adjust(p_values, ours), multipletests(p_values, method=theirs)[1])


def test_the_hourly_tests_are_one_sided_and_marked_overconfident():
    errors, unstable = case()
    wsi = unstable + np.random.default_rng(1).normal(size=len(errors))
    table = significance_table(Comparison(errors.to_frame("a"), unstable), wsi, 200)
    table = table.set_index("test")
    high, low = errors[unstable].to_numpy(), errors[~unstable].to_numpy()
    squares = (len(high) - 1) * high.var(ddof=1) + (len(low) - 1) * low.var(ddof=1)
    effects = {
        "mann_whitney": np.sign(high[:, None] - low).mean(),
        "welch": (high.mean() - low.mean()) / np.sqrt(squares / (len(errors) - 2)),
        "spearman": np.corrcoef(wsi.rank(), errors.rank())[0, 1],
    }
    assert table["effect"][list(effects)].to_dict() == pytest.approx(effects)
    assert effects["mann_whitney"] > 0
    assert table["p_value"]["mann_whitney"] == pytest.approx(stats.mannwhitneyu(high, low)[1] / 2)
    welch = stats.ttest_ind(high, low, equal_var=False)
    assert table["p_value"]["welch"] == pytest.approx(welch.pvalue / 2)
    assert table.index[~table["overconfident"]].tolist() == ["day_shift"]


def test_the_permutation_p_is_scipys_exact_one():
    errors = np.array([3.1, 0.4, 2.2, 1.9, 0.7, 2.8, 1.2, 0.3, 1.6, 2.5, 0.9, 1.1])
    unstable = np.arange(12) < 4
    exact = stats.permutation_test(
        (errors[unstable], errors[~unstable]),
        lambda high, low: high.mean() - low.mean(),
        alternative="greater",
    ).pvalue
    assert permutation_p_values(errors[:, None], unstable, 10_000, 0)[0] == pytest.approx(
        exact, abs=0.015
    )


def test_loess_follows_a_line():
    wsi = hourly(np.random.default_rng(0).random(300))
    table = loess_table((1 + 2 * wsi).to_frame("a"), wsi)
    np.testing.assert_allclose(table["abs_error"], 1 + 2 * table["wsi"])


@pytest.mark.parametrize("increase", [0, 0.25])
def test_at_equal_output_only_the_weathers_own_part_remains(increase):
    rng = np.random.default_rng(0)
    unstable = spells(rng, 8760)
    level = rng.integers(1, 5, size=8760) + 2 * unstable * (rng.random(8760) < 0.5)
    level = level.clip(upper=4).astype(float)
    comparison = Comparison((level * (1 + increase * unstable)).to_frame("a"), unstable)
    row = equal_level_columns(comparison, level.to_frame("a")).iloc[0]
    assert comparison.table()["rpd_pct"][0] > 100 * increase + 20
    assert row.tolist() == pytest.approx([100 * increase] * 3, abs=1e-6)
