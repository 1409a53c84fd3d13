from dataclasses import replace

import pandas as pd
import pvlib
import pytest

from core.data import ReadOptions, Site, read
from core.data.quality import RULES, QualitySettings, assess, check_clock, screen

pytestmark = pytest.mark.field

SOUND = {
    "golden_ghi_1min": {"lat": 39.742, "lon": -105.179},
    "lyngby_ghi_1min": {"lat": 55.79064, "lon": 12.52505},
    "de_bilt_ghi_cloud_hourly": {"lat": 52.1, "lon": 5.18, "label": "end"},
    "germany_weather_generation_hourly": {"lat": 51, "lon": 10.4, "label": "start"},
    "melpitz_ghi_1s": {"lat": 51.526, "lon": 12.927},
    "surfrad_ghi_hourly": {"label": "end"},
    "buoys_wind_hourly": {},
    "turbine_power_2s": {},
}


def load(field, name, **options):
    return read(field / "data" / f"{name}.parquet", ReadOptions(**SOUND.get(name, {}), **options))


@pytest.mark.parametrize("site", [{"lat": 45.1248, "lon": 1.2324}, {}])
def test_both_faults_at_condat(field, site):
    condat = load(field, "condat_ghi_1min_faulty", **site)
    stuck, dead = (
        condat.frame["ghi"].iloc[assess(condat).rows("ghi", r)] for r in ("stuck", "dead")
    )
    assert set(stuck.round()) == {579}
    assert set(stuck.index.strftime("%m-%d")) == {"10-05", "10-06", "10-07"}
    assert condat.frame["ghi"]["2020-10-08":"2020-11-26"].dropna().index.isin(dead.index).all()
    assert len(screen(condat).caveats) == len(condat.caveats) + 2


def test_under_one_percent_of_daylight_at_lyngby(field):
    lyngby = load(field, "lyngby_ghi_1min")
    cleaned = screen(lyngby, QualitySettings(clean=tuple(RULES)))
    sun = pvlib.solarposition.ephemeris(lyngby.frame.index, 55.79064, 12.52505)
    day = sun["elevation"].to_numpy() > 0
    assert cleaned.frame["ghi"][day].count() > 0.99 * lyngby.frame["ghi"][day].count()


@pytest.mark.parametrize("name", SOUND)
def test_sound_data_raise_no_warning(field, name):
    dataset = load(field, name)
    assert screen(dataset).caveats == dataset.caveats


def test_the_one_negative_rain_value_is_found(field):
    germany = load(field, "germany_weather_generation_hourly")
    rows = assess(germany).rows("precipitation_mm")
    assert list(germany.frame["precipitation_mm"].iloc[rows].round(2)) == [-7.91]


def test_surfrad_is_hour_ending_at_all_three_stations(field):
    sites = {"bon": Site(40.05, -88.37), "dra": Site(36.62, -116.02), "tbl": Site(40.12, -105.24)}
    surfrad = replace(load(field, "surfrad_ghi_hourly"), sites=sites)
    assert {check.verdict for check in check_clock(surfrad)} == {"agrees"}
    for check in check_clock(replace(surfrad, label="instant")):
        assert check.fixes[0].changes == {"label": "end"}


def test_provider_files_are_doubted_only_for_real_faults(field):
    expected = pd.read_csv(field / "files" / "expected.csv", keep_default_na=False)
    warned = {}
    for row in expected.itertuples():
        dataset = read(
            field / "files" / row.file, ReadOptions(timezone=row.timezone_to_give or None)
        )
        if added := set(screen(dataset).caveats) - set(dataset.caveats):
            warned[row.file] = {caveat.column for caveat in added}
    # PVGIS has no light at all on 17 and 18 May. Its EPW file holds the same values as its CSV
    # file, which are for ten past the stamp, but calls them means of the hour before it.
    assert warned == {
        "tmy_45.000_8.000_2005_2023.csv": {"G(h)", "Gd(h)"},
        "tmy_45.000_8.000_2005_2023.epw": {"ghi", "dhi"},
    }
