from components.charts.style import title_of
from components.forecast.charts import forecast_lab as charts
from core.forecast.lab import Settings, analyse
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of


def test_the_lab_says_it_is_simulated_and_every_tab_draws():
    app = open_page("forecast_lab")
    assert "100 simulated series" in text_of(app)
    drawn = {"Example": 1, "Spread": 1, "Variability": 4, "Cycle": 1, "Significance": 1}
    for title, count in drawn.items():
        assert len(charts_of(open_tab(app, "forecast-lab", title))) == 1 + count, title
    assert "Kruskal-Wallis H =" in text_of(app)


def test_the_example_follows_its_controls():
    app = open_page("forecast_lab")
    calm = float(app.metric[4].value)
    next(each for each in app.number_input if each.label.startswith("Noise window")).set_value(1)
    assert float(checked(app.run()).metric[4].value) > 2 * calm


def test_the_report_opens_with_the_headline():
    figures = charts.report_figures(analyse(None, Settings(runs=10, length=500)))
    assert title_of(figures[0]) == "Median error over the simulated series"
    assert len(figures[0].data) == 5
