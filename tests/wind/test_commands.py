import json

import pandas as pd
import pytest

from core.cli import main
from tests.wind.winds import CURVE, curve_kw, long_frame, seasonal_frame, weibull_frame

FLAGS = "--column wind_speed --height 5 --hub-height 5 --lower-limit 5.7 --upper-limit 17.8"


def run(command, frame, folder, *words):
    frame.to_csv(folder / "wind.csv", index=False)
    return main([command, str(folder / "wind.csv"), "--out", str(folder / "out"), *words])


def test_wind_writes_its_tables_with_an_own_curve(tmp_path):
    frame = weibull_frame()
    (tmp_path / "curve.csv").write_text(CURVE)
    words = [*FLAGS.split(), "--turbine", str(tmp_path / "curve.csv")]
    assert run("wind", long_frame(a=frame, b=frame), tmp_path, *words) == 0
    table = pd.read_csv(tmp_path / "out" / "seasonal_power_summary.csv")
    promised = "node_id season_year season method weibull_shape weibull_scale power_density_w_m2"
    assert list(table[promised.split()].iloc[1])[:4] == ["b", 2021, "MAM", "kaplan_meier_tails"]
    expected = curve_kw(frame.wind_speed).mean() / 1000
    assert table.capacity_factor[0] == pytest.approx(expected, rel=0.02)
    for name in (
        "seasonal_slices",
        "annual_slices",
        "variation_summary",
        "monthly_power_timeseries",
    ):
        assert set(pd.read_csv(tmp_path / "out" / f"{name}.csv").node_id) == {"a", "b"}
    assert json.loads((tmp_path / "out" / "summary.json").read_text())["findings"]


def test_wind_outlook_takes_the_same_flags(tmp_path):
    words = [*FLAGS.split(), "--turbine", "iea_15mw", "--order-search", "stepwise"]
    assert run("wind-outlook", seasonal_frame(3), tmp_path, *words) == 0
    outlook = pd.read_csv(tmp_path / "out" / "outlook.csv")
    assert outlook.period_start[0].startswith("2013-01-01")
    assert list(outlook.capacity_factor) == pytest.approx(
        list(outlook.forecast_kw / 15000), rel=1e-4
    )
    assert pd.read_csv(tmp_path / "out" / "time_series_summary.csv").chosen.sum() == 1


def test_a_short_series_exits_with_a_message(tmp_path, capsys):
    assert run("wind-outlook", weibull_frame(), tmp_path) == 2
    assert "36 months" in capsys.readouterr().err
