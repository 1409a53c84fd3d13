import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.regimes import robustness
from core.regimes.comparison.ranking import rank_models
from tests.regimes.weathers import WEATHER, dataset, timeline, weather

FRAME, TRUTH = weather()
MODELS = ("sharp_mw", "steady_mw")


def judged(frame=FRAME, forecast=MODELS, observed="power_mw", **settings):
    settings = robustness.Settings(observed=observed, forecast=forecast, **settings)
    return robustness.analyse(dataset(frame), settings)


def by_model(result, name="robustness"):
    return result.tables[name].set_index("model")


@pytest.fixture(scope="module")
def result():
    return judged()


def test_the_findings_give_size_chance_equal_output_and_choice(result):
    verdict, equal, trust, robust = result.findings[:4]
    assert verdict.startswith("Errors are larger in unstable weather: sharp_mw")
    assert "95% interval" in verdict
    assert "the level of output does not explain" in equal
    assert "trust sharp_mw in stable weather and steady_mw in unstable weather" in trust
    assert "steady_mw degrades least" in robust
    assert "more than chance for 1 of the 2" in robust


def test_no_evidence_is_a_verdict_and_a_short_record_gets_none():
    assert judged(forecast="steady_mw").findings[0].startswith("No evidence of a difference")
    short = judged(FRAME.iloc[: 24 * 14])
    assert short.findings[0].startswith("Too few days for a verdict")
    assert "the test needs 41 days and has 14" in short.findings[0]


def test_the_five_measures_by_hand(result):
    unstable, power = timeline(result)["unstable"], FRAME["power_mw"]
    errors = FRAME[list(MODELS)].sub(power, axis=0).abs()
    mae = errors.groupby(unstable).mean()
    persistence = power.diff(24).abs().dropna()
    skill = 1 - errors.iloc[24:].groupby(unstable).mean().div(
        persistence.groupby(unstable).mean(), axis=0
    )
    expected = {
        "rpd_pct": 100 * (mae.loc[True] / mae.loc[False] - 1),
        "apd": mae.loc[True] - mae.loc[False],
        "cv": mae.std() / mae.mean(),
        "skill_stable": skill.loc[False],
        "skill_ratio": skill.loc[True] / skill.loc[False],
    }
    for name, values in expected.items():
        np.testing.assert_allclose(by_model(result)[name], values, err_msg=name)


def test_the_index_is_scaled_across_models_and_a_poor_model_is_not_ranked():
    frame = FRAME.assign(poor_mw=FRAME["power_mw"] + 300)
    table = by_model(judged(frame, (*MODELS, "poor_mw")))
    rpd, mae = ((x - x.min()) / np.ptp(x) for x in (table["rpd_pct"], table["mae"]))
    np.testing.assert_allclose(table["robustness_index"], (1 - rpd) * (1 - mae))
    assert table["rank"].tolist() == [2, 1, pd.NA]
    assert table["best_rank"].equals(table["worst_rank"])
    assert np.isnan(table["skill_ratio"]["poor_mw"])


@pytest.mark.parametrize(
    ("settings", "passes"),
    [
        ({"accuracy_limit": "10", "capacity": 120}, [True, False]),
        ({"accuracy_limit": "20", "capacity": 10}, [False, False]),
        ({"accuracy_limit": "none", "capacity": 10}, [True, True]),
        ({"accuracy_limit": "persistence", "horizon_h": 1}, [True, True]),
    ],
)
def test_accuracy_limits(settings, passes):
    found = judged(**settings)
    assert by_model(found)["passes_limit"].tolist() == passes
    assert ("none is ranked" in found.findings[3]) == (not any(passes))


def test_ties_go_to_the_smaller_variation():
    ranks = rank_models(np.array([5.0, 5, 1, 9]), np.array([0.3, 0.2, 0, 0]), np.arange(4) != 2)
    np.testing.assert_array_equal(ranks, [2, 1, np.nan, 3])


def test_pairs_differ_only_where_they_really_do():
    frame = FRAME.assign(twice_mw=2 * FRAME["sharp_mw"] - FRAME["power_mw"])
    pairs = judged(frame, (*MODELS, "twice_mw")).tables["pairwise"]
    assert pairs["significant"].tolist() == [True, False, True]
    assert pairs["low_pct"][0] < 95 < pairs["high_pct"][0]


