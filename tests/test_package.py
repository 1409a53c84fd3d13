"""The wheel, installed outside the checkout and used as a library."""

import re
import subprocess
import sys
import zipfile
from pathlib import Path

import pandas as pd
import pytest

from core.analyses import ANALYSES

ROOT = Path(__file__).parents[1]


def python(*words, cwd):
    done = subprocess.run([sys.executable, *words], cwd=cwd, capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_wheel_has_one_top_level_package(wheel):
    names = zipfile.ZipFile(wheel).namelist()
    assert {name.split("/")[0] for name in names if ".dist-info" not in name} == {"heliovane"}
    assert "heliovane/.streamlit/config.toml" in names
    assert "heliovane/py.typed" in names


def test_the_installed_command_finds_its_samples(heliovane, tmp_path):
    subprocess.run([heliovane, "sky", "sample:graz", "--out", "out"], cwd=tmp_path, check=True)
    assert len(pd.read_csv(tmp_path / "out" / "daily.csv")) == pytest.approx(331, abs=2)


def test_the_package_runs_as_a_module(heliovane, tmp_path):
    assert python("-m", "heliovane", "--version", cwd=tmp_path).startswith("heliovane ")


def test_names_are_loaded_when_used_and_cover_every_analysis(heliovane, tmp_path):
    script = """
import sys, heliovane
assert "pandas" not in sys.modules
found = [getattr(heliovane, name) for name in heliovane.__all__]
print(*(each.__name__ for each in found if hasattr(each, "analyse")))
"""
    expected = {f"heliovane.core.{each.module_name}" for each in ANALYSES.values()}
    assert set(python("-c", script, cwd=tmp_path).split()) == expected


@pytest.mark.parametrize("name", ["python.md", "schedule.md"])
def test_the_manuals_examples_run_as_written(name, heliovane, tmp_path):
    text = (ROOT / "docs" / name).read_text(encoding="utf-8")
    examples = re.findall(r"```python\n(.*?)```", text, re.DOTALL)
    assert examples
    python("-c", "\n".join(examples), cwd=tmp_path)
