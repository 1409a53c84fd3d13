import json

import numpy as np
import pytest

from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.wind.winds import long_frame, weibull_frame

CHARTS_IN_TAB = {
    "Seasons": 1,
    "Years": 2,
    "Hour and direction": 2,
    "Censoring": 1,
    "Sites": 1,
    "Every season": 0,
    "Turbine": 1,
}


@pytest.fixture(scope="module")
def sample_page():
    return open_page("wind")


def upload(frame):
    return open_page("wind", {"mast.csv": frame.to_csv(index=False).encode()})


def test_opens_on_the_shaded_table_and_the_best_seasons_distribution(sample_page):
    table = sample_page.dataframe[0].value
    assert table.shape == (16, 6)
    assert table["Capacity factor"].between(0.1, 0.7).all()
    assert "California offshore, Jun–Aug (all years)" in text_of(sample_page)
    assert "The readings themselves give a capacity factor" in text_of(sample_page)
    assert "Fitted Weibull" in charts_of(sample_page)[0].proto.spec


@pytest.mark.parametrize("tab", CHARTS_IN_TAB)
def test_every_tab_draws(sample_page, tab):
    charts = charts_of(open_tab(sample_page, "wind", tab))
    assert len(charts) == 1 + CHARTS_IN_TAB[tab]
    assert max(len(chart.proto.spec) for chart in charts) < 1e6


def test_choosing_a_year_and_a_row_changes_the_distribution():
    app = open_page("wind")
    year = next(box for box in app.selectbox if box.label == "Year")
    app.session_state[year.key.replace(".year.", ".row.2010.")] = {"selection": {"rows": [12]}}
    assert "West Texas, Dec–Feb 2010" in text_of(checked(year.set_value(2010).run()))


def test_the_button_censors_at_the_radar_limits():
    app = open_tab(upload(weibull_frame()), "wind", "Censoring")
    next(button for button in app.button if "radar" in button.label).click()
    assert "below 5.7 m/s" in text_of(open_tab(app, "wind", "Censoring"))


def test_the_radar_sample_is_shown_against_its_truth():
    app = open_tab(open_page("wind", sample="radar_wind"), "wind", "Censoring")
    assert "derived" in text_of(app)
    traces = json.loads(charts_of(app)[0].proto.spec)["data"]
    assert any(trace["name"].startswith("Below 5.7 m/s") for trace in traces)
    assert "Readings with fitted tails" in set(app.dataframe[-1].value["method"])


def test_awkward_nodes_and_names_break_no_tab():
    spring = weibull_frame()
    nodes = {"<b>*calm*</b>": spring.assign(wind_speed=0.0), "z": spring.assign(wind_speed=np.nan)}
    app = upload(long_frame(**nodes))
    for tab in CHARTS_IN_TAB:
        assert "height of measurement is unknown" in text_of(open_tab(app, "wind", tab))
        assert not any("<b>*calm" in each.value for each in app.markdown)
