"""Drive the dashboard through AppTest."""

import re
from pathlib import Path

from streamlit.testing.v1 import AppTest

from components.frame.session import Session
from core.data import Upload

ROOT = Path(__file__).resolve().parents[2]


def open_page(slug, files=None, reading=None, command=None, **query):
    """Open a page, after uploading `files` (name: bytes) if given."""
    app = AppTest.from_file(str(ROOT / "app.py"), default_timeout=300)
    if files:
        state = Session()
        source = state.add([Upload(name, content) for name, content in files.items()], reading)
        if source:
            state.choose(source.key, command or slug.replace("_", "-"))
        app.session_state["session"] = state
    app.query_params.update(query)
    # AppTest ignores the first tab chosen unless the page has run twice.
    return checked(checked(app.switch_page(f"pages/{slug}.py").run()).run())


def open_tab(app, command, title):
    """AppTest forgets the open tab on each run, so set other widgets first, then call this."""
    app.session_state[f"{command}.tab"] = title
    checked(app.run())
    assert any(tab.label == title and tab.children for tab in app.tabs), f"{title} did not open"
    return app


def checked(app):
    assert not app.exception, [(each.value, each.stack_trace) for each in app.exception]
    return app


def text_of(app):
    """All that the page says, with Markdown escapes undone."""
    kinds = ("title", "subheader", "markdown", "caption", "info", "warning", "error", "success")
    said = "\n".join(each.value for kind in kinds for each in getattr(app, kind))
    return re.sub(r"\\(.)", r"\1", said).replace("\u2060", "")


def charts_of(app):
    return app.get("plotly_chart")
