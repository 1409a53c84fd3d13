"""Every page, tab and control, as a new visitor would try them."""

import pytest

from components.session import sample_keys
from core.analyses import ANALYSES
from tests.browser import harness

pytestmark = pytest.mark.browser
COMMANDS = [command for command in ANALYSES if command != "inspect"]
SIDEWAYS = """() => {
  const main = document.querySelector('[data-testid=stMain]');
  return main.scrollWidth - main.clientWidth;
}"""


@pytest.fixture(autouse=True)
def quiet_server(server):
    before = len(server.log())
    yield
    assert server.log()[before:] == ""


def check(tab):
    assert not tab.get_by_test_id("stException").all_inner_texts()
    assert tab.evaluate(SIDEWAYS) <= 1
    assert not tab.problems


def arrive(tab, url):
    harness.visit(tab, url)
    run = tab.locator(".st-key-run button")
    if run.count():
        run.click()
        harness.settle(tab)
    check(tab)
    assert tab.locator('[data-testid="stPlotlyChart"] .main-svg').count()


def walk_tabs(tab, with_controls=False):
    for title in tab.get_by_role("tab").all_inner_texts():
        harness.open_tab(tab, title)
        check(tab)
        if with_controls:
            try_controls(tab, tab.get_by_role("tabpanel").locator("visible=true").first)


def try_controls(tab, area):
    """Move each list, switch, button group and slider in `area` off its opening value."""

    def choose_last(box):
        box.get_by_role("combobox").click()
        tab.get_by_role("option").last.click()

    actions = {
        "stSelectbox": choose_last,
        "stRadio": lambda group: group.locator('[role="radiogroup"] label').last.click(),
        "stButtonGroup": lambda group: group.locator("button").last.click(),
        "stCheckbox": lambda switch: switch.locator("label").first.click(),
        "stSlider": lambda slider: slider.get_by_role("slider").first.press("ArrowRight"),
    }
    for kind, act in actions.items():
        position = 0
        while position < (found := area.get_by_test_id(kind).locator("visible=true")).count():
            act(found.nth(position))
            harness.settle(tab)
            check(tab)
            position += 1


@pytest.mark.parametrize("command", COMMANDS)
def test_each_sample_on_a_laptop(command, tab, server):
    analysis = ANALYSES[command]
    others = [key.split(":")[1] for key in sample_keys(command)]
    for sample in (each for each in others if each != analysis.sample):
        arrive(tab, f"{server.url}/{analysis.slug}?sample={sample}")
        walk_tabs(tab)
    arrive(tab, f"{server.url}/{analysis.slug}")
    walk_tabs(tab, with_controls=True)
    try_controls(tab, tab.get_by_test_id("stSidebar"))


@pytest.mark.parametrize(
    "slug", [*(ANALYSES[command].slug for command in COMMANDS), "data", "fleet"]
)
def test_a_dark_phone(slug, browser, server):
    phone = harness.new_tab(browser, width=390, height=844, dark=True)
    arrive(phone, f"{server.url}/{slug}")
    walk_tabs(phone)
    phone.context.close()


@pytest.mark.parametrize("command", [each for each in COMMANDS if ANALYSES[each].takes_data])
def test_a_wrong_file_gets_a_sentence(command, tab, server, tmp_path):
    wrong = tmp_path / "![x](x.png) <b>.csv"
    wrong.write_text("time,<img src=x>,![y](y.png)\n2020-01-01T00:00Z,1,2\n2020-01-02T00:00Z,3,4\n")
    harness.visit(tab, f"{server.url}/{ANALYSES[command].slug}")
    harness.upload(tab, wrong)
    check(tab)
    main = tab.get_by_test_id("stMain")
    assert "This page needs" in main.inner_text()
    assert wrong.name in main.inner_text()
    assert main.locator("img").count() == 0
