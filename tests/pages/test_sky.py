import json

import numpy as np
import pandas as pd
import pytest

from components.charts.site_map import site_map
from components.charts.style import title_of
from components.sky.charts import sky as charts
from core import sky
from core.data import ReadOptions
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.sky.skies import GRAZ, HOUR, dataset, eti, sample

TABS = {"Classes": 1, "Calendar": 4, "Day to day": 2, "Seasons": 3, "Variability": 3}
TABS |= {"Ramps and grid": 2, "Days": 0, "Method": 0}


def box(app, label):
    return next(each for each in app.selectbox if each.label == label)


def scatter_of(app):
    return json.loads(charts_of(app)[0].proto.spec)


def upload(ghi):
    reading = ReadOptions(lat=GRAZ.latitude, lon=GRAZ.longitude)
    return open_page("sky", {"site.csv": ghi.to_csv().encode()}, reading).run()


def test_the_sample_opens_with_a_day_shown_and_every_tab_draws():
    app = open_page("sky").run()
    assert "Over 331 days" in text_of(app)
    assert f"{box(app, 'Day shown').value}: clearness" in text_of(app)
    assert len(scatter_of(app)["layout"]["annotations"]) == 10
    for title, count in TABS.items():
        assert len(charts_of(open_tab(app, "sky", title))) == 2 + count, title


def test_a_day_is_chosen_from_the_list_or_by_a_click():
    app = open_page("sky").run()
    checked(box(app, "Day shown").select("2017-01-08").run())
    assert "2017-01-08: clearness" in text_of(app)
    clicked, date = scatter_of(app)["data"][1]["customdata"][100]
    app.session_state[box(app, "Day shown").key.replace(".day", ".clicked")] = clicked
    assert box(checked(app.run()), "Day shown").value == date


def test_another_sample_is_overlaid_with_its_warnings():
    app = open_page("sky").run()
    checked(app.multiselect[0].select("sample:greensboro").run())
    assert len(scatter_of(app)["data"][1]["customdata"]) == 365
    assert "periods differ" in text_of(app) and "by position" in text_of(
        open_tab(app, "sky", "Sites")
    )
    assert "modelled, not measured" in text_of(app)
    checked(box(app, "Site shown").select_index(1).run())
    assert box(app, "Day shown").value.startswith("1990")


def test_the_pv_share_changes_the_verdict_on_the_grid():
    app = open_tab(open_page("sky").run(), "sky", "Ramps and grid")
    assert "1.85% a minute, which generators **can follow" in text_of(app)
    app.number_input(key="sky.grid.pv_share").set_value(40)
    open_tab(app, "sky", "Ramps and grid")
    assert "3.70% a minute, which generators **cannot follow" in text_of(
        open_tab(app, "sky", "Ramps and grid")
    )


def test_a_single_day_survives_every_tab():
    app = upload(0.7 * eti("2021-06-01", 1))
    for title in TABS:
        assert "Class 1: sunny, steady" in text_of(open_tab(app, "sky", title))


def test_a_file_without_a_site_is_asked_for_one():
    app = open_page("sky", {"site.csv": eti("2021-06-01", 1).to_csv().encode()})
    assert "latitude and longitude" in text_of(app)
    assert not charts_of(app)


def test_the_report_leads_with_the_scatter():
    figures = charts.report_figures(sky.analyse(sample("greensboro")))
    assert title_of(figures[0]) == "Every day by clearness"


def test_power_alone_gets_the_plot_the_calendar_and_its_energy():
    app = open_page("sky", sample="golden_pv").run()
    assert "steadiness, estimated from power" in text_of(app)
    assert "Classes" not in [each.label for each in app.tabs]
    tabs = {"Energy": 2, "Kinds of day": 1, "Calendar": 4, "Seasons": 3, "Days": 0}
    for title, count in tabs.items():
        assert len(charts_of(open_tab(app, "sky", title))) == 2 + count, title


def test_hourly_data_show_no_steadiness_and_no_stations():
    app = open_page("sky", sample="greensboro").run()
    for title, count in {"Kinds of day": 1, "Calendar": 3, "Seasons": 1, "Days": 0}.items():
        drawn = charts_of(open_tab(app, "sky", title))
        assert len(drawn) == 2 + count, title
        assert not any(word in each.proto.spec for each in drawn for word in ("Steadi", "Golden"))


@pytest.mark.parametrize(("count", "surface"), [(9, False), (12, True)])
def test_ten_sites_get_a_surface_between_them(count, surface):
    north, east = np.random.default_rng(0).uniform(0, 5, (2, count))
    sites = pd.DataFrame({"site": "<b>", "latitude": north, "longitude": east, "k_d": north + east})
    *drawn, points = site_map(sites, "k_d", "Clearness").data
    assert len(drawn) == surface and points.text[0] == "&lt;b&gt;"
    for each in drawn:
        error = each.z - (each.y[:, None] + each.x)
        assert np.nanmax(np.abs(error)) < 1e-5 and np.isnan(error).any()


def test_many_sites_stay_light_and_their_names_stay_text():
    (site,) = sky.analyse(dataset(0.5 * eti("2019", 1500, step=HOUR), step=HOUR)).details.values()
    figure = charts.scatter({f"<b>{number}": site for number in range(68)})
    assert len(figure.to_json()) < 1e6
    assert figure.data[0].name == "&lt;b&gt;0"
