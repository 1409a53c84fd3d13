"""The regime analysis: labels, their soundness and, given an output, the errors in each regime."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, field
from functools import cache, partial
from typing import Any

import pandas as pd

from ..data import Dataset
from ..errors import InputError
from ..result import Progress, Result, build_result, no_progress
from ..stability.hourly import HOUR, HourlyClock
from ..stability.labels import Labeller, Labels
from ..stability.weather import Weather, build_weather, stations_of
from . import findings as words
from .columns import SettingsT, resolve
from .comparison.checks import assumption_table
from .comparison.forecasts import Forecasts, gather_forecasts
from .comparison.study import ErrorStudy, Table
from .comparison.verdict import untested_table
from .settings import Settings
from .soundness.agreement import agreement_table, all_labels, labeller_table
from .soundness.persistence import (
    autocorrelation_table,
    effective_hours,
    monthly_shares,
    regime_summary,
    spell_table,
    transition_table,
)
from .soundness.separation import bic_table, component_table, fold_table, separation_table
from .soundness.surrogates import surrogate_table

_SECONDS_PER_HOUR = 1e-5
_SECONDS_PER_ROW = 1e-6


@dataclass(frozen=True, eq=False)
class Details:
    """`weather` is hourly, in `units`. `titles` names each forecast; `leading` is the verdict's."""

    clock: HourlyClock
    weather: pd.DataFrame
    units: dict[str, str]
    titles: dict[str, str] = field(default_factory=dict)
    leading: str | None = None
    timezone: str | None = "UTC"


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Details]:
    """Label each hour as stable or unstable; with `observed`, also compare forecast errors."""
    return run(dataset, resolve(dataset, settings or Settings()), progress, verdict_first=False)


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough time to the headline on one core."""
    times = dataset.frame.index
    per_hour = _SECONDS_PER_HOUR * (2 if settings.observed else 1)
    return 0.3 + per_hour * ((times[-1] - times[0]) / HOUR) + _SECONDS_PER_ROW * len(times)


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A rough peak of extra memory."""
    times = dataset.frame.index
    hours = (
        (times[-1] - times[0]) / HOUR * (1 if settings.site else max(len(dataset.site_names), 1))
    )
    return 30e6 + hours * (3000 if settings.observed else 700) + 100 * len(times)


def unstable_at(result: Result[Any, Details], moments: pd.DatetimeIndex) -> pd.Series:
    """1 where a moment lies in an unstable hour, 0 in any other labelled hour, else NaN.

    For intervals, pass their midpoints.
    """
    unstable = result.tables["timeline"].set_index("time")["unstable"].astype(float)
    return unstable.reindex(result.details.clock.stamps(moments)).set_axis(moments)


def run(
    dataset: Dataset, settings: SettingsT, progress: Progress, verdict_first: bool
) -> Result[SettingsT, Details]:
    """The work of both commands. One that leads with the verdict fails if there can be none."""
    progress(0.0, "Building the stability index")
    stations = stations_of(dataset, settings)
    weather = build_weather(stations, settings)
    progress(0.2, "Finding the regimes")
    labeller = Labeller.of(weather.index, settings)
    labels = labeller.label(settings)
    tables = _regime_tables(weather, labeller, labels, settings)
    tables["surrogates"] = surrogate_table(weather.station_levels, settings)
    about_regimes = words.regime_findings(labeller, labels, tables)
    notes = weather.notes + words.regime_notes(settings, labels, len(weather.index))
    warnings = weather.warnings + words.regime_warnings(tables)

    study, about_errors = None, []
    if settings.observed:
        progress(0.6, "Comparing forecast errors")
        judge, judged = labeller, labels
        if settings.labels_at_issue:
            judge = labeller.beforehand(settings.lead_h, settings.window_h)
            judged = judge.label(settings)
        gather = partial(
            gather_forecasts, settings=settings, clock=weather.clock, labelled=judged.state.index
        )
        forecasts = gather(stations)
        try:
            if judge.components == 1:
                raise InputError(f"{words.NO_REGIMES} Try other weather columns.")
            study = ErrorStudy(
                forecasts, judge, judged, settings, partial(_each_station, gather, stations)
            )
        except InputError as error:
            if verdict_first:
                raise
            warnings.append(f"Forecast errors are not compared. {error}")
            tables["robustness"] = untested_table(forecasts.errors, judged.unstable)
        else:
            about_errors = words.error_findings(study)
            notes += forecasts.notes
            notes += words.error_notes(settings)
            warnings += [each for each in forecasts.warnings if each != study.void]
            warnings += words.error_warnings(study)
            tables = study.tables() | tables if verdict_first else tables | study.tables()
    tables["assumptions"] = lambda: assumption_table(
        weather, labeller.wsi, labels, study.comparison if study else None
    )
    progress(1.0, "Done")
    return build_result(
        dataset,
        settings,
        tables=tables,
        findings=(
            about_errors + about_regimes[:1]
            if verdict_first
            else about_regimes[:1] + about_errors[:2] + about_regimes[1:]
        ),
        figures=words.figures(tables["regimes"], study, verdict_first),
        details=_details(dataset, settings, weather, study),
        notes=notes,
        warnings=warnings,
    )


def _each_station(
    gather: Callable[[dict[str, Dataset]], Forecasts], stations: dict[str, Dataset]
) -> dict[str, Forecasts]:
    """The forecasts at each of several stations that has any to score."""
    found = {}
    for name, station in stations.items() if len(stations) > 1 else ():
        with suppress(InputError):
            found[name] = gather({name: station})
    return found


def _regime_tables(
    weather: Weather, labeller: Labeller, labels: Labels, settings: Settings
) -> dict[str, Table]:
    spells = spell_table(labels)
    flags = cache(lambda: all_labels(labeller, labels, settings))
    tables = {
        "timeline": labeller.timeline(labels),
        "regimes": regime_summary(labels, labeller.wsi, spells),
        "monthly": monthly_shares(labels),
        "spells": spells,
        "features": weather.features,
        "bic": bic_table(labeller, effective_hours(labeller.wsi)),
        "mixture": component_table(labeller),
        "separation": lambda: separation_table(labeller.wsi, labels),
        "folds": lambda: fold_table(labeller, settings.threshold),
        "transitions": lambda: transition_table(labels),
        "autocorrelation": lambda: autocorrelation_table(labels),
        "labellers": lambda: labeller_table(flags(), labeller.wsi, labels),
        "agreement": lambda: agreement_table(flags()),
    }
    if weather.station_correlation is not None:
        tables["station_correlation"] = weather.station_correlation
    return tables


def _details(
    dataset: Dataset, settings: Settings, weather: Weather, study: ErrorStudy | None
) -> Details:
    units = {name: dataset.unit(name) for name in settings.signs}
    for quantity, name in settings.weather_columns.items():
        units[name] = "mm/h" if quantity == "rain" else dataset.unit(name, quantity)
    if study is None:
        return Details(weather.clock, weather.levels, units, timezone=dataset.timezone)
    return Details(
        weather.clock,
        weather.levels,
        units,
        study.forecasts.titles,
        study.leading.model,
        dataset.timezone,
    )
