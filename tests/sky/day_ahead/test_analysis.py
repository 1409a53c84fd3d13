import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.data import ReadOptions, Site, read
from core.sky.day_ahead import Settings, analyse, resolve
from tests.sky.skies import GRAZ, HOUR, cloudy_years, dataset, eti, read_field, run_command, sample

PUBLISHED = [f"method_{number}" for number in range(1, 6)]


@pytest.fixture(scope="module")
def result():
    return analyse(cloudy_years(), Settings(test_from="2020-01-01"))


def overall(result):
    return result.tables["scores"].query("level == 'all'").set_index("method")


def issued_file(data):
    """The forecast column as issued at noon the day before, and perfect ones issued too late."""
    frame = data.frame
    noon_before = (frame.index + HOUR).floor("D") - 12 * HOUR
    parts = [
        pd.DataFrame(
            {"issued": noon_before + late, "valid": frame.index, "cover": 100 * frame[name]}
        )
        for late, name in ((0 * HOUR, "cloud_forecast"), (8 * HOUR, "cloud"))
    ]
    return pd.concat(parts).to_csv(index=False)


@pytest.mark.field
def test_fitted_beats_the_published_methods_at_de_bilt(field):
    result = analyse(
        read_field(field, "de_bilt_ghi_cloud_hourly"), Settings(test_from="2014-01-01")
    )
    scores = overall(result)
    assert scores.loc["fitted", "days"] == 730
    assert scores.loc["fitted", "rmse"] < scores.loc[PUBLISHED, "rmse"].min()
    assert 0.93 <= scores.loc["fitted", "hit_rate"] <= 0.97
    assert "tests the conversion" in result.warnings[0]


@pytest.mark.field
def test_fitted_also_wins_on_another_year_at_de_bilt(field):
    path = field / "files" / "knmi_uurgeg_260_1991-2000.txt"
    result = analyse(read(path, ReadOptions(lat=52.1, lon=5.18)))
    assert overall(result)["rmse"].idxmin() == "fitted"
    (clear,) = result.details.clearness["fitted"].estimate([0]).value
    assert clear == pytest.approx(result.tables["daily"]["k_d"].max(), abs=0.03)


def test_a_known_curve_and_bias_are_recovered(result):
    scores, model = overall(result), result.details.clearness["fitted"]
    assert scores["rmse"].idxmin() == "fitted"
    assert 0.92 <= scores.loc["fitted", "hit_rate"] <= 0.98
    assert model.estimate([0.35, 0.65]).value == pytest.approx(np.sqrt([0.46, 0.325]), abs=0.02)
    bias = result.tables["cover_bias"].query("level == 'all'")
    assert bias["mean_bias"].tolist() == pytest.approx([0.15, 0.15], abs=0.01)
    assert not any("stands in" in warning for warning in result.warnings)


def test_cover_that_barely_varies_is_pointed_out():
    data = cloudy_years(90)
    result = analyse(replace(data, frame=data.frame.assign(cloud=0.0, cloud_forecast=0.0)))
    assert any("only 0% to 0% cover" in warning for warning in result.warnings)
    assert any("as much cover as was observed" in finding for finding in result.findings)


def test_scores_by_hand(result):
    days = result.tables["daily"].set_index("date")
    test = days[days["tested"] & (days["k_d"] >= 0.6)]
    scores = result.tables["scores"].query("level == 'high'").set_index("method")
    errors = (0.5864 - 0.5904 * test["cover"]) ** 0.4785 - test["k_d"]
    assert scores.loc["method_1", ["rmse", "mbe"]].tolist() == pytest.approx(
        [np.sqrt((errors**2).mean()), errors.mean()], abs=3e-4
    )
    repeated = (days["k_d"].shift(1) - test["k_d"]).dropna()
    assert scores.loc["persistence", "mbe"] == pytest.approx(repeated.mean())
    estimates = result.tables["estimates"].set_index(["method", "date"])["estimate"]
    summer = days.loc["2019-06-02":"2019-08-01", "k_d"].mean()
    assert estimates["climatology", "2020-07-01"] == pytest.approx(summer)


def test_nothing_is_learned_from_the_test_days(result):
    data = cloudy_years()
    frame = data.frame.copy()
    frame.loc["2020-01-01":, ["ghi", "cloud"]] *= 0.5
    changed = analyse(replace(data, frame=frame), Settings(test_from="2020-01-01"))
    assert changed.details.clearness == result.details.clearness
    ours, theirs = (
        each.tables["estimates"].query("method != 'persistence'") for each in (result, changed)
    )
    assert ours[["estimate", "lower", "upper"]].equals(theirs[["estimate", "lower", "upper"]])


