import datetime as dt
import gzip
import io
import pickle
import struct
import zipfile

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
import pytest
import xlsxwriter

from core.data import (
    LIMITS,
    ReadOptions,
    ReadQuestion,
    Site,
    Upload,
    from_frame,
    limits,
    outline,
    read,
)
from core.errors import InputError
from tests.data.support import assert_values, column, doubts, hours, read_text, stamps, table


def zipped(**files):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, text in files.items():
            archive.writestr(name + ".txt", text)
    return packed.getvalue()


def workbook(**sheets):
    written = io.BytesIO()
    with xlsxwriter.Workbook(
        written, {"in_memory": True, "default_date_format": "d/m/yy h:mm"}
    ) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for number, row in rows.items() if isinstance(rows, dict) else enumerate(rows):
                sheet.write_row(number, 1, row)
    return written.getvalue()


def read_all(*texts, **options):
    uploads = [Upload(f"{'abc'[n]}.csv", text.encode()) for n, text in enumerate(texts)]
    return read(uploads, ReadOptions(**options))


def test_paths_and_archives(tmp_path):
    text = column("a", [1, 2])
    for content in (gzip.compress(text.encode()), zipped(x=text), gzip.compress(zipped(x=text))):
        (tmp_path / "data").write_bytes(content)
        assert_values(read(tmp_path / "data").frame["a"], [1, 2])
    with pytest.raises(InputError, match="Cannot open"):
        read(tmp_path / "absent.csv")
    with pytest.raises(InputError, match="damaged"):
        read_text(gzip.compress(text.encode())[:-12])


def test_an_archive_is_stacked_and_what_is_left_out_is_said():
    dataset = read_text(zipped(a=table(hours(2)), b=table(hours(2, "2025")), readme="Hello"))
    assert len(dataset.frame) == 4
    assert "readme.txt" in doubts(dataset)


def test_workbook_sheets():
    rows = [[dt.datetime(2024, 3, 13, hour), hour + 1.234] for hour in range(3)]
    content = workbook(
        Notes=[["Read me"]],
        Wind=[["Grid data"], [], ["Time", "Wind"], ["", "MW"], *rows, ["Sum", 6.7]],
        Load=[["Time", "Load"], *rows],
    )
    dataset = read_text(content)
    assert_values(dataset.frame["Wind"], [1.234, 2.234, 3.234])
    assert (dataset.units, dataset.report.files[0].sheet) == ({"Wind": "MW"}, "Wind")
    assert list(read_text(content, sheet="load").frame) == ["Load"]
    with pytest.raises(ReadQuestion, match="'Notes', 'Wind', 'Load'"):
        read_text(content, sheet="Sun")
    assert outline(Upload("x", content), ReadOptions(sheet="Sun"))[0].sheets == (
        "Notes",
        "Wind",
        "Load",
    )


def test_workbook_with_date_and_time_apart_and_numbers_as_text():
    day = dt.date(2024, 3, 13)
    rows = [[day, dt.time(22), 1.234], [day, dt.time(23), "2,5"], [day, "24:00", 3]]
    dataset = read_text(workbook(Data=[["Date", "Time", "a"], *rows]))
    assert stamps(dataset) == ["2024-03-13 22:00", "2024-03-13 23:00", "2024-03-14 00:00"]
    assert_values(dataset.frame["a"], [1.234, 2.5, 3])


def test_frames_keep_their_clock_and_are_not_changed():
    times = hours(4, "2024-10-26 23:00")
    frame = pd.DataFrame({"ghi": [1, -999, 3, 4], "ok": True}, times.tz_convert("Europe/Berlin"))
    before = frame.copy()
    for dataset in (from_frame(frame), from_frame(frame["ghi"]), read_text(frame.to_parquet())):
        assert dataset.frame.index.equals(times)
        assert dataset.timezone == "Europe/Berlin"
        assert_values(dataset.frame["ghi"], [1, np.nan, 3, 4])
    pd.testing.assert_frame_equal(frame, before)


def test_the_radar_layout_as_geoparquet_and_csv():
    radar = pd.DataFrame(
        {
            "timestamp": hours(3).repeat(2),
            "node_id": [7, 12] * 3,
            "pred_wind_speed": np.arange(6.0),
            "pred_range_label": ["in", "below"] * 3,
            "prob_range_in": 0.5,
        }
    )
    points = [struct.pack("<BIdd", 1, 1, east, 42.0) for east in (-9.0, -9.5)] * 3
    stored = io.BytesIO()
    pq.write_table(pa.Table.from_pandas(radar.assign(geometry=points)), stored)
    as_csv = radar.assign(lat=42.0, lon=[-9.0, -9.5] * 3).to_csv(index=False)
    for dataset in (read_text(stored.getvalue()), read_text(as_csv)):
        assert dataset.sites == {"7": Site(42, -9), "12": Site(42, -9.5)}
        assert dataset.quantities == {"pred_wind_speed": "wind_speed"}
        node = dataset.one_site("12")
        assert_values(node.frame["pred_wind_speed"], [1, 3, 5])
        assert set(node.frame["pred_range_label"]) == {"below"}


