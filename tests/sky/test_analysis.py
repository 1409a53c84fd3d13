from dataclasses import replace
from pathlib import Path

import pandas as pd
import pytest

from core import InputError, sky
from core.data import Site
from core.data.quality import screen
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


def test_graz_gives_the_reference_figures_with_its_faulty_days():
    result = sky.analyse(screen(sample("graz")), sky.Settings(drop_suspect=False))
    check_reference(result.tables["daily"], 335, 0.461, 0.846, 0.910, 0.939)
    assert any("outside physical limits" in warning for warning in result.warnings)


def test_impossible_days_are_left_out_and_counted_without_a_warning():
    result = sky.analyse(screen(sample("graz")))
    faulty = result.tables["left_out"].query("reason != 'no daylight data'")
    assert faulty["date"].dt.strftime("%m-%d").tolist() == ["01-03", "01-04", "01-05", "01-06"]
    assert result.findings[0].startswith("Over 331 days") and not result.warnings
    assert any("suspect: 4 days" in note for note in result.notes)


def test_a_fault_on_days_that_stay_keeps_its_warning():
    ghi = 0.7 * ABOVE
    ghi.iloc[700:710] = ghi.iloc[2100:2110] = ghi.iloc[3550:3560] = -500
    ghi[ABOVE == 0] = -80
    result = sky.analyse(screen(dataset(ghi)))
    assert len(result.tables["daily"]) == 3 and "physical limits" in result.warnings[0]


def test_days_in_samoa_have_the_dates_of_its_clock(tmp_path):
    file = Path(__file__).parents[1] / "cases/findings/sky_samoa_two_days.csv"
    place = ("--lat", -13.83, "--lon", -171.77, "--label", "instant")
    daily = run_command(tmp_path, "sky", file, *place)("daily").set_index("date")
    assert daily["kind"].to_dict() == {"2023-03-01": "sunny", "2023-03-02": "overcast"}


@pytest.mark.field
def test_golden_gives_the_reference_figures(field):
    daily = sky.analyse(read_field(field, "golden_ghi_1min")).tables["daily"]
    check_reference(daily, 91, 0.567, 0.833, 0.978, 0.949)


@pytest.mark.field
def test_a_stuck_and_then_dead_sensor_is_left_out(field):
    data = read_field(field, "condat_ghi_1min_faulty")
    result = sky.analyse(data)
    assert "Left out as suspect: 53 days" in result.warnings[0]
    daily = result.tables["daily"]
    assert not daily["date"].between("2020-10-05", "2020-11-26").any()


def test_a_single_day_gives_every_table():
    result = sky.analyse(dataset(0.7 * eti("2021-06-01", 1)))
    tables, missing = result.tables.compute_all()
    assert not missing and len(tables["daily"]) == 1
    assert "On 2021-06-01" in result.findings[0]
    assert "class 1 (sunny, steady)" in result.findings[1]


def test_hourly_data_give_clearness_only():
    result = sky.analyse(dataset(0.7 * ABOVE[::60], step=HOUR))
    assert "drawn for 1-minute data" in result.warnings[0]
    assert result.findings[1:] == ("Every day was sunny.",)
    assert not {"classes", "reference_stations", "reference_transitions"} & set(result.tables)
    assert "steadiness" not in [each.name for each in result.figures]


def test_a_wrong_time_zone_is_noticed():
    with pytest.raises(InputError, match=r"while the sun is down.*--timezone"):
        sky.analyse(dataset(0.7 * ABOVE.shift(5 * 60, fill_value=0)))


def test_each_site_uses_its_own_sun_and_seasons():
    result = sky.analyse(two_sites())
    means = result.tables["daily"].groupby("site")["k_d"].mean()
    assert means.to_dict() == pytest.approx({"north": 0.7, "south": 0.2}, abs=0.002)
    seasons = result.tables["seasonal_cdf"].groupby("site")["season"].first()
    assert seasons.to_dict() == {"north": "summer", "south": "winter"}
    assert "from 20% at south to 70% at north" in result.findings[0]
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
