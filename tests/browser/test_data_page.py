import pandas as pd
import pytest

from tests.browser import harness
from tests.data.quality.series import as_csv, sunshine

pytestmark = pytest.mark.browser


def type_into(tab, label, text):
    tab.get_by_label(label, exact=True).fill(text)
    tab.keyboard.press("Enter")
    harness.settle(tab)


def test_upload_fix_the_clock_clean_and_download(tab, server, tmp_path):
    light = sunshine()
    light["2021-05-10":"2021-05-11"] = 579
    (tmp_path / "roof.csv").write_bytes(as_csv(light, "Etc/GMT-1"))
    harness.visit(tab, f"{server.url}/data")
    harness.upload(tab, tmp_path / "roof.csv")
    type_into(tab, "Latitude (°N)", "48.2")
    type_into(tab, "Longitude (°E)", "16.4")
    tab.get_by_role("button", name="The clock is UTC+01:00").click()
    tab.get_by_text("The sun agrees with that").wait_for()
    harness.settle(tab)

    # A switch inside a tab must refresh the findings above it.
    tab.get_by_text("Leave them out", exact=True).nth(1).click()
    tab.get_by_text("288 samples are left out").wait_for()
    harness.settle(tab)
    with tab.expect_download() as download:
        tab.get_by_role("button", name="Download the cleaned data").click()
    cleaned = pd.read_csv(download.value.path())
    assert download.value.suggested_filename == "roof-cleaned.csv"
    assert cleaned["time"][0] == "2021-05-01T00:00:00Z"
    assert (len(cleaned), cleaned["ghi"].isna().sum()) == (4_320, 288)

    harness.open_tab(tab, "Coverage")
    assert tab.locator(".heatmaplayer image").count() == 1