def test_site_columns_are_found_given_or_declined():
    rows = [f"{time},{name}" for name in ("007", "012") for time in hours(12)]
    assert read_text(table(rows, "time,station,a")).site_names == ["007", "012"]
    assert read_text(table(rows, "time,k,a"), site_column="K").site_names == ["007", "012"]
    assert read_text(table(rows, "time,station,a"), site_column="").site_column is None
    assert read_text(table(rows[:12], "time,station,a")).site_column is None
    named = [f"{time},{name}" for name in ("north", "south") for time in hours(3)]
    assert read_text(table(named, "time,wo,a")).site_column == "wo"
    mixed = [f"{time},{name}" for name in ("1", "2", "3", "LKWF1") for time in hours(3)]
    assert read_text(table(mixed, "time,station,a")).site_names == ["1", "2", "3", "LKWF1"]
    gridded = [f"{time},50,{east}" for east in (4, 5) for time in hours(3)]
    assert read_text(table(gridded, "time,lat,lon,a")).sites["50, 4"] == Site(50, 4)


def test_only_the_chosen_sites_are_put_on_the_clock():
    # Berlin skips 02:00 that night; a logger in Tokyo has it.
    clocks = {"berlin": (0, 1, 3, 4), "tokyo": (0, 1, 2, 3, 4)}
    rows = [f"2024-03-31 0{hour}:00,{name}" for name in clocks for hour in clocks[name]]
    text = table(rows, "time,station,a")
    dataset = read_text(text, only_site=("berlin",), timezone="Europe/Berlin")
    assert (dataset.site_column, dataset.site_names) == ("station", ["berlin"])
    assert [stamp[-5:] for stamp in stamps(dataset)] == ["23:00", "00:00", "01:00", "02:00"]
    with pytest.raises(InputError, match="holds only 'berlin' and 'tokyo'"):
        read_text(text, only_site=("paris",))
    with pytest.raises(InputError, match="'paris', which is not a site"):
        read_text(text, only_site=("tokyo", "paris"))
    with pytest.raises(InputError, match="needs a column of site names"):
        read_text(column("a", [1, 2]), only_site=("tokyo",))


def test_files_without_the_chosen_sites_are_passed_over():
    files = [
        Upload(f"{name}.csv", column("station,a", [f"{name},1"] * 3).encode()) for name in "pqr"
    ]
    assert read(files, ReadOptions(only_site=("p", "r"))).site_names == ["p", "r"]


def test_a_value_column_named_like_a_site_stays_numeric():
    dataset = read_text(column("turbine,zone", ["5,peak", "7,base"] * 20))
    assert (dataset.site_column, dataset.numeric_columns) == (None, ["turbine"])


def test_files_of_one_station_each_become_sites():
    assert read_all(*(column("STN,a", [f"{n},1"] * 2) for n in (260, 344))).site_names == [
        "260",
        "344",
    ]


def test_time_variable_value():
    pairs = ("wind_speed,km/h", "temperature,degC")
    rows = [f"{time},{site},{pair}" for time in hours(2) for site in "ab" for pair in pairs]
    dataset = read_text(table(rows, "time,site,variable,unit,value"))
    assert dataset.units == {"wind_speed": "km/h", "temperature": "°C"}
    assert dataset.one_site("b").frame.to_dict("list") == {
        "wind_speed": [2.5, 6.5],
        "temperature": [3.5, 7.5],
    }


def test_stacking_sorts_and_merges_the_overlap():
    dataset = read_all(
        "TIME,A\n2024-01-03,3\n2024-01-02,2\n", "time,a\n2024-01-01,1\n2024-01-02,2\n"
    )
    assert dataset.frame.to_dict("list") == {"A": [1, 2, 3]}
    assert dataset.report.duplicates.equal == 1


def test_files_of_different_turbines_become_sites():
    dataset = read_all(*(f"# Turbine: T{n}\n" + column("Power (kW)", [n, n]) for n in (1, 2)))
    assert_values(dataset.one_site("T2").frame["Power (kW)"], [2, 2])


