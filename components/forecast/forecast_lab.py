"""The tabs of the forecast lab."""

from __future__ import annotations

import streamlit as st

from core.forecast.lab import MEASURES
from core.settings import options_of
from core.wording import p_value_text

from ..frame import form, show
from ..frame.view import View
from .charts import forecast_detail
from .charts import forecast_lab as charts
from .charts.forecast_models import label_of, pair_grid
from .forecast import CYCLE_CAPTION, PAIR_CAPTION

EXAMPLE_SETTINGS = ("period", "window")


def example(view: View) -> None:
    settings = view.result.settings
    with st.container(horizontal=True):
        form.controls(
            [each for each in options_of(settings) if each.name in EXAMPLE_SETTINGS],
            vars(settings),
            lambda name, value: view.edit(**{name: value}),
            view.analysis.command,
        )
    measures = view.result.tables["example_measures"].iloc[0]
    with st.container(horizontal=True):
        for name, title in MEASURES.items():
            st.metric(title, f"{measures[name]:.3g}", width="content", border=True)
    with st.container(horizontal=True):
        horizon, models = _horizon(view, "example"), _models(view, "example")
    show.chart(charts.example(view.result, horizon, models), "lab.example")


def spread(view: View) -> None:
    figure = charts.boxes(view.result.tables["scores"], _horizon(view, "spread"))
    show.chart(figure, "lab.boxes", "A box holds the middle half of the series.")


def variability(view: View) -> None:
    with st.container(horizontal=True):
        horizon, models = _horizon(view, "variability"), _models(view, "variability")
    for place, measure in zip(st.columns(2) + st.columns(2), MEASURES, strict=True):
        with place:
            show.chart(
                charts.against_measure(view.result, measure, horizon, models), f"lab.{measure}"
            )
    st.caption("A dot is one simulated series, and a line is the cubic that fits a model's dots.")


def significance(view: View) -> None:
    tables, horizon = view.result.tables, _horizon(view, "tests")
    overall = tables["kruskal_wallis"].set_index("horizon_steps").loc[horizon]
    verdict = "differ by more than chance" if overall["p_value"] < 0.05 else "do not clearly differ"
    st.markdown(
        f"The models {verdict} at this horizon (Kruskal-Wallis H = {overall['statistic']:.1f}, "
        f"{p_value_text(overall['p_value'])})."
    )
    tests = tables["mann_whitney"].query(f"horizon_steps == {horizon}")
    show.chart(
        pair_grid(tests, f"Mann-Whitney tests, {charts.ahead(horizon)}"), "lab.tests", PAIR_CAPTION
    )


def cycle(view: View) -> None:
    horizon = _horizon(view, "cycle")
    rows = view.result.tables["example_phase_statistics"].query(f"horizon_steps == {horizon}")
    title = f"The example through its cycle, {charts.ahead(horizon)}"
    figure = forecast_detail.phase_statistics(rows, "phase", "Steps into the cycle", "", title)
    show.chart(figure, "lab.cycle", CYCLE_CAPTION)


def _horizon(view: View, tab: str) -> int:
    horizons = view.result.details.horizons
    return st.selectbox(
        "Horizon (steps)",
        horizons,
        index=min(2, len(horizons) - 1),
        key=view.key(f"{tab}.horizon"),
        width=160,
        help="How far ahead the forecasts look.",
    )


def _models(view: View, tab: str) -> list[str]:
    return st.multiselect(
        "Models",
        view.result.details.names,
        charts.leading_models(view.result),
        format_func=label_of,
        key=view.key(f"{tab}.models"),
        help="The Forecast error page describes each model.",
    )
