"""Small made-up files that are easy to misread, through the command and with few flags."""

import json
import shlex
from pathlib import Path

import pandas as pd
import pytest

from core.cli import main
from core.data import ReadOptions, Upload, read

CASES = Path(__file__).parent / "cases"


@pytest.fixture
def run(tmp_path, monkeypatch):
    monkeypatch.chdir(CASES)

    def run(line):
        assert main([*shlex.split(line), "--out", str(tmp_path)]) == 0
        summary = json.loads((tmp_path / "summary.json").read_text(encoding="utf-8"))
        summary["figures"] = {each["name"]: each["value"] for each in summary["figures"]}
        return summary | {"table": lambda name: pd.read_csv(tmp_path / f"{name}.csv")}

    return run


@pytest.mark.parametrize(
    ("line", "density", "factor"),
    [
        ("columns/02_mph_in_preamble.csv --height 90", 176, 0.20),
        ("columns/04_lidar_other_speeds.csv", 176, 0.20),
        ("columns/05_heights_as_nodes.csv", 176, 0.20),
        ("columns/07_daily_summary_column.csv --height 90", 176, 0.20),
        ("providers/meteostat_no_sunshine.csv", 83, 0.09),
        ("providers/mistyped_century.csv", 539, 0.35),
        ("wind/camel_max.csv", 405, 0.34),
        ("wind/lidar_side_channels.csv", 405, 0.34),
        ("wind/mph_in_header.csv --air-density 1.225", 405, 0.34),
        ("wind/stray_season.csv --timezone UTC+1", 179, 0.17),
        ("wind/thin_air.csv", 311, 0.29),
        ("wind/three_heights.csv --hub-height 140", 670, 0.467),
        ("wind/three_heights.csv --hub-height 140 --shear-exponent 0.3", 670, 0.467),
        ("findings/wind_one_reading_next_season.csv --height 90", 170, 0.175),
    ],
)
def test_wind(run, line, density, factor):
    summary = run(f"wind {line}")
    assert len(summary["table"]("node_summary")) == 1
    assert summary["figures"]["power_density_w_m2"] == pytest.approx(density, rel=0.01)
    assert summary["figures"]["capacity_factor"] == pytest.approx(factor, abs=0.006)
    assert "best season" not in " ".join(summary["findings"])


def test_a_mast_keeps_its_heights_and_pairs_its_vanes(run):
    assert "says otherwise" in run("wind wind/three_heights.csv --height 80")["warnings"][0]
    rose = run("wind wind/vane_pairing.csv")["table"]("wind_rose")
    pairs = dict(zip(rose["node_id"], rose["direction_column"], strict=True))
    assert pairs == {"Spd40mA": "Dir38mB", "Spd80mA": "Dir78mB"}


def test_extra_reports_do_not_shorten_the_record(run):
    summary = run("wind columns/18_hourly_plus_extra_reports.csv")
    assert summary["table"]("node_summary")["hours"].item() == pytest.approx(48, abs=1)


@pytest.mark.parametrize(
    ("line", "energy"),
    [
        ("columns/08_tilted_before_horizontal.csv --lat 45 --lon 0 --timezone UTC", 5.0),
        ("columns/17_era5_land_accumulated.csv", 4.9),
        ("columns/24_sam_layout_source_nasa.csv", 5.35),
        ("providers/era5_every_3_hours.csv", 7.1),
        ("providers/era5_land_running_totals.csv", 1.4),
    ],
)
def test_sunshine(run, line, energy):
    assert run(f"sky {line}")["figures"]["daily_ghi_kwh_m2"] == pytest.approx(energy, abs=0.11)


@pytest.mark.parametrize(
    "name", ["09_daily_yield_counter", "09b_same_plant_power", "10_lifetime_counter"]
)
def test_a_counter_is_forecast_like_the_power_behind_it(run, name):
    assert run(f"forecast columns/{name}.csv")["figures"]["nrmse_first"] == pytest.approx(
        0.12, abs=0.02
    )


