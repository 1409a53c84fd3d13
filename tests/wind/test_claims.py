"""What the wind findings claim: rarely where it is not so, and as the readings have it."""

import re
from pathlib import Path

import numpy as np
import pytest

from core.data import read
from core.wind import outlook
from tests.wind.winds import (
    CURVE,
    analyse,
    curve_kw,
    in_ms,
    long_frame,
    seasonal_frame,
    weibull_frame,
)

CASES = Path(__file__).parents[1] / "cases" / "findings"


def numbers(sentence):
    return [
        float(each.replace(",", "")) for each in re.findall(r"(?<![\w.])\d[\d,]*\.?\d*", sentence)
    ]


def test_the_headline_is_that_of_the_readings_at_the_best_site():
    strong = seasonal_frame()
    result = analyse(
        long_frame(weak=strong.assign(wind_speed=0.7 * strong.wind_speed), strong=strong)
    )
    speeds, factor = strong["wind_speed"], curve_kw(strong["wind_speed"]).mean() / 1000
    weak = curve_kw(0.7 * speeds).mean() / 10
    density = 0.6125 * (speeds**3).mean()
    expected = [speeds.mean(), density, 10, 100 * factor, 8760 * factor, 2, weak]
    assert result.findings[0].startswith("At strong")
    assert numbers(result.findings[0]) == pytest.approx(expected, rel=0.02)
    values = [each.value for each in result.figures]
    assert values == pytest.approx([speeds.mean(), speeds.mean(), density, factor], rel=0.005)
    assert re.search("is December to February.*from June to August", result.findings[1])
    assert numbers(result.findings[3])[1] == pytest.approx(
        50 * ((speeds < 0.5).mean() + (0.7 * speeds < 0.5).mean()), abs=0.06
    )


def test_a_trend_is_seldom_found_at_any_of_several_steady_sites_and_a_planted_one_is():
    def sites(seed, rise=0):
        frames = {
            n: weibull_frame("2010", "2016", freq="D", seed=4 * seed + i)
            for i, n in enumerate("abcd")
        }
        frames["d"]["wind_speed"] += rise * (frames["d"]["time"].dt.year - 2010)
        return analyse(long_frame(**frames)).findings

    assert sum("has a clear trend at" in " ".join(sites(seed)) for seed in range(25)) <= 2
    assert re.search(r"trend at 1 of 4 sites.*is d: \+0\.[45]", " ".join(sites(0, rise=0.5)))


def test_months_that_were_never_measured_get_no_forecast():
    settings = outlook.Settings(height=90, order_search="stepwise")
    result = outlook.analyse(read(CASES / "outlook_winters_never_measured.csv"), settings)
    table = result.tables["outlook"]
    forecasts = table.set_index(table["period_start"].dt.month)["forecast_kw"]
    assert np.isnan(forecasts[1])
    assert forecasts[7] > 0
    assert re.match("There is no total.*January", result.findings[0])
    assert not result.figures


def test_the_total_is_the_sum_of_its_months_and_its_interval_is_narrower():
    settings = outlook.Settings(power_curve=CURVE, height=10, order_search="stepwise")
    result = outlook.analyse(in_ms(seasonal_frame(6)), settings)
    months = result.tables["outlook"]
    hours = 24 * months["period_start"].dt.days_in_month
    total, margins = (
        months["forecast_kw"] @ hours / 1000,
        (months["upper_kw"] - months["forecast_kw"]) * hours / 1000,
    )
    energy, _, low, high = numbers(result.findings[0])[2:6]
    assert energy == pytest.approx(total, abs=1)
    assert np.sqrt((margins**2).sum()) - 1 <= high - energy < margins.sum() / 2
    assert energy - low == pytest.approx(high - energy, abs=2)
    top = months.loc[months["forecast_kw"].idxmax(), "period_start"]
    assert result.findings[-1].startswith(f"{top:%B} has the highest")
    scores = result.tables["backtest_forecasts"].query("model == 'climatology'")
    held = scores["observed_kw"].between(scores["lower_kw"], scores["upper_kw"]).mean()
    assert f"{held:.0%} for climatology" in result.findings[2]