def test_different_units_are_not_stacked():
    with pytest.raises(InputError, match="kW and in MW"):
        read_all(*(f"time,p\n,{u}\n2024-01-01,1\n2024-01-02,2\n" for u in ("kW", "MW")))


def test_joining_needs_the_zone_and_applies_it_only_where_lacking():
    files = column("ghi", [1, 2]), table(["2024-03-13 01:00", "2024-03-13 02:00"], "time,power")
    with pytest.raises(ReadQuestion, match=r"'b\.csv' does not state its time zone"):
        read_all(*files)
    joined = read_all(*files, timezone="Europe/Berlin")
    assert joined.frame.to_dict("list") == {"ghi": [1, 2], "power": [0.5, 1.5]}


def test_joining_matches_intervals_not_stamps():
    joined = read_all(table(hours(3), "start,a"), table(hours(3), "period_end,b"))
    assert joined.label == "start"
    assert_values(joined.frame["a"], [np.nan, 0.5, 1.5, 2.5])
    assert_values(joined.frame["b"], [0.5, 1.5, 2.5, np.nan])


def test_joining_averages_levels_sums_amounts_and_turns_directions():
    rows = [f"{t},{n},10,{(350, 10)[n % 2]}" for n, t in enumerate(hours(8, step="15min"))]
    fine = "\n".join(["time,power_kw,energy_kwh,wind_direction", *rows])
    joined = read_all(table(hours(2), "time,ghi"), fine, label="start")
    assert_values(joined.frame, [[0.5, 1.5, 40, 0], [1.5, 5.5, 40, 0]])


def test_an_instant_is_joined_only_to_its_past():
    joined = read_all(table(hours(3), "time,a"), table(hours(5, step="30min"), "time,b"))
    assert_values(joined.frame["b"], [0.5, 2, 4])
    assert "--label" in doubts(joined)


def test_joining_repeats_shared_weather_for_each_site_and_renames_clashes():
    sites = table([f"{t},{s},1" for t in hours(2) for s in "xy"], "time,site,p,t")
    joined = read_all(column("ghi,t", ["5,0", "6,0"]), sites)
    assert joined.one_site("y").frame.to_dict("list") == {
        "ghi": [5, 6],
        "t": [0, 0],
        "p": [1, 1],
        "t (b)": [1.5, 3.5],
    }


@pytest.mark.parametrize(
    ("limit", "most", "packed"),
    [("bytes", 100, False), ("rows", 50, False), ("columns", 1, False), ("cells", 150, False)]
    + [("unpacked_bytes", 1000, pack) for pack in (gzip.compress, lambda text: zipped(a=text))],
)
def test_limits(monkeypatch, limit, most, packed):
    monkeypatch.setattr(limits, "LIMITS", limits.Limits(**{limit: most}))
    content = column("a", range(100)).encode()
    with pytest.raises(InputError, match=f"{limit.replace('_', ' ')}; the limit is {most:,}"):
        read_text(packed(content) if packed else content)


def test_limits_admit_the_largest_usual_files():
    for rows, columns in ((366 * 1440, 51), (31 * 86_400, 13)):
        limits.check_shape(rows, columns)
        assert rows * columns * 15 < min(LIMITS.bytes, LIMITS.unpacked_bytes)


def test_a_far_cell_in_a_workbook_is_refused_before_it_is_allocated():
    with pytest.raises(InputError, match="sheet cells"):
        read_text(workbook(Data={0: ["time", "a"], 1_000_000: [None] * 5000 + [1]}))


def test_a_stray_date_is_refused_or_pointed_out():
    with pytest.raises(InputError, match="stray date"):
        read_text(table(["1900-01-01 00:00:00Z", *hours(50, step="s")]))
    assert "1900-01-01" in doubts(read_text(table(["1900-01-01 00:00:00Z", *hours(50)])))


def test_one_changed_cell_changes_the_digest():
    frame = pd.DataFrame({"a": np.arange(60_000.0)}, hours(60_000, step="min"))
    changed = frame.copy()
    changed.iloc[31_337] += 1e-6
    assert from_frame(frame).digest == from_frame(frame.copy()).digest
    others = [
        from_frame(changed),
        from_frame(frame, name="b"),
        from_frame(frame, ReadOptions(label="end")),
    ]
    assert len({each.digest for each in [from_frame(frame), *others]}) == 4


def test_a_question_survives_a_trip_to_another_process():
    assert pickle.loads(pickle.dumps(ReadQuestion("Which?", "sheet"))).option == "sheet"
