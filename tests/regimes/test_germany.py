"""The reference figures, on the grid operators' real forecasts."""

import pytest

from benchmarks.regimes import GERMAN_WEATHER, with_twilight
from core import regimes
from core.data import read

pytestmark = pytest.mark.field


@pytest.fixture(scope="module")
def germany(field):
    return read(field / "data/germany_weather_generation_hourly.parquet")


def tables_for(dataset, output):
    columns = {"observed": f"{output}_mw", "forecast": f"{output}_forecast_mw"}
    return regimes.analyse(dataset, regimes.Settings(**GERMAN_WEATHER, **columns)).tables


def test_the_regimes_and_onshore_wind(germany):
    tables = tables_for(germany, "wind_onshore")
    months, row = tables["monthly"]["unstable_share"], tables["robustness"].iloc[0]
    assert tables["timeline"]["unstable"].mean() == pytest.approx(0.40, abs=0.01)
    assert (months.min(), months.max()) == pytest.approx((0.33, 0.56), abs=0.01)
    assert tables["regimes"]["mean_spell_h"].tolist() == pytest.approx([33, 22], abs=1)
    assert tables["separation"]["value"][0] == pytest.approx(0.53, abs=0.01)
    assert (row.rpd_pct, row.rpd_equal_level_pct) == pytest.approx((39, 9), abs=1)
    assert row.p_value < 0.002


def test_solar_shows_no_difference_however_daylight_is_drawn(germany):
    tables = tables_for(germany, "solar")
    assert tables["robustness"]["p_value"][0] > 0.3
    row = with_twilight(germany, tables["timeline"])
    assert row.rpd_pct == pytest.approx(8.5, abs=1)
    assert row.p_value == pytest.approx(0.4, abs=0.1)
    assert row.mann_whitney_p < 0.001
