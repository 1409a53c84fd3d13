import pandas as pd
import pytest

from components.frame.session import sample_keys
from core.analyses import ANALYSES
from core.data import ReadOptions, Upload
from tests.pages.driver import charts_of, checked, open_page, text_of
from tests.series import csv_of, sunshine


def test_a_first_visitor_reads_what_each_page_answers():
    said = text_of(open_page("home"))
    assert [each.question for each in ANALYSES.values() if each.question not in said] == [
        ANALYSES["inspect"].question
    ]


def test_an_upload_gets_a_brief_and_hears_what_the_other_pages_lack():
    app = open_page("home", {"roof.csv": csv_of(sunshine(12))}, ReadOptions(lat=47, lon=15))
    said = text_of(app)
    assert "Your data: roof.csv" in said
    assert "0.70" in said
    lacking = app.expander[0].caption[0].value
    assert "Wind resource" in lacking
    assert "Sky classes" not in lacking


def test_the_brief_asks_for_the_site_and_then_uses_it():
    app = open_page("home", {"roof.csv": csv_of(sunshine(12))})
    assert "latitude and longitude" in text_of(app)
    app.number_input(key="answer.upload:1.lat").set_value(47.0).run()
    checked(app.number_input(key="answer.upload:1.lon").set_value(15.0).run())
    assert "latitude and longitude" not in text_of(app)
    assert "0.70" in text_of(app)


@pytest.mark.parametrize("key", sample_keys())
def test_every_sample_has_a_brief(key):
    app = open_page("home")
    said = text_of(checked(app.selectbox(key="briefed").select(key).run()))
    assert "Site brief" in said
    assert "These data cannot say" not in said
    assert "turbine would" not in said
    assert len(charts_of(app)) >= 3


def test_an_unnamed_column_is_not_briefed_as_wind():
    frame = sunshine(12, step="1h").rename(columns={"ghi": "value"})
    frame["value"] /= 100
    said = text_of(open_page("home", {"meter.csv": csv_of(frame)}))
    assert "follows the sun, so it is not wind" in said
    assert "turbine" not in said.partition("What the others lack")[0].partition("Site brief")[2]


def upload_of(app):
    return app.session_state["session"].uploads["upload:1"]


def test_the_brief_asks_for_the_zone_that_its_warning_names_and_keeps_the_answer_on_view():
    times = pd.date_range("2021-01-01", periods=500, freq="h")
    frame = pd.DataFrame({"time": times, "load_mw": 50 + times.hour})
    app = open_page("home", {"load.csv": csv_of(frame)})
    assert "The file does not say its time zone" in text_of(app)
    checked(app.selectbox(key="answer.upload:1.timezone").select("Asia/Tokyo").run())
    assert upload_of(app).dataset.frame.index[0] == pd.Timestamp("2020-12-31 15:00Z")
    assert "does not say" not in text_of(app)
    assert app.selectbox(key="answer.upload:1.timezone").value == "Asia/Tokyo"


def test_sites_without_coordinates_are_placed_one_at_a_time():
    frame = pd.concat([sunshine(12, 0.7).assign(site="a"), sunshine(12, 0.4).assign(site="b")])
    app = open_page("home", {"sites.csv": csv_of(frame)})
    app.selectbox(key="answer.upload:1.site").select("b").run()
    app.number_input(key="answer.upload:1.lat").set_value(47.0).run()
    checked(app.number_input(key="answer.upload:1.lon").set_value(15.0).run())
    assert "was 0.40" in text_of(app)
    checked(app.selectbox(key="answer.upload:1.site").select("a").run())
    assert upload_of(app).dataset.site_names == ["a"]
    assert upload_of(app).dataset.site is None


def test_hourly_sunshine_is_not_briefed_by_classes_made_for_minutes():
    files = {"roof.csv": csv_of(sunshine(20, step="1h"))}
    said = text_of(open_page("home", files, ReadOptions(lat=47, lon=15)))
    assert "One change in ten, over 1 h" in said
    assert "commonest sky" not in said
    assert "Sky classes: The sky classes were drawn" in said


def test_a_seventh_upload_waits_and_is_read_when_one_is_removed():
    app = open_page("home")
    content = csv_of(sunshine(2, step="1h"))
    for count in range(7):
        app.file_uploader(key=f"uploader.{count}").upload(f"{count}.csv", content).run()
    assert "To load 6.csv, remove one" in text_of(app)
    checked(app.button(key="make_room.upload:2").click().run())
    titles = [each.title for each in app.session_state["session"].uploads.values()]
    assert titles == [f"{count}.csv" for count in (0, 2, 3, 4, 5, 6)]
    assert "Your data: 6.csv" in text_of(app)


def test_months_without_nights_do_not_raise_the_briefs_mean():
    times = pd.date_range("2024-01-01", "2024-06-30 23:00", freq="h", tz="UTC", name="time")
    power = pd.Series(((times.hour >= 6) & (times.hour < 18)) * 100.0 + times.day % 2, times)
    kept = power[(power > 50) | (times.month < 4)].rename("power_kw")
    app = open_page("home", {"roof.csv": kept.to_csv().encode()})
    assert float(app.metric[0].value.split()[0].replace("\\", "")) == pytest.approx(
        power.mean(), abs=0.1
    )


def test_a_second_file_with_other_columns_for_the_same_time_is_offered_for_joining():
    rows = "".join(f"2024-06-01 {hour:02}:00,{5 + hour % 3}\n" for hour in range(24))
    app = open_page("home", {"mast.csv": f"time,ws_80m\n{rows}".encode()})
    merra = "time,WS50m,PS_hPa\n" + rows.replace("\n", ",990\n")
    app.session_state["session"].add([Upload("merra.csv", merra.encode())])
    assert "covers the same time" in text_of(checked(app.run()))
    next(each for each in app.button if each.label == "Join").click()
    (source,) = checked(app.run()).session_state["session"].uploads.values()
    assert list(source.dataset.frame) == ["ws_80m", "WS50m", "PS_hPa"]
    assert source.dataset.find("pressure") == ["PS_hPa"]
