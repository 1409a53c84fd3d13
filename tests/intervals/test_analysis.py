import numpy as np
import pandas as pd
import pytest

from core import InputError
from core.cli import main
from core.data import ReadOptions, read
from core.intervals import METHODS, Settings, analyse, fan
from core.intervals.horizons import choose_horizons
from tests.ramps.plants import dataset_of, frame_of, gusty, plant
from tests.series import sunshine

VALUES = gusty()


@pytest.fixture(scope="module")
def result():
    return analyse(plant(VALUES), Settings(moment="2024-01-01T14:00:05"))


@pytest.mark.parametrize(
    ("asked", "step", "steps", "noted"),
    [
        ((), "1s", list(range(1, 121)), False),
        ((), "10min", list(range(1, 13)), True),
        ((120, 60), "1min", [1, 2], False),
        ((10, 60, 120), "1min", [1, 2], True),
    ],
)
def test_horizons_fit_the_step(asked, step, steps, noted):
    chosen, notes = choose_horizons(asked, pd.Timedelta(step))
    assert (chosen, bool(notes)) == (steps, noted)


def test_conformal_keeps_its_level_and_beats_constant_where_volatility_changes(result):
    conformal = result.tables["scores"].query("method == 'conformal'")
    assert conformal["coverage"].between(0.92, 0.98).all()
    assert conformal["winkler_gain"].mean() > 0.15
    table = result.tables["coverage_by_volatility"].query("horizon_s == 10")
    restless = table[table["volatility"] == "most restless"].set_index("method")["coverage"]
    assert restless["constant"] < 0.91 < restless["conformal"]


def test_the_tables_agree_with_each_other(result):
    tables = result.tables
    scored = tables["scores"].query("method == 'conformal'").iloc[-1]
    bounds = tables["bounds"].dropna()
    np.testing.assert_allclose(bounds["observed"], VALUES[4512:], rtol=1e-6)
    inside = bounds["observed"].between(bounds["lower"], bounds["upper"])
    assert inside.mean() == pytest.approx(scored["coverage"])
    for name in ("coverage_by_volatility", "coverage_by_period"):
        parts = tables[name].query("method == 'conformal' and horizon_s == 120")
        assert np.average(parts["coverage"], weights=parts["n"]) == pytest.approx(inside.mean())


def test_the_fan_is_the_last_one_issued_by_the_moment(result):
    table = result.tables["fan"]
    assert set(table["issued"]) == {pd.Timestamp("2024-01-01 14:00", tz="UTC")}
    np.testing.assert_allclose(table["observed"], VALUES[5041:5053])
    issued = result.tables["bounds"].set_index("issued").loc[table["issued"][0]]
    assert table["upper"].iloc[-1] == issued["upper"]
    with pytest.raises(InputError, match="must be in the test period"):
        fan(result.details, pd.Timestamp("2024-01-01 01:00", tz="UTC"))


def test_the_latest_bounds_reach_beyond_the_data(result):
    latest = result.tables["latest"]
    assert latest["observed"].isna().all()
    assert latest["lower"][0] < VALUES[-1] < latest["upper"][0]


def test_a_method_that_misses_its_level_is_flagged():
    result = analyse(plant(VALUES), Settings(method="volatility", horizons=(120,)))
    assert "volatility intervals held" in result.findings[1]
    assert "Do not rely on them" in result.findings[0]
    assert [each.name for each in result.figures] == ["least_coverage"]


def test_nights_are_not_scored_nor_horizons_that_outlast_the_day():
    frame = sunshine(days=60, latitude=-47, step="1h")
    result = analyse(dataset_of(frame, lat=-47, lon=15))
    scores = result.tables["scores"]
    assert scores["n"].max() < 15 * 9
    assert scores["horizon_s"].max() < 9 * 3600
    assert any("are left out" in note for note in result.notes)


def test_a_short_series_is_refused():
    with pytest.raises(InputError, match="too short"):
        analyse(plant(VALUES[:60]))


@pytest.mark.parametrize("wrong", [{"moment": "noon"}, {"horizons": range(1, 300)}, {"level": 95}])
def test_wrong_settings_name_their_flag(wrong):
    with pytest.raises(InputError, match=f"--{next(iter(wrong))}"):
        Settings(**wrong)


def test_the_command(tmp_path):
    frame_of(a=VALUES, b=VALUES / 2).to_csv(tmp_path / "farm.csv", index=False)
    flags = ["--column", "b", "--horizons", "10,20,30,60,120", "--level", "0.8"]
    assert (
        main(["intervals", str(tmp_path / "farm.csv"), *flags, "--out", str(tmp_path / "o")]) == 0
    )
    scores = pd.read_csv(tmp_path / "o" / "scores.csv")
    assert list(scores.columns[:5]) == ["method", "horizon_s", "coverage", "width", "winkler"]
    assert list(scores["horizon_s"]) == [10, 20, 30, 60, 120] * len(METHODS)
    assert list(scores["coverage"][:5]) == pytest.approx([0.8] * 5, abs=0.05)


@pytest.mark.field
@pytest.mark.parametrize(
    ("name", "site", "horizons"),
    [
        ("turbine_power_2s", {}, ()),
        ("turbine_power_2s", {}, (10, 60, 120)),
        ("golden_ghi_1min", {}, ()),
        ("golden_ghi_1min", {}, (60, 120)),
        ("golden_ghi_1min", {"lat": 39.742, "lon": -105.179}, ()),
        ("golden_ghi_1min", {"lat": 39.742, "lon": -105.179}, (60, 120)),
    ],
)
def test_conformal_is_calibrated_and_sharp_on_measurements(field, name, site, horizons):
    data = read(field / "data" / f"{name}.parquet", ReadOptions(**site))
    scores = analyse(data, Settings(horizons=horizons)).tables["scores"]
    conformal, constant = (scores[scores["method"] == each] for each in ("conformal", "constant"))
    assert conformal["coverage"].between(0.935, 0.965).all()
    assert (conformal["winkler"].to_numpy() <= 0.8 * constant["winkler"].to_numpy()).all()
    if horizons == (10, 60, 120):
        assert list(constant["winkler"]) == pytest.approx([207, 392, 491], abs=1)
