import asyncio
import json
import tempfile

import pandas as pd
import pytest
from starlette.requests import Request

from components.data.charts.inspect import calendar, preview, report_figures
from core.data import ReadOptions, Upload
from core.data.quality import assess
from core.inspection import analyse
from core.samples import catalogue, load_sample
from tests.data.quality.series import as_csv, dataset_of, sunshine, wind
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of

TABS = ("Quality", "Coverage", "Duplicates", "Clock", "Columns", "Table", "Reading log", "Download")
SUN = {"sun.csv": as_csv(sunshine(), "Etc/GMT-1")}
AMBIGUOUS = b"date,load\n01/02/2021 00:00,5\n01/02/2021 01:00,6\n01/02/2021 02:00,7\n"


def loaded(app):
    state = app.session_state["session"]
    return state.source(state.current or "sample:graz").dataset


def choose(app, label, value, tab=None):
    widgets = [*app.selectbox, *app.number_input]
    next(each for each in widgets if each.label == label).set_value(value)
    return open_tab(app, "inspect", tab) if tab else checked(app.run())


def press(app, label):
    return checked(next(each for each in app.button if each.label == label).click().run())


def test_it_opens_on_a_sample_with_its_credit_its_fault_and_the_privacy_statement():
    said = text_of(open_page("data"))
    for expected in ("CC BY-SA 4.0", "SunPeek", "3 to 6 January 2017", "never written to disk"):
        assert expected in said


@pytest.mark.parametrize("key", ["greensboro", "reanalysis_wind"])
def test_every_tab_opens(key):
    app = choose(open_page("data"), "Data on view", f"sample:{key}")
    assert catalogue()[key].licence in text_of(app)
    for title in TABS:
        open_tab(app, "inspect", title)
        assert len(charts_of(app)) >= 1 + (title == "Coverage")
        assert not app.info


def test_one_button_leaves_out_the_fault_and_its_switch_brings_it_back():
    app = press(open_page("data"), "Leave out the faulty samples")
    assert pd.isna(loaded(app).frame["ghi"]["2017-01-03 11:00"])
    assert not app.warning
    assert app.metric[0].value != "0 samples"
    checked(app.toggle(key="data.rule.limits").set_value(False).run())
    assert loaded(app).frame["ghi"]["2017-01-03 11:00"] > 0
    assert app.warning


def test_site_then_zone_in_one_click():
    app = open_page("data", SUN)
    assert "state no time zone" in text_of(app)
    choose(app, "Latitude (°N)", 48.2)
    assert loaded(app).site is None
    choose(app, "Longitude (°E)", 16.4)
    choose(app, "Time zone", "UTC")
    assert "The clock looks wrong" in text_of(app)
    checked(app.button(key="data.fix.0").click().run())
    assert loaded(app).frame.index[0] == pd.Timestamp("2021-05-01", tz="UTC")
    assert "The sun agrees" in text_of(app)


def test_choosing_a_zone_overrules_the_files_own_until_it_is_cleared():
    app = open_page("data", {"utc.csv": sunshine().rename("ghi").to_csv().encode()})
    choose(app, "Time zone", "UTC+02:00")
    assert loaded(app).frame.index[0] == pd.Timestamp("2021-04-30 22:00", tz="UTC")
    choose(app, "Time zone", "")
    assert loaded(app).frame.index[0] == pd.Timestamp("2021-05-01", tz="UTC")
    assert loaded(choose(app, "Interval label", "end")).label == "end"


def test_a_correction_that_fails_keeps_the_data():
    app = choose(open_page("data", SUN), "Time column", "ghi")
    assert app.error
    assert len(loaded(app).frame) == 4_320


def test_a_question_about_a_second_file_keeps_the_first_and_can_be_answered():
    app = open_page("data", SUN)
    app.session_state["session"].add([Upload("load.csv", AMBIGUOUS)])
    checked(app.run())
    assert "load.csv needs an answer" in text_of(app)
    assert loaded(app).name == "sun.csv"
    checked(app.selectbox(key="data.unread.date_order").set_value("dmy").run())
    assert loaded(app).frame.index[0] == pd.Timestamp("2021-02-01", tz="UTC")
    assert loaded(press(app, "Remove")).name == "sun.csv"


def test_an_unreadable_file_is_explained_and_can_be_discarded():
    app = open_page("data", {"empty.csv": b""})
    assert "empty.csv could not be read" in text_of(app)
    assert not press(app, "Discard it").error


