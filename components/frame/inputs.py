"""The line that says what a result used, and the controls that correct it in place."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from core.data import QUANTITIES, STATISTICS, UNIT_CHOICES
from core.headline import describe_inputs
from core.output import escape_markdown
from core.settings import Option, options_of
from core.wording import capitalised

from . import form
from .session import Source, session
from .view import View

HOLDS = {key: capitalised(each.title) for key, each in QUANTITIES.items()}
HOLDS |= {"power": "Power, load or energy", "zenith": "Solar zenith angle"}


def inputs_line(view: View, opening: str) -> None:
    """`opening` is Markdown on the data as a whole."""
    phrases = [
        escape_markdown(phrase).replace("(assumed)", ":orange-badge[assumed]")
        for phrase in describe_inputs(view.result.inputs)
    ]
    with st.container(horizontal=True, vertical_alignment="center", gap="xsmall", wrap=False):
        st.caption(
            " · ".join([opening, *phrases]),
            width="stretch",
            help=escape_markdown(view.dataset.credit) or None,
        )
        if not phrases:
            return
        key = f"{view.analysis.command}.inputs"
        editor = st.popover("Change", type="tertiary", key=key, on_change="rerun")
    if editor.open:
        with editor:
            _editors(view, key)


def _editors(view: View, key: str) -> None:
    used = view.result.inputs
    options = [
        each for each in options_of(view.result.settings) if each.name in {u.role for u in used}
    ]
    form.controls(
        options,
        vars(view.result.settings),
        lambda name, value: view.edit(**{name: value}),
        key,
        view.dataset,
    )
    if view.source and not view.source.sample:
        columns = list(dict.fromkeys(each.column for each in used if each.column))
        column = st.selectbox("What the file has in", columns, key=view.key("described"))
        column_editor(view.source, column, key)


def column_editor(
    source: Source, column: str, key: str, reread: Callable[..., None] | None = None
) -> None:
    """Controls for what one column of an upload holds. Each change reads the file again."""
    meaning = source.raw.meaning(column)
    apply = reread or partial(_reread, source)

    def edit(name: str, value: Any) -> None:
        reading = session().source(source.key).reading
        cleared = ("unit", name) if name == "column_quantity" else (name,)
        pairs = {
            each: tuple(p for p in getattr(reading, each) if p.rpartition("=")[0].strip() != column)
            for each in cleared
        }
        apply(**pairs | {name: pairs[name] + ((f"{column}={value}",) if value else ())})

    units = [*UNIT_CHOICES.get(meaning.quantity or "", ()), *filter(None, [meaning.unit])]
    unstated = "As the file has it" if meaning.unit else "Not stated"
    controls: list[tuple[Option, Any]] = [
        (
            Option(
                "It holds",
                "The quantity in this column.",
                choices={"none": "Something else"} | HOLDS,
                name="column_quantity",
                default="none",
            ),
            meaning.quantity or "none",
        ),
        (
            Option(
                "Its unit",
                "An energy unit means the amount per interval.",
                choices={"": unstated} | {u: u for u in units},
                name="unit",
                optional=True,
            ),
            meaning.unit,
        ),
        (
            Option(
                "Each value is",
                "A counter is differenced. A gust never stands in for a mean.",
                choices={k: capitalised(v) for k, v in STATISTICS.items()},
                name="column_statistic",
                default="mean",
            ),
            meaning.statistic,
        ),
    ]
    if meaning.quantity in ("wind_speed", "wind_direction", "temperature", "pressure"):
        height = Option(
            "Its height (m)",
            "Above the ground.",
            0.1,
            500,
            name="column_height",
            scalar=float,
            optional=True,
            empty="Not stated",
        )
        controls.append((height, meaning.height_m))
    with st.container(horizontal=True):
        for option, value in controls:
            with st.container(width=220):
                form.control(option, value, edit, f"{key}.{option.name}")


def _reread(source: Source, **changes: Any) -> None:
    state = session()
    state.reread(source.key, replace(state.source(source.key).reading, **changes))
