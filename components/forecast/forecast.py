"""The headline and tabs of the forecast page."""

from __future__ import annotations

from collections.abc import Sequence

import streamlit as st

from core import InputError
from core.forecast import MODELS, SiteBenchmark, describe_horizon
from core.output import csv_bytes
from core.wording import p_value_text

from ..charts import style
from ..frame import show
from ..frame.downloads import download_button
from ..frame.navigation import page_for
from ..frame.room import room_for
from ..frame.view import View
from .charts import forecast as charts
from .charts import forecast_detail as detail
from .charts import forecast_own as own_charts
from .charts.forecast_models import label_of, pair_grid

PAIR_CAPTION = (
    "Each cell is the p-value of the row's lead over the column, corrected for the number of "
    "pairs (Holm). Blue is under 0.05: a lead beyond chance."
)
CYCLE_CAPTION = (
    "Dots are raw and lines smoothed; the models use the raw values. A blend's weight is its "
    "share of the latest value; cyclic CLIPER's is its share of the mean. A weight is 0.5 where "
    "there is nothing to choose, as at night."
)
_CYCLES_SHOWN = 5


def headline(view: View) -> None:
    place, curves = st.container(), view.result.details.curves
    has_leads = own_charts.at_its_leads(view.result) is not None
    with st.container(horizontal=True, vertical_alignment="center"):
        every = st.toggle("All models", key="forecast.all", help="A line for every model scored.")
        metric, log = "nrmse", False
        if every or not has_leads:
            metric = st.segmented_control(
                "Measure",
                list(charts.METRICS),
                format_func=charts.METRICS.__getitem__,
                default="nrmse",
                required=True,
                key="forecast.metric",
                label_visibility="collapsed",
            )
            log = st.toggle(
                "Logarithmic error", key="forecast.log", help="Spreads out the best models."
            )
    sites = len(view.result.details.sites)
    caption = f"The mean of {sites} sites. " * (sites > 1) + "Lower is better"
    if has_leads and not every:
        caption += ". At each lead, all are scored on the targets that your forecast has."
    else:
        caption += ", and a large dot marks the winner."
    with place:
        figure = (
            charts.error_by_horizon(curves, metric, log)
            if every
            else charts.headline(view.result, metric, log)
        )
        show.chart(figure, "forecast.headline", caption)


def own_forecasts(view: View) -> None:
    tables = view.result.tables
    scores = tables["own_scores"]
    if scores["lead_h"].nunique() > 1:
        caption = "Over all the time that each covers."
        show.chart(own_charts.error_by_lead(scores), "forecast.leads", caption)
    if "own_quantiles" in tables:
        caption = "On the diagonal, the quantiles mean what they say."
        show.chart(own_charts.reliability(tables["own_quantiles"]), "forecast.reliability", caption)
    unit = f" ({unit})" if (unit := view.result.details.first.unit) else ""
    shared = {"site": "Site", "forecast": "Forecast", "n": "Targets", "rmse": f"RMSE{unit}"}
    titles = shared | {"lead_h": "Lead (h)", "mae": f"MAE{unit}", "mbe": f"Bias{unit}"}
    titles |= {"pinball": "Pinball loss", "crps": "CRPS", "coverage": "Range held (%)"}
    if "coverage" in scores:
        scores = scores.assign(coverage=100 * scores["coverage"])
    st.markdown("**Over all the time covered**")
    show.table(scores.dropna(axis=1, how="all"), titles | {"width": f"Range width{unit}"})
    if "own_comparison" in tables:
        st.markdown("**In the test period, beside the models**")
        titles = shared | {
            "horizon_hours": "Models' horizon (h)",
            "model_rmse": "Best model",
            "operator_rmse": "Best simple reference",
            "recalibrated_rmse": "Yours, corrected",
            "combined_rmse": "Yours with ours",
        }
        show.table(tables["own_comparison"], titles)
        st.caption("Each is an RMSE. Correcting and combining learn only from earlier errors.")


