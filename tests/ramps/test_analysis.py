import numpy as np
import pandas as pd
import pytest
from scipy import stats
from sklearn.metrics import f1_score

from core import InputError
from core.cli import main
from core.data import ReadOptions, read
from core.ramps import METHODS, Settings, analyse, resolve
from tests.ramps.plants import dataset_of, frame_of, gusty, plant

VALUES = gusty()


@pytest.fixture(scope="module")
def result():
    return analyse(plant(VALUES), Settings(trees=10))


@pytest.fixture(scope="module")
def k():
    power = pd.Series(VALUES)
    reference = power.rolling(180, min_periods=90).mean()
    return (power - reference) / reference


def test_the_baselines_equal_a_calculation_in_pandas(result, k):
    scores = result.tables["scores"].set_index(["direction", "method"])
    for direction, holds, lead in (("down", k < -0.2, 30), ("up", k > 0.15, 12)):
        now, later = holds[4500:-lead], holds[4500 + lead :]
        assert scores.loc[(direction, "persistence"), "f1"] == pytest.approx(f1_score(later, now))
        assert scores.loc[(direction, "persistence"), "onsets_warned"] == 0
        assert scores.loc[(direction, "always"), "precision"] == pytest.approx(later.mean())
        assert scores.loc[(direction, "always"), "median_lead_s"] == 10 * lead


def test_fluctuation_is_described(result, k):
    tables = result.tables
    expected = k.abs().quantile([0.5, 0.75, 0.9])
    np.testing.assert_allclose(tables["thresholds"]["threshold"], expected)
    assert tables["distribution"]["share"].sum() == pytest.approx(1)
    assert tables["by_hour"]["mean_abs_fluctuation"][2] == pytest.approx(k[720:1080].abs().mean())


def test_the_timeline_and_onsets_agree_with_the_scores(result):
    timeline, onsets = result.tables["timeline"], result.tables["onsets"]
    row = result.tables["scores"].iloc[0]
    later, warned = timeline["down_event"][30:], timeline["down_random_forest"][:-30]
    assert row["f1"] == pytest.approx(f1_score(later, warned))
    leads = onsets.loc[onsets["direction"] == "down", "random_forest_lead_s"]
    assert (len(leads), (leads > 0).mean()) == (row["onsets"], row["onsets_warned"])


def test_the_sweep_follows_its_formulas(result, k):
    sweep = result.tables["threshold_sweep"].set_index(["direction", "method", "threshold"])
    sweep = sweep.sort_index()
    row = sweep.loc["up", "persistence", 0.3]
    f1 = f1_score(k[4512:] > 0.3, k[4500:-12] > 0.3)
    assert row["penalised_f1"] == pytest.approx(f1 / 1.15)
    # Persistence warns of no onset, so its delay is the whole lead time of 2 minutes.
    overall = 0.6 * f1 + 0.2 / 2 + 0.2 * (1 - row["false_positive_rate"])
    assert row["overall_score"] == pytest.approx(overall)
    assert sweep.loc[("up", "random_forest", 0.3), "f1"] > sweep.loc[("up", "always", 0.3), "f1"]
    assert list(sweep.loc["down", "rule"].index[[0, -1]]) == [0.2, 1.0]


def test_curves_and_importance(result):
    for _, curve in result.tables["precision_recall"].groupby(["direction", "method"]):
        assert curve["recall"].is_monotonic_decreasing
        assert curve["recall"].iloc[0] == 1
    importance = result.tables["feature_importance"].groupby("direction")["importance"]
    assert list(importance.sum()) == pytest.approx([1, 1])


def test_unit_statistics_equal_scipys(result):
    row = result.tables["units"].iloc[0]
    assert list(row[["cv", "skewness", "excess_kurtosis", "range"]]) == pytest.approx(
        [
            stats.variation(VALUES, ddof=1),
            stats.skew(VALUES, bias=False),
            stats.kurtosis(VALUES, bias=False),
            np.ptp(VALUES),
        ]
    )


