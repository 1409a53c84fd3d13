"""The tab that hands over a result's tables and the ways to repeat it."""

from __future__ import annotations

from collections.abc import Callable

import streamlit as st

from core.output import Recipe, csv_bytes, result_files, safe_file_name, zip_bytes

from . import show
from .cache import dataset_of
from .navigation import page_for
from .room import room_for
from .sharing import link_to
from .view import View


def download_button(
    label: str, make: Callable[[], bytes | str], file_name: str, needs_bytes: float = 0
) -> None:
    """A button whose file is made only when it is pressed."""

    def make_with_room() -> bytes | str:
        with room_for(needs_bytes):
            return make()

    st.download_button(
        label,
        make_with_room if needs_bytes else make,
        file_name,
        on_click="ignore",
        icon=":material/download:",
    )


def downloads(view: View) -> None:
    analysis, source, result = view.analysis, view.source, view.result
    command, analyses = analysis.command, {analysis.command: result.settings}
    recipe = source.recipe(analyses) if source else Recipe(analyses)
    stem = safe_file_name(f"{command}-{source.sample or source.title}" if source else command)

    st.subheader("Repeat this result")
    line = recipe.command_line(command, source.preset(command) if source else None)
    st.code(line, language="bash", wrap_lines=True)
    if "--settings settings.toml" in line:
        st.caption("Download settings.toml below, and put it in the folder where you run this.")
    if link := link_to(analysis, source, result.settings):
        st.caption("Or share this link:")
        st.code(link, language=None, wrap_lines=True)
    with st.container(horizontal=True, vertical_alignment="center"):
        download_button(
            "All tables and settings (zip)",
            lambda: zip_bytes(result_files(command, result, dataset_of(source), recipe)),
            f"{stem}.zip",
            analysis.estimate_bytes(dataset_of(source), result.settings),
        )
        download_button("settings.toml", recipe.to_toml, "settings.toml")
        st.page_link(page_for("report"), label="Make a report")

    st.subheader("Tables")
    with st.container(horizontal=True, vertical_alignment="bottom"):
        name = st.selectbox(
            "Table",
            list(result.tables),
            key=f"{command}.download",
            width=320,
            help="The same tables, under the same names, as the command writes.",
        )
        table = result.tables[name]
        download_button("Download CSV", lambda: csv_bytes(table), f"{name}.csv", 20 * table.size)
    show.table(table)