def scores(view: View) -> None:
    details = view.result.details
    metric = st.session_state.get("forecast.metric", "nrmse")
    show.chart(
        charts.score_grid(details.curves, metric),
        "forecast.scores",
        "Darker is nearer the best at that horizon.",
    )
    winners = details.winners.assign(
        horizon=lambda rows: rows["horizon_hours"].map(describe_horizon),
        nrmse=lambda rows: 100 * rows["nrmse"],
    )
    for column in ("model", "runner_up", "best_operator"):
        winners[column] = winners[column].map(label_of, na_action="ignore")
    if "p_value" in winners:
        said = winners["leads_runner_up"].map({True: "Yes", False: "No"})
        tested = winners["p_value_holm"].map(p_value_text, na_action="ignore")
        winners["p_value"] = said + " (" + tested.astype("str") + ")"
    st.markdown("**The winner at each horizon**")
    titles = {
        "horizon": "Horizon",
        "model": "Winner",
        "nrmse": "RMSE (% of the mean)",
        "runner_up": "Runner-up",
        "p_value": "Clear lead",
        "best_operator": "Best simple reference",
    }
    show.table(winners, titles)
    st.caption("A clear lead is at least 1% of the error, and beyond chance (two-sided test).")


def skill(view: View) -> None:
    with st.container(horizontal=True):
        site = _site(view)
        model = _model(view, site.names, "skill")
    if len(site.names) < 2:
        raise InputError("Skill compares two forecasts. Choose more models under Advanced.")
    caption = "Skill is 1 − RMSE / RMSE of the reference: +20 means a fifth less error."
    if not view.result.settings.forecast:
        caption += " To score your own forecast, choose its column under *Your forecasts*."
    show.chart(charts.skill_grid(site.table("skill"), model), "forecast.skill", caption)


def breakdown(view: View) -> None:
    with st.container(horizontal=True):
        site = _site(view)
        group = _choice("Split by", detail.GROUPS, "group", "What the errors are grouped by.")
        measure = _choice("Measure", detail.MEASURES, "measure", "Bias is forecast minus observed.")
        horizon = _horizon(view, site, "breakdown")
    models = _models(view, site.names, "breakdown")
    captions = {
        "sky_class": "The class of the target's day, as on the Sky classes page. The classes were "
        "drawn for 1-minute data; from slower data only the clearness part holds.",
        "regime": "The target's hour, labelled in hindsight by the Weather regimes page's "
        "defaults. The Forecast robustness page tests whether the difference is real.",
    }
    figure = detail.errors_by(site, group, horizon, measure, models)
    show.chart(figure, "forecast.breakdown", captions.get(group, ""))


def significance(view: View) -> None:
    with st.container(horizontal=True):
        site = _site(view)
        horizon = _horizon(view, site, "tests")
    tests = site.table("diebold_mariano").query(f"horizon_steps == {horizon}")
    if tests["p_value"].isna().all():
        raise InputError("The test needs two forecasts and a longer test period.")
    title = f"Diebold-Mariano tests of squared error, {detail.lead(site, horizon)} ahead"
    caption = f"{PAIR_CAPTION} The test allows for errors that come in runs."
    show.chart(pair_grid(tests, title), "forecast.tests", caption)


def cycle(view: View) -> None:
    with st.container(horizontal=True):
        site = _site(view)
        horizon = _horizon(view, site, "cycle")
    rows = site.table("phase_statistics").query(f"horizon_steps == {horizon}")
    axis = f"Hours into the cycle, at the target ({style.plain(site.cycle_clock)})"
    title = f"The training period through its cycle, {detail.lead(site, horizon)} ahead"
    show.chart(
        detail.phase_statistics(rows, "hours_into_cycle", axis, site.unit, title),
        "forecast.cycle",
        CYCLE_CAPTION,
    )


def time_series(view: View) -> None:
    with st.container(horizontal=True):
        site = _site(view)
        horizon = _horizon(view, site, "series")
        models = _models(view, site.names, "series", most=2)
    frame = site.backtest.frame(horizon)
    known = frame.index[frame["scored"]]
    first, last = show.time_range(known, view.key("span"), _CYCLES_SHOWN * site.period * site.step)
    title = f"Forecast {detail.lead(site, horizon)} ahead against what was observed"
    figure = detail.against_observed(
        frame[first:last], models, title, site.names, detail.value_axis(site)
    )
    show.chart(figure, "forecast.series")
    download_button(
        "Every test forecast at this horizon (CSV)",
        lambda: csv_bytes(frame.dropna(subset="observed").reset_index()),
        f"forecasts_{horizon}_steps.csv",
    )