def test_filling_and_trimming_change_only_the_description():
    whole = 500 + (np.arange(2000) / 100) ** 2
    values = whole.copy()
    values[[100, 101, *range(300, 350)]] = np.nan
    values[900] = 5000
    plain = analyse(plant(values))
    tidied = analyse(plant(values), Settings(fill_gaps_s=60, remove_outliers=True))
    row = tidied.tables["units"].iloc[0]
    assert (row["filled"], row["removed"]) == (2, 1)
    assert row["mean"] == pytest.approx(np.delete(whole, [900, *range(300, 350)]).mean())
    pd.testing.assert_frame_equal(plain.tables["scores"], tidied.tables["scores"])


def test_the_same_seed_gives_the_same_scores(result):
    again = analyse(plant(VALUES), Settings(trees=10))
    pd.testing.assert_frame_equal(again.tables["scores"], result.tables["scores"])


def test_slow_data_move_the_lead_times_and_say_so():
    result = analyse(plant(gusty(2000), "10min"), Settings(trees=5))
    assert set(result.tables["scores"]["lead_s"]) == {600}
    assert any("lead time for rises of 2 min" in note for note in result.notes)


def test_a_gap_is_not_scored():
    values = VALUES.copy()
    values[5500:5540] = np.nan
    scores = analyse(plant(values), Settings(trees=5)).tables["scores"]
    # 1,490 values are left for testing. 30 before the gap and 30 at the end have no outcome.
    assert scores["n"][0] == 1490 - 60


def test_steady_output_gives_a_result_without_a_forest():
    result = analyse(plant(np.full(2000, 5)))
    assert "no sudden ramps" in result.findings[0]
    assert any("random forest is left out" in note for note in result.notes)
    assert "random_forest" not in set(result.tables["scores"]["method"])
    assert set(result.tables) - set(result.tables.compute_all()[0]) == {"feature_importance"}


def test_a_calm_validation_part_keeps_the_forest_and_is_noted():
    values = VALUES.copy()
    values[3200:4600] = 600
    result = analyse(plant(values), Settings(trees=5))
    assert list(result.tables["scores"]["method"]) == 2 * list(METHODS)
    assert any("validation part holds no falls" in note for note in result.notes)


def test_a_series_shorter_than_the_window_is_refused():
    with pytest.raises(InputError, match="reference window of 30 min"):
        analyse(plant(VALUES[:150]))


def test_of_several_sites_one_is_analysed_and_named():
    frames = [frame_of(power_kw=gusty(1500, seed), farm=name) for seed, name in enumerate("ab")]
    data = dataset_of(pd.concat(frames), site_column="farm")
    assert resolve(data, resolve(data, Settings())).site == "a"
    result = analyse(data, Settings(site="b", trees=5))
    assert "only b is analysed" in result.warnings[0]
    np.testing.assert_allclose(result.details.power.total, gusty(1500, 1))


def test_the_command(tmp_path):
    frame_of(a=VALUES, b=gusty(seed=1), c=VALUES).to_csv(tmp_path / "farm.csv", index=False)
    flags = ["--column", "a", "--column", "b", "--capacity", "2500", "--trees", "5"]
    assert main(["ramps", str(tmp_path / "farm.csv"), *flags, "--out", str(tmp_path / "o")]) == 0
    scores = pd.read_csv(tmp_path / "o" / "scores.csv")
    assert list(scores.columns[:5]) == ["method", "direction", "precision", "recall", "f1"]
    assert list(scores["method"]) == 2 * list(METHODS)
    assert list(pd.read_csv(tmp_path / "o" / "units.csv")["column"]) == ["a", "b", "all together"]


@pytest.mark.field
def test_the_forest_beats_persistence_on_a_real_turbine(field):
    data = read(field / "data" / "turbine_power_2s.parquet", ReadOptions())
    f1 = analyse(data).tables["scores"].set_index(["method", "direction"])["f1"]
    assert list(f1["persistence"]) == pytest.approx([0.49, 0.64], abs=0.005)
    assert f1["random_forest", "down"] - f1["persistence", "down"] >= 0.04
    assert f1["random_forest", "up"] - f1["persistence", "up"] >= 0.01
