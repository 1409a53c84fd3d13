from components.charts.style import title_of
from components.sky.charts import day_ahead as charts
from core.data import ReadOptions
from core.sky import day_ahead
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.sky.skies import GRAZ, cloudy_years

TABS = {"Scores": 2, "Tomorrow": 1, "Day by day": 1, "Steadiness": 1, "Forecast bias": 0}
TABS |= {"Stages": 0, "Distributions": 4, "Constants": 0, "Method": 0}


def upload(frame):
    reading = ReadOptions(lat=GRAZ.latitude, lon=GRAZ.longitude, label="instant")
    return open_page("day_ahead", {"site.csv": frame.to_csv().encode()}, reading).run()


def type_cover(app, text):
    return checked(app.text_input(key="day-ahead.tomorrow_cover").set_value(text).run())


def test_the_sample_opens_and_says_what_was_tested():
    app = open_page("day_ahead").run()
    assert "tests the conversion" in text_of(app)
    for title, count in TABS.items():
        assert len(charts_of(open_tab(app, "day-ahead", title))) == 1 + count, title
    assert "simulated forecasts only" in text_of(app)


def test_more_cover_means_less_energy():
    app = open_page("day_ahead").run()
    clear = float(type_cover(app, "0").metric[0].value.split()[0])
    assert float(type_cover(app, "100, 90").metric[0].value.split()[0]) < 0.6 * clear
    assert "95% cloud cover" in text_of(app)


def test_a_forecast_shows_its_bias():
    app = open_tab(upload(cloudy_years(90).frame), "day-ahead", "Forecast bias")
    assert "mean ± one standard deviation" in text_of(app)


def test_data_without_cover_still_give_a_typed_estimate():
    app = upload(cloudy_years(12).frame[["ghi"]])
    assert "No column looks like cloud cover" in text_of(app)
    assert type_cover(app, "50").metric[0].label == "Sunshine expected"
    for title in TABS:
        assert charts_of(open_tab(app, "day-ahead", title))


def test_the_report_leads_with_the_conversion():
    figures = charts.report_figures(day_ahead.analyse(cloudy_years(90)))
    assert title_of(figures[0]) == "From cloud cover to clearness"
    assert len(figures) == 4
