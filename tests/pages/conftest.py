import pytest


@pytest.fixture(autouse=True)
def no_search_for_components(monkeypatch):
    """Each AppTest would read every installed package's metadata, and the app uses none of them."""
    monkeypatch.setattr(
        "streamlit.components.v2.component_manager.BidiComponentManager"
        ".discover_and_register_components",
        lambda *_, **__: None,
        raising=False,
    )
