"""The parts of the day-ahead page."""

from __future__ import annotations

from typing import Any

import pandas as pd
import streamlit as st

from core import InputError
from core.sky import CLASS_NAMES

from ..frame import show
from ..frame.view import View
from .charts import day_ahead as charts

_SCORE_TITLES = {
    "method": "Method",
    "days": "Days",
    "rmse": "Error (RMSE)",
    "mbe": "Mean bias",
    "hit_rate": "Share in band",
    "band_width": "Band width",
    "ksi_pct": "KSI (%)",
    "over_pct": "OVER (%)",
    "right_class_share": "Share with the right class",
}
_STAGES = {
    "cover": "Forecast cover, less its bias",
    "clearness": "From observed cover to clearness",
    "cover_steadiness": "Steadiness of forecast cover, once scaled",
    "steadiness": "From observed cover to steadiness",
}
_STAGE_TITLES = {
    "method": "Method",
    "days": "Days",
    "mbe": "Mean bias",
    "std": "Standard deviation",
    "rmse": "Error (RMSE)",
    "golden_mbe": "Golden: bias",
    "golden_std": "Golden: deviation",
    "golden_rmse": "Golden: RMSE",
}
_CONSTANT_NAMES = {
    "box_cox_power": "Box-Cox power λ",
    "k_d_slope": "Clearness: slope a",
    "k_d_intercept": "Clearness: intercept b",
    "bias_high": "Cover bias, sunny forecast",
    "bias_medium": "Cover bias, mixed forecast",
    "bias_low": "Cover bias, overcast forecast",
    "k_d_band_lower": "Clearness band, lower (added to b)",
    "k_d_band_upper": "Clearness band, upper (added to b)",
    "k_d_margin_lower": "Clearness band, lower (added to the estimate)",
    "k_d_margin_upper": "Clearness band, upper (added to the estimate)",
    "pop_range_scale": "Steadiness of cover: scale",
    "pop_range_offset": "Steadiness of cover: offset",
    "pop_slope": "Steadiness: slope",
    "pop_intercept": "Steadiness: intercept",
    "pop_band_lower": "Steadiness band, lower",
    "pop_band_upper": "Steadiness band, upper",
}
_FIRST_DAYS_SHOWN = pd.Timedelta(days=60)


def headline(view: View) -> None:
    show.chart(charts.conversion(view.result), "day_ahead.conversion")


def tomorrow(view: View) -> None:
    if "tomorrow" not in view.result.tables:
        st.info(
            "Type tomorrow's cloud cover in the sidebar to get its energy, steadiness and class."
        )
        return
    table = view.result.tables["tomorrow"]
    _tomorrow_figures(table.iloc[0])
    show.chart(charts.tomorrow_on_plane(table.iloc[0]), "day_ahead.plane")
    titles = {"k_d": "Clearness", "ghi_kwh_m2": "kWh/m²", "pop_k_d": "Steadiness"}
    ranges = {name: [_with_band(day, name) for _, day in table.iterrows()] for name in titles}
    show.table(
        _named(table.assign(**ranges)),
        {
            "method": "Method",
            **titles,
            "sky_class": "Class",
            "classes_in_band": "Classes in the bands",
        },
    )


def scores(view: View) -> None:
    table = _tested(view, "scores")
    level = st.radio(
        "Days, by their observed clearness",
        table["level"].unique(),
        format_func=charts.LEVEL_NAMES.__getitem__,
        horizontal=True,
    )
    left, right = st.columns(2)
    with left:
        show.chart(charts.errors(table, level), "day_ahead.errors")
    with right:
        show.chart(charts.hit_rates(table, level), "day_ahead.hits")
    show.table(_named(table[table["level"] == level]), _SCORE_TITLES)
    st.caption(
        "Methods 1 to 5 are the published ones. RMSE is the root-mean-square error, and bias "
        "is estimate minus observed. KSI and OVER compare the spread of the estimates with that "
        "of the days; an OVER of 0 is a pass."
    )


def day_by_day(view: View) -> None:
    table = _tested(view, "estimates")
    method = _pick_method(view, table, "Method")
    dates = pd.DatetimeIndex(table["date"].unique(), tz="UTC")
    first, last = show.time_range(dates, view.key("range"), _FIRST_DAYS_SHOWN)
    chosen = table["date"].dt.tz_localize("UTC").between(first, last)
    show.chart(charts.timeline(table[chosen], method), "day_ahead.timeline")


