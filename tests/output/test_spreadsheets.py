import csv
import io

import numpy as np
import openpyxl
import pandas as pd

from core.output import csv_bytes, workbook_bytes

FORMULAS = ["=1+1", "+1", "-cmd", "@SUM(A1)", " =2", "\t=3"]


def rows(table):
    return list(csv.reader(io.StringIO(csv_bytes(table).decode())))


def test_times_are_iso_in_utc_and_dates_stay_dates():
    table = pd.DataFrame(
        {
            "time": pd.to_datetime(["2024-06-01 12:00", None]).tz_localize("Europe/Berlin"),
            "fine": pd.to_datetime(["2024-06-01 12:00:00.25", None], utc=True),
            "date": pd.to_datetime(["2024-06-01", "2024-06-02"]),
        }
    )
    assert rows(table)[1:] == [
        ["2024-06-01T10:00:00Z", "2024-06-01T12:00:00.250Z", "2024-06-01"],
        ["", "", "2024-06-02"],
    ]


def test_text_cannot_become_a_formula_and_numbers_keep_their_sign():
    header, *body = rows(pd.DataFrame({"=name": FORMULAS, "value": -1.5}))
    assert header == ["'=name", "value"]
    assert body == [["'" + text, "-1.5"] for text in FORMULAS]


def test_a_table_reads_back_equal():
    table = pd.DataFrame(
        {"a, b": ['say "hi"', "two\nlines", None], "x": [0.1 + 0.2, np.nan, 1e-30], "ok": True}
    )
    read = pd.read_csv(io.BytesIO(csv_bytes(table)))
    pd.testing.assert_frame_equal(read, table, rtol=1e-14, atol=0)


def test_an_empty_table_keeps_its_header():
    assert csv_bytes(pd.DataFrame(columns=["site", "reason"])) == b"site,reason\n"


def test_a_workbook_holds_text_as_text_and_names_what_it_leaves_out():
    texts = [*FORMULAS[:4], "{=1+1}", "https://example.org"]
    long_name = "a/table with a name longer than Excel allows"
    tables = {
        long_name: pd.DataFrame({"=h": texts, "x": [1.5, np.nan, np.inf, 0, 0, 0]}),
        long_name + " too": pd.DataFrame({"x": [1]}),
        "long": pd.DataFrame({"x": range(30)}),
    }
    book = openpyxl.load_workbook(io.BytesIO(workbook_bytes(tables, max_cells=40)))
    contents, first, _ = book.worksheets
    assert [(cell.value, cell.data_type) for cell in first["A"]] == [
        (t, "s") for t in ["=h", *texts]
    ]
    assert [cell.value for cell in first["B"]][1:4] == [1.5, None, "inf"]
    assert "too long" in contents["C4"].value
