"""What every page promises, checked on every page."""

import gc
import shlex
import weakref
from urllib.parse import parse_qs, urlsplit

import pytest

from components.frame.cache import cached_result
from core.analyses import ANALYSES
from core.cli import main
from core.data import ReadOptions, Upload
from core.output import csv_bytes
from tests.pages.driver import charts_of, checked, open_page, open_tab, text_of
from tests.series import csv_of, sunshine

COMMANDS = [command for command in ANALYSES if command != "inspect"]
SITE = ReadOptions(lat=47, lon=15)
# Programs depend on these tables and columns.
PROMISED = {
    "sky": {"daily": "date k_d pop_k_d sky_class inside_nonagon"},
    "sky-synth": {"classes": "sky_class observed_pct synthetic_pct"},
    "day-ahead": {"scores": "method level rmse mbe hit_rate"},
    "regimes": {"timeline": "time wsi unstable"},
    "robustness": {"robustness": "model mae_stable mae_unstable rpd_pct p_value"},
    "wind": {
        "seasonal_power_summary": "node_id season_year season method weibull_shape weibull_scale "
        "power_density_w_m2 capacity_factor"
    },
    "wind-outlook": {"time_series_summary": "node_id", "outlook": "node_id"},
    "forecast": {"scores": "model horizon_steps n nrmse nmae"},
    "wind-yield": {"exceedance": "years p50_mwh p75_mwh p90_mwh p99_mwh"},
    "predict": {"forecast": "time horizon_steps p10 p50 p90", "scores": "horizon_steps"},
    "storage": {
        "front": "battery_power battery_energy_h compliance energy_lost later_compliance "
        "recommended",
        "schedule": "time available delivered battery curtailed stored",
    },
    "forecast-lab": {"scores": "model"},
    "ramps": {"scores": "method direction precision recall f1"},
    "intervals": {"scores": "method horizon_s coverage width winkler"},
    "schedule": {
        "front": "standby_ratio base_units activation_threshold reliability within_tolerance "
        "energy_withheld switches_per_day",
        "uncontrolled": "reliability within_tolerance energy_withheld switches_per_day",
    },
}


def result_on_page(app, command):
    """The result that the page of a sample is showing."""
    state = app.session_state["session"]
    (((_, key), settings),) = state.visited.items()
    return cached_result(ANALYSES[command], state.source(key) if key else None, settings)


@pytest.mark.parametrize("command", COMMANDS)
def test_the_command_on_the_page_gives_the_tables_of_the_page(command, tmp_path):
    app = open_tab(open_page(ANALYSES[command].slug), command, "Download")
    words = shlex.split(app.code[0].value)
    assert words[:2] == ["heliovane", command]
    assert main([*words[1:-1], str(tmp_path)]) == 0
    tables, _ = result_on_page(app, command).tables.compute_all()
    written = {path.stem: path.read_bytes() for path in tmp_path.glob("*.csv")}
    assert written.keys() == tables.keys()
    assert [name for name, table in tables.items() if csv_bytes(table) != written[name]] == []
    for name, columns in PROMISED[command].items():
        assert set(columns.split()) <= set(tables[name])


def test_a_link_restores_the_sample_and_its_settings():
    app = open_page("sky")
    app.selectbox(key="source.sky").select("sample:greensboro").run()
    app.number_input(key="sky.min_coverage").set_value(50)
    link = open_tab(app, "sky", "Download").code[1].value
    opened = open_page("sky", **parse_qs(urlsplit(link).query))
    assert opened.selectbox(key="source.sky").value == "sample:greensboro"
    assert opened.number_input(key="sky.min_coverage").value == 50


@pytest.mark.parametrize(
    ("query", "message"),
    [({"sample": "../x"}, "does not offer"), ({"sample": "graz", "pv_share": "-4"}, "at least")],
)
def test_a_bad_link_gets_a_message_and_the_default_view(query, message):
    app = open_page("sky", **query)
    assert message in text_of(app)
    assert charts_of(app)


def test_saved_settings_restore_the_site_and_the_controls(tmp_path):
    file = tmp_path / "roof.csv"
    file.write_bytes(csv_of(sunshine()))
    main(
        [
            "sky",
            str(file),
            "--lat",
            "47",
            "--lon",
            "15",
            "--min-coverage",
            "0.5",
            "--out",
            str(tmp_path),
        ]
    )
    app = open_page("sky", {"roof.csv": file.read_bytes()})
    assert not charts_of(app)
    saved = (tmp_path / "settings.toml").read_bytes()
    checked(app.file_uploader(key="saved_settings.0").upload("settings.toml", saved).run())
    assert charts_of(app)
    assert app.number_input(key="sky.min_coverage").value == 50


def test_data_and_settings_survive_a_change_of_page():
    app = open_page("sky", {"roof.csv": csv_of(sunshine())}, SITE)
    app.number_input(key="sky.min_coverage").set_value(50).run()
    checked(app.switch_page("pages/wind.py").run())
    assert "This is a sample: roof.csv does not suit this page" in text_of(app)
    checked(app.switch_page("pages/sky.py").run())
    assert "Your data: roof.csv" in text_of(app)
    assert app.number_input(key="sky.min_coverage").value == 50


