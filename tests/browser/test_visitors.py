"""What a reload keeps, and what a copied link does not carry."""

import pytest
from playwright.sync_api import expect

from tests.browser import harness

pytestmark = pytest.mark.browser
ROWS = (f"2024-01-{1 + n // 24:02} {n % 24:02}:00Z,{3 + n * 7 % 11}\n" for n in range(600))
WIND = "time,secret_ws_80m (m/s)\n" + "".join(ROWS)


def test_a_reload_keeps_everything_and_a_link_only_the_settings(tab, browser, server, tmp_path):
    (file := tmp_path / "private.csv").write_text(WIND)
    harness.visit(tab, f"{server.url}/wind")
    harness.upload(tab, file)
    harness.type_into(tab, "Hub height (m)", "123")
    assert tab.url == f"{server.url}/wind?hub_height=123"

    tab.reload()
    main = tab.get_by_test_id("stMain")
    expect(main).to_contain_text("Your data: private.csv", timeout=harness.TIMEOUT_MS)
    expect(main).to_contain_text("At the hub, 123 m", timeout=harness.TIMEOUT_MS)

    other = harness.new_tab(browser)
    harness.visit(other, tab.url)
    assert not any(word in other.content() for word in ("private", "secret_ws"))
    harness.upload(other, file)
    assert "At the hub, 123 m" in other.get_by_test_id("stMain").inner_text()
    other.context.close()

    tab.get_by_role("button", name="Forget everything").click()
    expect(main).to_contain_text("Sample:", timeout=harness.TIMEOUT_MS)
    tab.reload()
    harness.settle(tab, 1500)
    assert "private.csv" not in tab.content()


def test_a_picture_on_the_home_page_leads_to_its_page(tab, server):
    harness.visit(tab, server.url)
    box = tab.locator(".st-key-card-wind-yield img").bounding_box()
    tab.mouse.click(box["x"] + 50, box["y"] + 50)
    expect(tab.locator("h1")).to_have_text("Long-term yield", timeout=harness.TIMEOUT_MS)


def test_while_a_setting_is_worked_on_the_old_result_stays_in_place_and_is_marked(tab, server):
    harness.visit(tab, f"{server.url}/forecast_lab")
    chart = tab.get_by_test_id("stPlotlyChart").first
    before = chart.bounding_box()
    field = tab.get_by_label("Series in the Monte Carlo", exact=True)
    field.fill("350")
    field.press("Enter")
    tab.get_by_text("Updating…").wait_for()
    assert chart.bounding_box() == before
    harness.settle(tab)
    assert not tab.get_by_text("Updating…").count()
