"""The tabs of the sky page."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import pandas as pd
import streamlit as st

from core.output import escape_markdown
from core.settings import options_of
from core.sky import CLASS_NAMES, reference_stations, reference_transitions

from ..charts import site_map
from ..frame import form, show
from ..frame.view import View
from .charts import sky_climate, sky_plant, sky_variability
from .charts.sky_plane import class_label
from .sky import Shown

GRID_SETTINGS = ("pv_share", "ramp_limit")

_DATE = {"date": st.column_config.DateColumn("Date", format="YYYY-MM-DD")}
_CLASS_MEASURES = {
    "share_pct": "Share of days (%)",
    "mean_k_d": "Mean clearness",
    "mean_pop_k_d": "Mean steadiness",
}
_SITE_MEASURES = {
    "k_d": "Mean clearness",
    "pop_k_d": "Mean steadiness",
    "ghi_kwh_m2": "Sunshine a day (kWh/m²)",
}
_THRESHOLDS = {
    "dissertation": "Rounding step, as published",
    "direct": "Rounding step, direct",
    "generator_limit": "Generators' limit",
}


def supported(view: View, shown: Shown) -> dict[str, Callable[[], object]]:
    """The tabs that the sites on the page have the data for."""
    classed = shown.has_classes
    tabs: dict[str, tuple[bool, Callable[[Shown], object]]] = {
        "Energy": (shown.sky.energy is not None, energy),
        "Classes": (classed, classes),
        "Kinds of day": (not classed, kinds),
        "Sites": (len(shown.skies) > 1, sites),
        "Calendar": (True, calendar),
        "Day to day": (shown.sky.has_classes, day_to_day),
        "Seasons": (True, seasons),
        "Variability": (classed, variability),
        "Ramps and grid": (shown.sky.has_classes, partial(ramps, view)),
        "Days": (True, days),
    }
    return {title: partial(body, shown) for title, (shows, body) in tabs.items() if shows}


def energy(shown: Shown) -> None:
    _name_site(shown)
    sky = shown.sky
    show.chart(
        sky_plant.monthly_energy(sky.table("monthly_energy")),
        "sky.energy.months",
        "As metered. Gaps are not filled, so a grey month made more than is shown.",
    )
    show.chart(sky_plant.daily_energy(sky.table("daily_energy"), sky.daily), "sky.energy.days")


def kinds(shown: Shown) -> None:
    show.chart(
        sky_plant.kind_shares(shown.skies),
        "sky.kinds",
        "A sunny day has a clearness from 0.6, and an overcast one under 0.3.",
    )
    _name_site(shown)
    titles = {"kind": "Kind", "days": "Days", "mean_k_d": "Mean clearness"}
    titles |= {"mean_ghi_kwh_m2": "kWh/m² a day", "mean_energy_kwh": "kWh a day"}
    show.table(shown.sky.table("kinds"), titles)


def sites(shown: Shown) -> None:
    parts = {name: sky.table("overview") for name, sky in shown.skies.items()}
    table = pd.concat(parts, names=["site"]).reset_index("site")
    names = {name: _SITE_MEASURES[name] for name in (*shown.measures, "ghi_kwh_m2")}
    if site_map.has_places(table):
        measure = st.radio("Colour by", names, format_func=names.__getitem__, horizontal=True)
        show.chart(
            site_map.site_map(table, measure, names[measure]),
            "sky.map",
            f"Each site's mean is over its own days. From {site_map.SITES_FOR_A_SURFACE} sites on, "
            "the space between them is interpolated, with no regard to terrain.",
        )
    dates = {"first_date": "From", "last_date": "To"}
    show.table(
        table,
        {"site": "Site", **dates, "days": "Days", **names},
        column_config={
            name: st.column_config.DateColumn(title, format="YYYY-MM-DD")
            for name, title in dates.items()
        },
    )


def classes(shown: Shown) -> None:
    show.chart(
        sky_climate.class_shares(shown.skies),
        "sky.shares",
        "The stations are those of Kang (2014), with 4 to 11 years of 1-minute data each.",
    )
    measure = st.radio(
        "Compare", _CLASS_MEASURES, format_func=_CLASS_MEASURES.__getitem__, horizontal=True
    )
    tables = [(name, sky.table("classes")) for name, sky in shown.skies.items()]
    tables += [(f"{name} (Kang)", rows) for name, rows in reference_stations().groupby("station")]
    columns = {f"site_{n}": rows[measure].to_numpy() for n, (_, rows) in enumerate(tables)}
    digits = "%.1f" if measure == "share_pct" else "%.3f"
    show.table(
        pd.DataFrame({"Class": map(class_label, CLASS_NAMES), **columns}),
        column_config={
            column: st.column_config.NumberColumn(name, format=digits)
            for column, (name, _) in zip(columns, tables, strict=True)
        },
    )


def calendar(shown: Shown) -> None:
    _name_site(shown)
    show.chart(sky_climate.calendar(shown.sky.daily), "sky.calendar", "Blank days were left out.")
    if shown.sky.has_classes:
        show.chart(sky_climate.monthly_classes(shown.sky.table("monthly_classes")), "sky.months")
    else:
        show.chart(sky_plant.monthly_kinds(shown.sky.table("monthly")), "sky.months")
    for column, measure in zip(st.columns(len(shown.measures)), shown.measures, strict=True):
        with column:
            show.chart(sky_climate.yearly(shown.skies, measure), f"sky.yearly.{measure}")


def day_to_day(shown: Shown) -> None:
    _name_site(shown)
    table = shown.sky.table("transitions")
    if not table["pairs"].any():
        st.info("This needs classified days that follow each other, and there are none.")
        return
    published = reference_transitions()
    station = st.radio("Beside", published["station"].unique(), horizontal=True)
    left, right = st.columns(2)
    with left:
        show.chart(
            sky_climate.transitions(table),
            "sky.transitions",
            "Only consecutive days count. A row that rests on few pairs is uncertain.",
        )
    with right:
        show.chart(
            sky_climate.transitions(published[published["station"] == station], station),
            "sky.transitions.published",
            "From Kang (2014). Classes 2, 9 and 10 were rare there, so their rows are uncertain.",
        )


def seasons(shown: Shown) -> None:
    _name_site(shown)
    table = shown.sky.table("seasonal_cdf")
    for column, measure in zip(st.columns(len(shown.measures)), shown.measures, strict=True):
        with column:
            show.chart(sky_climate.seasonal_cdf(table, measure), f"sky.cdf.{measure}")
    warm, cold = "May to August", "November to February"
    if shown.sky.dataset.require_sun().latitude < 0:
        warm, cold = cold, warm
    st.caption(f"Summer is {warm} and winter {cold}. The number of days is in brackets.")
    if not shown.sky.has_steadiness:
        return
    season = st.radio(
        "Season", table["season"].unique(), format_func=str.capitalize, horizontal=True
    )
    joint = shown.sky.table("seasonal_joint_cdf")
    show.chart(sky_climate.seasonal_joint_cdf(joint, season), "sky.joint")


def variability(shown: Shown) -> None:
    show.chart(
        sky_variability.steadiness_boxes(shown.skies),
        "sky.boxes",
        "A box holds the middle half of the days, whose number is in brackets. Whiskers reach up "
        "to 1.5 times its height.",
    )
    _name_site(shown)
    date, changes = shown.day["date"], shown.sky.table("change_distribution")
    moments = shown.sky.table("change_moments")
    own = moments.set_index("date").loc[date]
    figures = [
        f" {title} {own[column]:.3g}."
        for column, title in sky_variability.MOMENTS.items()
        if pd.notna(own[column])
    ]
    show.chart(
        sky_variability.change_distribution(
            changes[changes["date"] == date], f"Changes on {date:%Y-%m-%d}, the day shown"
        ),
        "sky.changes",
        "From one value to the next. The bars at ±1 include larger changes." + "".join(figures),
    )
    names = sky_variability.MOMENTS
    column = st.radio(
        "Height in the 3-D view", names, format_func=names.__getitem__, horizontal=True
    )
    show.chart(
        sky_variability.moments_in_3d(moments, column),
        "sky.3d",
        "Drag to turn. High kurtosis means rare but large jumps; a normal curve has 3. Both "
        "figures leave out the sun's lowest 5°.",
    )


def ramps(view: View, shown: Shown) -> None:
    _name_site(shown)
    table = shown.sky.table("ramp_rates")
    season = st.radio(
        "Season, for the ramps by clearness",
        table["season"].unique(),
        format_func=str.capitalize,
        horizontal=True,
    )
    left, right = st.columns(2)
    with left:
        show.chart(sky_variability.ramp_rates(table, "level", season), "sky.ramps.level")
    with right:
        show.chart(sky_variability.ramp_rates(table, "season"), "sky.ramps.season")
    st.markdown("**What that asks of the grid**")
    settings = view.result.settings
    with st.container(horizontal=True):
        form.controls(
            [each for each in options_of(settings) if each.name in GRID_SETTINGS],
            vars(settings),
            lambda name, value: view.edit(**{name: value}),
            "sky.grid",
        )
    _grid_impact(shown.sky.table("grid_impact"), settings.pv_share)


def days(shown: Shown) -> None:
    _name_site(shown)
    titles = {
        "date": "Date",
        "k_d": "Clearness",
        "pop_k_d": "Steadiness",
        "kind": "Kind",
        "sky_class": "Class",
        "inside_nonagon": "In nonagon",
        "ghi_kwh_m2": "kWh/m²",
        "energy_kwh": "kWh",
        "suspect": "Suspect",
    }
    show.table(shown.sky.daily.dropna(axis=1, how="all"), titles, column_config=_DATE)
    left_out = shown.sky.table("left_out")
    st.markdown(f"**Days left out: {len(left_out):,}**")
    if len(left_out):
        titles = {
            "date": "Date",
            "reason": "Reason",
            "coverage": "Share of daylight values present",
        }
        show.table(left_out, titles, column_config=_DATE)


def _grid_impact(table: pd.DataFrame, pv_share: float) -> None:
    rows = table.set_index("threshold")
    step, limit = rows.loc["dissertation"], rows.loc["generator_limit"]
    st.markdown(
        f"With PV at {pv_share:g}% of the system, a change that still counts as steady moves the "
        f"system by up to {step['system_ramp_per_min_pct']:.2f}% a minute, which generators "
        f"**{'can' if step['within_limit'] else 'cannot'} follow**. They keep up with "
        f"{limit['changes_within_pct']:.1f}% of the changes seen here."
    )
    show.table(
        table.assign(threshold=table["threshold"].map(_THRESHOLDS)),
        {
            "threshold": "Ramp",
            "ramp_w_m2_per_min": "W/m² a minute",
            "system_ramp_per_min_pct": "% of system a minute",
            "largest_pv_share_pct": "Largest PV share (%)",
            "changes_within_pct": "Changes within it (%)",
        },
    )
    st.caption(
        "This takes all PV to follow one sensor, the worst case: plants spread over a region ramp "
        "less. Data slower than a minute hide the fastest ramps. The Method tab explains the two "
        "readings of the rounding step."
    )


def _name_site(shown: Shown) -> None:
    if len(shown.skies) > 1:
        st.caption(f"One-site charts show {escape_markdown(shown.site)}; see Site shown, above.")
