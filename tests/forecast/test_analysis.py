from dataclasses import replace

import numpy as np
import pandas as pd
import pytest
from scipy.stats import wilcoxon

from core import InputError, regimes, sky
from core.data import from_frame
from core.forecast import (
    MODELS,
    Settings,
    analyse,
    analysis,
    daylight_mask,
    describe_hardest_times,
    resolve,
    suggest_period,
)
from core.samples import load_sample
from core.solar import clear_sky_ghi, solar_date, zenith
from tests.forecast.made import GOLDEN, clear_day, cloudy, dataset, hours, load, nrmse, red_noise

TIMES = hours(60)
FEW = ("persistence", "cyclic_persistence", "smart_persistence")
QUICK = Settings("y", horizons=(1, 6), test_from="2021-02-13", models=FEW)


def said(result):
    return " ".join(result.findings + result.notes)


@pytest.fixture(scope="module")
def own():
    values = load(TIMES)
    data = dataset(TIMES, y=values, mine=values + 2, units={"y": "MW"})
    return data, analyse(data, replace(QUICK, forecast=("mine",)))


def test_scores_equal_pandas(own):
    data, result = own
    y = data.frame["y"]
    errors = (y.shift(6) - y)["2021-02-13 05:00":]
    row = result.tables["scores"].query("model == 'persistence' and horizon_steps == 6").iloc[0]
    assert row["n"] == len(errors)
    assert row["nrmse"] == pytest.approx((errors**2).mean() ** 0.5 / y[errors.index].mean())
    assert row["nmae"] == pytest.approx(errors.abs().mean() / y[errors.index].mean())
    by_hour = result.tables["by_hour"].query("model == 'persistence' and horizon_steps == 6")
    assert by_hour["mbe"].to_numpy() == pytest.approx(
        errors.groupby(errors.index.hour).mean(), abs=1e-4
    )
    by_month = result.tables["by_month"].query("model == 'persistence' and horizon_steps == 6")
    assert by_month["mae"].to_numpy() == pytest.approx(
        errors.abs().groupby(errors.index.month).mean()
    )


def test_the_users_forecast_is_scored_with_skill_over_each_reference(own):
    _, result = own
    scores = result.tables["scores"].query("horizon_steps == 6").set_index("model")
    skill = (
        result.tables["skill"]
        .query("model == 'mine' and horizon_steps == 6")
        .set_index("reference")
    )
    assert scores.loc["mine", ["rmse", "mae", "mbe"]].tolist() == pytest.approx([2, 2, 2])
    assert skill["skill"].to_dict() == pytest.approx(
        (1 - 2 / scores["rmse"].drop("mine")).to_dict()
    )
    assert result.findings[0].startswith("Your forecast 'mine'")
    assert result.tables["winners"]["model"].tolist() == ["mine", "mine"]


def test_a_patchy_forecast_narrows_every_models_targets_and_an_empty_one_is_named():
    values = load(TIMES)
    data = dataset(TIMES, y=values, patchy=np.where(TIMES.hour < 12, values, np.nan), void=np.nan)
    result = analyse(data, replace(QUICK, forecast=("patchy", "void")))
    assert set(result.tables["scores"].query("horizon_steps == 1")["n"]) == {20 * 12 - 5}
    assert "'patchy' has values at only 50%" in result.warnings[0]
    assert "'void' has no value" in result.warnings[1]


def test_phase_statistics_come_from_training_alone(own):
    data, result = own
    y = data.frame["y"][:"2021-02-12"]
    noon = pd.DataFrame({"y": y, "latest": y.shift(6)})[24:].at_time("12:00")
    table = result.tables["phase_statistics"].query("horizon_steps == 6").set_index("phase")
    expected = [noon["y"].mean(), noon["y"].std(ddof=0), noon.corr().iloc[0, 1]]
    assert table.loc[12, ["mean", "sd", "rho"]].tolist() == pytest.approx(expected)
    assert table.loc[0, "mean_smoothed"] == pytest.approx(table.loc[[23, 0, 1], "mean"].mean())


