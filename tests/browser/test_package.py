"""The wheel, installed outside the checkout."""

import subprocess

import pytest

from tests.browser import harness

pytestmark = pytest.mark.browser


def test_the_bare_command_starts_the_dashboard_and_commands_run_after_it(
    heliovane, browser, tmp_path
):
    with harness.serve([heliovane, "dashboard"], cwd=tmp_path) as server:
        tab = harness.new_tab(browser)
        harness.visit(tab, f"{server.url}/schedule")
        assert tab.locator(".main-svg").count()
        tab.context.close()
    # The dashboard imports `core` and the command `heliovane.core`; compiled code must serve both.
    subprocess.run([heliovane, "schedule", "sample:simulated_farm"], cwd=tmp_path, check=True)
