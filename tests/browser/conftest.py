import os

import pytest

from tests.browser import harness


@pytest.fixture(scope="session")
def browser():
    if harness.find_chromium() is None:
        reason = "no Chromium on PATH or in HELIOVANE_CHROMIUM, so the browser tests cannot run"
        (pytest.fail if os.environ.get("CI") else pytest.skip)(reason)
    with harness.chromium() as running:
        yield running


@pytest.fixture(scope="session")
def server(browser):
    with harness.serve() as running:
        yield running


@pytest.fixture
def tab(browser, server):
    """A new visitor, who must meet no exception and no error in their console."""
    visitor = harness.new_tab(browser)
    yield visitor
    exceptions = visitor.get_by_test_id("stException").all_inner_texts()
    visitor.context.close()
    assert not exceptions
    assert not visitor.problems
