from dataclasses import replace

import pandas as pd
import pytest

from core.data import ReadOptions, from_frame, read
from core.forecast import OPERATORS, Settings, analyse
from tests.forecast.made import nrmse

pytestmark = pytest.mark.field

SETTINGS = Settings("ghi", horizons=(1, 3, 6), test_from="2019-01-01", find_forecasts=False)
# Means of seven SURFRAD stations at 1, 3 and 6 h, of which the field data hold three.
SEVEN_STATIONS = {
    "persistence": (0.381, 0.841, 1.179),
    "simplified_blend": (0.369, 0.750, 0.917),
    "cyclic_persistence": (0.563, 0.563, 0.563),
    "blend": (0.337, 0.506, 0.545),
    "cyclic_cliper": (0.322, 0.492, 0.558),
    "cyclic_blend": (0.311, 0.466, 0.530),
    "smart_persistence": (0.242, 0.383, 0.503),
    "elm": (0.240, 0.362, 0.432),
    "cliper": (0.231, 0.339, 0.411),
}


@pytest.fixture(scope="module")
def surfrad(field):
    options = ReadOptions(label="end", site_column="station")
    return read(field / "data" / "surfrad_ghi_hourly.parquet", options)


@pytest.fixture(scope="module")
def with_clear_sky(surfrad):
    return analyse(surfrad, replace(SETTINGS, clear_sky="ghi_clear_rest2"))


def by_station(result):
    return result.tables["scores"].pivot(
        index=["site", "horizon_steps"], columns="model", values="nrmse"
    )


def test_without_a_clear_sky_phase_regression_is_a_fifth_below_cyclic_blend(surfrad):
    errors = by_station(
        analyse(surfrad, replace(SETTINGS, models=("cyclic_blend", "phase_regression")))
    )
    assert len(errors) == 9
    assert (errors["phase_regression"] <= 0.8 * errors["cyclic_blend"]).all()


def test_with_a_clear_sky_it_is_the_best_model(with_clear_sky):
    assert by_station(with_clear_sky).idxmin(axis=1).tolist() == ["phase_regression"] * 9


def test_the_references_are_near_those_of_seven_stations(with_clear_sky):
    means = by_station(with_clear_sky).groupby("horizon_steps").mean()
    for name, expected in SEVEN_STATIONS.items():
        assert means[name].tolist() == pytest.approx(expected, rel=0.16), name


def test_it_beats_every_operator_on_german_load(field):
    data = read(field / "data" / "germany_weather_generation_hourly.parquet")
    errors = nrmse(analyse(data, Settings("load_mw"))).mean()
    assert errors["phase_regression"] < errors[list(OPERATORS)].min()


def test_a_vendors_ranges_hold_what_they_are_known_to(field):
    rows = pd.read_parquet(field / "data" / "belgium_solar_vendor_quantiles.parquet")
    data = from_frame(rows[(rows["time"].dt.year == 2023) & (rows["dayaheadforecast"] > 50)])
    scores = analyse(data, Settings(models=("persistence",))).tables["own_scores"]
    held = scores.set_index("forecast")["coverage"]
    names = [f"{each}forecast" for each in ("mostrecent", "dayahead", "weekahead")]
    assert held[names].tolist() == pytest.approx([0.902, 0.855, 0.609], abs=0.005)


@pytest.mark.parametrize(
    ("column", "given", "gain"),
    [
        ("wind_onshore_mw", {"known_ahead": ("wind_onshore_forecast_mw",)}, 0.75),
        ("load_mw", {"holidays": "DE"}, 0.25),
    ],
)
def test_what_is_known_ahead_cuts_the_german_errors(field, column, given, gain):
    data = read(field / "data" / "germany_weather_generation_hourly.parquet")
    plain = Settings(column, horizons=(24,), models=("phase_regression",))
    before, after = (
        nrmse(analyse(data, each)).loc[24, "phase_regression"]
        for each in (plain, replace(plain, **given))
    )
    assert after < (1 - gain) * before
