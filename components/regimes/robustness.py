"""The parts of the forecast robustness page."""

from __future__ import annotations

import pandas as pd
import streamlit as st

from core.output import escape_markdown
from core.regimes import PRACTICAL_PCT

from ..frame import show
from ..frame.view import View
from .charts import robustness as charts
from .regimes import assumptions, check_table, titled_table

_TESTS = {
    "day_shift": "Shift by whole days",
    "mann_whitney": "Mann-Whitney",
    "welch": "Welch",
    "permutation": "Label permutations",
    "spearman": "Spearman",
}
_EFFECTS = {
    "rpd_pct": "Increase (%)",
    "rank_biserial": "Rank-biserial r",
    "cohens_d": "Cohen's d",
    "spearman_rho": "Rank correlation",
}


def _titled(view: View, name: str) -> pd.DataFrame:
    """A table with the models' titles for their names."""
    table, titles = view.result.tables[name], view.result.details.titles
    return table.assign(**{c: table[c].map(titles) for c in ("model", "other") if c in table})


def _of_model(view: View, name: str, model: str) -> pd.DataFrame:
    table = view.result.tables[name]
    return table[table["model"] == model]


def _unit(view: View) -> str:
    unit = view.result.tables["robustness"]["unit"].iloc[0]
    return f" ({unit})" if unit else ""


def _p_text(values: pd.Series) -> list[str]:
    return ["–" if pd.isna(p) else f"{p:.1e}" if p < 0.001 else f"{p:.3f}" for p in values]


def _pick_model(view: View) -> str:
    """One choice for all tabs. It opens on the most accurate forecast."""
    details = view.result.details
    if len(details.titles) == 1:
        return details.leading
    return st.selectbox(
        "Forecast shown",
        details.titles,
        list(details.titles).index(details.leading),
        format_func=details.titles.get,
        key=view.key("model"),
        width=360,
        persist_state="page",
    )


def headline(view: View) -> None:
    show.chart(
        charts.increase(view.result),
        "headline",
        f"Lines are 95% intervals. An increase beyond the dotted line ({PRACTICAL_PCT}%) matters "
        "in practice.",
    )


def trust(view: View) -> None:
    show.chart(
        charts.errors_by_regime(view.result),
        "by_regime",
        "A star marks the lowest error in a regime. Lines are 95% intervals.",
    )
    table, unit = _titled(view, "robustness").sort_values("mae"), _unit(view)
    titled_table(
        "Errors and skill",
        table.assign(stable_share=table["skill_stable"], unstable_share=table["skill_unstable"]),
        {
            "model": "Forecast",
            "mae_stable": f"Stable{unit}",
            "mae_unstable": f"Unstable{unit}",
            "apd": f"Difference{unit}",
            "stable_share": "Skill, stable",
            "unstable_share": "Skill, unstable",
            "skill_ratio": "Skill kept",
        },
        f"Skill is the part of the error of {view.result.settings.lead_h}-hour persistence that "
        "a forecast avoids. Skill kept is unstable over stable, where stable skill is positive.",
    )


def ranking(view: View) -> None:
    table = _titled(view, "robustness").sort_values(["rank", "rpd_pct"])
    show.chart(
        charts.accuracy_against_increase(view.result),
        "accuracy",
        "Lower left is best. A hollow mark misses the accuracy limit, and is not ranked.",
    )
    ranges = [
        None if pd.isna(row.rank) else f"{row.best_rank} to {row.worst_rank}"
        for row in table.itertuples()
    ]
    titled_table(
        "Ranking",
        table.assign(ranks=ranges),
        {
            "rank": "Rank",
            "model": "Forecast",
            "ranks": "Could be",
            "first_share": "First in",
            "rpd_pct": "Increase (%)",
            "nmae_pct": "Error (% of capacity)",
            "robustness_index": "Robustness index",
            "cv": "Variation",
        },
        '"Could be" spans 95% of the resamples. The robustness index rewards a small increase and '
        "a small error together (1 is best). Variation of the error across regimes breaks ties.",
    )
    if len(table) > 1:
        pairs = _titled(view, "pairwise").sort_values("p_value")
        titled_table(
            "Do the increases really differ?",
            pairs.assign(p=_p_text(pairs["p_adjusted"])),
            {
                "model": "Forecast",
                "other": "Less that of",
                "rpd_difference_pct": "Difference (points)",
                "low_pct": "95% from",
                "high_pct": "to",
                "p": "Corrected p",
                "significant": "More than chance",
            },
        )