def test_the_next_forecast_starts_at_the_end_of_the_data(own):
    data, result = own
    ahead = result.details.first.next_forecast("cyclic_persistence")
    assert ahead["time"].tolist() == list(TIMES[-1] + pd.to_timedelta(range(1, 7), "h"))
    assert ahead["forecast"].to_numpy() == pytest.approx(data.frame["y"].iloc[-24:-18])
    width = np.ptp(data.frame["y"].diff(24).quantile([0.1, 0.9]))
    assert (ahead["upper_80"] - ahead["lower_80"]).mean() == pytest.approx(width, rel=0.4)
    assert set(result.tables["next_forecast"]["model"]) == {"smart_persistence"}


def test_a_model_that_fails_is_named_and_the_rest_still_show(monkeypatch):
    def singular(*_):
        raise np.linalg.LinAlgError("Singular matrix")

    monkeypatch.setitem(MODELS, "par", replace(MODELS["par"], forecast=singular))
    result = analyse(dataset(TIMES, y=load(TIMES)), replace(QUICK, models=(*FEW, "par")))
    assert set(result.tables["scores"]["model"]) == set(FEW)
    assert result.warnings == ("The model par failed and is left out. Singular matrix",)


@pytest.mark.parametrize(
    ("times", "values", "chosen", "message"),
    [
        (hours(4), load, {}, "too short: it spans 4 cycles"),
        (TIMES, lambda times: 5.0, {}, "constant at 5"),
        (TIMES, lambda times: np.nan, {}, "has no values"),
        (hours(20, freq="7min"), load, {}, "7 min does not divide 1 d"),
        (TIMES, load, {"period_hours": 2.5}, "does not divide"),
        (TIMES, load, {"horizons": (900,)}, "too short for a horizon of 900"),
        (TIMES, load, {"test_from": "2021-01-05"}, "too short to fit"),
        (TIMES, load, {"test_from": "2030-01-01"}, "Choose a date between"),
        (TIMES, load, {"forecast": ("y",)}, "its own forecast"),
        (TIMES, load, {"average_minutes": 10}, "cannot be averaged"),
        (TIMES, load, {"site": "north"}, "No site is 'north'"),
        (TIMES, lambda t: np.where(t < TIMES[900], load(t), 0), {}, "Nothing can be scored"),
    ],
)
def test_unsuitable_input_gets_a_clear_message(times, values, chosen, message):
    with pytest.raises(InputError, match=message):
        analyse(dataset(times, y=values(times)), Settings(**chosen))


def test_a_series_about_zero_is_scored_against_its_mean_size():
    result = analyse(dataset(TIMES, y=load(TIMES) - 101), replace(QUICK, models=()))
    assert (result.tables["scores"]["nrmse"] > 0).all()
    assert "mean absolute value" in said(result)


def test_resolve_guesses_the_observation_and_never_a_forecast_or_clear_sky():
    quantities = {"ghi_forecast": "ghi", "ghi_clear": "clear_sky", "ghi": "ghi"}
    data = dataset(TIMES, quantities, **dict.fromkeys(quantities, cloudy(clear_day(TIMES))))
    settings = resolve(data, Settings(models=FEW))
    assert (settings.column, settings.forecast, settings.clear_sky) == (
        "ghi",
        ("ghi_forecast",),
        None,
    )
    assert resolve(data, settings) == settings
    notes = said(analyse(data, settings))
    assert "'ghi_clear', choose it" in notes
    assert resolve(data, Settings(find_forecasts=False)).forecast == ()