def test_naming_only_the_observed_cover_tests_the_conversion():
    result = analyse(cloudy_years(), Settings(cloud="cloud"))
    assert "tests the conversion" in result.warnings[0]
    assert "cover_bias" not in result.tables


def test_a_forecast_alone_is_enough():
    result = analyse(cloudy_years(), Settings(cloud=""))
    assert overall(result)["rmse"].idxmin() == "fitted"
    assert any("forecast cover itself" in note for note in result.notes)


@pytest.mark.parametrize("settings", [Settings(), Settings(cloud="cloud"), Settings(cloud="")])
def test_resolving_twice_changes_nothing(settings):
    once = resolve(cloudy_years(), settings)
    assert resolve(cloudy_years(), once) == once


def test_late_issues_in_a_file_are_ignored():
    data = cloudy_years(90)
    from_file = analyse(data, Settings(forecast_file=issued_file(data)))
    assert overall(from_file)["rmse"].tolist() == pytest.approx(
        overall(analyse(data))["rmse"].tolist()
    )


def test_a_column_of_issue_times_rules_out_late_forecasts():
    data = cloudy_years(90)
    day = (data.frame.index + HOUR).floor("D")
    issued = (day - 12 * HOUR).where(day.day != 10, day).astype(str)
    days = analyse(replace(data, frame=data.frame.assign(issue_time=issued))).tables["daily"]
    assert len(days) == 87 and not (days["date"].dt.day == 10).any()


def test_a_forecast_file_in_another_unit_is_noticed():
    text = "issued,valid,cover\n2019-01-01,2019-01-02,0.5"
    with pytest.raises(InputError, match="--cover-unit"):
        analyse(cloudy_years(90), Settings(forecast_file=text))


@pytest.mark.parametrize(
    ("unit", "half"), [("percent", 50), ("fraction", 0.5), ("tenths", 5), ("oktas", 4)]
)
def test_tomorrow_from_typed_cover_without_any_history(unit, half):
    settings = Settings(tomorrow_cover=(half,), cover_unit=unit)
    result = analyse(dataset(eti("2021-06-01", 1)), settings)
    day = result.tables["tomorrow"].iloc[0]
    k_d = (0.5864 - 0.5904 * 0.5) ** 0.4785
    assert (day["date"], day["sky_class"]) == (pd.Timestamp("2021-06-02"), 2)
    assert day[["k_d", "pop_k_d"]].tolist() == pytest.approx([k_d, 0.9417], abs=5e-4)
    assert day["ghi_kwh_m2"] == pytest.approx(k_d * eti("2021-06-02", 1).sum() / 60_000, rel=0.003)
    assert day["lower_ghi_kwh_m2"] < day["ghi_kwh_m2"] < day["upper_ghi_kwh_m2"]
    assert "nothing was fitted" in result.warnings[0]


def test_tomorrow_uses_the_fit_but_a_class_on_the_1_minute_scale():
    result = analyse(sample("greensboro"), Settings(tomorrow_cover=(0, 0)))
    day = result.tables["tomorrow"].iloc[0]
    assert day[["method", "pop_line", "sky_class"]].tolist() == ["fitted", "published", 1]


def test_tomorrow_in_polar_night_is_explained():
    site = Site(78, 15)
    with pytest.raises(InputError, match="over 10° high"):
        analyse(dataset(eti("2021-12-20", 1, site), site), Settings(tomorrow_cover=(50,)))


def test_a_short_history_scores_the_published_methods_only():
    result = analyse(cloudy_years(12))
    assert "fitted" not in overall(result).index
    assert any("needs 40 days" in warning for warning in result.warnings)


def test_daylight_across_utc_midnight_in_the_south():
    site = Site(-35.3, 149.1)
    cover = np.resize([0.1, 0.7], 6)
    ghi = eti("2021-01-01", 6, site, HOUR) * (0.5864 - 0.5904 * cover.repeat(24)) ** 0.4785
    result = analyse(dataset(ghi, site, HOUR, cloud=cover.repeat(24)))
    assert overall(result).loc["method_1", "rmse"] < 0.003


@pytest.mark.parametrize(
    ("data", "message"),
    [(cloudy_years(1), "at least 2 days"), (dataset(eti("2021-06-01", 1)), "cloud cover")],
)
def test_unsuitable_data_are_explained(data, message):
    with pytest.raises(InputError, match=message):
        analyse(data)


@pytest.mark.parametrize(
    "values",
    [
        {"tomorrow_cover": (30,), "cover_unit": "oktas"},
        {"tomorrow_cover": (1,) * 25},
        {"tomorrow": "soon"},
    ],
)
def test_bad_typed_values_are_refused(values):
    with pytest.raises(InputError, match="--tomorrow"):
        Settings(**values)