def test_what_a_column_holds_and_its_unit_can_be_corrected():
    app = open_page("data", {"mast.csv": as_csv(wind(), "UTC", "channel 3")}).run()
    open_tab(app, "inspect", "Columns")
    choose(app, "It holds", "wind_speed", "Columns")
    choose(open_tab(app, "inspect", "Columns"), "Its unit", "km/h", "Columns")
    speed = loaded(app).series("channel 3", "wind_speed")
    assert speed.mean() == pytest.approx(wind().mean() / 3.6, rel=1e-3)


def test_conflicting_duplicates_are_counted_and_can_be_settled():
    rows = b"time,x\n2021-05-01 00:00,1\n2021-05-01 01:00,2\n2021-05-01 01:00,4\n2021-05-01 02:00,5"
    app = open_tab(open_page("data", {"twice.csv": rows}).run(), "inspect", "Duplicates")
    assert [each.value for each in app.metric][-2:] == ["0 rows", "1 row"]
    choose(app, "Conflicting duplicates", "mean", "Duplicates")
    assert list(loaded(app).frame["x"]) == [1, 3, 5]


def test_a_sheet_can_be_chosen(tmp_path):
    times = pd.date_range("2021-05-01", periods=5, freq="h")
    with pd.ExcelWriter(tmp_path / "book.xlsx") as book:
        for name in ("north", "south"):
            pd.DataFrame({"time": times, name: range(5)}).to_excel(
                book, sheet_name=name, index=False
            )
    app = open_page("data", {"book.xlsx": (tmp_path / "book.xlsx").read_bytes()})
    assert list(loaded(choose(app, "Sheet", "south")).frame) == ["south"]


def test_the_web_server_keeps_a_large_upload_off_the_disk(monkeypatch):
    open_page("data")
    monkeypatch.setattr(tempfile, "TemporaryFile", lambda **_: pytest.fail("written to disk"))
    head = b'--x\r\nContent-Disposition: form-data; name="file"; filename="a.csv"\r\n\r\n'

    async def receive():
        return {"type": "http.request", "body": head + b"1" * 3_000_000 + b"\r\n--x--\r\n"}

    async def upload():
        headers = [(b"content-type", b"multipart/form-data; boundary=x")]
        async with Request({"type": "http", "headers": headers}, receive).form() as form:
            return form["file"].size

    assert asyncio.run(upload()) == 3_000_000


def test_names_stay_text():
    name = "![x](y) <b>ghi"
    light = sunshine()
    light.iloc[500:900] = 400
    files = {"*a*.csv": as_csv(light, "UTC", name)}
    app = open_page("data", files, ReadOptions(timezone="UTC", column_quantity=(f"{name}=ghi",)))
    assert name in text_of(app)
    assert not any("![x]" in each.value for each in [*app.markdown, *app.warning, *app.caption])
    assert "<b>" not in json.loads(charts_of(app)[0].proto.spec)["layout"]["yaxis"]["title"]["text"]


def test_the_preview_marks_faults_and_breaks_its_line_at_a_gap():
    speed = wind().drop(wind().index[2_000:2_500])
    speed.iloc[100:160] = 6.5
    dataset = dataset_of(speed, "wind_speed")
    line, marks = preview(dataset, assess(dataset), "value").data
    assert pd.isna(line.y).sum() == 1
    assert (marks.name, list(marks.y)) == ("Stuck sensor", [6.5] * 60)


def test_the_calendar_puts_each_day_in_its_cell():
    dates = pd.to_datetime(["2021-01-31", "2021-03-01"])
    days = pd.DataFrame({"date": dates, "coverage": [0.5, 0.25], "flagged_share": [0, 0.1]})
    cells, marks = calendar(days, "Coverage").data
    assert (cells.z[0][30], cells.z[2][0]) == (50, 25)
    assert (list(marks.x), list(marks.y)) == ([1], ["Mar 2021"])


@pytest.mark.parametrize("key", ["graz", "reanalysis_wind"])
def test_report_figures_are_small(key):
    sizes = [len(figure.to_json()) for figure in report_figures(analyse(load_sample(key)))]
    assert len(sizes) == 2
    assert max(sizes) < 1e6


def test_stamps_without_a_zone_are_not_called_utc():
    rows = "".join(f"2024-01-0{day} 12:00,{day}\n" for day in range(1, 9))
    app = open_page("data", {"a.csv": f"time,x\n{rows}".encode()}, command="inspect")
    assert app.slider[0].label == "Time range (as written)"
    assert "UTC" not in app.get("plotly_chart")[0].proto.spec
