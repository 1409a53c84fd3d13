"""What each column holds, and the controls that correct it."""

from __future__ import annotations

from functools import partial

import streamlit as st

from ..frame import show
from ..frame.inputs import HOLDS, column_editor
from ..frame.session import Source
from ..frame.view import View
from .data import Choice, reread, source_of


def columns(view: View, choice: Choice) -> None:
    source, table = source_of(view), view.result.tables["columns"]
    if not source.sample and choice.column is not None:
        _column_editor(source, choice.column)
    holds = HOLDS | {"": "Not recognised", "text": "Text", "site": "Site names"}
    show.table(
        table.assign(holds=table["holds"].map(holds), missing_share=100 * table["missing_share"]),
        {
            "column": "Column",
            "holds": "Holds",
            "unit": "Unit",
            "unit_basis": "Unit is",
            "statistic": "Statistic",
            "height_m": "Height (m)",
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
    with st.container(width=320):
        column = st.selectbox(
            "Correct a column",
            names,
            names.index(first),
            key=key,
            help="Pages choose their columns by what each holds, and convert from its unit.",
        )
    column_editor(source, column, key, partial(reread, source))