def test_the_command(tmp_path):
    data = cloudy_years(90)
    data.frame.set_axis(["g", "seen", "said"], axis=1).to_csv(tmp_path / "in.csv")
    (tmp_path / "issues.csv").write_text(issued_file(data))
    words = (
        *("day-ahead", tmp_path / "in.csv", "--lat", GRAZ.latitude, "--lon", GRAZ.longitude),
        *("--label", "instant", "--column", "g", "--cloud", "seen", "--test-from", "2019-03-01"),
    )
    table = run_command(tmp_path, *words, "--cloud-forecast", "said", "--tomorrow-cover", "20,60")
    scores = table("scores")
    assert {"method", "level", "rmse", "mbe", "hit_rate"} <= set(scores)
    assert set(scores["method"]) == {*PUBLISHED, "fitted", "persistence", "climatology"}
    assert scores["days"][0] == 31
    assert table("tomorrow")["cover"][0] == pytest.approx(0.4)
    table = run_command(tmp_path, *words, "--forecast-file", tmp_path / "issues.csv")
    assert table("scores")["rmse"].tolist() == pytest.approx(scores["rmse"].tolist())


def test_what_a_sky_lets_through_is_free_of_the_forecasts_bias(result):
    # The truth is √(0.55 - 0.45 cover), and no day came near full cover.
    clear, half = map(int, re.findall(r"(\d+)% with", result.findings[-1]))
    assert [clear, half] == pytest.approx([74, 57], abs=1)
    assert "overcast" not in result.findings[-1]


def test_the_sentences_and_figures_are_those_of_the_test_days(result):
    days = result.tables["estimates"].eval("miss = (estimate - observed) ** 2")
    errors = days.groupby("method")["miss"].mean() ** 0.5
    hits = days.eval("lower <= observed <= upper").groupby(days["method"]).mean()
    bias = result.tables["daily"].eval("cover - observed_cover").mean()
    best, said = errors[PUBLISHED].idxmin(), " ".join(result.findings)
    for words in (
        f"Over {days['date'].nunique()} test days, forecast cover",
        f"(RMSE) of {errors['fitted']:.3f}",
        f"{errors[best]:.3f} for the best published method (method {best[-1]})",
        f"{errors['climatology']:.3f} for the seasonal mean",
        f"{errors['persistence']:.3f} for repeating",
        f"band held on {hits['fitted']:.0%} of test days",
        f"published ones on {hits[PUBLISHED].min():.0%}",
        f"{100 * bias:.1f} percentage points more",
    ):
        assert words in said
    expected = [errors["fitted"], errors["climatology"], hits["fitted"]]
    assert [each.value for each in result.figures] == pytest.approx(expected)


def test_too_few_test_days_give_no_error():
    result = analyse(cloudy_years(12))
    assert "takes 20 test days" in result.findings[0] and not result.figures


def test_each_stage_has_its_own_error(result):
    rows = result.tables["stage_errors"].query("level == 'all'").set_index(["stage", "method"])
    assert rows.loc["cover", "mbe"][["method_1", "method_2", "fitted"]].tolist() == pytest.approx(
        [0.15, 0.15 - 0.1148, 0], abs=0.015
    )
    assert rows.loc[("cover", "method_1"), "std"] == pytest.approx(0.05, abs=0.005)
    # Noise of 0.02 in K_D² is about 0.017 in K_D.
    assert rows.loc[("clearness", "fitted"), "rmse"] == pytest.approx(0.017, abs=0.003)
    assert rows.loc[("clearness", "published"), "golden_std"] == 0.0725


def test_the_distributions_are_those_of_the_estimates(result):
    days = result.tables["estimates"].query("method == 'fitted'")
    table = result.tables["distributions"]
    row = table.query("measure == 'k_d' and method == 'fitted' and value == 0.6").iloc[0]
    expected = [*(days[["estimate", "observed"]] <= 0.6).mean(), 1.63 / len(days) ** 0.5]
    assert row[["estimated_share", "observed_share", "limit"]].tolist() == pytest.approx(expected)


def test_cover_meets_its_own_day_across_the_date_line():
    samoa, cover = Site(-13.8, -171.8), np.random.default_rng(0).uniform(0, 1, 90).repeat(24)
    above = eti("2023-03-01", 90, samoa, HOUR)
    data = dataset(above * (0.75 - 0.5 * cover), samoa, HOUR, cloud=cover)
    result = analyse(replace(data, timezone="Pacific/Apia"), Settings(tomorrow_cover=(50,)))
    assert overall(result).loc["fitted", "rmse"] < 0.005
    assert str(result.tables["daily"]["date"][0].date()) == "2023-03-02"
    assert str(result.tables["tomorrow"]["date"][0].date()) == "2023-05-31"
