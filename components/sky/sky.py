"""The head of the sky page: which sites, the scatter, and the day shown."""

from __future__ import annotations

from dataclasses import dataclass, replace

import pandas as pd
import streamlit as st

from core import InputError
from core.output import escape_markdown
from core.sky import CLASS_NAMES, Settings, SiteSky, describe_differences
from core.wording import amount

from ..frame import show
from ..frame.cache import result_for
from ..frame.page import show_warnings
from ..frame.session import key_of, sample_keys, session
from ..frame.view import View
from .charts import sky as charts

_MOST_OVERLAYS = 4


@dataclass(frozen=True)
class Shown:
    """The sites on the page, and the site and the day (a row of `daily`) in focus."""

    skies: dict[str, SiteSky]
    site: str
    day: pd.Series

    @property
    def sky(self) -> SiteSky:
        return self.skies[self.site]

    @property
    def has_classes(self) -> bool:
        return all(sky.has_classes for sky in self.skies.values())

    @property
    def measures(self) -> list[str]:
        """Clearness, and steadiness if every site has it."""
        steady = all(sky.has_steadiness for sky in self.skies.values())
        return ["k_d", "pop_k_d"] if steady else ["k_d"]


def headline(view: View) -> Shown:
    left, right = st.columns([4, 3], gap="medium")
    overlays = _overlays(view)
    skies = view.result.details | overlays
    if overlays:
        show.sentences(describe_differences({name: sky.daily for name, sky in skies.items()}))
    # These keys outlive a changed setting, as long as the day does.
    key = f"sky.{view.dataset.digest[:12]}"
    _follow_click(skies, key)
    with right:
        shown = _pick_day(skies, key)
        _show_day(shown)
    with left:
        show.clickable_chart(
            charts.scatter(skies, shown.day), f"{key}.scatter", f"{key}.clicked", _caption(skies)
        )
    return shown


def _overlays(view: View) -> dict[str, SiteSky]:
    state = session()
    offered = [key for key in (*state.uploads, *sample_keys("sky")) if key != key_of(view.source)]
    titles = {key: state.title(key) for key in offered}
    chosen = st.multiselect(
        "Overlay other sites",
        offered,
        format_func=titles.__getitem__,
        key=f"sky.overlay.{key_of(view.source)}",
        max_selections=_MOST_OVERLAYS,
        placeholder="Your other uploads, or samples",
        help="They join the scatter and the comparisons below, but not the findings or downloads.",
        width=520,
    )
    skies: dict[str, SiteSky] = {}
    own = view.result.settings
    for key in chosen:
        source = state.source(key)
        try:
            given = Settings.from_mapping(state.values("sky", source))
            given = replace(given, pv_share=own.pv_share, ramp_limit=own.ramp_limit)
            result = result_for(view.analysis, source, view.analysis.resolve(source.dataset, given))
        except InputError as error:
            show_warnings([f"{source.title} cannot be overlaid. {error}"])
            continue
        said = [*result.warnings, *filter(None, [source.dataset.origin_note])]
        show_warnings([f"{source.title}: {text}" for text in said])
        for name, sky in result.details.items():
            label = f"{source.title}: {name}" if source.dataset.site_column else source.title
            skies[f"{label} (overlay)" if label in view.result.details else label] = sky
    return skies


def _follow_click(skies: dict[str, SiteSky], key: str) -> None:
    position, _, date = st.session_state.pop(f"{key}.clicked", "").partition(" ")
    if date and int(position) < len(skies):
        st.session_state[f"{key}.site"] = list(skies)[int(position)]
        st.session_state[f"{key}.day"] = date


def _pick_day(skies: dict[str, SiteSky], key: str) -> Shown:
    site = next(iter(skies))
    if len(skies) > 1:
        site = st.selectbox(
            "Site shown", list(skies), key=f"{key}.site", help="Also for the one-site charts below."
        )
    daily = skies[site].daily
    days = daily.set_axis(daily["date"].dt.strftime("%Y-%m-%d"))
    if st.session_state.get(f"{key}.day") not in days.index:
        st.session_state[f"{key}.day"] = _typical_day(days)
    date = st.selectbox(
        "Day shown",
        list(days.index),
        key=f"{key}.day",
        help="Type a date, or click a point in the chart. At first, the day nearest the centre.",
    )
    return Shown(skies, site, days.loc[date])


def _typical_day(days: pd.DataFrame) -> str:
    points = days[["k_d", "pop_k_d"]]
    return ((points - points.mean()) ** 2).sum(axis=1).idxmin()


def _show_day(shown: Shown) -> None:
    day = shown.day
    sky = shown.sky
    title = f"{day['kind'].capitalize()} day" + " (estimate)" * sky.from_power
    if sky.has_classes:
        title = f"Class {day['sky_class']}: {CLASS_NAMES[day['sky_class']]}"
    facts = [
        f"clearness {day['k_d']:.2f}",
        *([f"steadiness {day['pop_k_d']:.2f}"] if sky.has_steadiness else []),
        f"{day['ghi_kwh_m2']:.2f} kWh/m²",
    ]
    caption = f"{day['date']:%Y-%m-%d}: {', '.join(facts)}."
    if "energy_kwh" in day:
        caption += f" The plant made {amount(day['energy_kwh'], 'kWh')}."
    if day["suspect"]:
        caption += f" Suspect: {day['suspect']}."
    figure = charts.day(sky.day(day["date"]), title, sky.record.light.estimated is not None)
    show.chart(figure, "sky.day", escape_markdown(caption))


def _caption(skies: dict[str, SiteSky]) -> str:
    sentences = ["Click a day to see it."]
    if all(sky.has_classes for sky in skies.values()):
        sentences.append("The nonagon outlines 11 years at Golden, Colorado.")
    if any(sky.daily["k_d"].max() > 1 for sky in skies.values()):
        sentences.append("Clearness above 1 is drawn at 1.")
    if any(len(sky.daily) > charts.MOST_POINTS // len(skies) for sky in skies.values()):
        sentences.append("An even selection of the days is drawn; the list has them all.")
    return " ".join(sentences)