def test_irradiance_at_a_known_site_uses_the_sun_and_a_computed_clear_sky():
    clear = clear_sky_ghi(TIMES, GOLDEN, pd.Timedelta(hours=1))
    data = dataset(TIMES, {"y": "ghi"}, y=0.6 * clear, site=GOLDEN)
    up = zenith(TIMES, GOLDEN) < 85
    result = analyse(data, QUICK)
    assert result.tables["scores"]["n"][0] == up[40 * 24 + 5 :].sum()
    assert nrmse(result)["smart_persistence"].max() < 1e-6
    without = analyse(data, replace(QUICK, computed_clear_sky=False))
    assert nrmse(without)["smart_persistence"].min() > 1e-3
    assert daylight_mask(data, "y").tolist() == up.tolist()


def test_daylight_comes_from_a_zenith_column_or_else_the_training_data():
    values, angles = cloudy(clear_day(TIMES)), np.where(abs(TIMES.hour - 12) < 3, 40.0, 86.0)
    with_angles = dataset(TIMES, {"y": "ghi", "z": "zenith"}, y=values, z=angles)
    assert analyse(with_angles, QUICK).tables["scores"]["n"][0] == 20 * 5
    learned = analyse(dataset(TIMES, y=values), QUICK)
    assert learned.tables["scores"]["n"][0] == 20 * 11
    assert "nights were found from the training data" in said(learned)
    assert (
        analyse(with_angles, replace(QUICK, daylight="no")).tables["scores"]["n"][0] == 20 * 24 - 5
    )
    assert daylight_mask(dataset(TIMES, y=load(TIMES)), "y") is None


def test_a_file_without_nights_scores_as_one_with_zeros():
    values = cloudy(clear_day(TIMES))
    whole = analyse(dataset(TIMES, y=values), QUICK)
    days_only = analyse(dataset(TIMES[values > 0], y=values[values > 0]), QUICK)
    assert nrmse(days_only).to_numpy() == pytest.approx(nrmse(whole).to_numpy(), rel=1e-3)
    assert "taken as zero" in said(days_only)


def test_a_wrong_clock_is_warned_of():
    data = dataset(TIMES, y=cloudy(clear_day(TIMES)), site=GOLDEN)
    assert "falls in what is taken as night" in analyse(data, QUICK).warnings[0]


def test_load_follows_the_local_clock_through_both_changes():
    times, zone = hours(330), "Europe/Berlin"
    data = dataset(times, y=load(times, zone, noise=0), timezone=zone)
    settings = replace(QUICK, test_from="2021-10-01")
    local, utc = analyse(data, settings), analyse(data, replace(settings, clock="utc"))
    assert nrmse(local)["cyclic_persistence"].max() < 1e-6 < nrmse(utc)["cyclic_persistence"].min()
    assert "local clock (Europe/Berlin)" in said(local)
    steady = dataset(times, y=load(times, noise=0), timezone=zone)
    assert "local clock" not in said(analyse(steady, settings))


def test_fast_data_are_averaged_unless_horizons_are_given():
    times = hours(9, freq="min")
    data = dataset(times, y=load(times))
    averaged, as_given = (analyse(data, Settings(models=FEW, horizons=h)) for h in ((), (1,)))
    assert averaged.tables["scores"]["horizon_hours"][0] == 0.25
    assert "averaged from 1 min to 15 min" in said(averaged)
    assert as_given.tables["scores"]["horizon_hours"][0] == pytest.approx(1 / 60)


def test_a_column_slower_than_its_frame_keeps_its_own_step():
    times = hours(60, freq="15min")
    data = dataset(times, y=pd.Series(load(TIMES), TIMES).reindex(times).to_numpy())
    pd.testing.assert_frame_equal(
        nrmse(analyse(data, QUICK)), nrmse(analyse(dataset(TIMES, y=load(TIMES)), QUICK))
    )


def test_daily_values_get_a_weekly_cycle():
    times = hours(400, freq="D")
    result = analyse(dataset(times, y=load(times, weekend=30)))
    assert result.settings.period_hours == 168
    assert not result.warnings


