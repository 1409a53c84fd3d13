import numpy as np
import pandas as pd
import pytest

from components.charts.style import title_of
from components.operations.charts import ramps as charts
from core.ramps import Settings, analyse
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.ramps.plants import frame_of, gusty, plant
from tests.series import csv_of

TABS = {
    "Scores": 1,
    "Trade-off": 2,
    "Ramp size": 2,
    "Features": 2,
    "Fluctuation": 2,
    "Statistics": 1,
}


def test_the_sample_opens_with_findings_and_every_tab_draws():
    app = open_page("ramps", sample="simulated_farm")
    assert "Falls of over 20%, 5 min ahead" in text_of(app)
    for title, count in TABS.items():
        assert len(charts_of(open_tab(app, "ramps", title))) == 1 + count
    assert len(app.dataframe[0].value) == 13


def test_another_method_can_be_drawn():
    app = open_page("ramps", sample="simulated_farm")
    next(box for box in app.selectbox if box.label == "Warnings from").set_value("rule")
    assert "Ramps and their warnings: Change-rate rule" in text_of(checked(app.run()))


def test_steady_output_gets_messages_in_place_of_the_forest():
    app = open_page("ramps", {"flat.csv": csv_of(frame_of(power_kw=np.full(2000, 5.0)))})
    assert "no sudden ramps" in text_of(app)
    for title in TABS:
        open_tab(app, "ramps", title)
    assert "too few ramps" in text_of(open_tab(app, "ramps", "Features"))


def test_a_short_file_gets_a_sentence():
    app = open_page("ramps", {"short.csv": csv_of(frame_of(power_kw=gusty(60)))})
    assert "too short" in text_of(app)
    assert not charts_of(app)


@pytest.mark.parametrize("hours", [0.001, 1, 1000])
def test_the_timeline_is_small_for_any_range(hours):
    result = analyse(plant(gusty(40_000)), Settings(trees=5))
    start = result.tables["timeline"]["time"][0]
    figure = charts.timeline(result, "ewma", (start, start + pd.Timedelta(hours=hours)))
    assert 0 < len(figure.data[0].x) <= 3000
    assert len(figure.to_json()) < 1e6


def test_the_report_starts_with_the_timeline():
    figures = charts.report_figures(analyse(plant(gusty()), Settings(trees=5)))
    assert title_of(figures[0]) == "Ramps and their warnings: Random forest"
