import numpy as np
import pytest

from core.data import ReadQuestion, Upload, outline
from core.errors import InputError
from tests.data.support import assert_values, column, doubts, read_text, stamps, table

ROWS = "2024-03-13 00:00,1.5,7\n2024-03-13 01:00,2.5,8\n2024-03-13 02:00,3.5,9\n"
CLEAN = "time,a,b\n" + ROWS
TIMES = ["2024-03-13 00:00", "2024-03-13 01:00", "2024-03-13 02:00"]
SPELLINGS = {
    "title": "Station report\n\n" + CLEAN,
    "padded title": "Report,,\nExported,2024-05-01,\n,,\n" + CLEAN,
    "dated metadata": "2024-05-01,version,2\n" + CLEAN,
    "comments": "# made by logger 7, version 2\n#\n" + CLEAN,
    "commented header": "# note\n# " + CLEAN,
    "comment below header": "time,a,b\n# calibrated\n" + ROWS,
    "rule below header": "time,a,b\n----,---,---\n" + ROWS,
    "unit row": "time,a,b\n,kW,°C\n" + ROWS,
    "unit row in brackets": "time,a,b\n[UTC],[kW],[-]\n" + ROWS,
    "description row": "time,a,b\nwhen logged,first sensor,second sensor\n" + ROWS,
    "footer": CLEAN + "\nSource: somewhere\n",
    "totals": CLEAN + "Total,7.5,24\n",
    "unnamed totals": CLEAN + ",7.5,24\n",
    "blank rows": CLEAN.replace("\n", "\n\n,,\n"),
    "blank columns": "".join(f",{line},,\n" for line in CLEAN.splitlines()),
    "trailing separator": "time,a,b\n" + ROWS.replace("\n", ",\n"),
    "repeated header": CLEAN.replace("7\n", "7\ntime,a,b\n"),
    "newest first": "time,a,b\n" + "".join(reversed(ROWS.splitlines(True))),
    "row numbers": ",time,a,b\n" + "".join(f"{n},{r}\n" for n, r in enumerate(ROWS.splitlines())),
    "row names of R": "time,a,b\n" + "".join(f"{n},{r}\n" for n, r in enumerate(ROWS.splitlines())),
    "unnamed time": CLEAN.removeprefix("time"),
    "separator hint": "sep=;\n" + CLEAN.replace(",", ";"),
    "quoted": "".join('"' + line.replace(",", '", "') + '"\n' for line in CLEAN.splitlines()),
    "open quote in title": '"Report\n' + CLEAN,
    "old Mac line ends": CLEAN.replace("\n", "\r"),
    "pipes": CLEAN.replace(",", " | "),
    "spaces": CLEAN.replace(",", "   "),
    "spaces, date and time named": "A title line\ndate " + CLEAN.replace(",", " "),
    "padding after a power cut": CLEAN + "\0" * 20,
}


@pytest.mark.parametrize("text", SPELLINGS.values(), ids=SPELLINGS)
def test_the_table_is_found(text):
    dataset = read_text(text, timezone="UTC")
    assert stamps(dataset) == TIMES
    assert dataset.frame.to_dict("list") == {"a": [1.5, 2.5, 3.5], "b": [7, 8, 9]}
    assert not dataset.caveats


@pytest.mark.parametrize(
    "encoding",
    ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252", "cp850"],
)
def test_encodings(encoding):
    dataset = read_text(column("Außentemperatur (°C)", [1, 2]).encode(encoding))
    assert dataset.units == {"Außentemperatur (°C)": "°C"}


def test_other_code_pages_are_detected_or_given():
    name = "Скорость ветра на высоте десять метров"
    assert list(read_text(column(name, [1, 2]).encode("cp1251")).frame) == [name]
    assert list(read_text(column("風速", [1, 2]).encode("cp932"), encoding="cp932").frame) == [
        "風速"
    ]


def test_a_unit_row_gives_units():
    assert read_text(SPELLINGS["unit row"]).units == {"a": "kW", "b": "°C"}


