"""The settings of an analysis, in the sidebar."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import streamlit as st

from core import InputError
from core.analyses import Analysis
from core.settings import Option, options_of, outdated_by

from . import form
from .cache import dataset_of
from .groups import grouped
from .session import Source, session
from .sharing import restore_settings
from .wording import for_page

_FEW_SETTINGS = 6


def edit_settings(
    analysis: Analysis, source: Source | None, shown: Mapping[str, Any], **changes: Any
) -> None:
    """Record an edit. `shown` are the settings on screen, guesses included."""
    state = session()
    values = state.values(analysis.command, source)
    columns = [o.name for o in options_of(analysis.settings_type) if o.kind == "column"]
    if any(name in columns for name in changes):
        # Correcting one guessed column must not make the others guess again.
        values |= {name: shown[name] for name in columns if name in shown}
    outdated = outdated_by(changes, shown)
    values = {name: value for name, value in values.items() if name not in outdated}
    state.set_values(analysis.command, source, values | changes)
    st.query_params.clear()


def settings_panel(
    analysis: Analysis, source: Source | None, shown: Mapping[str, Any], hide: tuple[str, ...]
) -> None:
    def edit(name: str, value: Any) -> None:
        edit_settings(analysis, source, shown, **{name: value})

    def reset() -> None:
        session().reset_values(analysis.command, source)
        st.query_params.clear()

    options = [each for each in options_of(analysis.settings_type) if each.name not in hide]
    options = _with_files_in_use(options, shown)
    key, dataset = analysis.command, dataset_of(source)
    form.controls([each for each in options if not each.advanced], shown, edit, key, dataset)
    with st.expander("Advanced"):
        advanced = [each for each in options if each.advanced]
        if len(advanced) <= _FEW_SETTINGS:
            form.controls(advanced, shown, edit, key, dataset)
        else:
            for title, members in grouped(advanced).items():
                with st.expander(title, type="compact"):
                    form.controls(members, shown, edit, key, dataset)
        _settings_uploader(analysis, source)
        st.button("Reset settings", on_click=reset, help="Return to this page's defaults.")
    if problem := st.session_state.pop("settings_problem", None):
        st.error(for_page(problem))


def _with_files_in_use(options: list[Option], shown: Mapping[str, Any]) -> list[Option]:
    """A file that overrules a list, as a power curve does the turbine, takes the list's place."""
    named = {each.name: each for each in options}
    in_use = {each.or_file for each in options if each.or_file in named and shown.get(each.or_file)}
    return [
        replace(named[each.or_file], advanced=each.advanced) if each.or_file in in_use else each
        for each in options
        if each.name not in in_use
    ]


def _settings_uploader(analysis: Analysis, source: Source | None) -> None:
    key = f"saved_settings.{st.session_state.setdefault('settings_seen', 0)}"

    def restore() -> None:
        st.session_state["settings_seen"] += 1
        if file := st.session_state[key]:
            try:
                restore_settings(file.getvalue(), analysis, source)
                st.query_params.clear()
            except InputError as error:
                st.session_state["settings_problem"] = str(error)

    st.file_uploader(
        "Load saved settings",
        type="toml",
        key=key,
        on_change=restore,
        max_upload_size=25,
        help="A settings.toml from the Download tab, a report or the command line.",
    )
