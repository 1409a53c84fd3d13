import pandas as pd

from tests.forecast.made import hours, load
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of

CHARTED = ("Recent errors", "Each day", "Do the ranges hold?", "Past forecasts")


def test_the_sample_opens_labelled_as_flattering_and_every_tab_draws():
    app = open_page("predict")
    assert "On 30 December 2015 expect" in text_of(app)
    assert "reanalysed weather flatters" in text_of(app)
    for title in CHARTED:
        assert len(charts_of(open_tab(app, "predict", title))) == 2, title
    assert len(open_tab(app, "predict", "Each step").dataframe[0].value) == 48


def test_short_records_of_two_sites_are_forecast_without_a_check():
    times = hours(12, freq="6h")
    rows = pd.concat(pd.DataFrame({"site": name, "load_mw": load(times)}, times) for name in "ab")
    app = open_page("predict", {"loads.csv": rows.to_csv().encode()})
    next(each for each in app.main.selectbox if each.label == "Site").set_value("b")
    assert "The next forecast at b" in text_of(checked(app.run()))
    assert "too short to check" in text_of(app)