def test_names_may_be_numbers_repeat_or_span_lines():
    assert list(read_text("time,46026,44005\n" + ROWS).frame) == ["46026", "44005"]
    assert list(read_text("time,a,a\n" + ROWS).frame) == ["a", "a (2)"]
    assert list(read_text('time,"Power\n(kW)",b\n' + ROWS).frame) == ["Power (kW)", "b"]
    assert list(read_text("time,Wind,\n,onshore,offshore\n" + ROWS).frame) == [
        "Wind onshore",
        "Wind offshore",
    ]


def test_without_a_header_no_row_is_lost():
    dataset = read_text(ROWS)
    assert stamps(dataset) == TIMES
    assert list(dataset.frame) == ["column 2", "column 3"]


def test_guarded_names_and_cells_read_back():
    text = "time,'=a,note\n2020-01-01T00:00:00Z,-1,'@x\n2020-01-01T01:00:00Z,2,'-y\n"
    assert read_text(text).frame.to_dict("list") == {"=a": [-1, 2], "note": ["@x", "-y"]}


def test_short_rows_are_padded_and_long_ones_reported():
    dataset = read_text(CLEAN + "2024-03-13 03:00,4.5\n2024-03-13 04:00,5,5,5\n")
    assert_values(dataset.frame["b"], [7, 8, 9, np.nan])
    assert "first on line 6" in doubts(dataset)


def test_an_open_quote_swallows_no_rows():
    text = 'time,a,note\n2024-03-13 00:00,1,"x\n2024-03-13 01:00,2,y\n2024-03-13 02:00,3,z\n'
    assert_values(read_text(text).frame["a"], [1, 2, 3])


def test_commas_as_both_separator_and_decimal_mark_are_refused():
    with pytest.raises(InputError, match="2 names"):
        read_text(column("a", ["1,5", "2,5", "3,5"]))


@pytest.mark.parametrize(
    ("cells", "expected"),
    [
        (["1,5", "-0,25"], [1.5, -0.25]),
        (["1.234,5", "987", "2.000"], [1234.5, 987, 2000]),
        (["1,234.5", "987", "2,000"], [1234.5, 987, 2000]),
        (["1 234,5", "12\u202f000,0"], [1234.5, 12000]),
        (["1'234.5", "1'234'567"], [1234.5, 1234567]),
        (["1.234.567", "2.000"], [1234567, 2000]),
        (["−3.5", "(2.5)", "4.5-", "+1E3"], [-3.5, -2.5, -4.5, 1000]),
        (["5.5 kW", "6 kW"], [5.5, 6]),
        (["1,5", "-", "n/e", "NAN", "#N/A", ""], [1.5, *[np.nan] * 5]),
        (["1,5"] * 80 + ["1.234,5"], [1.5] * 80 + [1234.5]),
        (["7"] * 80 + ["1.234", "2,5"], [7] * 80 + [1234, 2.5]),
    ],
)
def test_numbers(cells, expected):
    assert_values(read_text(column("a", cells, ";")).frame["a"], expected)


def test_separators_inside_cells_do_not_mislead():
    assert_values(read_text(column("a", ["1,5", "2,5"], " ")).frame["a"], [1.5, 2.5])
    ranges = [f"13/01/2024 0{h}:00:00 - 13/01/2024 0{h + 1}:00:00,BZN|DE,Solar" for h in (1, 2)]
    dataset = read_text(table(ranges, "MTU (CET/CEST),Area,Production Type,Generation (MW)"))
    assert (stamps(dataset)[0], dataset.units) == ("2024-01-13 00:00", {"Solar": "MW"})


def test_a_word_may_fill_most_of_a_column_of_numbers():
    assert read_text(column("a", ["offline"] * 7 + [1, 2, 3])).frame["a"].sum() == 6


def test_an_open_decimal_mark_is_asked_for():
    text = column("load", ["987", "1.234", "12.345"], ";")
    with pytest.raises(ReadQuestion, match=r"Decimal mark \(--decimal\)") as asked:
        read_text(text)
    assert asked.value.option == "decimal"
    assert_values(read_text(text, decimal="comma").frame["load"], [987, 1234, 12345])
    assert_values(read_text(text, decimal="point").frame["load"], [987, 1.234, 12.345])


