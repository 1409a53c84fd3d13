"""What the site brief asks about an upload: its site, its zone and what its stamps mark."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any

import streamlit as st

from core import InputError
from core.analyses import ANALYSES
from core.data import ColumnQuestion
from core.settings import Option
from core.wording import joined

from ..data.data_reading import Editor
from ..frame import form, picker
from ..frame.inputs import column_editor
from ..frame.session import Source, session
from ..frame.wording import for_page

_ASKED = ("lat", "lon", "timezone", "label")


def ask(source: Source, obstacles: Iterable[str]) -> None:
    """Every open question at once. An answer stays on view, so that a slip can be corrected."""
    said = " ".join([*obstacles, *(caveat.text for caveat in source.dataset.caveats)])
    named = {each.name for each in picker.options_named_in(said)}
    dataset, key = source.raw, f"answer.{source.key}"
    stated = {
        "lat": dataset.site is not None,
        "lon": dataset.site is not None,
        "timezone": dataset.timezone is not None,
        "label": dataset.report.label_basis != "assumed",
    }
    open_names = [name for name in _ASKED if name in named and not stated[name]]
    names = [n for n in _ASKED if n in open_names or getattr(source.reading, n) is not None]
    if not names:
        return

    def apply(**changes: Any) -> None:
        state = session()
        state.reread(source.key, replace(state.source(source.key).reading, **changes))

    def keep_site(_: str, site: str | None) -> None:
        apply(only_site=(site,) if site else (), lat=None, lon=None)

    if not source.reading.only_site:
        st.session_state[f"{key}.sites"] = [] if dataset.sites else dataset.site_names
    sites = st.session_state.get(f"{key}.sites", []) if "lat" in names else []
    with st.container(border=True, horizontal=True, vertical_alignment="bottom"):
        if open_names:
            st.markdown(_question(open_names), width=260)
        if len(sites) > 1 and len(source.reading.only_site) < 2:
            site = Option(
                f"Which of the {len(sites)} sites?",
                "The file gives no coordinates, and one pair can place only one site.",
                choices={"": "All, at one place"} | {name: name for name in sites},
                name="only_site",
                optional=True,
            )
            with st.container(width=316):
                chosen = next(iter(source.reading.only_site), None)
                form.control(site, chosen, keep_site, f"{key}.site")
        Editor(key, source.reading, dataset.report.files, apply, dataset).grid(names)


def ask_about_column(source: Source, column: str) -> bool:
    """Whether the column's unit or meaning is in doubt, which no figure may pass over."""
    for command in ("wind", "sky"):
        analysis = ANALYSES[command]
        try:
            analysis.resolve(source.dataset, analysis.settings_type())
        except InputError as error:
            if isinstance(error, ColumnQuestion) and error.column == column:
                st.warning(for_page(error), icon=":material/help:")
                column_editor(source, column, "brief")
                return True
    return False


def _question(names: list[str]) -> str:
    words = {"lat": "where it was measured", "timezone": "its time zone"}
    words["label"] = "which point of its interval a stamp marks"
    lacking = joined(words[name] for name in names if name in words)
    why = " The sun pages need its latitude and longitude." if "lat" in names else ""
    return f"**The file does not say {lacking}.**{why}"
