from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy import stats
from threadpoolctl import threadpool_limits

from core import InputError
from core.cli import main
from core.data import Upload, from_frame, read
from core.forecast import predict
from core.forecast.predict import Settings, analyse
from core.forecast.quantiles import ladder
from tests.forecast.made import clear_day, cloudy, farm, hours, issue_table, load

TIMES = hours(120)
SPEED, POWER = farm(TIMES)
AHEAD = 30 * 24
SHORT = hours(40, freq="3h")


def blank(values, steps):
    return np.where(np.arange(len(values)) < len(values) - steps, values, np.nan)


def table(times=SHORT, **columns):
    return from_frame(pd.DataFrame(columns, times))


@pytest.fixture(scope="module")
def month():
    data = table(TIMES, power_mw=blank(POWER, AHEAD), wind_speed_forecast=SPEED)
    return analyse(data, Settings(quantiles=tuple(range(1, 100))))


def test_the_quantiles_are_near_the_true_ones_never_cross_and_respect_the_bounds(month):
    ahead = month.tables["forecast"]
    assert ahead["time"].tolist() == list(TIMES[-AHEAD:])
    quantiles = ahead.filter(regex=r"^p\d").to_numpy()
    assert (np.diff(quantiles) >= 0).all()
    assert quantiles.min() >= 0
    assert quantiles.max() <= 1
    for level in (10, 50, 90):
        wind = SPEED[-AHEAD:] + 0.8 * stats.norm.ppf(level / 100)
        assert np.abs(ahead[f"p{level}"] - 1 / (1 + np.exp(-(wind - 8) / 1.3))).mean() < 0.025
    held = pd.Series(POWER[-AHEAD:]).between(ahead["p10"], ahead["p90"])
    assert held.mean() == pytest.approx(0.8, abs=0.06)
    assert held.groupby(pd.qcut(ahead["p50"], 3)).mean().between(0.68, 0.9).all()


def test_a_days_range_holds_and_is_narrower_than_the_sum_of_its_steps(month):
    daily, ahead = month.tables["daily_energy"], month.tables["forecast"]
    truth = pd.Series(POWER[-AHEAD:].reshape(30, 24).sum(axis=1))
    assert set(daily["unit"]) == {"MWh"}
    assert 0.63 < truth.between(daily["p10"], daily["p90"]).mean() < 0.95
    assert (daily["p90"] - daily["p10"]).sum() < 0.6 * (ahead["p90"] - ahead["p10"]).sum()


@pytest.mark.parametrize(("column", "energy"), [("load_kw", 2400), ("energy_kwh", 800)])
def test_a_days_energy_allows_for_the_step_and_the_unit(column, energy):
    day = analyse(table(**{column: load(SHORT, noise=1)})).tables["daily_energy"].iloc[0]
    assert (day["hours"], day["unit"]) == (24, "kWh")
    assert day["p50"] == pytest.approx(energy, rel=0.01)


def test_the_scores_equal_those_of_the_past_forecasts(month):
    past, row = month.tables["past_forecasts"], month.tables["scores"].iloc[-1]
    errors = past["p50"] - past["observed"]
    assert past["observed"].to_numpy() == pytest.approx(pd.Series(POWER, TIMES)[past["time"]])
    assert row[["n", "rmse", "mbe", "nmae", "coverage", "width"]].tolist() == pytest.approx(
        [
            len(past),
            np.sqrt((errors**2).mean()),
            errors.mean(),
            errors.abs().mean() / past["observed"].mean(),
            past["observed"].between(past["p10"], past["p90"]).mean(),
            (past["p90"] - past["p10"]).mean(),
        ]
    )
    assert row["reference_rmse"] == pytest.approx(past["observed"].std(), rel=0.1)
    assert row["skill"] == pytest.approx(1 - row["rmse"] / row["reference_rmse"])
    reliability = month.tables["reliability"]
    assert reliability["share_below"].to_numpy() == pytest.approx(reliability["quantile"], abs=0.09)


def test_each_sentence_and_figure_is_true_of_its_table(month):
    day, scores = month.tables["daily_energy"].iloc[0], month.tables["scores"]
    steps = np.diff(scores["horizon_steps"], prepend=0)
    held = np.average(scores["coverage"], weights=steps)
    rmse, rival = (
        np.average(scores[c] ** 2, weights=steps) ** 0.5 for c in ("rmse", "reference_rmse")
    )
    error, skill = rmse / month.tables["past_forecasts"]["observed"].mean(), 1 - rmse / rival
    peak = month.tables["forecast"].sort_values("p50").iloc[-1]
    first, second, third, fourth = month.findings
    assert first == (
        f"On 4 April 2021 expect {day['p50']:.3g} MWh in all, with an 80% range from "
        f"{day['p10']:.3g} to {day['p90']:.3g} MWh."
    )
    assert f"peaks at {peak['p50']:.3g} MW ({peak['p10']:.3g} to {peak['p90']:.3g})" in second
    assert f"at {peak['time']:%H:%M}" in second
    assert f"range held {held:.0%} of" in third
    assert f"was {error:.0%} of the mean, {skill:.0%} less than" in fourth
    assert [each.value for each in month.figures] == pytest.approx([day["p50"], error, held, skill])