def test_another_column_settles_the_decimal_mark():
    dataset = read_text(column("load;t", ["987;1,5", "1.234;2"], ";"))
    assert_values(dataset.frame["load"], [987, 1234])


def test_text_among_numbers_is_reported():
    dataset = read_text(column("a", ["1", "about 2", "3", "n/a"]))
    assert dataset.report.missing_codes == {"a": {"about 2": 1, "n/a": 1}}
    assert "'about 2'" in doubts(dataset)


@pytest.mark.parametrize(
    ("name", "cells", "expected"),
    [
        ("ghi", [-999, 999, -7999, 9999, -2], [np.nan, 999, np.nan, np.nan, -2]),
        ("wind_speed", [5, 99.0, 999.0], [5, np.nan, np.nan]),
        ("wind_speed (km/h)", [50, 99.0, 999.0], [50, 99, np.nan]),
        ("wind_direction", [99, 999, 10], [99, np.nan, 10]),
        ("pressure", [999.0, 1001, 9999.0], [999, 1001, np.nan]),
        ("pressure", [99_999, 100_100, -9999], [99_999, 100_100, np.nan]),
        ("humidity", [99, 80, -99], [99, 80, np.nan]),
        ("temperature (°F)", [99, 80, -999], [99, 80, np.nan]),
        ("power_kw", [999, -9999, 1500, -5], [999, np.nan, 1500, -5]),
        ("flow_mw", [-999, -1400, 1500], [-999, -1400, 1500]),
        ("s2", [3, -999, 4, "9.96921e36", "inf"], [3, np.nan, 4, np.nan, np.nan]),
        ("s2", [3, 99, 4], [3, 99, 4]),
    ],
)
def test_codes_are_missing_only_where_impossible(name, cells, expected):
    dataset = read_text(column(name, cells))
    assert_values(dataset.frame[name], expected)
    assert sum(dataset.report.missing_codes.get(name, {}).values()) == np.isnan(expected).sum()


def test_a_code_can_be_given():
    assert_values(read_text(column("a", [1, -1, 2]), missing_code=(-1,)).frame["a"], [1, np.nan, 2])


def test_a_row_per_day_is_unfolded():
    header = "date;" + ";".join(f"H{hour}" for hour in range(1, 25))
    rows = [f"{day}.03.2024;" + ";".join(f"{day},{h:02}" for h in range(24)) for day in (13, 14)]
    dataset = read_text("\n".join([header, *rows]))
    assert (stamps(dataset)[0], dataset.label) == ("2024-03-13 01:00", "end")
    assert_values(dataset.frame["value"], [day + h / 100 for day in (13, 14) for h in range(24)])


def test_numbered_sensors_are_not_hours():
    header = "time," + ",".join(map(str, range(1, 25)))
    assert read_text(table([f"{t}" + ",1" * 23 for t in TIMES], header)).frame.shape == (3, 24)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (b"", "empty"),
        (b"time,a\n", "No table"),
        (b"<html><body>1,2</body>", "web page"),
        (b"%PDF-1.4\n1 0 obj", "known format"),
        (b"time,a\n2024-01-01 00:00,1\n", "two different time stamps"),
        (b"time,a\n2024-01-01,x\n2024-01-02,y\n", "no numbers"),
        (b"a,b\n1.5,2\n0.5,3\n2.5,1\n", r"Time column \(--time\)"),
    ],
)
def test_what_is_no_series_is_refused(content, complaint):
    with pytest.raises(InputError, match=complaint):
        read_text(content)


def test_the_outline_lists_columns_where_reading_fails():
    (found,) = outline(Upload("x.csv", b"Title\na,b\n1.5,2\n0.5,3\n"))
    assert (found.columns, found.first_lines[0]) == (("a", "b"), "Title")


def test_nodes_that_take_turns_and_share_no_stamp_are_sites():
    rows = "".join(f"2024-01-01T00:{n:02}Z,{'ab'[n % 2]},{n}\n" for n in range(40))
    dataset = read_text(f"time,node_id,speed\n{rows}")
    assert dataset.site_names == ["a", "b"]
    assert dataset.one_site("b").step.total_seconds() == 120
