"""The tabs of the page of synthetic years."""

from __future__ import annotations

from dataclasses import replace
from typing import Any

import streamlit as st

from core.output import csv_bytes
from core.settings import options_of

from ..frame import form, show
from ..frame.downloads import download_button
from ..frame.view import View
from .charts import sky_synth as charts
from .charts.sky_plane import MEASURE_NAMES

MEAN_SETTINGS = ("monthly_k_d", "monthly_pop")


def years(view: View) -> None:
    drawn, count = view.result.tables["synthetic_years"], view.result.settings.years
    names = {"ghi_kwh_m2": "Energy", **MEASURE_NAMES}
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        year = st.number_input("Year shown", 1, count, key=view.key("year"), width=140)
        column = st.radio("Show", names, format_func=names.__getitem__, horizontal=True)
        download_button("Download all years (CSV)", lambda: csv_bytes(drawn), "synthetic_years.csv")
    show.chart(
        charts.one_year(drawn[drawn["year"] == year], column, f"Synthetic year {year}, day by day"),
        "synth.year",
    )
    show.chart(charts.yearly_totals(view.result.tables["annual"]), "synth.totals")


def generators(view: View) -> None:
    for column, method in zip(st.columns(2), view.result.details.examples, strict=True):
        with column:
            show.chart(charts.days_beside_observed(view.result.details, method), f"synth.{method}")
    st.caption(
        "The first years of each. Drawn separately, clearness and steadiness combine into days "
        "that seldom occur, such as half-bright days under a steady sky."
    )


def agreement(view: View) -> None:
    tables = view.result.tables
    for column, measure in zip(st.columns(2), MEASURE_NAMES, strict=True):
        with column:
            show.chart(
                charts.distributions(tables["distributions"], measure), f"synth.cdf.{measure}"
            )
    table = tables["comparison"]
    titles = {
        "observed_mean": "Observed mean",
        "synthetic_mean": "Synthetic mean",
        "mean_difference_pct": "Difference of the means (%)",
        "ksi_pct": "KSI (%)",
        "over_pct": "OVER (%)",
        "observed_lag_1": "Observed correlation with the day before",
        "synthetic_lag_1": "Synthetic correlation with the day before",
        "class_total_variation_pct": "Distance of the class shares (points)",
    }
    names = table["measure"].map(MEASURE_NAMES) + ", " + table["method"]
    turned = table.set_axis(names)[list(titles)].rename(columns=titles).T
    show.table(turned.reset_index(names="Measure"))
    st.caption(
        "KSI is the mean distance between the two curves, in percent of what chance allows at 99% "
        "confidence. OVER is the part beyond that limit, so 0 is a pass."
    )


def monthly_means(view: View) -> None:
    settings, monthly = view.result.settings, view.result.tables["monthly"]

    def edit(name: str, means: Any) -> None:
        # Checked first, so that a miscount is explained under its box and the page stays.
        replace(settings, **{name: means})
        view.edit(**{name: means})

    form.controls(
        [each for each in options_of(settings) if each.name in MEAN_SETTINGS],
        vars(settings),
        edit,
        "synth.means",
    )
    st.caption("Type twelve means to draw years for another climate. To start from those in use:")
    for column, measure in zip(st.columns(2), MEASURE_NAMES, strict=True):
        with column:
            means = ", ".join(f"{mean:.2f}" for mean in monthly[f"target_{measure}"])
            st.code(means, language=None, wrap_lines=True)
            show.chart(charts.monthly_means(monthly, measure), f"synth.monthly.{measure}")


def library(view: View) -> None:
    st.markdown(
        "Observed months are sorted into ten classes by their mean, and each class has its own "
        "matrix of day-to-day transitions. A class with few days gives a rough matrix."
    )
    table = view.result.tables["library"]
    show.table(
        table.assign(measure=table["measure"].map(MEASURE_NAMES)),
        {
            "measure": "Measure",
            "month_class": "Class of month",
            "months": "Months",
            "days": "Days",
            "minimum": "Lowest day",
            "maximum": "Highest day",
        },
    )
