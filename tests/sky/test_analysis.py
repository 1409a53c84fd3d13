from dataclasses import replace

import pandas as pd
import pytest

from core import InputError, sky
from core.data import Site
from tests.sky.skies import GRAZ, HOUR, MINUTE, dataset, eti, read_field, run_command, sample

ABOVE = eti("2021-06-01", 3)
CANBERRA = Site(-35.3, 149.1)


def check_reference(daily, days, k_d, pop_k_d, inside, pop_of_class_1):
    assert len(daily) == pytest.approx(days, abs=2)
    assert daily["inside_nonagon"].sum() == pytest.approx(inside * days, abs=2)
    means = [*daily[["k_d", "pop_k_d"]].mean(), daily.query("sky_class == 1")["pop_k_d"].mean()]
    assert means == pytest.approx([k_d, pop_k_d, pop_of_class_1], abs=0.003)


def two_sites():
    parts = {"north": 0.7 * ABOVE, "south": 0.2 * eti("2021-06-01", 3, CANBERRA)}
    frame = pd.concat(parts, names=["station"]).reset_index("station").sort_index()
    sites = {"north": GRAZ, "south": CANBERRA}
    return replace(dataset(ABOVE), frame=frame, site=None, site_column="station", sites=sites)


def test_graz_gives_the_reference_figures():
    result = sky.analyse(sample("graz"))
    check_reference(result.tables["daily"], 335, 0.461, 0.846, 0.910, 0.939)
    assert result.findings[0].startswith("Over 335 days")
    assert any("2017-01-03" in note for note in result.notes)


@pytest.mark.field
def test_golden_gives_the_reference_figures(field):
    daily = sky.analyse(read_field(field, "golden_ghi_1min")).tables["daily"]
    check_reference(daily, 91, 0.567, 0.833, 0.978, 0.949)


@pytest.mark.field
def test_a_stuck_and_then_dead_sensor_can_be_left_out(field):
    data = read_field(field, "condat_ghi_1min_faulty")
    assert "Counted, but suspect: 53 days" in sky.analyse(data).warnings[0]
    daily = sky.analyse(data, sky.Settings(drop_suspect=True)).tables["daily"]
    assert not daily["date"].between("2020-10-05", "2020-11-26").any()


def test_a_single_day_gives_every_table():
    result = sky.analyse(dataset(0.7 * eti("2021-06-01", 1)))
    tables, missing = result.tables.compute_all()
    assert not missing and len(tables["daily"]) == 1
    assert "On 2021-06-01" in result.findings[0]
    assert "class 1 (sunny, steady)" in result.findings[1]


def test_hourly_data_come_with_a_warning():
    result = sky.analyse(dataset(0.7 * ABOVE[::60], step=HOUR))
    assert "drawn for 1-minute data" in result.warnings[0]
    assert "nonagon" not in " ".join(result.findings)


def test_a_wrong_time_zone_is_noticed():
    with pytest.raises(InputError, match=r"while the sun is down.*--timezone"):
        sky.analyse(dataset(0.7 * ABOVE.shift(5 * 60, fill_value=0)))


def test_each_site_uses_its_own_sun_and_seasons():
    result = sky.analyse(two_sites())
    means = result.tables["daily"].groupby("site")["k_d"].mean()
    assert means.to_dict() == pytest.approx({"north": 0.7, "south": 0.2}, abs=0.002)
    seasons = result.tables["seasonal_cdf"].groupby("site")["season"].first()
    assert seasons.to_dict() == {"north": "summer", "south": "winter"}
    assert "north is the sunniest" in result.findings[0]
    assert list(sky.analyse(two_sites(), sky.Settings(site="south")).details) == ["south"]


def test_a_site_without_coordinates_is_named_and_the_rest_go_on():
    result = sky.analyse(replace(two_sites(), sites={"north": GRAZ}))
    assert list(result.details) == ["north"]
    assert "south was left out" in result.warnings[0]


def test_sites_that_share_one_given_place_are_warned_of():
    frame = pd.concat([ABOVE.to_frame("ghi").assign(site=name) for name in "ab"]).sort_index()
    frame["ghi"] *= 0.7
    result = sky.analyse(replace(two_sites(), frame=frame, site_column="site", sites={}, site=GRAZ))
    assert any("same place" in warning for warning in result.warnings)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (dataset(ABOVE, site=None), "--lat"),
        (replace(dataset(ABOVE), timezone=None), "--timezone"),
        (dataset(ABOVE[600:660]), "only 59 minutes"),
        (dataset(ABOVE[:720]), "too many daylight values are missing"),
        (dataset(eti("2021-12-20", 2, Site(80, 0)), Site(80, 0), MINUTE), "the sun does not rise"),
    ],
)
def test_unsuitable_data_are_explained(data, message):
    with pytest.raises(InputError, match=message):
        sky.analyse(data)


def test_the_command_writes_the_daily_table(tmp_path):
    (0.7 * ABOVE).rename("sensor").to_csv(tmp_path / "in.csv")
    place = ("--lat", GRAZ.latitude, "--lon", GRAZ.longitude)
    table = run_command(tmp_path, "sky", tmp_path / "in.csv", "--column", "sensor", *place)
    daily = table("daily")
    assert list(daily)[:5] == ["date", "k_d", "pop_k_d", "sky_class", "inside_nonagon"]
    assert daily["date"].tolist() == ["2021-06-01", "2021-06-02", "2021-06-03"]
    assert table("classes")["share_pct"][0] == 100
