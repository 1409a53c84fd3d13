"""The paths that matter most, from a dropped file to a report."""

import zipfile

import openpyxl
import pandas as pd
import pytest
from playwright.sync_api import expect

from core.samples import load_sample
from tests.browser import harness
from tests.series import csv_of, sunshine

pytestmark = pytest.mark.browser


def upload_sunshine(tab, server, folder, clearness):
    file = folder / "roof.csv"
    file.write_bytes(csv_of(sunshine(12, clearness)))
    harness.visit(tab, server.url)
    harness.upload(tab, file)
    harness.type_into(tab, "Latitude (°N)", "47")
    harness.type_into(tab, "Longitude (°E)", "15")


def test_a_deep_link_on_a_fresh_server_has_its_chart_and_the_menu(browser):
    with harness.serve() as fresh:
        tab = harness.new_tab(browser)
        harness.visit(tab, f"{fresh.url}/sky?sample=greensboro")
        assert "Greensboro" in tab.get_by_test_id("stMain").inner_text()
        assert tab.locator(".main-svg").count()
        assert tab.get_by_test_id("stSidebarNav").count() == 0
        tab.get_by_role("link", name="Home").click()
        expect(tab.locator("h1")).to_have_text("Heliovane", timeout=harness.TIMEOUT_MS)
        assert not tab.problems
        tab.context.close()


def test_from_a_dropped_file_to_a_table_and_a_report(tab, browser, server, tmp_path):
    upload_sunshine(tab, server, tmp_path, 0.7)
    assert "Site brief" in tab.get_by_test_id("stMain").inner_text()
    harness.follow(tab, "Sky classes")
    harness.open_tab(tab, "Download")
    daily = pd.read_csv(harness.download(tab, "Download CSV", tmp_path))
    assert daily["k_d"].to_numpy() == pytest.approx([0.7] * 12, abs=0.003)

    tab.get_by_role("link", name="Make a report").click()
    tab.get_by_role("button", name="Build the report").click()
    with zipfile.ZipFile(harness.download(tab, "Tables and settings (zip)", tmp_path)) as archive:
        assert {"settings.toml", "sky/daily.csv"} <= set(archive.namelist())
    assert "sky daily" in openpyxl.load_workbook(
        harness.download(tab, "Workbook (Excel)", tmp_path)
    )

    reader, requested = harness.new_tab(browser), []
    reader.context.set_offline(True)
    reader.on("request", lambda request: requested.append(request.url))
    reader.goto(harness.download(tab, "Report (HTML)", tmp_path).as_uri())
    expect(reader.locator(".scatterlayer .point").first).to_be_visible()
    assert all(url.startswith(("file:", "data:", "blob:")) for url in requested)
    assert not reader.problems
    reader.context.close()


def test_two_visitors_with_one_file_name_each_see_their_own(tab, browser, server, tmp_path):
    other = harness.new_tab(browser)
    upload_sunshine(tab, server, tmp_path, 0.7)
    upload_sunshine(other, server, tmp_path, 0.4)
    for visitor, own, foreign in ((tab, "0.70", "0.40"), (other, "0.40", "0.70")):
        harness.follow(visitor, "Sky classes")
        findings = visitor.get_by_test_id("stMain").inner_text()
        assert own in findings
        assert foreign not in findings
    other.context.close()


def test_one_upload_feeds_several_pages_and_outlasts_a_bad_file(tab, server, tmp_path):
    farm, broken = tmp_path / "farm.csv", tmp_path / "broken.csv"
    load_sample("la_haute_borne").frame.iloc[:20_000].to_csv(farm)
    broken.write_bytes(b"\x00\x01\x02")
    harness.visit(tab, server.url)
    harness.upload(tab, farm)
    harness.upload(tab, broken)
    assert "broken.csv could not be read" in tab.get_by_test_id("stMain").inner_text()
    for title in ("Weather regimes", "Wind resource", "Forecast error", "Reserve scheduler"):
        harness.follow(tab, title)
        assert "Your data: farm.csv" in tab.get_by_test_id("stMain").inner_text()
        assert tab.locator(".main-svg").count()
        tab.get_by_role("link", name="Home").click()
        harness.settle(tab)


@pytest.mark.parametrize("slug", ["sky", "schedule"])
def test_clicking_a_point_shows_it(slug, tab, server):
    harness.visit(tab, f"{server.url}/{slug}")
    headline, detail = (tab.get_by_test_id("stPlotlyChart").nth(n) for n in (0, 1))
    before = detail.inner_html()
    choice = tab.get_by_test_id("stMain").get_by_test_id("stSelectbox").first
    chosen_before = choice.inner_text() + choice.get_by_role("combobox").input_value()
    traces = headline.locator(".scatterlayer .trace").all()
    point = max(traces, key=lambda trace: trace.locator(".point").count()).locator(".point").nth(3)
    point.scroll_into_view_if_needed()
    box = point.bounding_box()
    centre = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    tab.mouse.move(*centre, steps=5)
    tab.wait_for_timeout(300)
    tab.mouse.click(*centre)
    harness.settle(tab, 1500)
    assert choice.inner_text() + choice.get_by_role("combobox").input_value() != chosen_before
    assert detail.inner_html() != before