def test_a_period_is_suggested_from_the_data():
    assert suggest_period(np.sin(2 * np.pi * np.arange(3000) / 37) + 0.3 * red_noise(3000)) == 37
    assert suggest_period(red_noise(3000)) is None
    assert suggest_period(np.ones(100)) is None
    weekly = dataset(TIMES, y=load(TIMES, weekend=60))
    assert "--period-hours 168" in said(analyse(weekly, QUICK))


@pytest.fixture(scope="module")
def fleet():
    names = list("abcdefg")
    values = np.column_stack([load(TIMES, seed=i) for i in range(7)])
    values[:, -1] = 3
    times = TIMES.repeat(7)
    return dataset(
        times, {"y": "power"}, y=values.ravel(), name_of=names * len(TIMES), site_column="name_of"
    )


def test_several_sites_are_each_scored_and_compared(fleet):
    result = analyse(fleet, QUICK)
    scores = (
        result.tables["scores"]
        .query("horizon_steps == 6")
        .pivot(index="site", columns="model", values="nrmse")
    )
    assert (
        scores.loc["c"].tolist() == nrmse(analyse(fleet, replace(QUICK, site="c"))).loc[6].tolist()
    )
    assert "The site g was left out" in result.warnings[0]
    test = (
        result.tables["site_tests"].query("horizon_steps == 6 and rival == 'persistence'").iloc[0]
    )
    assert (
        test["p_value"] == wilcoxon(scores[test["model"]], scores["persistence"]).pvalue == 2 / 64
    )
    means = result.tables["mean_scores"].query("horizon_steps == 6").set_index("model")["nrmse"]
    assert means.to_dict() == pytest.approx(scores.mean().to_dict())


def test_forecasts_dropped_to_save_memory_come_back_the_same(fleet, monkeypatch):
    kept = analyse(fleet, QUICK).tables["by_hour"]
    monkeypatch.setattr(analysis, "_BYTES_KEPT", 0)
    pd.testing.assert_frame_equal(analyse(fleet, QUICK).tables["by_hour"], kept)


def test_errors_by_sky_class_and_regime_follow_those_analyses():
    data = load_sample("greensboro")
    result = analyse(data, Settings(horizons=(1,), models=("persistence",)))
    frame = result.tables["test_forecasts"].query("scored")
    middles = pd.DatetimeIndex(frame["time"]) - pd.Timedelta(minutes=30)
    misses = (frame["persistence"] - frame["observed"]).abs()
    daily = sky.analyse(data).tables["daily"].set_index("date")["sky_class"]
    classes = daily.reindex(solar_date(middles, data.site)).to_numpy()
    unstable = regimes.unstable_at(regimes.analyse(data), middles).to_numpy()
    assert result.tables["by_sky_class"]["mae"].to_numpy() == pytest.approx(
        misses.groupby(classes).mean()
    )
    assert result.tables["by_regime"]["mae"].to_numpy() == pytest.approx(
        misses.groupby(unstable).mean()
    )
    assert result.tables["by_regime"]["regime"].tolist() == ["stable", "unstable"]


def test_breakdowns_the_data_do_not_allow_are_named(own):
    _, left_out = own[1].tables.compute_all()
    assert [note.split()[2] for note in left_out] == ["by_sky_class", "by_regime"]


def test_the_hardest_hour_and_month_are_those_with_planted_noise():
    times = pd.date_range("2019-01-01", "2020-12-31 23:00", freq="h", tz="UTC")
    spread = np.where(times.hour == 17, 4, 1) * np.where(times.month == 3, 3, 1)
    values = 100 + 30 * np.sin(times.hour / 24 * 2 * np.pi)
    values += spread * np.random.default_rng(0).normal(size=len(times))
    data = from_frame(pd.Series(values.to_numpy(), times, name="load"))
    result = analyse(data, Settings(horizons=(1,)))
    sentence = describe_hardest_times(result.details.first)
    assert "from 17:00" in sentence
    assert "in March" in sentence