def test_sensitivity_covers_the_variants_and_equals_a_run_with_them(result):
    table = by_model(result, "sensitivity").loc["sharp_mw"].set_index(["parameter", "value"])
    assert table.groupby("parameter").size().to_dict() == {
        "window_h": 4,
        "threshold": 3,
        "ewma_alpha": 3,
        "states": 3,
    }
    assert table["significant"].all()
    assert table["kappa"]["window_h", 6] == 1 > table["kappa"]["window_h", 24]
    run = by_model(judged(window_h=12)).loc["sharp_mw"]
    row = table.loc["window_h", 12]
    assert (row.rpd_pct, row.discriminative_power) == pytest.approx(
        (run.rpd_pct, run.apd / run.mae)
    )


def test_the_checklist_and_the_mixed_model_tell_the_two_apart(result):
    met = result.tables["checklist"].groupby("model")["met"].sum()
    assert met.to_dict() == {"sharp_mw": 5, "steady_mw": 0}
    slopes = by_model(result, "mixed_model_slopes")["t_value"]
    assert slopes["sharp_mw"] > 5 > 3 > abs(slopes["steady_mw"])


def test_a_perfect_forecast_gives_a_result_and_a_warning():
    found = judged(FRAME.assign(copy_mw=FRAME["power_mw"]), "copy_mw")
    tables, left_out = found.tables.compute_all()
    assert "no error in either regime" in found.findings[0]
    assert "equals the observed output" in " ".join(found.warnings)
    assert not tables["tests"]["significant"].any()
    assert "needs errors that vary" in " ".join(left_out)


def test_references_are_scored_only_after_their_training():
    found = judged(forecast=(), test_from="2021-03-15")
    hours = by_model(found, "errors").loc["persistence"].set_index("time")
    assert hours.index[0] >= pd.Timestamp("2021-03-15", tz="UTC")
    np.testing.assert_allclose(hours["forecast"], FRAME["power_mw"].shift(3)[hours.index])
    assert "3-hour reference forecast" in found.findings[0]
    both = by_model(judged(add_references=True))
    assert {"sharp_mw", "persistence"} < set(both.index)


def test_solar_output_is_scored_in_daylight_only():
    sun = np.maximum(0, -np.cos((FRAME.index.hour.to_numpy() + 0.5) * np.pi / 12))
    frame = FRAME[WEATHER].assign(pv_mw=sun * FRAME["power_mw"], fc_mw=sun * FRAME["sharp_mw"])
    for hours, scored in (("auto", range(6, 18)), ("all", range(24))):
        errors = judged(frame, "fc_mw", "pv_mw", hours=hours).tables["errors"]
        assert set(errors["time"].dt.hour) == set(scored)


def test_the_output_and_its_forecast_are_guessed_and_units_converted(result):
    frame = FRAME[[*WEATHER, "power_mw"]].assign(power_forecast_kw=1000 * FRAME["sharp_mw"])
    found = robustness.analyse(dataset(frame))
    assert found.settings.forecast == ("power_forecast_kw",)
    assert by_model(found)["mae"].iloc[0] == pytest.approx(by_model(result)["mae"]["sharp_mw"])


def test_a_forecast_of_something_else_is_doubted():
    assert "humidity_pct hardly resembles" in judged(forecast="humidity_pct").findings[0]


def test_what_cannot_be_compared_names_its_cause():
    early = np.arange(len(FRAME)) < 1000
    apart = FRAME.assign(sharp_mw=FRAME["sharp_mw"][early], steady_mw=FRAME["steady_mw"][~early])
    with pytest.raises(InputError, match="cover the same period"):
        judged(apart)
    with pytest.raises(InputError, match="and 0 unstable"):
        judged(labeller="ewma", ewma_threshold=50)
    with pytest.raises(InputError, match="sharp_mw"):
        judged(FRAME.assign(sharp_mw=np.nan))
    with pytest.raises(InputError, match="No column looks like power"):
        robustness.analyse(dataset(FRAME[WEATHER]))
