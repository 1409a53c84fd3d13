import numpy as np
import pandas as pd
import pvlib
import pytest

from core.data import Site
from core.solar import clear_sky_ghi, extraterrestrial_horizontal

SITE = Site(39.742, -105.179, 1829)


def pvlib_eti(times):
    angle = pvlib.solarposition.spa_python(times, SITE.latitude, SITE.longitude)["zenith"]
    normal = pvlib.irradiance.get_extra_radiation(times, 1361, method="nrel")
    return (normal * np.cos(np.radians(angle))).clip(lower=0).to_numpy()


def test_extraterrestrial_irradiance_agrees_with_pvlib():
    times = pd.date_range("2020", "2021", freq="437min", tz="UTC")
    assert extraterrestrial_horizontal(times, SITE) == pytest.approx(pvlib_eti(times), abs=0.4)


def test_an_hour_gets_its_mean_and_ten_minutes_their_middle():
    minutes = pd.date_range("2020-03-01 00:00:30", periods=1440, freq="min", tz="UTC")
    hours = pd.date_range("2020-03-01 00:30", periods=24, freq="h", tz="UTC")
    means = pvlib_eti(minutes).reshape(24, 60).mean(axis=1)
    assert np.abs(means - pvlib_eti(hours)).max() > 5
    hourly = extraterrestrial_horizontal(hours, SITE, pd.Timedelta(hours=1))
    assert hourly == pytest.approx(means, abs=0.5)
    short = extraterrestrial_horizontal(hours, SITE, pd.Timedelta(minutes=10))
    assert short == pytest.approx(pvlib_eti(hours), abs=0.4)


def test_clear_sky_agrees_with_pvlib_and_is_zero_at_night():
    times = pd.date_range("2020", "2021", freq="437min", tz="UTC")
    place = pvlib.location.Location(SITE.latitude, SITE.longitude, altitude=SITE.elevation_m)
    expected = place.get_clearsky(times)["ghi"].to_numpy()
    ours = clear_sky_ghi(times, SITE)
    assert ours == pytest.approx(expected, rel=0.01, abs=3)
    assert (ours[pvlib_eti(times) == 0] < 0.01).all()
