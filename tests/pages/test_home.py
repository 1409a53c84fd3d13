import pytest

from components.session import sample_keys
from core.analyses import ANALYSES
from core.data import ReadOptions
from tests.pages.driver import checked, open_page, text_of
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
    lacking = said.partition("What the others lack")[2]
    assert "Wind resource" in lacking
    assert "Sky classes" not in lacking


def test_the_brief_asks_for_the_site_and_then_uses_it():
    app = open_page("home", {"roof.csv": csv_of(sunshine(12))})
    assert "latitude and longitude" in text_of(app)
    app.number_input(key="answer.lat").set_value(47.0).run()
    checked(app.number_input(key="answer.lon").set_value(15.0).run())
    assert "latitude and longitude" not in text_of(app)
    assert "0.70" in text_of(app)


@pytest.mark.parametrize("key", sample_keys())
def test_every_sample_has_a_brief(key):
    app = open_page("home")
    said = text_of(checked(app.selectbox(key="briefed").select(key).run()))
    assert "Site brief" in said
    assert said.count("These data cannot say") == (2 if key == "sample:radar_wind" else 0)


def test_an_unnamed_column_is_not_briefed_as_wind():
    frame = sunshine(12, step="1h").rename(columns={"ghi": "value"})
    frame["value"] /= 100
    said = text_of(open_page("home", {"meter.csv": csv_of(frame)}))
    assert "No column is named like wind speed" in said
    assert "turbine" not in said.partition("What the others lack")[0].partition("Site brief")[2]