def test_one_changed_cell_in_60000_rows_gets_a_result_of_its_own():
    frame = sunshine(42)
    app = open_page("sky", {"roof.csv": csv_of(frame)}, SITE)
    first = open_tab(app, "sky", "Download").dataframe[-1].value
    frame.loc[30_900, "ghi"] -= 300
    app.file_uploader(key="uploader.0").upload("roof.csv", csv_of(frame)).run()
    app.number_input(key="answer.lat").set_value(47.0).run()
    app.number_input(key="answer.lon").set_value(15.0).run()
    second = open_tab(app, "sky", "Download").dataframe[-1].value
    assert (first["k_d"] != second["k_d"]).sum() == 1


def test_an_unreadable_file_is_named_and_the_loaded_data_stay():
    app = open_page("sky", {"roof.csv": csv_of(sunshine())}, SITE)
    checked(app.file_uploader(key="uploader.0").upload("bad.csv", b"\x00\x01").run())
    assert "bad.csv could not be read" in text_of(app)
    assert "Your data: roof.csv" in text_of(app)
    assert charts_of(app)


SAVED = b"""format_version = 1
sources = ["data/roof.csv"]
[input]
lat = 47
lon = 15
[sky]
min_coverage = 0.5
"""


def assert_restored(app):
    assert "Your data: roof.csv" in text_of(app)
    assert charts_of(app)
    assert app.number_input(key="sky.min_coverage").value == 50


def test_settings_dropped_with_their_data_are_restored():
    app = open_page("sky")
    app.file_uploader(key="uploader.0").upload("roof.csv", csv_of(sunshine()))
    assert_restored(checked(app.file_uploader(key="uploader.0").upload("s.toml", SAVED).run()))


@pytest.mark.parametrize("zone", ["uploader.0", "saved_settings.0"])
def test_settings_find_their_upload_while_the_page_shows_a_sample(zone):
    app = open_page("sky", {"roof.csv": csv_of(sunshine())}, command="inspect")
    assert "This is a sample" in text_of(app)
    assert_restored(checked(app.file_uploader(key=zone).upload("settings.toml", SAVED).run()))


def test_settings_dropped_without_their_data_ask_for_them():
    app = open_page("home")
    checked(app.file_uploader(key="uploader.0").upload("settings.toml", SAVED).run())
    assert "saved for data/roof.csv" in text_of(app)


def test_an_own_power_curve_takes_the_place_of_the_turbine_list():
    app = open_page("wind")
    curve = b"speed,power\n3,0\n12,2000\n25,2000\n"
    checked(app.file_uploader(key="wind.power_curve").upload("curve.csv", curve).run())
    assert "Own power curve: your file is in use" in text_of(app)
    assert "Turbine" not in [each.label for each in app.sidebar.selectbox]
    checked(app.button(key="wind.power_curve.clear").click().run())
    assert app.selectbox(key="wind.turbine").value == "nrel_5mw"


def test_the_outlook_starts_from_the_wind_page_s_turbine():
    app = open_page("wind")
    app.number_input(key="wind.hub_height").set_value(120.0).run()
    checked(app.switch_page("pages/wind_outlook.py").run())
    assert app.number_input(key="wind-outlook.hub_height").value == 120


def test_a_question_about_a_unit_is_asked_and_answered_in_place():
    rows = [f"2024-03-01T{hour:02}:00Z,{20 + hour % 7}.3" for hour in range(24)]
    app = open_page("wind", {"mast.csv": "\n".join(["time,wind", *rows]).encode()})
    assert "Is it in m/s, km/h, knots or mph?" in text_of(app)
    assert not app.metric
    next(each for each in app.selectbox if each.label == "Its unit").set_value("km/h")
    assert checked(app.run()).metric[0].value == "6.4 m/s"
    assert "Wind speed: 'wind', km/h" in text_of(app)


@pytest.mark.parametrize(
    ("how", "shape"), [("Join", (2, 2)), ("Append", (2, 1)), ("Compare", (4, 2))]
)
def test_a_later_upload_is_combined_with_an_earlier_one_and_keeps_its_zone(how, shape):
    text = "time,x\n2024-06-01 {}:00,1\n2024-06-01 {}:00,2\n"
    app = open_page("data", {"a.csv": text.format(10, 11).encode()}, ReadOptions(timezone="UTC"))
    state = app.session_state["session"]
    state.add([Upload("a.csv", text.format(12, 13).encode())], ReadOptions(timezone="UTC+2"))
    next(each for each in app.run().button if each.label == how).click()
    (source,) = checked(app.run()).session_state["session"].uploads.values()
    assert source.dataset.frame.shape == shape


def test_a_page_that_was_left_holds_on_to_no_upload():
    app = open_page("sky", {"roof.csv": csv_of(sunshine(6))}, ReadOptions(lat=47, lon=15))
    source = weakref.ref(app.session_state["session"].uploads["upload:1"])
    checked(app.switch_page("pages/report.py").run())
    app.session_state["session"].forget()
    checked(app.run().run())
    gc.collect()
    assert source() is None


@pytest.mark.parametrize(
    "command", [name for name, each in ANALYSES.items() if each.takes_data and name != "inspect"]
)
def test_a_wrong_file_gets_a_sentence(command):
    content = b"time,<img src=x>,![y](y.png)\n2020-01-01T00:00Z,-1,-2\n2020-01-02T00:00Z,-3,-4\n"
    app = open_page(ANALYSES[command].slug, {"wrong.csv": content}, command=command)
    assert "This page needs" in text_of(app)
    assert not [each for each in app.warning if "![y]" in each.value or " <img" in each.value]
