"""The phase regression with inputs, holidays and shifts, and the next forecast of any model."""

from dataclasses import replace
from pathlib import Path

import holidays
import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.data import Upload, from_frame, read
from core.forecast import Settings, analyse
from tests.forecast.made import clear_day, cloudy, dataset, farm, hours, issue_table, load

CASES = Path(__file__).parents[1] / "cases" / "forecast"
OURS = Settings("y", horizons=(24,), models=("phase_regression",))
TIMES = hours(90)


def rmse(data, **chosen):
    return analyse(data, replace(OURS, **chosen)).tables["scores"]["rmse"][0]


def case(name, **chosen):
    return analyse(read(CASES / f"{name}.csv"), Settings(**chosen))


def test_a_wind_forecast_brings_the_error_near_the_least_possible():
    speed, power = farm(TIMES)
    data = dataset(TIMES, {"y": "power"}, y=power, speed=speed)
    least = (power - 1 / (1 + np.exp(-(speed - 8) / 1.4)))[60 * 24 :].std()
    assert rmse(data, known_ahead=("speed",)) < 1.08 * least < 0.4 * rmse(data)


def test_slower_and_accumulated_inputs_serve_as_well():
    sun = cloudy(clear_day(TIMES))
    totals = pd.Series(sun, TIMES).groupby((TIMES - pd.Timedelta(hours=13)).date).cumsum()
    assert rmse(dataset(TIMES, {"y": "power"}, y=sun, x=totals), known_ahead=("x",)) < 5
    smooth = pd.Series(load(TIMES, noise=20), TIMES).where(TIMES.hour % 3 == 0)
    data = dataset(TIMES, {"y": "power"}, y=smooth.interpolate(), x=smooth)
    assert rmse(data, known_ahead=("x",)) < 0.1 * rmse(data)


def test_no_issue_after_the_origin_is_read():
    speed, power = farm(TIMES)
    origin = pd.Timestamp("2021-03-20 07:00", tz="UTC")
    issues = issue_table(speed, TIMES, {lead: lead / 20 for lead in range(1, 37)})
    issues = issues[issues["issue_time"].dt.hour % 2 == 1].rename(columns={"forecast_mw": "nwp"})
    frames = []
    for change in (0, 5):
        files = (
            pd.DataFrame({"time": TIMES, "y": power + change * (origin < TIMES)}),
            issues.assign(nwp=issues["nwp"] + change * (issues["issue_time"] > origin)),
        )
        data = read(
            [Upload(f"{i}.csv", f.to_csv(index=False).encode()) for i, f in enumerate(files)]
        )
        result = analyse(data, replace(OURS, horizons=(1, 2, 24), known_ahead=("nwp",)))
        frames.append([result.details.first.backtest.frame(h) for h in (1, 2, 24)])
    for horizon, before, after in zip((1, 2, 24), *frames, strict=True):
        moved = (before - after.astype(float))["phase_regression"].abs() > 0
        assert moved.idxmax() == origin + pd.Timedelta(hours=horizon + 1)


def test_holidays_are_forecast_as_sundays():
    times = hours(540)
    free = pd.Index(times.date).isin(holidays.country_holidays("DE", years=[2021, 2022]))
    values = load(times, weekend=40, noise=1) - 40 * (free & (times.day_of_week < 5))
    data = dataset(times, y=values)
    assert rmse(data, holidays="de") < 1.5 < 0.3 * rmse(data)
    with pytest.raises(InputError, match="No calendar of holidays"):
        rmse(data, holidays="Narnia")


def test_a_lasting_drop_is_followed():
    times = hours(150, freq="6h")
    values = np.where(np.arange(600) < 420, 1, 0.6) * load(times) + np.sin(np.arange(600) ** 2)
    frame = analyse(dataset(times, y=values), replace(OURS, horizons=(4,))).tables["test_forecasts"]
    assert abs((frame["phase_regression"] - frame["observed"])[-100:].mean()) < 3


def test_the_next_forecast_follows_a_halved_load():
    ahead = case("dairy_halved", models=OURS.models, horizons=(4,)).tables["next_forecast"]
    assert ahead["forecast"].tolist() == pytest.approx([40, 50, 60, 50], abs=3)
    assert ahead["forecast"].between(ahead["lower_80"], ahead["upper_80"]).all()


def test_a_gale_after_a_calm_gets_a_gales_range():
    result = case("ridge_gale_after_calm", models=("persistence",), horizons=(1,))
    ahead = result.tables["next_forecast"]
    assert 25 < (ahead["upper_80"] - ahead["lower_80"]).item() < 80


@pytest.mark.parametrize(
    ("name", "steps"), [("bakery_quarter_hours", 96), ("kiln_24_days", 4), ("monthly_energy", 12)]
)
def test_every_step_of_one_cycle_has_a_range(name, steps):
    ahead = case(name).tables["next_forecast"]
    assert ahead["horizon_steps"].tolist() == list(range(1, steps + 1))
    assert (ahead["lower_80"] < ahead["upper_80"]).all()


def test_every_horizon_has_the_same_targets():
    result = case("rough_start_of_test", models=("cyclic_cliper",), horizons=(1, 14))
    scores = result.tables["scores"]
    assert scores["n"].nunique() == 1
    assert scores["nrmse"].max() < 0.025


@pytest.mark.parametrize(("freq", "period"), [("MS", 12), ("ME", 12), ("W", 52)])
def test_months_and_weeks_repeat_each_year(freq, period):
    times = pd.date_range("2010-01-01", periods=9 * period, freq=freq, tz="Europe/Berlin")
    values = 300 + 80 * np.sin(np.arange(len(times)) * 2 * np.pi / period)
    result = analyse(
        from_frame(pd.DataFrame({"energy_mwh": values}, times)),
        Settings(models=("cyclic_persistence",)),
    )
    assert result.tables["scores"]["rmse"].max() < 1e-3
    assert result.tables["next_forecast"]["forecast"].to_numpy() == pytest.approx(values[:period])
