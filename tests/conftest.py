import os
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
