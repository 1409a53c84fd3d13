"""What each column holds, and the controls that correct it."""

from __future__ import annotations

import streamlit as st

from core.data import QUANTITIES, UNIT_CHOICES
from core.settings import Option
from core.wording import capitalised

from ..frame import form, show
from ..frame.session import Source
from ..frame.view import View
from .data import Choice, reread, source_of

_HOLDS = {key: capitalised(each.title) for key, each in QUANTITIES.items()}
_HOLDS |= {"power": "Power, load or energy", "zenith": "Solar zenith angle"}


def columns(view: View, choice: Choice) -> None:
    source, table = source_of(view), view.result.tables["columns"]
    if not source.sample and choice.column is not None:
        _column_editor(source, choice.column)
    holds = _HOLDS | {"": "Not recognised", "text": "Text", "site": "Site names"}
    show.table(
        table.assign(holds=table["holds"].map(holds), missing_share=100 * table["missing_share"]),
        {
            "column": "Column",
            "holds": "Holds",
            "unit": "Unit",
            "valid_samples": "Values",
            "missing_share": "Empty (%)",
            "flagged_samples": "Flagged",
            "minimum": "Minimum",
            "mean": "Mean",
            "maximum": "Maximum",
        },
        column_config={
            name: st.column_config.NumberColumn(name.title(), format="%.5g")
            for name in ("minimum", "mean", "maximum")
        },
    )
    st.caption("Values are in each column's own unit. Analyses convert them as they need.")


def _column_editor(source: Source, first: str) -> None:
    dataset, key = source.raw, f"data.{source.key}.column"
    names = dataset.numeric_columns
    with st.container(horizontal=True):
        column = st.selectbox(
            "Correct a column",
            names,
            names.index(first),
            key=key,
            help="Pages choose their columns by what each holds, and convert from its unit.",
        )

        def edit(name: str, value: str | None) -> None:
            given = {"unit": source.reading.given_units}
            given["column_quantity"] = source.reading.given_quantities
            if name == "column_quantity":
                given["unit"].pop(column, None)
            given[name][column] = value or ""
            pairs = {
                k: tuple(f"{c}={v}" for c, v in each.items() if v) for k, each in given.items()
            }
            reread(source, **pairs)

        quantity, unit = dataset.quantities.get(column), dataset.units.get(column)
        units = [*UNIT_CHOICES.get(quantity or "", ()), *filter(None, [unit])]
        holds = Option(
            "It holds",
            "The quantity in this column.",
            choices={"none": "Something else"} | _HOLDS,
            name="column_quantity",
            default="none",
        )
        measured_in = Option(
            "Its unit",
            "An energy unit means the amount per interval.",
            choices={"": "As the file has it" if unit else "Not stated"} | {u: u for u in units},
            name="unit",
            optional=True,
        )
        for option, value in ((holds, quantity or "none"), (measured_in, unit)):
            with st.container():
                form.control(option, value, edit, f"{key}.{option.name}")
