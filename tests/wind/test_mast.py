"""Shear, turbulence, the measured curve and the exports."""

import numpy as np
import pandas as pd
import pytest

from core import wind
from core.data import Upload, from_frame, read

TIME = pd.date_range("2024-01-01", periods=6000, freq="10min", tz="UTC")
RNG = np.random.default_rng(0)
SPEED, DEGREES = 8 * RNG.weibull(2, len(TIME)), RNG.uniform(0, 360, len(TIME))


def analysed(**columns):
    return wind.analyse(from_frame(pd.DataFrame(columns, TIME)))


def test_a_masts_tables_give_back_what_was_planted():
    exponent = np.where(TIME.hour < 6, 0.3, 0.1)
    shaded = np.where(np.abs(DEGREES - 180) < 15, 0.8, 1)
    tables = analysed(
        Spd80mN=SPEED * shaded,
        Spd80mS=SPEED,
        Spd80mSStd=0.1 * SPEED,
        Spd60mS=SPEED * 0.75**exponent,
        Spd40mS=SPEED * 0.5**exponent,
        Dir78m=DEGREES,
    ).tables
    hourly = tables["shear"].query("by == 'hour'").set_index("value")["exponent"]
    assert list(hourly[[2, 14]]) == pytest.approx([0.3, 0.1], abs=0.003)
    assert abs(tables["shear_check"]["error_pct"][0]) < 0.3
    assert tables["cup_ratios"].set_index("direction_deg")["ratio"][180] == pytest.approx(0.8)
    assert set(tables["turbulence"]["sensor"]) == {"Spd80mS"}
    assert tables["turbulence"]["representative"].to_numpy() == pytest.approx(0.1)


def test_the_tab_file_holds_each_sectors_share_and_speeds():
    lines = analysed(ws_80m=SPEED, wd_80m=DEGREES).attachments["wind_climate.tab"]().splitlines()
    east = np.abs(DEGREES - 90) < 15
    assert float(lines[1].split()[2]) == 80
    assert float(lines[3].split()[3]) == pytest.approx(100 * east.mean(), abs=0.01)
    top, *per_mille = map(float, lines[9].split())
    assert (top, per_mille[3]) == (
        6,
        pytest.approx(1000 * (SPEED[east] // 1 == 5).mean(), abs=0.01),
    )


def test_the_measured_curve_leaves_out_stops_and_serves_as_the_turbine():
    able = np.interp(SPEED, [3, 12], [0, 2.0])
    made = np.where(RNG.random(len(TIME)) < 0.2, 0, able)
    result = analysed(ws_80m=SPEED, power_mw=made)
    assert f"averaged {1000 * made.mean():,.0f} kW, or {made.sum() / 6:,.0f} MWh" in " ".join(
        result.findings
    )
    turbine = wind.parse_power_curve(result.attachments["power_curve.csv"]().decode())
    assert turbine.power([5.2, 9, 20]) == pytest.approx([489, 1333, 2000], abs=2)


def test_icing_is_suggested_and_nothing_is_removed():
    frozen = (np.arange(len(TIME)) // 100) == 5
    result = analysed(
        ws_80m=SPEED,
        wd_80m=np.where(frozen, 200, DEGREES),
        temperature_c=RNG.normal(-5, 1, len(TIME)),
    )
    assert result.tables["possible_icing"][["start", "stop"]].to_numpy().tolist() == [
        [TIME[500], TIME[600]]
    ]
    assert result.tables["node_summary"]["hours"][0] == pytest.approx(1000)


@pytest.mark.field
def test_brightwinds_values(field):
    data = read(field / "data" / "mast_three_heights_10min.parquet")
    log = (field / "data" / "mast_cleaning_log.csv").read_text()
    for boom, exponent in (("S", 0.119406), ("N", 0.143429)):
        cups = tuple(f"Spd{height}m{boom}" for height in (80, 60, 40))
        tables = wind.analyse(data, wind.Settings(column=cups, exclusions=log)).tables
        assert tables["shear"]["exponent"][0] == pytest.approx(exponent, abs=1e-6)
    assert tables["node_summary"]["mean_speed_ms"][0] == pytest.approx(7.575777, abs=1e-5)
    row = tables["turbulence"].query("sensor == 'Spd80mN' and speed_ms == 15").iloc[0]
    assert [row["mean"], row["representative"]] == pytest.approx([0.122358, 0.161577], abs=1e-6)


@pytest.mark.field
def test_openoas_curve(field):
    rows = pd.read_parquet(field / "data" / "la_haute_borne_scada_10min.parquet")
    rows = rows.query("Wind_turbine_name == 'R80711'").drop_duplicates("time")
    curve = wind.measured_curve(rows["Ws_avg"], rows["P_avg"], keep_stops=True).set_index("from_ms")
    expected = [156.72, 901.54, 1643.73, 1970.73]
    assert list(curve["power"][[5, 8, 11, 14]]) == pytest.approx(expected, rel=1e-4)


def test_a_reanalysis_in_a_second_file_is_no_height_of_the_mast():
    long = pd.date_range(TIME[0] - pd.Timedelta(days=1500), TIME[-1], freq="10min")
    weather = {
        "pressure_hpa": 900 + RNG.random(len(TIME)),
        "temperature_c": 20 + RNG.random(len(TIME)),
    }
    mast = pd.DataFrame({"ws_80m": SPEED, "ws_40m": SPEED * 0.5**0.2, **weather}, TIME)
    reference = pd.DataFrame({"WS50m": 1.3 * np.resize(SPEED[::-1], len(long))[::-1]}, long)
    files = [
        Upload(f"{at}.parquet", f.rename_axis("time").to_parquet())
        for at, f in enumerate([mast, reference])
    ]
    summary = wind.analyse(read(files)).tables["node_summary"].iloc[0]
    assert summary["shear_exponent"] == pytest.approx(0.2)
    assert summary["air_density_kg_m3"] == pytest.approx(90_050 / (287.05 * 293.65), abs=0.001)


def test_heights_from_two_files_are_a_mast_only_with_a_warning():
    frames = [pd.DataFrame({"time": TIME, f"ws_{m}m": SPEED * m**0.2 / 2}) for m in (50, 100)]
    data = read([Upload(f"{at}.parquet", each.to_parquet()) for at, each in enumerate(frames)])
    assert "come from different files" in " ".join(wind.analyse(data).warnings)
