import math

import numpy as np
import pytest

from core import InputError, wind
from core.data import from_frame
from tests.wind.winds import analyse, hourly, long_frame, only_season, weibull_frame

SHORT = hourly([4.0, 6.0, 9.0])


def nodes(frame, **settings):
    return analyse(frame, **settings).tables["node_summary"].set_index("node_id")


def test_wide_and_long_layouts_agree():
    north, south = weibull_frame(seed=1), weibull_frame(scale=6, seed=2)
    wide = north[["time"]].assign(north=north.wind_speed, south=south.wind_speed)
    assert nodes(wide).equals(nodes(long_frame(north=north, south=south)))
    assert any("Taken as wind speed" in text for text in analyse(wide).warnings)


def test_a_mast_is_one_site_that_starts_from_its_top():
    speeds = SHORT.wind_speed
    names = ["wind_speed_80m", "wind_speed_40m", "wind_speed_80m_std", "wind_speed_40m_max"]
    mast = SHORT[["time"]].assign(**dict.fromkeys(names, speeds))
    assert nodes(mast, height=None).height_m.to_dict() == {names[0]: 80}


@pytest.mark.parametrize(
    ("name", "height"), [("WS50M", 50), ("Spd80mN", 80), ("WS_10MIN", np.nan), ("WS_5MW", np.nan)]
)
def test_a_height_is_read_from_the_name(name, height):
    frame = SHORT.rename(columns={"wind_speed": name})
    found = nodes(frame, column=(name,), height=None).height_m.iloc[0]
    assert found == pytest.approx(height, nan_ok=True)


@pytest.mark.parametrize("gust", ["GST", "wind_gust", "peak_wind_speed", "maximum wind speed"])
def test_gusts_are_not_a_node(gust):
    assert list(nodes(SHORT.assign(**{gust: SHORT.wind_speed + 2})).index) == ["wind_speed"]


def test_a_height_column_serves_unless_a_height_is_given():
    frame = long_frame(a=SHORT.assign(height_m=5), b=SHORT.assign(height_m=50))
    assert list(nodes(frame, height=None).height_m) == [5, 50]
    assert list(nodes(frame, height=20).height_m) == [20, 20]
    with pytest.raises(InputError, match="height_m"):
        nodes(SHORT.assign(height_m=[5, 5, 10]), height=None)


def test_an_unknown_height_is_never_assumed():
    result = analyse(SHORT, height=None, hub_height=100)
    row = result.tables["seasonal_power_summary"].iloc[0]
    assert (row.height_factor, row.height_method) == (1, "none")
    assert np.isnan(row.height_m)
    assert any("unknown" in text and "not applied" in text for text in result.warnings)


@pytest.mark.parametrize(
    ("settings", "factor"),
    [
        ({"hub_height": 10}, 1),
        ({"hub_height": 100, "surface": "farmland"}, 1.5),
        ({"hub_height": 100, "surface": "farmland", "roughness": 1}, 2),
        ({"hub_height": 160, "profile": "power", "shear_exponent": 0.25}, 2),
        ({"power_curve": None}, math.log(90 / 0.03) / math.log(10 / 0.03)),
        ({"hub_height": 160, "shear_exponent": 0.25}, 2),
    ],
)
def test_height_factors(settings, factor):
    assert only_season(SHORT, **settings).height_factor == pytest.approx(factor)


def test_the_log_law_needs_a_height_above_the_roughness():
    with pytest.raises(InputError, match="roughness"):
        analyse(SHORT, height=1, hub_height=80, surface="forest_or_town")


def test_resolve_is_idempotent():
    dataset = from_frame(SHORT.assign(wind_direction=90.0))
    resolved = wind.resolve(dataset, wind.Settings())
    assert (resolved.column, resolved.direction) == (("wind_speed",), "wind_direction")
    assert wind.resolve(dataset, resolved) == resolved


def test_data_without_wind_are_refused():
    frame = SHORT[["time"]].assign(a=[300.0, 500, 700], b=[200.0, 400, 900])
    with pytest.raises(InputError, match="wind speed"):
        wind.resolve(from_frame(frame), wind.Settings())
