import numpy as np
import pandas as pd
import pytest

from components.forecast.charts import forecast as charts
from components.forecast.charts import forecast_detail
from core.forecast import MODELS, Settings, analyse
from tests.forecast.made import dataset, hours, issue_table, load
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of

TABS = ("Scores", "Skill", "When it fails", "Significance", "Cycle", "Over time", "What next")
TIMES = hours(30)


def csv(times=TIMES, **columns):
    return {"load.csv": pd.DataFrame(columns, times).to_csv().encode()}


def labelled(widgets, label):
    return next(each for each in widgets if each.label == label)


def test_the_sample_opens_with_findings_and_every_tab_draws():
    app = open_page("forecast")
    assert "of the daylight mean at 15 min ahead" in text_of(app)
    for title in TABS:
        drawn = charts_of(open_tab(app, "forecast", title))
        assert len(drawn) == 2, title
        assert all(len(each.proto.spec) < 1e6 for each in drawn)


@pytest.mark.parametrize(
    ("group", "title"),
    [("month", "month"), ("sky_class", "sky class"), ("regime", "weather regime")],
)
def test_errors_can_be_split(group, title):
    app = open_tab(open_page("forecast", sample="greensboro").run(), "forecast", "When it fails")
    labelled(app.selectbox, "Split by").set_value(group)
    assert f"RMSE by {title}" in text_of(open_tab(app, "forecast", "When it fails"))


def test_the_users_forecast_joins_the_page():
    app = open_page("forecast", csv(load_mw=load(TIMES), my_forecast=load(TIMES) + 1))
    assert "Your forecast 'my_forecast' has an error" in text_of(checked(app.run()))
    assert "my_forecast: skill over each reference" in text_of(open_tab(app, "forecast", "Skill"))


def test_several_sites_get_violins_and_tests():
    values = np.column_stack([load(TIMES, seed=seed) for seed in range(3)]).ravel()
    app = open_page(
        "forecast", csv(TIMES.repeat(3), station=list("abc") * len(TIMES), load_mw=values)
    )
    said = text_of(open_tab(app.run(), "forecast", "Sites"))
    assert "Averaged over 3 sites" in said
    assert "Wilcoxon's signed-rank test" in said
    assert '"violin"' in charts_of(app)[1].proto.spec


def test_a_single_model_leaves_no_tab_broken():
    app = open_page("forecast", csv(load_mw=load(TIMES)))
    labelled(app.multiselect, "Models").set_value(["theta"])
    labelled(app.text_input, "Horizons (steps)").set_value("3")
    assert "Only Theta was scored" in text_of(checked(app.run()))
    for title in TABS:
        assert charts_of(open_tab(app, "forecast", title))


def test_a_constant_series_gets_a_message():
    app = open_page("forecast", csv(load_mw=np.full(len(TIMES), 7.0)))
    assert "constant at 7" in text_of(app)
    assert not charts_of(app)


def test_a_table_of_issues_leads_the_page_and_has_a_tab():
    rows = issue_table(load(TIMES), TIMES, {6: 1.0, 12: 2.0}).assign(
        forecast_p10_mw=lambda each: each["forecast_mw"] - 3,
        forecast_p90_mw=lambda each: each["forecast_mw"] + 3,
        load_mw=lambda each: pd.Series(load(TIMES), TIMES)[each["time"]].to_numpy(),
    )
    app = open_page("forecast", {"vendor.csv": rows.to_csv(index=False).encode()})
    assert "Forecast error by lead" in text_of(app)
    assert "Reliability of the quantiles" in text_of(open_tab(app, "forecast", "Your forecasts"))


def test_the_headline_names_at_most_five_lines_marks_the_winners_and_escapes_names():
    data = dataset(TIMES, y=load(TIMES), **{"<b>mine": load(TIMES) + 50})
    result = analyse(data, Settings("y", forecast=("<b>mine",)))
    figure = charts.report_figures(result)[0]
    assert 3 <= len(figure.data) <= 5
    assert {each.text for each in figure.layout.annotations} == {each.name for each in figure.data}
    assert figure.data[0].name == "&lt;b&gt;mine"
    lines = charts.error_by_horizon(result.details.curves).data
    assert [line.name for line in lines] == [m.title for m in MODELS.values()] + ["&lt;b&gt;mine"]
    sizes, errors = (
        np.array(each) for each in zip(*((n.marker.size, n.y) for n in lines), strict=True)
    )
    assert ((sizes > 5) == (errors == errors.min(axis=0))).all()
    ahead = forecast_detail.next_forecast(result.details.first, "persistence").data[-1]
    assert ahead.y == pytest.approx(np.full(24, load(TIMES)[-1]))
