"""The tabs of the data page that judge the values: rules, gaps, duplicates and the clock."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core.data import ReadOptions
from core.data.quality import RULES
from core.inspection import ALL_COLUMNS, Settings
from core.output import escape_markdown
from core.settings import Option, options_of
from core.wording import counted

from ..frame import form, show
from ..frame.view import View
from .charts import inspect as charts
from .data import Choice, assessment_of, download_cleaned, reread, source_of, switch_rule

_MEANINGS = {
    "limits": "Values the quantity cannot take, and days brighter than the sun allows.",
    "stuck": "One value held for too long. Calms, nights and rated power do not count.",
    "dead": "No signal for longer than a night, a calm or a standstill lasts.",
    "clipping": "Values piled up at a ceiling. At rated power that is normal.",
}


def rules(view: View) -> None:
    source, table = source_of(view), view.result.tables["quality"]
    counts = table.groupby("rule")["samples"].sum()
    for card, (rule, title) in zip(st.columns(len(RULES), border=True), RULES.items(), strict=True):
        with card:
            count = int(counts.get(rule, 0))
            st.metric(title, counted(count, "sample"))
            switch = Option(
                "Leave them out",
                "They become missing values on every page and in the download.",
                name=rule,
                scalar=bool,
            )
            form.control(
                switch,
                rule in source.quality.clean,
                lambda rule, on: switch_rule(source, rule, on),
                f"data.rule.{rule}",
            )
            st.caption(_MEANINGS[rule])
    download_cleaned(view)
    if not counts.sum():
        return
    flagged = table[table["samples"] > 0]
    st.markdown("**By column**")
    show.table(
        flagged.assign(rule=flagged["rule"].map(RULES), share=100 * flagged["share"]),
        {"column": "Column", "rule": "Rule", "samples": "Samples", "share": "Share (%)"}
        | {"first": "First (UTC)", "last": "Last (UTC)"},
    )
    episodes = view.result.tables["faults"].sort_values("samples", ascending=False, kind="stable")
    st.markdown("**Episodes, the largest first**")
    show.table(
        episodes.assign(rule=episodes["rule"].map(RULES)),
        {"site": "Site", "column": "Column", "rule": "Rule", "start": "From (UTC)"}
        | {"end": "To (UTC)", "samples": "Samples"},
    )


def gaps(view: View, choice: Choice) -> None:
    tables = view.result.tables
    name = f"{choice.column} at {choice.site}" if choice.site else choice.column
    if choice.column is not None:
        figure = charts.calendar(_rows_of(tables["coverage"], choice), f"Coverage of {name}")
        show.chart(figure, "data.calendar", "The share of each day that has values, as read.")
    form.controls(
        options_of(Settings),
        vars(view.result.settings),
        lambda name, value: view.edit(**{name: value}),
        "inspect",
    )
    found = _rows_of(tables["gaps"], choice, ALL_COLUMNS)
    if found.empty:
        st.markdown("There is no gap to list for this column.")
        return
    st.markdown("**Gaps, the longest first**")
    show.table(
        found.sort_values("hours", ascending=False, kind="stable"),
        {"column": "Missing in", "start": "From (UTC)", "end": "Until (UTC)"}
        | {"hours": "Length (h)", "missing_samples": "Samples missing"},
    )


def duplicates(view: View) -> None:
    source = source_of(view)
    found = source.raw.report.duplicates
    equal, conflicting = st.columns(2, border=True)
    with equal:
        st.metric("Equal duplicates", f"{found.equal:,} row{'s' * (found.equal != 1)}")
        st.caption("The same stamp with the same values. One copy is kept, so nothing is lost.")
    with conflicting:
        count = found.conflicting
        st.metric("Conflicting duplicates", counted(count, "row"))
        st.caption(
            "The same stamp with other values. An hour of them each autumn points to a clock "
            "with summer time: give its time zone and both hours are kept."
        )
        if not source.sample:
            form.controls(
                [each for each in options_of(ReadOptions) if each.name == "duplicates"],
                vars(source.reading),
                lambda name, value: reread(source, **{name: value}),
                "data.keep",
            )
    if len(rows := view.result.tables["duplicates"]):
        st.markdown("**Rows that share a stamp, as they were read**")
        show.table(rows)


def clock(view: View, choice: Choice) -> None:
    check = next(each for each in assessment_of(view).clocks if each.site_name == choice.site)
    st.markdown(escape_markdown(check.text))
    if check.offsets is not None:
        show.chart(
            charts.noon_offsets(check),
            "data.clock",
            "Clouds scatter single days. A steady offset means a wrong zone, label or longitude; "
            "a step in spring and autumn means summer time.",
        )


def _rows_of(table: pd.DataFrame, choice: Choice, *also: str) -> pd.DataFrame:
    rows = table[table["column"].isin([choice.column, *also])]
    return rows if choice.site is None else rows[rows["site"] == choice.site]
