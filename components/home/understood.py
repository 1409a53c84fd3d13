"""The top of the brief: what was understood of the data, their key figures and a heat map."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd
import streamlit as st

from core import Figure, InputError
from core.analyses import ANALYSES
from core.data import QUANTITIES, Dataset
from core.headline import SHARE
from core.inspection.overview import balanced_mean, is_part_of_the_day, values_of
from core.output import escape_markdown
from core.wording import capitalised

from ..charts.clock import clock_name
from ..frame import show
from ..frame.session import Source, session
from . import charts

_MAIN_QUANTITIES = ("power", "ghi", "poa", "wind_speed")
_QUANTITIES_NAMED = 8


@dataclass(frozen=True, eq=False)
class Subject:
    """The column that the data are mostly about, at the first site, on the data's clock."""

    dataset: Dataset
    column: str
    site: str | None
    values: pd.Series
    unit: str

    @property
    def name(self) -> str:
        return f"{self.column} at {self.site}" if self.site else self.column


def subject_of(source: Source) -> Subject:
    dataset, forecast = source.dataset, ANALYSES["forecast"]
    try:
        given = forecast.settings_type.from_mapping(session().values("forecast", source))
        column = vars(forecast.resolve(dataset, given))["column"]
    except InputError:
        known = [name for each in _MAIN_QUANTITIES for name in dataset.measured(each)]
        column = (known or dataset.numeric_columns)[0]
    site = next(iter(dataset.site_names), None)
    own = dataset.one_site(site)
    values, unit = values_of(own, column)
    return Subject(own, column, site, values.set_axis(own.on_own_clock(values.index)), unit)


def what_was_understood(dataset: Dataset) -> None:
    phrases = []
    for quantity, about in QUANTITIES.items():
        if columns := dataset.measured(quantity):
            meaning = dataset.meaning(columns[0])
            unit = dataset.units.get(columns[0])
            if not unit and (usual := dataset.unit(columns[0], quantity)):
                unit = f"{usual} assumed"
            height = f"{meaning.height_m:g} m" if meaning.height_m else ""
            more = f" and {len(columns) - 1} more" if columns[1:] else ""
            said = (
                ", ".join(filter(None, (repr(columns[0]), height, unit or "no unit stated"))) + more
            )
            phrases.append(f"**{capitalised(about.title)}:** {escape_markdown(said)}")
    phrases = phrases[:_QUANTITIES_NAMED]
    if dataset.site:
        phrases.append(f"**Place:** {dataset.site.latitude:.2f}°N, {dataset.site.longitude:.2f}°E")
    if dataset.site_column:
        phrases.append(f"**Sites:** {len(dataset.site_names):,}")
    st.caption(" · ".join([*phrases, f"**Clock:** {dataset.timezone or 'no zone stated'}"]))


def overview(subject: Subject) -> None:
    values, dataset = subject.values, subject.dataset
    span = values.index[-1] - values.index[0] + dataset.step
    hours = " of the recorded hours" if is_part_of_the_day(values, dataset.step) else ""
    covered = min(len(values) * (dataset.step / span), 1)
    show.tiles(
        [
            Figure("mean", f"Mean{hours}", balanced_mean(values), subject.unit),
            Figure("peak", "Peak (99.9th percentile)", values.quantile(0.999), subject.unit),
            Figure("span", "Days", round(span / pd.Timedelta(days=1), 1)),
            Figure("coverage", "Stamps with a value", covered, SHARE),
        ]
    )
    if dataset.step <= pd.Timedelta(hours=6):
        figure = charts.day_by_hour(
            values, subject.name, subject.unit, clock_name(dataset.timezone)
        )
        show.chart(figure, "brief.day_by_hour")