def next_forecast(view: View) -> None:
    with st.container(horizontal=True):
        site = _site(view)
        model = _model(view, [name for name in site.names if name in MODELS], "next")
    if set(site.names) - set(MODELS) and not view.result.settings.known_ahead:
        st.info("These models use only the series' past. Next forecast builds on your forecasts.")
        st.page_link(page_for("predict"))
    with room_for(view.analysis.estimate_bytes(view.dataset, view.result.settings)):
        own = site.next_forecast(model)
    if own["forecast"].isna().all():
        raise InputError("This model lacks an input at the end of the data. Choose another.")
    show.chart(
        detail.next_forecast(site, model),
        "forecast.next",
        "It reaches to the longest horizon. The range is learned from this model's past errors, as "
        "on the Next forecast page.",
    )
    unit = f" ({site.unit})" if site.unit else ""
    titles = {
        "time": "Time (UTC)",
        "horizon_steps": "Steps ahead",
        "forecast": f"Forecast{unit}",
        "lower_80": "80% range from",
        "upper_80": "80% range to",
    }
    download_button("This forecast (CSV)", lambda: csv_bytes(own), "next_forecast.csv")
    show.table(own, titles)


def sites(view: View) -> None:
    tables, first = view.result.tables, view.result.details.first
    models = _models(view, list(view.result.details.curves["model"].unique()), "sites")
    show.chart(charts.site_violins(tables["scores"], models), "forecast.sites", "A dot is a site.")
    horizon = _horizon(view, first, "sites")
    tests = tables["site_tests"].query(f"horizon_steps == {horizon}")
    tests = tests[tests["model"].isin(models) & tests["rival"].isin(models)]
    st.markdown("**Wilcoxon's signed-rank test across the sites**")
    titles = {
        "model": "Lower median error",
        "rival": "Against",
        "sites_won": "Sites won",
        "sites": "Of",
        "p_value": "p-value",
        "p_value_holm": "Corrected for all pairs",
    }
    show.table(
        tests.assign(model=tests["model"].map(label_of), rival=tests["rival"].map(label_of)), titles
    )
    st.caption("It takes six sites for a p-value under 0.05, and more to survive the correction.")


def _site(view: View) -> SiteBenchmark:
    found: dict[str, SiteBenchmark] = view.result.details.sites
    if len(found) == 1:
        return view.result.details.first
    return found[
        st.selectbox(
            "Site", list(found), key=view.key("site"), width=220, help="The site this tab shows."
        )
    ]


def _horizon(view: View, site: SiteBenchmark, tab: str) -> int:
    return st.selectbox(
        "Horizon",
        site.horizons,
        index=(len(site.horizons) - 1) // 2,
        format_func=lambda steps: detail.lead(site, steps),
        key=view.key(f"{tab}.horizon"),
        width=140,
        help="How long before its target each forecast was issued.",
    )


def _choice(label: str, choices: dict[str, str], key: str, help: str) -> str:
    return st.selectbox(
        label,
        list(choices),
        format_func=choices.__getitem__,
        key=f"forecast.{key}",
        width=180,
        help=help,
    )


def _model(view: View, names: Sequence[str], tab: str) -> str:
    ordered = dict.fromkeys(
        [*(n for n in charts.leading_models(view.result) if n in names), *names]
    )
    return st.selectbox(
        "Forecast",
        list(ordered),
        format_func=label_of,
        key=view.key(f"{tab}.model"),
        width=260,
        help="The Method tab describes each model.",
    )


def _models(view: View, names: Sequence[str], tab: str, most: int = 4) -> list[str]:
    leading = [name for name in charts.leading_models(view.result) if name in names][:most]
    return st.multiselect(
        "Forecasts",
        names,
        leading,
        format_func=label_of,
        key=view.key(f"{tab}.models"),
        help="The Method tab describes each model.",
    )
