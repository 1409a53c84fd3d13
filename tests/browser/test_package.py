"""The wheel, installed outside the checkout."""

import os
import subprocess
import sys
import zipfile

import pandas as pd
import pytest

from tests.browser import harness

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder]
    subprocess.run(build, cwd=harness.ROOT, check=True, capture_output=True)
    return next(folder.glob("*.whl"))


@pytest.fixture
def heliovane(wheel, monkeypatch):
    """The installed command. Its dependencies are this environment's."""
    target = wheel.parent / "installed"
    if not target.exists():
        install = ["install", "--no-deps", "--no-index", "--target", target, wheel]
        subprocess.run([sys.executable, "-m", "pip", *install], check=True, capture_output=True)
    monkeypatch.setitem(os.environ, "PYTHONPATH", str(target))
    return target / "bin" / "heliovane"


def test_the_wheel_has_one_top_level_package(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {"heliovane"}
    assert "heliovane/.streamlit/config.toml" in names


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


def test_the_installed_command_finds_its_samples(heliovane, tmp_path):
    subprocess.run([heliovane, "sky", "sample:graz", "--out", "out"], cwd=tmp_path, check=True)
    assert len(pd.read_csv(tmp_path / "out" / "daily.csv")) == pytest.approx(335, abs=2)
