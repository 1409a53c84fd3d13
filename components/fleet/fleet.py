"""Opening a batch's output and comparing its sites."""

from __future__ import annotations

from collections.abc import Mapping

import pandas as pd
import streamlit as st

from core import Figure, InputError
from core.batch import BatchOutput, compare_sites, open_batch
from core.headline import SHARE
from core.output import csv_bytes, escape_markdown
from core.output.headings import heading, is_share
from core.sky import describe_differences
from core.wording import joined

from ..charts.site_map import has_places, site_map
from ..frame import show
from ..frame.downloads import download_button
from ..frame.page import show_warnings
from ..frame.session import session
from ..frame.uploads import take_files
from .charts import fleet as charts

_FIGURES = "site_figures"
_OWN_TABLES = ("failures", "site_findings", _FIGURES)
_HEADLINE_MEASURES = ("capacity_factor", "k_d", "nrmse", "rpd_pct", "f1", "coverage", "reliability")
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
    if _FIGURES in batch.tables and len(batch.tables[_FIGURES]):
        names.insert(0, _FIGURES)
    if not names:
        raise InputError("This batch has no table to compare.")
    name = st.sidebar.selectbox(
        "Table",
        names,
        format_func=lambda name: "Key figures" if name == _FIGURES else heading(name),
        help="Each site's key figures, or one of the batch's combined tables.",
    )
    are_figures = name == _FIGURES
    summary, words, unit = (_of_figures if are_figures else _of_table)(batch.tables[name])
    known = summary.dropna(subset="mean")
    if known.empty:
        raise InputError("No site has a value in these rows.")
    _answer(known, words, unit, len(batch.sites))
    title = f"{words} ({'%' if unit == SHARE else unit})" if unit else words
    if unit == SHARE:
        known = known.assign(**{each: 100 * known[each] for each in ("mean", "p10", "p90")})
    caption = "" if are_figures else "Every row of the table counts equally."
    show.chart(charts.by_site(known, title), "sites", caption)
    if "overview" in batch.tables and has_places(places := batch.tables["overview"]):
        placed = known.merge(places[["site", "latitude", "longitude"]], on="site")
        show.chart(site_map(placed, "mean", title), "map")
    if batch.command == "sky" and "daily" in batch.tables and len(batch.sites) > 1:
        days = batch.tables["daily"].assign(date=lambda each: pd.to_datetime(each["date"]))
        show.sentences(describe_differences({str(n): rows for n, rows in days.groupby("site")}))
    spread = {"rows": "Rows", "p10": "10th percentile", "p90": "90th percentile"}
    own = {"label": "Figure"} if are_figures else spread
    show.table(known, {"site": "Site", "mean": title} | own)
    download_button("Download CSV", lambda: csv_bytes(summary), "sites.csv")


def _of_figures(figures: pd.DataFrame) -> tuple[pd.DataFrame, str, str]:
    """The chosen figure of each site, with its name and unit."""
    labels = {
        name: own.iloc[0] if own.nunique() == 1 else heading(name).partition(" (")[0]
        for name, own in figures.groupby("name", sort=False)["label"]
    }
    name = _pick_measure(labels)
    rows = figures[figures["name"] == name]
    units = rows["unit"].fillna("").unique()
    if len(units) > 1:
        raise InputError(
            f"The sites give this figure in different units ({joined(units)}). Choose another."
        )
    summary = compare_sites(rows, "value")
    label = summary["site"].map(rows.groupby("site")["label"].first())
    return summary.assign(label=label), labels[name], units[0]


def _of_table(table: pd.DataFrame) -> tuple[pd.DataFrame, str, str]:
    """The mean of the chosen column at each site, with its name and, for a share, its unit."""
    labels = {name: heading(name) for name in table.select_dtypes(["number", "bool"])}
    if not labels:
        raise InputError("This table has no numbers to compare. Choose another.")
    name = _pick_measure(labels)
    summary = compare_sites(_filtered(table, name), name)
    return summary, f"{labels[name]}, mean of the rows", SHARE if is_share(name) else ""


def _pick_measure(labels: Mapping[str, str]) -> str:
    names = list(labels)
    first = next((each for each in _HEADLINE_MEASURES if each in names), names[0])
    return st.sidebar.selectbox(
        "Measure", names, names.index(first), labels.__getitem__, help="What to compare."
    )


def _answer(known: pd.DataFrame, words: str, unit: str, sites: int) -> None:
    best, worst = (known.loc[at] for at in (known["mean"].idxmax(), known["mean"].idxmin()))
    values = {"Highest": best["mean"], "Median": known["mean"].median(), "Lowest": worst["mean"]}
    high, middle, low = (Figure(name, name, value, unit) for name, value in values.items())
    show.tiles([high, middle, low])
    st.markdown(
        escape_markdown(
            f"{words}: highest at {best['site']} ({high.text}) and lowest at {worst['site']} "
            f"({low.text}). {len(known)} of {sites} finished sites have a value."
        )
    )
    if "label" in known and known["label"].nunique() > 1:
        unlike = joined(known["label"].unique(), 3)
        show_warnings([f"This figure is not the same at every site: {unlike}."])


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
            label = heading(column)
            chosen = st.sidebar.selectbox(
                label, values, None, placeholder="All", help="Compare only these rows."
            )
            if chosen is not None:
                table = table[table[column] == chosen]
    return table