def steadiness(view: View) -> None:
    table = _tested(view, "pop_scores")
    show.chart(charts.steadiness_line(view.result), "day_ahead.steadiness")
    show.table(_named(table[table["level"] == "all"]), _SCORE_TITLES)
    st.markdown("**Clearness and steadiness together: how often the class is right**")
    show.table(_named(view.result.tables["class_scores"]), _SCORE_TITLES)


def distributions(view: View) -> None:
    table = _tested(view, "distributions")
    method = _pick_method(view, table[table["measure"] == "k_d"], "Estimated by")
    for column, measure in zip(st.columns(2), ("k_d", "pop_k_d"), strict=True):
        own = table[table["measure"] == measure]
        own = own[own["method"] == (method if method in set(own["method"]) else "published")]
        with column:
            show.chart(charts.distribution(own, measure), f"day_ahead.cdf.{measure}")
            show.chart(charts.distribution_gap(own, measure), f"day_ahead.gap.{measure}")
    st.caption(
        "Over the test days. A gap beyond the limit is more than chance, at 99% confidence if days "
        "are independent. Good estimates of single days still spread less than the days do."
    )


def stages(view: View) -> None:
    if "stage_errors" not in view.result.tables:
        raise InputError("The stages can be told apart only on test days with observed cover.")
    table = view.result.tables["stage_errors"]
    level = st.radio(
        "Days",
        table["level"].unique(),
        format_func=charts.LEVEL_NAMES.__getitem__,
        horizontal=True,
    )
    for stage, title in _STAGES.items():
        if len(rows := table[(table["stage"] == stage) & (table["level"] == level)]):
            st.markdown(f"**{title}**")
            show.table(_named(rows).dropna(axis=1, how="all"), _STAGE_TITLES)
    st.caption(
        "Each stage alone, as estimate minus observed on the test days. Golden is what Kang (2014) "
        "found there in 2012, with cover observed far more often than hourly; on hourly cover the "
        "published line for steadiness reads low. The forecast's stages appear when one is chosen."
    )


def forecast_bias(view: View) -> None:
    if "cover_bias" not in view.result.tables:
        st.info(
            "The bias needs both observed and forecast cover. Under Advanced, choose a forecast "
            "column, or load a file of forecasts with their issue times."
        )
        return
    show.chart(
        charts.cover_bias(view.result.tables["cover_bias"]),
        "day_ahead.bias",
        "Over all days. The fit corrects by what was forecast, since only that is known the day "
        "before, and it learns the correction from the earlier days alone.",
    )


def constants(view: View) -> None:
    table = view.result.tables["constants"]
    titles = {"published": "Published (method 3)", "fitted": "Fitted here"}
    show.table(
        table.assign(constant=table["constant"].map(_CONSTANT_NAMES)),
        {"constant": "Constant", **titles},
        column_config={
            name: st.column_config.NumberColumn(title, format="%.4f")
            for name, title in titles.items()
        },
        height="content",
    )


def _pick_method(view: View, table: pd.DataFrame, label: str) -> str:
    methods = list(table["method"].unique())
    first = methods.index(view.result.details.preferred)
    return st.selectbox(label, methods, first, format_func=charts.method_name, width=260)


def _tomorrow_figures(day: pd.Series) -> None:
    st.markdown(f"**Estimate for {day['date']:%Y-%m-%d}, with {day['cover']:.0%} cloud cover**")
    plain: dict[str, Any] = {"delta_color": "off", "delta_arrow": "off", "border": True}
    titles = {"ghi_kwh_m2": "Energy (kWh/m²)", "k_d": "Clearness", "pop_k_d": "Steadiness"}
    *columns, last = st.columns(4)
    for column, (name, title) in zip(columns, titles.items(), strict=True):
        band = f"95%: {day[f'lower_{name}']:.2f} to {day[f'upper_{name}']:.2f}"
        column.metric(title, f"{day[name]:.2f}", band, **plain)
    last.metric("Sky class", str(day["sky_class"]), CLASS_NAMES[day["sky_class"]], **plain)


def _with_band(day: pd.Series, name: str) -> str:
    return f"{day[name]:.2f} ({day[f'lower_{name}']:.2f} to {day[f'upper_{name}']:.2f})"


def _named(table: pd.DataFrame) -> pd.DataFrame:
    return table.assign(method=table["method"].map(charts.method_name))


def _tested(view: View, name: str) -> pd.DataFrame:
    if name not in view.result.tables:
        raise InputError("Testing needs a history of cloud cover, and these data have none.")
    return view.result.tables[name]
