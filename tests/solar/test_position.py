import numpy as np
import pandas as pd
import pvlib
import pytest

from core import InputError
from core.data import Site
from core.solar import cos_zenith, solar_date, solar_midnight, solar_time, zenith
from core.solar.position import azimuth

SITES = [Site(0, 0), Site(47.05, 15.44), Site(-35.3, 149.1), Site(78.2, -170), Site(23.4, 180)]
TIMES = pd.date_range("1950", "2100", freq="9677min", tz="UTC")


@pytest.mark.parametrize("site", SITES)
def test_zenith_agrees_with_spa_for_150_years(site):
    spa = pvlib.solarposition.spa_python(TIMES, site.latitude, site.longitude)
    assert np.abs(zenith(TIMES, site) - spa["zenith"]).max() < 0.015


def test_zenith_stays_exact_with_the_sun_overhead():
    times = pd.date_range("2021-03-20 12:05", periods=300, freq="s", tz="UTC")
    spa = pvlib.solarposition.spa_python(times, 0, 0)["zenith"]
    assert spa.min() < 0.1
    assert np.abs(zenith(times, Site(0, 0)) - spa).max() < 0.015


def test_solar_time_follows_longitude_and_the_equation_of_time():
    times = pd.date_range("2020-01-01 12:00", periods=366, freq="D", tz="UTC")
    minutes = pvlib.solarposition.spa_python(times, 0, 0)["equation_of_time"].to_numpy()
    assert solar_time(times, Site(40, -105)) == pytest.approx(5 + minutes / 60, abs=0.002)


def test_the_solar_date_changes_at_solar_midnight():
    site, dates = Site(-35, 149), np.arange("2021-01-01", "2022-01-01", dtype="datetime64[D]")
    midnights, second = solar_midnight(dates, site), pd.Timedelta(seconds=1)
    assert (solar_date(midnights + second, site) == dates).all()
    assert (solar_date(midnights - second, site) == dates - np.timedelta64(1, "D")).all()
    spa = pvlib.solarposition.spa_python(midnights, -35, 149)
    assert spa["azimuth"].to_numpy() == pytest.approx(180, abs=0.1)


def test_the_zone_and_resolution_of_the_stamps_do_not_matter():
    local = TIMES[:50].tz_convert("Asia/Kolkata").as_unit("s")
    assert cos_zenith(local, SITES[1]) == pytest.approx(cos_zenith(TIMES[:50], SITES[1]))


def test_no_stamps_give_no_angles():
    assert zenith(TIMES[:0], SITES[0]).shape == (0,)


def test_stamps_without_a_zone_are_refused():
    with pytest.raises(InputError, match="time zone"):
        zenith(TIMES.tz_localize(None), SITES[0])


@pytest.mark.parametrize("site", SITES[1:4])
def test_azimuth_agrees_with_spa(site):
    spa = pvlib.solarposition.spa_python(TIMES[:500], site.latitude, site.longitude)
    assert np.abs((azimuth(TIMES[:500], site) - spa["azimuth"] + 180) % 360 - 180).max() < 0.1


@pytest.mark.parametrize(("east", "offset"), [(-171.8, 13), (-171.8, -11), (173.2, -10), (15, 1)])
def test_solar_days_are_dated_by_the_clock_on_either_side_of_the_date_line(east, offset):
    site, date = Site(0, east).on_clock(offset), np.array(["2023-03-01"], "datetime64[D]")
    noon = pd.DatetimeIndex(["2023-03-01 12:00"], tz="UTC") - pd.Timedelta(hours=offset)
    assert solar_date(noon, site) == date
    assert 9 < (noon - solar_midnight(date, site))[0] / pd.Timedelta(hours=1) < 15
