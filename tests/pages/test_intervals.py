from datetime import datetime

import numpy as np

from components.charts.style import title_of
from components.operations.charts import intervals as charts
from core.intervals import analyse, issue_times
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.ramps.plants import dataset_of, frame_of, gusty
from tests.series import csv_of, sunshine

TABS = {"Scores": 2, "Calm and restless": 2, "Over time": 1, "What comes next": 1}


def test_the_sample_opens_with_findings_and_every_tab_draws():
    app = open_page("intervals")
    assert "2 min ahead, the 95% interval is" in text_of(app)
    for title, count in TABS.items():
        assert len(charts_of(open_tab(app, "intervals", title))) == 1 + count


def test_the_fan_follows_the_moment_and_the_method():
    app = open_page("intervals")
    next(each for each in app.slider if "Moment" in each.label).set_value(datetime(2024, 3, 6, 12))
    next(each for each in app.selectbox if each.label == "Bounds from").set_value("constant")
    assert "Constant width bounds issued at 2024-03-06 12:00:00" in text_of(checked(app.run()))


def test_uploaded_sunshine_draws_every_tab():
    app = open_page("intervals", {"sun.csv": csv_of(sunshine(days=12))})
    assert "12 min ahead" in text_of(app)
    for title, count in TABS.items():
        assert len(charts_of(open_tab(app, "intervals", title))) == 1 + count


def test_a_short_file_gets_a_sentence():
    app = open_page("intervals", {"short.csv": csv_of(frame_of(power_kw=gusty(60)))})
    assert "too short" in text_of(app)
    assert not charts_of(app)


def test_the_band_breaks_at_night_and_stays_small():
    result = analyse(dataset_of(sunshine(days=40)))
    times = issue_times(result.details)
    figure = charts.band_over_time(result, "conformal", 12, (times[0], times[-1]))
    assert np.isnan(figure.data[0].y).sum() == 10
    assert len(figure.to_json()) < 1e6
    assert "bounds issued at" in title_of(charts.report_figures(result)[0])
