import json

import numpy as np

from components.charts.style import title_of
from components.regimes.charts import regimes as charts
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.regimes.weathers import analysed, timeline, weather

TABS = {"Spells": 2, "Index": 1, "Separation": 1, "Other labellers": 0, "Assumptions": 0}
FRAME, _ = weather(40)


def upload(frame):
    return open_page("regimes", {"site.csv": frame.to_csv().encode()})


def test_the_sample_opens_with_a_timeline_and_every_tab_draws():
    app = open_page("regimes")
    assert "The weather is unstable in 38% of 17,509 hours" in text_of(app)
    assert max(len(chart.proto.spec) for chart in charts_of(app)) < 1e6
    for title, count in TABS.items():
        assert len(charts_of(open_tab(app, "regimes", title))) == 2 + count, title
        assert app.dataframe, title


def test_a_setting_changes_the_labels_and_goes_along_to_the_robustness_page():
    app = upload(FRAME)
    before = app.markdown.values
    checked(next(each for each in app.text_input if each.label == "Window").set_value("1 d").run())
    spells = next(line for line in text_of(app).splitlines() if "spell lasts" in line)
    assert spells not in "\n".join(before).replace("\\", "")
    checked(next(each for each in app.button if "Test forecasts" in each.label).click().run())
    assert app.title[0].value == "Forecast robustness"
    assert spells in text_of(app)


def test_weather_without_regimes_says_so_on_every_tab():
    a, b = np.random.default_rng(0).normal(size=(2, len(FRAME)))
    app = upload(FRAME.assign(a=a, b=b)[["a", "b"]])
    next(each for each in app.multiselect if "high when" in each.label).set_value(["a", "b"])
    assert "no distinct regimes" in text_of(checked(app.run()))
    for title in TABS:
        open_tab(app, "regimes", title)
    assert "needs distinct regimes" in text_of(open_tab(app, "regimes", "Other labellers"))


def test_one_weather_column_gets_a_sentence():
    app = upload(FRAME[["pressure_hpa"]])
    assert "two or more of pressure" in text_of(app)
    assert not charts_of(app)


def test_the_calendar_puts_each_hour_in_its_cell_and_leaves_gaps_blank():
    result = analysed(FRAME.drop(FRAME.index[240:264]))
    cells = np.asarray(charts.calendar(result).data[0].z).T.ravel()
    expected = timeline(result)["unstable"].astype(float).reindex(FRAME.index).fillna(-1)
    assert cells.tolist() == expected.tolist()


def test_report_figures_have_titles_and_keep_column_names_as_text():
    frame = FRAME.rename(columns={"pressure_hpa": "<b>p</b>"})
    figures = charts.report_figures(
        analysed(frame, pressure="<b>p</b>", humidity="humidity_pct", states=3)
    )
    assert all(map(title_of, figures))
    drawn = json.dumps(json.loads(figures[0].to_json()))
    assert "&lt;b&gt;p" in drawn
    assert "<b>p" not in drawn
