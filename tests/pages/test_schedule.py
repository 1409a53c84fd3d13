import json

from components.operations.charts import schedule as charts
from core.scheduler import Settings, analyse
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.scheduler.farms import QUICK, dataset_of, frame_of, gusty


def traces(chart):
    return {each["name"]: each for each in json.loads(chart.proto.spec)["data"]}


def picker(app):
    return next(box for box in app.selectbox if box.label == "Plan shown")


def upload(units):
    return {"farm.csv": frame_of(units).to_csv(index=False).encode()}


def test_the_sample_opens_on_the_recommended_plan():
    app = open_page("schedule")
    front, operation = map(traces, charts_of(app))
    assert "simulated" in text_of(app)
    assert {"Plans", "Uncontrolled", "Without switching"} <= set(front)
    assert front["Recommended"]["customdata"][0][0] == picker(app).value
    assert {"Available", "Delivered", "Fluctuation", "Units online", "Starts"} <= set(operation)
    assert all(len(chart.proto.spec) < 1e6 for chart in charts_of(app))


def test_picking_a_plan_shows_it():
    app = open_page("schedule")
    before = traces(charts_of(app)[1])["Delivered"]["y"]
    checked(picker(app).set_value(9).run())
    assert "Plan 9 in operation" in text_of(app)
    assert traces(charts_of(app)[0])["Shown below"]["customdata"][0][0] == 9
    assert traces(charts_of(app)[1])["Delivered"]["y"] != before


def test_every_tab_draws():
    app = open_page("schedule").run()
    assert len(traces(charts_of(open_tab(app, "schedule", "Tolerance"))[1])) == 4
    worth = traces(charts_of(open_tab(app, "schedule", "Worth of warnings"))[1])
    assert set(worth) == {"No warnings", "Smoothed trend (EWMA)", "Random forest"}
    assert len(open_tab(app, "schedule", "All plans").dataframe[0].value) == len(
        picker(app).options
    )


def test_a_steady_plant_needs_no_reserve_and_gives_the_forest_nothing_to_learn():
    app = open_page("schedule", upload(500 + gusty(1000, 2) / 100)).run()
    assert "No reserve is needed" in text_of(app)
    assert "too few ramps" in text_of(open_tab(app, "schedule", "Worth of warnings"))


def test_a_short_series_gets_a_message():
    app = open_page("schedule", upload(gusty(100)))
    assert "too short" in text_of(app)
    assert not charts_of(app)


def test_the_report_opens_with_the_front_on_the_chosen_axes():
    result = analyse(dataset_of(gusty()), Settings(objectives="standby", target=1, **QUICK))
    front, *others = charts.report_figures(result)
    assert list(front.data[0].x) == list(result.tables["front"]["standby_ratio"])
    assert front.data[2].x == tuple(result.tables["recommended"]["standby_ratio"])
    assert len(others) == 2