def test_the_command_says_first_what_it_used(run, capsys):
    summary = run("forecast columns/22_forecast_unnamed.csv")
    assert capsys.readouterr().out.startswith("Column to forecast: 'plant power (kW)', kW\n")
    used = {key: summary["inputs"][0][key] for key in ("role", "column", "unit", "basis")}
    assert used == {"role": "column", "column": "plant power (kW)", "unit": "kW", "basis": "stated"}


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("name", "rows", "sites"),
    [
        ("columns/01_column_named_value.csv", 48, 0),
        ("columns/11_last_changed.csv", 48, 4),
        ("columns/12_long_preamble.txt", 48, 0),
        ("columns/21_two_numeric_keys.csv", 60, 4),
        ("columns/23_many_columns.csv", 12, 0),
        ("columns/26_no_break_space_site.csv", 24, 0),
        ("plant/north_field.csv plant/south_field.csv", 96, 2),
        ("plant/north_field.csv plant/south_field.csv --combine append", 48, 0),
        ("plant/north_field.csv plant/south_field.csv --combine join", 48, 0),
        ("providers/level1.csv.bz2", 3, 0),
        ("providers/open_meteo_daily.csv providers/open_meteo_daily_meter.csv", 10, 0),
    ],
)
def test_rows_and_sites(run, name, rows, sites):
    data = run(f"inspect {name}")["table"]("data")
    assert (len(data), data["site"].nunique() if "site" in data else 0) == (rows, sites)


@pytest.mark.parametrize(
    ("name", "held"),
    [
        ("columns/13_height_two_decimals.csv", ["wind_speed", "pressure", "temperature"]),
        ("columns/19_names_above_flag_row.csv", ["wind_speed", "temperature"]),
        ("columns/25_short_chinese_gbk.csv", ["wind_speed", "power"]),
        ("plant/tilted_only.csv", ["poa"]),
    ],
)
def test_what_the_columns_hold(name, held):
    assert list(read(CASES / name).quantities.values()) == held


def test_stamps_places_and_sums():
    audited = read(CASES / "columns/11_last_changed.csv")
    assert f"{audited.frame.index[0]:%H:%M}" == "00:30"
    assert read(CASES / "columns/15_elevation_feet.csv").site.elevation_m == 914.4
    assert read(CASES / "columns/16_nsrdb_typical_year.csv").frame.index.year.nunique() <= 2
    assert "实际功率(MW)" in read(CASES / "columns/25_short_chinese_gbk.csv").frame
    months = read(CASES / "providers/monthly_totals.csv").series("ghi (kWh/m²)", "ghi")
    assert list(months) == pytest.approx([100] * 7)
    era5 = read(CASES / "providers/era5_monthly.csv")
    assert (round(era5.series("ssrd", "ghi").mean()), era5.label) == (139, "start")
    swiss = read(CASES / "providers/meteoswiss_hourly_2015.csv")
    assert swiss.find("wind_speed") == ["fu3010h0", "fve010h0"]
    assert "before 2018" in swiss.caveats[0].text


def test_each_file_has_its_own_zone_label_and_place():
    files = [
        Upload("a.csv", b"time,ghi\n2024-06-01 12:00,1\n2024-06-01 13:00,2\n"),
        Upload("b.csv", b"time,power\n2024-06-01 15:00,3\n2024-06-01 16:00,4\n"),
    ]
    options = ReadOptions(
        timezone="UTC",
        file_timezone=("b.csv=Europe/Berlin",),
        file_label=("a.csv=start", "b.csv=end"),
    )
    assert read(files, options).frame.to_numpy().tolist() == [[1, 3], [2, 4]]
    twins = [files[0], Upload("b.csv", files[0].content)]
    placed = read(twins, ReadOptions(file_place=("a.csv=1,2", "b.csv=3,4")))
    assert {name: site.latitude for name, site in placed.sites.items()} == {"a": 1, "b": 3}