def tests(view: View) -> None:
    model = _pick_model(view)
    show.chart(
        charts.shifts(view.result, model),
        "shifts",
        "Shifted labels keep their spells and daily cycle but lose any link to the errors. "
        "p is the share of shifts with an increase at least as large as the real one.",
    )
    rows = _of_model(view, "tests", model).replace({"test": _TESTS, "effect_measure": _EFFECTS})
    titled_table(
        "One-sided tests",
        rows.assign(
            p=_p_text(rows["p_value"]),
            corrected=_p_text(rows["p_adjusted"]),
            use=rows["overconfident"].map({True: "Overconfident", False: "Gives the verdict"}),
        ),
        {
            "test": "Test",
            "use": "Standing",
            "p": "p",
            "corrected": "Corrected p",
            "effect_measure": "Effect measure",
            "effect": "Effect",
        },
        "The overconfident tests treat hours as independent. They are not, so these tests often "
        "find an effect where there is none.",
    )
    left, right = st.columns([2, 3])
    with left:
        note = "Whiskers span 5% to 95%; the dashed line is the mean."
        show.chart(charts.boxes(view.result, model), "boxes", note)
    with right:
        note = "The largest 2% of the errors lie above the chart, and count in the curve."
        show.chart(charts.error_against_index(view.result, model), "loess", note)


def equal_output(view: View) -> None:
    model, unit = _pick_model(view), _unit(view)
    show.chart(
        charts.levels(view.result, model),
        "levels",
        "Errors grow with output, and the regimes may differ in output. The gap between the lines "
        "is what remains when like is compared with like.",
    )
    titled_table(
        "By tenth of the forecast output",
        _of_model(view, "levels", model),
        {
            "mean_forecast": f"Forecast{unit}",
            "hours_stable": "Stable hours",
            "hours_unstable": "Unstable hours",
            "mae_stable": f"Stable error{unit}",
            "mae_unstable": f"Unstable error{unit}",
            "rpd_pct": "Increase (%)",
        },
    )


def mixed_model(view: View) -> None:
    tables, titles = view.result.tables, view.result.details.titles
    columns = {"estimate": f"Estimate{_unit(view)}", "std_error": "Standard error", "p": "p"}
    slopes = _titled(view, "mixed_model_slopes")
    titled_table(
        "Rise in error per unit of the index",
        slopes.assign(p=_p_text(slopes["p_value"])),
        {"model": "Forecast"} | columns,
        "The model allows for bad days and for errors that carry over from hour to hour, but not "
        "from day to day or between forecasts. Its p-values are two-sided and still optimistic.",
    )
    titled_table(
        "Fit",
        tables["mixed_model_fit"],
        {
            "day_variance": "Day variance",
            "residual_variance": "Residual variance",
            "icc": "Due to the day (ICC)",
            "phi": "Hourly carry-over (φ)",
            "log_likelihood": "Log-likelihood",
            "aic": "AIC",
            "bic": "BIC",
        },
    )
    terms = {"intercept": "Error at index 0", "wsi": "Rise per unit of the index"}
    terms |= {f"model[{name}]": f"{title}: extra error" for name, title in titles.items()}
    terms |= {
        name: name for name in view.result.tables["mixed_model"]["term"] if name.startswith("s")
    }
    terms |= {f"wsi:model[{name}]": f"{title}: extra rise" for name, title in titles.items()}
    table = tables["mixed_model"]
    titled_table(
        "Coefficients",
        table.assign(term=table["term"].map(terms), p=_p_text(table["p_value"])),
        {"term": "Term"} | columns,
        f"The baseline is {escape_markdown(next(iter(titles.values())))}.",
    )


def sensitivity(view: View) -> None:
    model = _pick_model(view)
    rows = _of_model(view, "sensitivity", model)
    show.chart(
        charts.sensitivity(view.result, model),
        "sensitivity",
        f"The increase is more than chance in {rows['significant'].sum()} of {len(rows)} variants. "
        "Each setting is varied with the labelling method it belongs to.",
    )
    titled_table(
        "Variants",
        rows.assign(
            parameter=rows["parameter"].map(charts.PARAMETERS),
            value=[f"{value:g}" for value in rows["value"]],
            p=_p_text(rows["p_adjusted"]),
        ),
        {
            "parameter": "Setting",
            "value": "Value",
            "unstable_share": "Unstable",
            "kappa": "Kappa",
            "rpd_pct": "Increase (%)",
            "discriminative_power": "Discriminative power",
            "p": "Corrected p",
            "rank": "Rank",
        },
        "Kappa is agreement with the 6-hour window, or for other settings with the labels in use. "
        "Discriminative power is the gap between the regimes' errors over the mean error.",
    )


def checklist(view: View) -> None:
    model = _pick_model(view)
    check_table(
        "Is the increase convincing?",
        _of_model(view, "checklist", model),
        "Cohen's d is the difference in mean error, in standard deviations of the hourly errors.",
    )
    assumptions(view, model)
    st.caption(
        "The Granger test asks whether the last 3 hours of the index help to predict the error. "
        "That shows order in time, not cause."
    )
