"""Every page, tab and control, as a new visitor would try them."""

import pytest
from playwright.sync_api import expect

from components.frame.navigation import SECTIONS
from components.frame.session import sample_keys
from core.analyses import ANALYSES
from core.samples import catalogue
from tests.browser import harness

pytestmark = pytest.mark.browser
COMMANDS = [command for command in ANALYSES if command != "inspect"]
QUIET_MS = 150
LAPTOP_HEIGHT = 768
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


def go_to(tab, slug, title):
    harness.start_going(tab, slug)
    expect(tab.locator("h1")).to_have_text(title, timeout=harness.TIMEOUT_MS)
    harness.settle(tab, QUIET_MS)
    check(tab)


def has_chart(tab):
    run = tab.locator(".st-key-run button")
    if run.count():
        run.click()
        harness.settle(tab)
    check(tab)
    assert tab.locator('[data-testid="stPlotlyChart"] .main-svg').count()


def check_chart_starts_high(tab):
    chart = tab.get_by_test_id("stPlotlyChart").first
    assert chart.bounding_box()["y"] < 0.6 * LAPTOP_HEIGHT


def open_sample(tab, analysis, sample):
    harness.start_going(tab, f"{analysis.slug}?sample={sample}")
    tab.get_by_text(f"Sample: {catalogue()[sample].title}").wait_for()
    harness.settle(tab, QUIET_MS)


def walk_tabs(tab, with_controls=False, most=None):
    for title in tab.get_by_role("tab").all_inner_texts()[:most]:
        harness.open_tab(tab, title, QUIET_MS)
        check(tab)
        if with_controls:
            try_controls(tab, tab.get_by_role("tabpanel").locator("visible=true").first)


def try_controls(tab, area):
    """Move each list, switch, button group and slider in `area` off its opening value."""

    def choose_last(box):
        # A list closes when the page scrolls, so the scrolling must be over before it opens.
        box.scroll_into_view_if_needed()
        tab.wait_for_timeout(QUIET_MS)
        box.get_by_role("combobox").click()
        tab.get_by_role("option").last.click()
        # While a list is open, the rest of the page is hidden from roles.
        tab.keyboard.press("Escape")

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
            harness.settle(tab, QUIET_MS)
            check(tab)
            position += 1


@pytest.mark.parametrize("command", COMMANDS)
def test_each_sample_on_a_laptop(command, tab, server):
    analysis = ANALYSES[command]
    harness.visit(tab, f"{server.url}/{analysis.slug}")
    has_chart(tab)
    check_chart_starts_high(tab)
    walk_tabs(tab, with_controls=True)
    for sample in (key.removeprefix("sample:") for key in sample_keys(command)):
        if sample != analysis.sample:
            open_sample(tab, analysis, sample)
            # The long runs draw the same charts, so one page's stand for all.
            if command == "ramps" or not tab.locator(".st-key-run button").count():
                has_chart(tab)
    if analysis.sample:
        open_sample(tab, analysis, analysis.sample)
    try_controls(tab, tab.get_by_test_id("stSidebar"))


def test_the_pages_around_the_analyses(tab, server):
    harness.visit(tab, server.url)
    try_controls(tab, tab.get_by_test_id("stMain"))
    go_to(tab, "data", "Data")
    check_chart_starts_high(tab)
    walk_tabs(tab, with_controls=True)
    go_to(tab, "fleet", "Compare sites")
    has_chart(tab)
    try_controls(tab, tab.get_by_test_id("stSidebar"))
    go_to(tab, "report", "Report")
    try_controls(tab, tab.get_by_test_id("stMain"))


@pytest.mark.parametrize("half", [0, 1])
def test_a_dark_phone(half, browser, server):
    phone = harness.new_tab(browser, width=390, height=844, dark=True)
    harness.visit(phone, server.url)
    check(phone)
    pages = {ANALYSES[command].slug: ANALYSES[command].title for command in COMMANDS}
    for slug, title in list((pages | {"data": "Data", "fleet": "Compare sites"}).items())[half::2]:
        go_to(phone, slug, title)
        has_chart(phone)
        walk_tabs(phone, most=2)
    phone.context.close()


def test_a_wrong_file_gets_a_sentence_and_its_names_stay_text(tab, server, tmp_path):
    wrong = tmp_path / "![x](x.png) <b>.csv"
    wrong.write_text(
        "time,<img src=x>,![y](y.png)\n2020-01-01T00:00Z,-1,-2\n2020-01-02T00:00Z,-3,-4\n"
    )
    harness.visit(tab, server.url)
    harness.upload(tab, wrong)
    check(tab)
    main = tab.get_by_test_id("stMain")
    # The frame is the same on every page, and tests/pages gives each of them such a file.
    for analysis in (ANALYSES[commands[0]] for commands in SECTIONS.values()):
        go_to(tab, analysis.slug, analysis.title)
        tab.get_by_role("button", name="Set it up").click()
        main.get_by_text("This page needs").wait_for()
        check(tab)
        assert wrong.name in main.inner_text()
        assert main.locator("img").count() == 0
