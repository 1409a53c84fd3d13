from components.charts.style import title_of
from components.sky.charts import sky_synth as charts
from core.sky import synthetic
from tests.pages.driver import charts_of, open_page, open_tab, text_of
from tests.sky.skies import sample

TABS = {"The years": 2, "Monthly means": 2, "Two generators": 2, "Agreement": 2, "Library": 0}


def test_the_sample_opens_and_every_tab_draws():
    app = open_page("sky_synth").run()
    assert "100 synthetic years" in text_of(app)
    assert "Download all years (CSV)" in [each.proto.label for each in app.get("download_button")]
    for title, count in TABS.items():
        assert len(charts_of(open_tab(app, "sky-synth", title))) == 1 + count, title


def test_twelve_means_can_be_typed_and_fewer_are_explained():
    app = open_tab(open_page("sky_synth", sample="greensboro"), "sky-synth", "Monthly means")
    app.text_input(key="synth.means.monthly_k_d").set_value("0.5, 0.6")
    assert "there are 2" in open_tab(app, "sky-synth", "Monthly means").error[0].value
    app.text_input(key="synth.means.monthly_k_d").set_value("0.5, " * 12)
    assert open_tab(app, "sky-synth", "Monthly means").code[0].value.count("0.50") == 12


def test_the_report_leads_with_the_class_shares():
    result = synthetic.analyse(sample("graz"), synthetic.Settings(years=1))
    assert "each class" in title_of(charts.report_figures(result)[0])
