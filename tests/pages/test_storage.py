import json

from components.operations.charts import storage as charts
from core.storage import Settings, analyse
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.ramps.plants import cloudy, frame_of, gusty, plant
from tests.series import csv_of

TABS = ("Left alone", "Yardsticks", "All plans", "Worst day")


def traces(chart):
    return {each["name"]: each for each in json.loads(chart.proto.spec)["data"]}


def test_the_sample_opens_on_the_recommended_plan_and_another_can_be_picked():
    app = open_page("storage")
    picker = next(box for box in app.selectbox if box.label == "Plan shown")
    front, day = map(traces, charts_of(app))
    assert front["Recommended"]["customdata"][0][0] == picker.value
    assert day["Delivered"]["y"] != day["Available"]["y"]
    day = traces(charts_of(checked(picker.set_value(1).run()))[1])
    assert day["Delivered"]["y"] == day["Available"]["y"]
    assert len(charts_of(open_tab(app, "storage", "Left alone"))) == 4
    assert len(open_tab(app, "storage", "Yardsticks").dataframe[0].value) == 5


def test_a_steady_plant_draws_every_tab():
    app = open_page("storage", {"a.csv": csv_of(frame_of("1min", power_kw=500 + gusty(900) / 99))})
    assert "needs no battery" in text_of(app)
    for title in TABS:
        assert charts_of(open_tab(app, "storage", title))


def test_the_report_opens_with_the_front():
    result = analyse(plant(cloudy(days=3), "1min"), Settings(population=8, generations=1))
    front = charts.report_figures(result)[0]
    assert list(front.data[0].x) == list(result.tables["front"]["battery_power"])
