import pytest

from components.wind.charts import wind_outlook as charts
from core.data import from_frame
from core.wind import outlook
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.wind.winds import long_frame, seasonal_frame

CHARTS_IN_TAB = {"Months ahead": 1, "Backtest": 1, "Diagnostics": 2, "Segments": 1}


@pytest.fixture(scope="module")
def sample_page():
    return open_page("wind_outlook")


def test_opens_on_one_nodes_outlook(sample_page):
    assert "December 2020 the turbine at New York offshore" in text_of(sample_page)
    assert "90% interval" in charts_of(sample_page)[0].proto.spec


@pytest.mark.parametrize("tab", CHARTS_IN_TAB)
def test_every_tab_draws(sample_page, tab):
    assert len(charts_of(open_tab(sample_page, "wind-outlook", tab))) == 1 + CHARTS_IN_TAB[tab]


def test_another_node_and_then_all_of_them():
    app = open_page("wind_outlook", sample="radar_wind")
    next(box for box in app.main.selectbox if box.label == "Site").set_value("West Texas")
    assert "the turbine at West Texas" in text_of(checked(app.run()))
    next(button for button in app.button if "all 4 sites" in button.label).click()
    assert "3 more sites" in text_of(checked(app.run()))


def test_a_calm_node_and_a_short_one_break_no_tab():
    wind = seasonal_frame(3)
    frame = long_frame(calm=wind.assign(wind_speed=0.0), short=wind[:500])
    app = open_page("wind_outlook", {"two.csv": frame.to_csv(index=False).encode()})
    for tab in CHARTS_IN_TAB:
        assert "No outlook for short" in text_of(open_tab(app, "wind-outlook", tab))
    result = outlook.analyse(from_frame(frame), outlook.Settings(processes=1))
    assert len(charts.report_figures(result)) == 2
