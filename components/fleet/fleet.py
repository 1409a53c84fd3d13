"""Opening a batch's output and comparing its sites."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core import InputError
from core.batch import BatchOutput, compare_sites, open_batch
from core.output import csv_bytes, escape_markdown
from core.sky import describe_differences
from core.wording import capitalised

from ..charts.site_map import has_places, site_map
from ..frame import show
from ..frame.downloads import download_button
from ..frame.session import session
from ..frame.uploads import take_files
from .charts import fleet as charts

_OWN_TABLES = ("failures", "site_findings")
_HEADLINE_MEASURES = {
    "capacity_factor": "capacity factor",
    "k_d": "clearness",
    "nrmse": "relative forecast error (nRMSE)",
    "rpd_pct": "extra error in unstable weather (%)",
    "f1": "warning score (F1)",
    "coverage": "coverage",
    "reliability": "reliability",
}
_FILTER_COLUMNS = ("model", "method", "horizon_steps", "horizon_s", "direction", "level", "season")


def uploaded_batch() -> BatchOutput | None:
    """The visitor's batch. One that cannot be opened leaves the one before in place."""
    key = f"batch_files.{st.session_state.setdefault('batches_seen', 0)}"

    def take() -> None:
        st.session_state["batches_seen"] += 1
        try:
            session().batch = open_batch(take_files(key))
        except InputError as error:
            st.session_state["batch_problem"] = str(error)

    st.sidebar.file_uploader(
        "Open a batch's output",
        accept_multiple_files=True,
        key=key,
        on_change=take,
        help="A zip of the folder that `heliovane batch` wrote, or its summary.json and tables.",
    )
    if problem := st.session_state.pop("batch_problem", None):
        st.error(escape_markdown(problem))
    return session().batch


def comparison(batch: BatchOutput) -> None:
    names = [name for name in batch.tables if name not in _OWN_TABLES]
    if not names:
        raise InputError("This batch has no table to compare.")
    name = st.sidebar.selectbox("Table", names, help="One of the batch's combined tables.")
    table = batch.tables[name]
    measures = list(table.select_dtypes(["number", "bool"]))
    if not measures:
        raise InputError(f"The table {name} has no numbers to compare. Choose another.")
    first = next((each for each in _HEADLINE_MEASURES if each in measures), measures[0])
    measure = st.sidebar.selectbox(
        "Measure", measures, measures.index(first), help="The column to compare."
    )
    words = _HEADLINE_MEASURES.get(measure, measure.replace("_", " "))
    summary = compare_sites(_filtered(table, measure), measure)
    known = summary.dropna(subset="mean")
    if known.empty:
        raise InputError(f"No site has a value of {measure} in these rows.")
    best, worst = (known.loc[at] for at in (known["mean"].idxmax(), known["mean"].idxmin()))
    with st.container(border=True):
        show.sentences(
            [
                f"Mean {words} is highest at {best['site']} ({best['mean']:.3g}) and lowest at "
                f"{worst['site']} ({worst['mean']:.3g}).",
                f"{len(known)} of {len(batch.sites)} finished sites have a value, and their median "
                f"is {known['mean'].median():.3g}.",
            ]
        )
    show.chart(
        charts.by_site(known, capitalised(words)),
        "sites",
        "Every row of the table counts equally.",
    )
    if "overview" in batch.tables and has_places(places := batch.tables["overview"]):
        placed = known.merge(places[["site", "latitude", "longitude"]], on="site")
        show.chart(site_map(placed, "mean", capitalised(words)), "map")
    if batch.command == "sky" and "daily" in batch.tables and len(batch.sites) > 1:
        days = batch.tables["daily"].assign(date=lambda each: pd.to_datetime(each["date"]))
        show.sentences(describe_differences({str(n): rows for n, rows in days.groupby("site")}))
    titles = {
        "site": "Site",
        "rows": "Rows",
        "mean": "Mean",
        "p10": "10th percentile",
        "p90": "90th percentile",
    }
    show.table(summary, titles)
    download_button("Download CSV", lambda: csv_bytes(summary), "sites.csv")


def site_findings(batch: BatchOutput) -> None:
    if "site_findings" not in batch.tables or not batch.sites:
        return
    said = batch.tables["site_findings"]
    with st.expander("What the analysis says of each site"):
        site = st.selectbox("Site", batch.sites, help="Its findings, then its notes.")
        show.sentences(said.loc[said["site"] == site].iloc[:, -1])


def _filtered(table: pd.DataFrame, measure: str) -> pd.DataFrame:
    for column in _FILTER_COLUMNS:
        if column in table and column != measure and table[column].nunique() > 1:
            values = table[column].dropna().unique().tolist()
            label = column.replace("_", " ").capitalize()
            chosen = st.sidebar.selectbox(
                label, values, None, placeholder="All", help="Compare only these rows."
            )
            if chosen is not None:
                table = table[table[column] == chosen]
    return table
