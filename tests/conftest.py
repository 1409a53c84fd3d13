import os
import subprocess
import sys
from pathlib import Path

import pytest

FIELD_DATA = os.environ.get("HELIOVANE_FIELD_DATA")


def pytest_collection_modifyitems(config, items):
    if FIELD_DATA:
        return
    config.hook.pytest_deselected(items=[i for i in items if i.get_closest_marker("field")])
    items[:] = [item for item in items if not item.get_closest_marker("field")]


@pytest.fixture(scope="session")
def field():
    """The folder that holds `data/` and `files/`. For tests marked `field`."""
    return Path(FIELD_DATA).resolve()


@pytest.fixture(scope="session")
def wheel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("wheel")
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", folder]
    subprocess.run(build, cwd=Path(__file__).parents[1], check=True, capture_output=True)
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