@pytest.mark.field
@pytest.mark.parametrize(
    ("name", "quantity", "column", "count", "mean", "unit"),
    [
        ("nrel_mast_mph.csv", "wind_speed", "Average Speed", 61_031, 16.285, "mph"),
        ("noaa_lcd.csv", "wind_speed", "HourlyWindSpeed", 1_940, 8.669, "mph"),
        ("nrg_symphoniepro.txt", "pressure", "Ch14_Analog_0.00m_N_Avg_hPa", 370, 1000.176, "hPa"),
        ("pvsyst_hourly.csv", "ghi", "GlobHor", 8_760, 189.94, "W/m²"),
        ("nsrdb_typical_year.csv", "ghi", "GHI", 8_760, 241.448, "W/m²"),
        ("aemo_rooftop_pv.zip", "power", "POWER", 1_152, 393.22, "MW"),
        ("jma_daily.csv", "wind_speed", "平均風速(m/s)", 365, 2.759, "m/s"),
    ],
)
def test_real_exports(field, name, quantity, column, count, mean, unit):
    dataset = read(field / "exports" / name)
    assert (dataset.pick(None, quantity), dataset.units[column]) == (column, unit)
    assert dataset.frame[column].count() == pytest.approx(count, abs=2)
    assert dataset.frame[column].mean() == pytest.approx(mean, abs=0.005)


@pytest.mark.field
@pytest.mark.parametrize(
    ("name", "figure", "value"),
    [
        ("nrel_mast_mph.csv", "power_density_w_m2", 550),
        ("noaa_lcd.csv", "power_density_w_m2", 68),
        ("wind_toolkit.csv", "power_density_w_m2", 620),
        ("windcube.sta", "mean_speed_ms", 3.147),
    ],
)
def test_real_winds(run, field, name, figure, value):
    summary = run(f"wind {field / 'exports' / name} --air-density 1.225")
    assert summary["figures"][figure] == pytest.approx(value, rel=0.03)


@pytest.mark.field
def test_pvgis_json_is_read_as_pvlib_reads_it(field):
    from pvlib.iotools import read_pvgis_hourly

    path = field / "exports" / "pvgis_hourly.json"
    theirs, ours = read_pvgis_hourly(path, map_variables=False)[0], read(path).frame
    assert list(ours.index) == list(theirs.index)
    assert ours.to_numpy().tolist() == theirs.to_numpy().tolist()


@pytest.mark.field
@pytest.mark.parametrize(("suffix", "rating", "at_8"), [("pow", 2000, 725), ("wtg", 2500, 1123)])
def test_real_power_curves(field, suffix, rating, at_8):
    from core.files import read_text
    from core.wind import parse_power_curve

    turbine = parse_power_curve(read_text(field / "exports" / f"turbine_curve.{suffix}"))
    assert (turbine.rated_kw, turbine.power(8)) == pytest.approx((rating, at_8))


@pytest.mark.parametrize("name", ["issues_oldest_first", "issues_newest_first", "issue_and_lead"])
def test_every_issue_of_a_forecast_is_kept_in_any_layout_and_order(name):
    dataset = read([CASES / "forecast/mill_observed.csv", CASES / f"forecast/mill_{name}.csv"])
    issues = dataset.issues["forecast_mw"]
    errors = (issues["value"] - dataset.frame["power_mw"].reindex(issues.index)).abs()
    by_lead = errors.groupby(issues["lead_h"].to_numpy()).mean().round(6)
    assert by_lead.to_dict() == {lead: 1 if lead <= 24 else 9 for lead in range(6, 49, 6)}


def test_columns_by_lead_move_from_their_issue_time():
    frame = read([CASES / "forecast/mill_observed.csv", CASES / "forecast/mill_by_lead.csv"]).frame
    assert (frame["forecast_12h_mw"] - frame["power_mw"]).abs().max() == 0
