from components.charts.style import title_of
from components.regimes.charts import robustness as charts
from core.regimes import robustness
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.regimes.weathers import WEATHER, dataset, weather

TABS = {"Which to trust": 1, "Ranking": 1, "Tests": 3, "Equal output": 1, "Mixed model": 0}
TABS |= {"Sensitivity": 1, "Checklist": 0}
FRAME, _ = weather(60)
NAMES = {"sharp_mw": "power_forecast_a_mw", "steady_mw": "power_forecast_b_mw"}


def upload(*frames):
    files = {f"{number}.csv": frame.to_csv().encode() for number, frame in enumerate(frames)}
    return open_page("robustness", files)


def test_the_sample_ranks_the_references_and_every_tab_draws():
    app = open_page("robustness")
    assert "the most accurate 3-hour reference forecast" in text_of(app)
    for title, count in TABS.items():
        assert len(charts_of(open_tab(app, "robustness", title))) == 1 + count, title
        assert app.dataframe, title


def test_forecasts_from_a_second_file_are_judged_and_each_can_be_shown():
    app = upload(FRAME[[*WEATHER, "power_mw"]], FRAME[list(NAMES)].rename(columns=NAMES))
    assert "Errors are larger in unstable weather: power_forecast_a_mw" in text_of(app)
    assert set(open_tab(app, "robustness", "Checklist").dataframe[0].value["met"]) == {"✓ Yes"}
    shown = next(each for each in app.selectbox if each.label == "Forecast shown")
    shown.set_value("power_forecast_b_mw")
    assert set(open_tab(app, "robustness", "Checklist").dataframe[0].value["met"]) == {"✗ No"}


def test_another_output_brings_its_own_forecast():
    frame = FRAME[[*WEATHER, "power_mw"]].assign(
        power_forecast_mw=FRAME["sharp_mw"],
        load_mw=5 * FRAME["power_mw"],
        load_forecast_mw=5 * FRAME["steady_mw"],
    )
    app = upload(frame)
    next(each for each in app.selectbox if each.label == "Observed output").set_value("load_mw")
    checked(app.run())
    assert "load_forecast_mw misses by" in text_of(app)
    assert "hardly resembles" not in text_of(app)


def test_a_perfect_forecast_gets_a_result_or_a_message_on_every_tab():
    app = upload(FRAME[[*WEATHER, "power_mw"]].assign(power_forecast_mw=FRAME["power_mw"]))
    assert "no error in either regime" in text_of(app)
    for title in TABS:
        open_tab(app, "robustness", title)
    assert "needs errors that vary" in text_of(open_tab(app, "robustness", "Mixed model"))


def test_weather_alone_gets_a_sentence():
    app = checked(upload(FRAME[WEATHER]))
    assert "No column looks like power or irradiance" in text_of(app)
    assert not charts_of(app)


def test_the_headline_ranks_and_colours_by_the_verdict_and_keeps_names_as_text():
    frame = FRAME.rename(columns={"steady_mw": "<i>b</i>"})
    settings = robustness.Settings(observed="power_mw", forecast=("sharp_mw", "<i>b</i>"))
    result = robustness.analyse(dataset(frame), settings)
    figures = charts.report_figures(result)
    assert all(map(title_of, figures))
    assert figures[0].layout.yaxis.ticktext == ("1. &lt;i&gt;b&lt;/i&gt;", "2. sharp_mw")
    real, chance = figures[0].data[:2]
    assert [*real.x, *chance.x] == result.tables["robustness"]["rpd_pct"].tolist()