def test_the_check_is_fitted_without_its_test_period():
    values, settings = load(SHORT), Settings(test_from="2021-02-01")
    cut = pd.Timestamp("2021-02-08", tz="UTC")
    before, after = (
        analyse(table(load_mw=values + change * (cut < SHORT)), settings)
        .tables["past_forecasts"]
        .set_index("time")[["p10", "p50", "p90"]]
        for change in (0, 500)
    )
    assert (before != after).any(axis=1).idxmax() == cut + pd.Timedelta(hours=27)


def test_the_latest_issue_before_the_last_observation_is_used_and_no_later_one():
    speed, power = farm(SHORT)
    last = SHORT[-9]
    issues = issue_table(speed, SHORT, dict.fromkeys(range(3, 25, 3), 0.0))
    issues = issues.rename(columns={"forecast_mw": "wind_speed_forecast"})
    observed = pd.DataFrame({"time": SHORT, "power": power})[:-8]

    def median(changed):
        rows = issues.assign(wind_speed_forecast=issues["wind_speed_forecast"] + 4 * changed)
        files = [
            Upload(f"{i}.csv", f.to_csv(index=False).encode())
            for i, f in enumerate((observed, rows))
        ]
        return analyse(read(files)).tables["forecast"]["p50"].to_numpy()

    plain = median(0)
    assert len(plain) == 8
    assert np.array_equal(plain, median(issues["issue_time"] > last))
    assert median(issues["issue_time"] == last).mean() > plain.mean() + 0.1


def test_nights_are_zero_and_a_capacity_is_kept():
    times = hours(35)
    result = analyse(table(times, pv_kw=cloudy(clear_day(times))), Settings(capacity=500, steps=12))
    ahead = result.tables["forecast"]
    assert (ahead.loc[:4, ["p10", "p50", "p90"]] == 0).all().all()
    assert ahead["p90"].max() == 500


def test_steps_beyond_the_inputs_come_from_the_past_alone_with_a_warning():
    speed, power = farm(SHORT)
    result = analyse(table(power=blank(power, 4), era5_speed=speed), Settings(steps=8))
    width = result.tables["forecast"].eval("p90 - p10")
    assert width[4:].min() > width[:4].max()
    assert "flatters" in result.warnings[0]
    assert "do not cover 4 of the 8 steps" in result.warnings[1]


def test_the_command_forecasts_each_site_and_repeats_from_its_settings(tmp_path):
    speed, power = farm(SHORT)
    rows = pd.concat(
        pd.DataFrame({"site": name, "output": blank(size * power, 6), "x": speed + size}, SHORT)
        for name, size in (("a", 1), ("b", 3))
    )
    rows.to_csv(tmp_path / "farms.csv")
    line = ["predict", str(tmp_path / "farms.csv"), "--out"]
    assert main([*line, str(tmp_path / "1"), "--quantiles", "2.5,50"]) == 0
    assert main([*line, str(tmp_path / "2"), "--settings", str(tmp_path / "1/settings.toml")]) == 0
    first, second = (pd.read_csv(tmp_path / each / "forecast.csv") for each in "12")
    assert list(first) == ["site", "time", "horizon_steps", "p2.5", "p50"]
    assert first["p50"].to_numpy() == pytest.approx(np.r_[power[-6:], 3 * power[-6:]], abs=0.7)
    pd.testing.assert_frame_equal(first, second)


def test_a_channel_that_outlasts_the_output_by_a_row_is_not_known_ahead():
    data = table(power_kw=blank(load(SHORT), 1), wind_speed=farm(SHORT)[0])
    assert predict.resolve(data, Settings()).known_ahead == ()


def test_a_ladder_reaches_the_last_step():
    assert ladder(5, 24) == [1, 2, 3, 4, 5]
    for steps in (13, 24, 60, 744):
        rungs = ladder(steps, 24)
        assert (rungs[0], rungs[-1]) == (1, steps)
        assert len(rungs) <= 13


@pytest.mark.parametrize(
    ("chosen", "message"),
    [
        ({"known_ahead": ("x",)}, "has no value after the last"),
        ({"known_ahead": ("load_mw",)}, "cannot also be"),
        ({"steps": 200}, "too short for 200 steps"),
        ({"quantiles": (0.1, 0.9)}, "in per cent"),
        ({"holidays": "XX"}, "No calendar"),
    ],
)
def test_unsuitable_settings_get_a_clear_message(chosen, message):
    with pytest.raises(InputError, match=message):
        analyse(table(load_mw=load(SHORT), x=farm(SHORT)[0]), replace(Settings(), **chosen))


def test_the_forecast_does_not_depend_on_the_number_of_threads():
    data = table(TIMES, power_mw=blank(POWER, 2), wind_speed_forecast=SPEED)
    tables = []
    for threads in (1, 2):
        with threadpool_limits(threads):
            tables.append(analyse(data).tables["forecast"])
    pd.testing.assert_frame_equal(*tables, check_exact=True)


def test_a_forecast_that_is_an_input_is_scored_beside_the_result_but_weather_is_not(month):
    vendor = POWER + np.random.default_rng(0).choice([-0.1, 0.1], len(POWER))
    data = table(TIMES, power_mw=blank(POWER, 2), power_forecast_mw=vendor)
    result = analyse(data)
    tested = POWER[result.tables["overall_scores"]["from"].item() <= TIMES][:-2]
    name, error = result.details.first.check.given
    assert (name, error) == ("power_forecast_mw", pytest.approx(0.1 / tested.mean(), rel=0.02))
    assert f"'power_forecast_mw' alone erred by {error:.0%}" in result.findings[-1]
    assert "alone" not in month.findings[-1]
