"""The parts of the weather regimes page."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core.regimes import Settings
from core.settings import options_of
from core.wording import p_value_text

from ..frame import show
from ..frame.session import session
from ..frame.view import View
from .charts import regimes as charts

_NAMES = [each.name for each in options_of(Settings)]
ERROR_SETTINGS = tuple(_NAMES[_NAMES.index("observed") :])
"""These belong to the robustness page."""

_LABELLERS = {
    "hmm": "Hidden Markov model",
    "mixture": "Mixture alone",
    "ewma": "Moving average",
    "classifier": "Autoregressive classifier",
}
_MOST_ROWS_UNSCROLLED = 16
_AS_SHARE = {"agreement": "same_share"}
_MEASURES = {
    "silhouette": "Silhouette",
    "davies_bouldin": "Davies-Bouldin",
    "calinski_harabasz": "Calinski-Harabasz",
}


def titled_table(title: str, frame: pd.DataFrame, titles: dict[str, str], note: str = "") -> None:
    """A table under a heading. Columns whose names end in "share" are shown as percentages."""
    st.markdown(f"**{title}**")
    shares = [name for name in titles if name.endswith("share")]
    show.table(
        frame.assign(**{name: 100 * frame[name] for name in shares}),
        titles,
        column_config={
            name: st.column_config.NumberColumn(titles[name], format="%.1f%%") for name in shares
        },
        height="content" if len(frame) <= _MOST_ROWS_UNSCROLLED else "auto",
    )
    if note:
        st.caption(note)


def _as_text(values: pd.Series) -> list[str]:
    """For values that differ too much in size to share a number format."""
    return ["–" if pd.isna(v) else f"{v:,.0f}" if abs(v) >= 100 else f"{v:.3g}" for v in values]


def check_table(title: str, checks: pd.DataFrame, note: str) -> None:
    shown = checks.assign(
        value=_as_text(checks["value"]),
        met=checks["met"].map({True: "✓ Yes", False: "✗ No"}).mask(checks["value"].isna(), "–"),
    )
    titles = {"check": "Check", "met": "Met", "subject": "For", "measure": "Measure"}
    titled_table(title, shown, titles | {"value": "Value", "rule": "Should be"}, note)


def headline(view: View) -> None:
    _timeline(view)
    show.chart(charts.calendar(view.result), "calendar", "Blank hours have no label.")
    if st.button(
        "Test forecasts against these regimes",
        icon=":material/shield:",
        help="Opens the robustness page with these columns and settings.",
    ):
        _open_robustness(view)


@st.fragment
def _timeline(view: View) -> None:
    above = st.container()
    times = pd.DatetimeIndex(view.result.tables["timeline"]["time"])
    first, last = show.time_range(times, "regimes.range", charts.OPENING_SPAN)
    with above:
        show.chart(charts.timeline(view.result, first, last), "headline")


def _open_robustness(view: View) -> None:
    assert view.source is not None
    state, settings = session(), vars(view.result.settings)
    shared = {name: value for name, value in settings.items() if name not in ERROR_SETTINGS}
    state.set_values("robustness", view.source, state.values("robustness", view.source) | shared)
    state.choose(view.source.key, "robustness")
    st.switch_page("pages/robustness.py")


def spells(view: View) -> None:
    tables = view.result.tables
    show.chart(
        charts.spells(view.result),
        "spells",
        "Grey marks what is typical of weather: 12 to 72 h stable, 6 to 24 h unstable.",
    )
    titles = {
        "regime": "Regime",
        "hours": "Hours",
        "share": "Share",
        "spells": "Spells",
        "mean_spell_h": "Mean (h)",
        "median_spell_h": "Median (h)",
        "longest_spell_h": "Longest (h)",
        "typical_share": "Of typical length",
    }
    titled_table("Regimes", tables["regimes"], titles, "A gap in the data ends a spell.")
    names = list(tables["regimes"]["regime"])
    matrix = tables["transitions"].pivot(
        index="from_regime", columns="to_regime", values="probability"
    )
    titled_table(
        "From one hour to the next",
        matrix.loc[names, names].add_suffix("_share").reset_index(),
        {"from_regime": "Now"} | {f"{name}_share": f"Next {name}" for name in names},
    )
    day = tables["autocorrelation"].set_index("lag_h").loc[24]
    p_value = p_value_text(day.ljung_box_p)
    show.chart(
        charts.autocorrelation(view.result),
        "autocorrelation",
        f"Ljung-Box over 24 lags: Q = {day.ljung_box:,.0f}, {p_value}. A small p means that "
        "labels persist, so hours cannot be treated as independent.",
    )


def index(view: View) -> None:
    tables = view.result.tables
    show.chart(charts.monthly(view.result), "monthly")
    titles = {
        "site": "Station",
        "column": "Made from",
        "median": "Median",
        "scale": "Scale",
        "scaled_by": "Scaled by",
        "variance_share": "Part of the index's variance",
    }
    note = "Medians and scales are of the 3-hour changes or sums, not of the levels."
    titled_table("Features", tables["features"], titles, note)
    if "station_correlation" in tables:
        titles = {"site": "Station", "other_site": "Other station", "correlation": "Correlation"}
        titled_table("Correlation of the stations' indices", tables["station_correlation"], titles)


def separation(view: View) -> None:
    tables = view.result.tables
    show.chart(charts.mixture(view.result), "mixture")
    titled_table(
        "How many components?",
        tables["bic"],
        {
            "components": "Components",
            "bic": "BIC",
            "bic_effective": "BIC, allowing for dependence",
            "chosen": "Chosen",
        },
        "The lowest BIC (Bayesian information criterion) wins. One component means no regimes.",
    )
    scores = tables["separation"]
    titled_table(
        "How distinct are the regimes?",
        scores.assign(measure=scores["measure"].map(_MEASURES), value=_as_text(scores["value"])),
        {"measure": "Score", "value": "Value", "good": "Good is"},
        "These describe the split, and do not prove it: cutting any bell curve in two gives a "
        "silhouette of about 0.55.",
    )
    folds = tables["folds"]
    titled_table(
        "Does the mixture hold on unseen data?",
        folds.assign(first=folds["first_hour"].dt.date, last=folds["last_hour"].dt.date),
        {
            "first": "From",
            "last": "To",
            "unstable_share": "Unstable",
            "silhouette": "Silhouette",
            "kappa": "Agreement (kappa)",
            "log_likelihood_per_hour": "Log-likelihood per hour",
        },
        "Each fifth is labelled by a mixture fitted to the rest, and compared with the full fit.",
    )


def labellers(view: View) -> None:
    tables = view.result.tables
    titled_table(
        "Each method, against the labels shown above",
        tables["labellers"].replace({"labeller": _LABELLERS}).rename(columns=_AS_SHARE),
        {
            "labeller": "Method",
            "hours": "Hours",
            "unstable_share": "Unstable",
            "stable_spell_h": "Stable spell (h)",
            "unstable_spell_h": "Unstable spell (h)",
            "silhouette": "Silhouette",
            "same_share": "Same label",
            "kappa": "Kappa",
        },
        "Kappa is agreement beyond chance: 1 is complete, 0 is none. The classifier learns from "
        "the earlier hours and is scored on the later ones."
        if "classifier" in set(tables["labellers"]["labeller"])
        else "Kappa is agreement beyond chance. The classifier is left out: too few unbroken days.",
    )
    pairs = tables["agreement"].replace({"labeller": _LABELLERS, "other": _LABELLERS})
    titled_table(
        "Each pair of methods",
        pairs.rename(columns=_AS_SHARE),
        {"labeller": "Method", "other": "Other", "same_share": "Same label", "kappa": "Kappa"},
    )


def assumptions(view: View, model: str | None = None) -> None:
    """Those of the regimes, and those about the errors of `model`."""
    table = view.result.tables["assumptions"]
    table = table[table["model"].isna() | (table["model"] == model)]
    check_table(
        "Assumptions",
        table.assign(
            subject=table["subject"].fillna(table["model"].map(view.result.details.titles))
        ),
        "ADF is the augmented Dickey-Fuller test. Power is the chance of finding an effect that is "
        "there; effective hours allow for neighbouring hours being alike.",
    )
