import json

import numpy as np
import pandas as pd
import pytest

from core import inspection
from core.cli import main
from core.data import ReadOptions, Upload, read
from core.data.quality import QualitySettings, screen
from core.inspection import ALL_COLUMNS, Settings, analyse
from core.samples import catalogue, load_sample
from tests.data.quality.series import as_csv, sunshine

MESSY = b"""time,Wind speed [km/h],Temperature [K],remark
2021-05-01 00:00,36,280.5,a
2021-05-01 01:00,-9999,281.5,b
2021-05-01 02:00,18,282.5,c
2021-05-01 02:00,18,282.5,c
2021-05-01 03:00,9,283.5,d
2021-05-01 03:00,27,283.5,d
2021-05-01 06:00,700,284.5,e
2021-05-01 07:00,45,285.5,f
"""
WIND = "Wind speed [km/h]"


@pytest.fixture
def messy():
    return read(Upload("mast.csv", MESSY), ReadOptions(timezone="UTC+2"))


def test_the_command_writes_the_data_in_their_own_names_and_units(tmp_path, capsys):
    (tmp_path / "mast.csv").write_bytes(MESSY)
    words = ["inspect", str(tmp_path / "mast.csv"), "--timezone", "UTC+2", "--label", "end"]
    assert main([*words, "--clean", "limits", "--out", str(tmp_path / "out")]) == 0
    data = pd.read_csv(tmp_path / "out" / "data.csv")
    assert list(data.columns) == ["time", WIND, "Temperature [K]", "remark"]
    assert data["time"][0] == "2021-04-30T22:00:00Z"
    np.testing.assert_array_equal(data[WIND], [36, np.nan, 18, 9, np.nan, 45])
    summary = json.loads((tmp_path / "out" / "summary.json").read_text())
    assert {"columns", "quality", "gaps", "duplicates", "coverage"} < set(summary["tables"])
    assert any("Left out: 1 sample" in note for note in summary["notes"])
    assert "6 rows of 3 columns, every 1 h" in capsys.readouterr().out


def test_the_command_prints_the_flags_that_fix_the_clock(tmp_path, capsys):
    (tmp_path / "sun.csv").write_bytes(as_csv(sunshine(), "Etc/GMT-1"))
    words = ["inspect", str(tmp_path / "sun.csv"), "--lat", "48.2", "--lon", "16.4"]
    main([*words, "--timezone", "UTC"])
    flags = capsys.readouterr().out.partition("on the Data page, or ")[2].partition(")")[0]
    assert flags == "--timezone UTC+01:00"
    main([*words, *flags.split()])
    assert "The sun agrees" in capsys.readouterr().out


def test_findings_count_what_reading_did_and_notes_hold_its_log(messy):
    result = analyse(messy)
    said = " ".join(result.findings)
    assert "1 cell with a missing-value code and 2 duplicate rows (1 equal, 1 conflicting)" in said
    assert "2 samples are missing in every column at once, in 1 gap" in said
    assert messy.log
    assert set(messy.log) <= set(result.notes)
    assert sorted(result.tables["duplicates"]["conflicting"]) == [False, False, True, True]


def test_columns_and_gaps(messy):
    tables = analyse(messy).tables
    wind = tables["columns"].set_index("column").loc[WIND]
    assert (wind["holds"], wind["unit"], wind["valid_samples"]) == ("wind_speed", "km/h", 5)
    assert (wind["missing_codes"], wind["flagged_samples"], wind["maximum"]) == (1, 1, 700)
    gaps = tables["gaps"][["column", "missing_samples"]]
    assert gaps.to_numpy().tolist() == [[ALL_COLUMNS, 2], [WIND, 1]]


@pytest.mark.parametrize("clean", [(), ("limits",)])
def test_counts_and_coverage_do_not_change_when_samples_are_left_out(messy, clean):
    tables = analyse(screen(messy, QualitySettings(clean=clean))).tables
    row = tables["quality"].set_index(["column", "rule"]).loc[WIND, "limits"]
    assert (row["samples"], row["share"], row["left_out"]) == (1, 0.2, bool(clean))
    (day,) = tables["coverage"][tables["coverage"]["column"] == WIND].itertuples()
    assert (day.coverage, day.flagged_share) == pytest.approx((5 / 24, 1 / 24), abs=1e-6)
    assert day.date == pd.Timestamp("2021-05-01")


def test_gaps_can_be_written_as_empty_rows_for_each_site():
    hours = {"a": (0, 1, 2, 4), "b": (1, 2, 3, 6)}
    rows = [f"2021-05-01 0{hour}:00,{site},{hour}" for site in hours for hour in hours[site]]
    upload = Upload("two.csv", "\n".join(["time,station,x", *rows]).encode())
    dataset = read(upload, ReadOptions(timezone="UTC", site_column="station"))
    data = analyse(dataset, Settings(mark_gaps=True)).tables["data"]
    empty = data[data["x"].isna()]
    assert list(zip(empty["station"], empty["time"].dt.hour, strict=True)) == [
        ("a", 3),
        ("b", 4),
        ("b", 5),
    ]
    assert data["time"].is_monotonic_increasing


def test_an_unstated_zone_is_said_and_the_sun_suggests_one():
    upload = Upload("sun.csv", as_csv(sunshine(), "UTC"))
    result = analyse(read(upload, ReadOptions(lat=48.2, lon=16.4)))
    assert "state no time zone" in result.findings[-1]
    assert any("--timezone UTC)" in note for note in result.notes)


@pytest.mark.filterwarnings("error::RuntimeWarning", "error::UserWarning")
@pytest.mark.parametrize("key", [key for key, each in catalogue().items() if each.series])
def test_every_sample_gives_every_table(key):
    sample = load_sample(key)
    result = analyse(sample)
    tables, left_out = result.tables.compute_all()
    assert not left_out
    assert list(tables["data"].columns) == ["time", *sample.frame.columns]
    assert all(isinstance(table.index, pd.RangeIndex) for table in tables.values())
    assert 2 <= len(result.findings) <= 5
    assert sample.credit in result.notes


def test_every_stamp_in_a_sentence_is_on_the_files_own_clock():
    rows = "".join(f"2020-01-01 {hour:02}:00,{hour}\n" for hour in (0, 1, 2, 3, 7, 8))
    data = read(Upload("a.csv", f"time,x\n{rows}".encode()), ReadOptions(timezone="Asia/Tokyo"))
    said = " ".join(inspection.analyse(data).findings)
    assert "from 2020-01-01 00:00 to 2020-01-01 08:00 (Asia/Tokyo)" in said
    assert "from 2020-01-01 04:00." in said
