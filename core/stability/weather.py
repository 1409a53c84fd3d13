"""From a dataset's weather columns, at one station or several, to the hourly index."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass

import pandas as pd

from ..data import Dataset, describe_duration
from ..errors import InputError
from ..reuse import reusable
from ..wording import counted
from .hourly import HOUR, HourlyClock, every_hour, own_step
from .index import CAP, feature_scales, stability_index, standardise, weather_features
from .settings import IndexSettings

_DOMINANT_SHARE = 0.75
RELATED_STATIONS = 0.3


@dataclass(frozen=True, eq=False)
class Weather:
    """The hourly index with what it was made from. `levels` has the data's own column names.

    `station_levels` are those of one station, the longest recorded.
    """

    index: pd.Series
    levels: pd.DataFrame
    features: pd.DataFrame
    station_correlation: pd.DataFrame | None
    clock: HourlyClock
    notes: list[str]
    warnings: list[str]
    station_levels: pd.DataFrame


def stations_of(dataset: Dataset, settings: IndexSettings) -> dict[str, Dataset]:
    """The chosen station, or all of them."""
    return {settings.site: dataset.one_site(settings.site)} if settings.site else dataset.by_site()


def build_weather(stations: dict[str, Dataset], settings: IndexSettings) -> Weather:
    """The index of one station, or the mean of several stations' indices."""
    first = next(iter(stations.values()))
    columns, signs = settings.weather_columns, settings.signs
    leading = next(iter([*columns.values(), *signs]))
    clock = HourlyClock.of(first.series(leading), first.label)
    if len(stations) == 1:
        return _station_weather(first, columns, signs, clock)
    parts, refusals = {}, []
    for name, station in stations.items():
        try:
            parts[name] = _station_weather(station, columns, signs, clock)
        except InputError as error:
            refusals.append(f"Station {name} is left out. {error}")
    if not parts:
        raise InputError(f"No station gives an index. {refusals[0]}")
    return _pooled(parts, settings, clock, refusals)


@reusable
def _station_weather(
    station: Dataset, columns: Mapping[str, str], signs: Mapping[str, int], clock: HourlyClock
) -> Weather:
    notes: list[str] = []
    levels = _hourly_levels(station, columns, signs, clock, notes)
    by_quantity = pd.DataFrame({quantity: levels[name] for quantity, name in columns.items()})
    features = weather_features(by_quantity).rename(columns=columns).reindex(levels.index)
    for name, sign in signs.items():
        features[name] = sign * levels[name]
    index = stability_index(features)
    scaled = standardise(features)
    if partial := int((index.notna() & scaled.isna().any(axis=1)).sum()):
        notes.append(f"Hours whose index lacks a feature and rests on the others: {partial:,}.")
    notes += [
        f"In {counted(hours, 'hour')}, the feature of {name} is capped at {CAP} times its usual "
        "spread. That is extreme weather or a faulty value."
        for name, hours in (scaled.abs() == CAP).sum().items()
        if hours
    ]
    table = _feature_table(features, scaled)
    return Weather(index, levels, table, None, clock, notes, _feature_warnings(table), levels)


def _hourly_levels(
    station: Dataset,
    columns: Mapping[str, str],
    signs: Mapping[str, int],
    clock: HourlyClock,
    notes: list[str],
) -> pd.DataFrame:
    quantities = {name: quantity for quantity, name in columns.items()}
    levels = {}
    for name in [*quantities, *signs]:
        quantity = quantities.get(name)
        values = station.series(name, quantity)
        if (step := own_step(values)) > HOUR:
            raise InputError(
                f"Regimes need weather every hour or faster, but {name!r} has a value every "
                f"{describe_duration(step)}. Leave that column out."
            )
        if quantity == "rain":
            if negative := int((values < 0).sum()):
                notes.append(f"Negative values of {name} treated as missing: {negative:,}.")
            values = values.where(values >= 0) * (HOUR / step)
        mean = clock.mean_direction if quantity == "wind_direction" else clock.mean
        levels[name] = mean(values)
    return every_hour(pd.DataFrame(levels))


def _feature_table(features: pd.DataFrame, scaled: pd.DataFrame) -> pd.DataFrame:
    parts = scaled.fillna(0)
    total = parts.sum(axis=1)
    with_total = parts.apply(total.cov)
    table = feature_scales(features).assign(variance_share=with_total / with_total.sum())
    return table.rename_axis("column").reset_index()


def _feature_warnings(table: pd.DataFrame) -> list[str]:
    constant = table["column"][table["scale"].isna()]
    dominant = table[table["variance_share"] > _DOMINANT_SHARE]
    return [f"{name} is constant or empty, so the index leaves it out." for name in constant] + [
        f"{name} alone makes {share:.0%} of the index's variance, so the regimes mostly follow "
        "it. Check it for spikes, or leave it out."
        for name, share in zip(dominant["column"], dominant["variance_share"], strict=True)
    ]


def _pooled(
    parts: dict[str, Weather], settings: IndexSettings, clock: HourlyClock, refusals: list[str]
) -> Weather:
    indices = every_hour(pd.DataFrame({name: part.index for name, part in parts.items()}))
    # Directions have no plain mean, and the levels are only drawn.
    levels = pd.concat([part.levels for part in parts.values()]).groupby(level=0).mean()
    levels = levels.drop(columns=settings.wind_direction or [])
    features = pd.concat({name: part.features for name, part in parts.items()}, names=["site"])
    pairs = indices.corr().rename_axis(index="site", columns="other_site").stack()
    pairs = pairs.rename("correlation").reset_index()
    pairs = pairs[pairs["site"] < pairs["other_site"]].reset_index(drop=True)
    notes = [f"The index is the mean over those of {len(parts)} stations that report each hour."]
    warnings = list(refusals)
    for name, part in parts.items():
        notes += [f"Station {name}: {note}" for note in part.notes]
        warnings += [f"Station {name}: {warning}" for warning in part.warnings]
    if (typical := pairs["correlation"].mean()) < RELATED_STATIONS:
        warnings.append(
            f"The stations' indices correlate by only {typical:.2f}, so they share little "
            "weather and their mean describes none of them. Choose one station (--site)."
        )
    return Weather(
        indices.mean(axis=1).rename("wsi_hourly"),
        levels.reindex(indices.index),
        features.reset_index("site").reset_index(drop=True),
        pairs,
        clock,
        notes,
        warnings,
        max((part.levels for part in parts.values()), key=len),
    )
