"""JSON, NetCDF and SAM's wind files."""

import json

import numpy as np
import pandas as pd
import pytest
import xarray

from core import InputError
from core.data import Site
from tests.data.support import assert_values, hours, read_text, stamps

FRAME = pd.DataFrame({"ghi": [1.5, 2.5, 3.5], "wind": [4.0, 5.0, 6.0]}, hours(3).rename("time"))
STAMPS = ["2024-03-13 00:00", "2024-03-13 01:00", "2024-03-13 02:00"]


@pytest.mark.parametrize(
    "text",
    [
        *(
            FRAME.to_json(orient=o, date_format="iso")
            for o in ("columns", "index", "split", "table")
        ),
        FRAME.reset_index().to_json(orient="records", date_format="iso"),
        FRAME.reset_index().to_json(orient="records", date_format="iso", lines=True),
        FRAME.reset_index().to_json(date_format="iso"),
        json.dumps({"ok": True, "result": {"time": STAMPS, **FRAME.to_dict("list")}}, indent=1),
    ],
)
def test_json_in_any_orientation(text):
    dataset = read_text(text)
    assert stamps(dataset) == STAMPS
    assert_values(dataset.frame[["ghi", "wind"]], FRAME)


def test_open_meteos_answer():
    answer = {
        "latitude": 48.25,
        "longitude": 10.0,
        "elevation": 520.0,
        "utc_offset_seconds": 3600,
        "hourly_units": {"time": "iso8601", "wind_speed_10m": "km/h"},
        "hourly": {"time": ["2024-03-13T01:00", "2024-03-13T02:00"], "wind_speed_10m": [36, None]},
    }
    dataset = read_text(json.dumps(answer))
    assert (stamps(dataset), dataset.site) == (STAMPS[:2], Site(48.25, 10, 520))
    assert_values(dataset.series(dataset.pick(None, "wind_speed"), "wind_speed"), [10, np.nan])


def test_nasa_powers_answer():
    answer = {
        "geometry": {"coordinates": [-100.0, 40.0, 800.0]},
        "properties": {"parameter": {"ALLSKY_SFC_SW_DWN": {"20240313": 4.8, "20240314": -999.0}}},
        "header": {"time_standard": "UTC"},
        "parameters": {"ALLSKY_SFC_SW_DWN": {"units": "kW-hr/m^2/day", "longname": "Irradiance"}},
    }
    dataset = read_text(json.dumps(answer))
    assert (dataset.site, dataset.timezone) == (Site(40, -100, 800), "UTC")
    assert_values(dataset.series("ALLSKY_SFC_SW_DWN", "ghi"), [200, np.nan])


@pytest.mark.parametrize(
    ("text", "cause"),
    [('{"error": true, "reason": "No key"}', "No key"), ('{"a": [1, ', "damaged")],
)
def test_json_without_a_table_names_the_cause(text, cause):
    with pytest.raises(InputError, match=cause):
        read_text(text)


@pytest.fixture(params=["scipy", "h5netcdf"])
def grid(request):
    speeds = np.arange(24.0).reshape(3, 2, 2, 2)
    data = xarray.Dataset(
        {
            "q": (
                ("time", "height", "lat", "lon"),
                speeds,
                {"units": "m s-1", "standard_name": "wind_speed"},
            )
        },
        {
            "time": hours(3).tz_localize(None),
            "height": [10, 100],
            "lat": [50.0, 51.0],
            "lon": [5.0, 6.0],
        },
    )
    return bytes(data.to_netcdf(engine=request.param))


def test_netcdf_has_a_site_for_each_point_and_a_column_for_each_height(grid):
    dataset = read_text(grid)
    assert dataset.sites["51, 6"] == Site(51, 6)
    assert dataset.meaning("q 100m").height_m == 100
    assert_values(dataset.one_site("51, 6").series("q 100m", "wind_speed"), [7, 15, 23])


def test_netcdf_gives_the_point_nearest_to_given_coordinates(grid):
    dataset = read_text(grid, lat=50.9, lon=5.2)
    assert (stamps(dataset), dataset.site_column) == (STAMPS, None)
    assert_values(dataset.frame["q 10m"], [2, 10, 18])


def test_damaged_netcdf(grid):
    with pytest.raises(InputError, match="damaged"):
        read_text(grid[:200])


def test_sams_wind_file():
    head = "1,City,AR,USA,2013,36.1,-94.2,758,1,8760\nTitle\nSpeed,Pressure\nm/s,atm\n80,80\n"
    dataset = read_text(head + "6.5,0.95\n" * 8760)
    assert (dataset.site, dataset.label) == (Site(36.1, -94.2, 758), "end")
    assert stamps(dataset)[::8759] == ["2013-01-01 01:00", "2014-01-01 00:00"]
    assert dataset.meaning("Speed 80m").height_m == 80
    assert dataset.series("Pressure 80m", "pressure").iloc[0] == pytest.approx(0.95 * 1013.25)
