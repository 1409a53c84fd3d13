"""Recognising the long, wide and radar layouts from their columns."""

from __future__ import annotations

import re
from dataclasses import replace
from difflib import SequenceMatcher
from typing import TypeVar

from ..data import Dataset, is_forecast
from ..errors import InputError
from .censoring import CALM_MS, RADAR_LIMITS_MS
from .settings import PowerSettings, Settings

SettingsT = TypeVar("SettingsT", bound=PowerSettings)

RADAR_SPEED = "pred_wind_speed"
RADAR_HEIGHT_M = 10.0
_RADAR_LABEL = "pred_range_label"
_RADAR_PROBABILITIES = ("prob_range_below", "prob_range_in", "prob_range_above")
_TRUE_SPEED = re.compile(r"^true[_ ]", re.IGNORECASE)
_NOT_A_MEAN = re.compile(
    r"gust|std|peak|böe|boee|rafale|windstoot|(?<![a-z\d])(?:max|min|sd|gst|fx)(?![a-z])"
    r"|(?<![a-z])m(?:ax|in)imum|(?-i:Max|Min)(?![a-z])",
    re.IGNORECASE,
)
_ROWS_LOOKED_AT = 2000


def named(dataset: Dataset, name: str) -> str | None:
    """The column called `name` in any letter case, if there is one."""
    return next((each for each in dataset.frame.columns if str(each).lower() == name), None)


def probability_columns(dataset: Dataset, settings: PowerSettings) -> list[str]:
    """The three columns of range probabilities, if they describe the chosen speed."""
    found = [name for each in _RADAR_PROBABILITIES if (name := named(dataset, each))]
    wanted = settings.range_label or (settings.range_label is None and _takes_labels(settings))
    return found if wanted and len(found) == 3 else []


def is_labelled(dataset: Dataset, settings: PowerSettings) -> bool:
    return bool(settings.range_label or probability_columns(dataset, settings))


def resolve_power(dataset: Dataset, settings: SettingsT) -> SettingsT:
    """Fill in the speed columns, the range label and the limits."""
    columns = tuple(dict.fromkeys(dataset.column(name) for name in settings.column))
    settings = replace(settings, column=columns or _guess_speeds(dataset))
    settings = replace(settings, range_label=_range_label(dataset, settings))
    lower, upper = RADAR_LIMITS_MS if is_labelled(dataset, settings) else (CALM_MS, None)
    return replace(
        settings,
        lower_limit=lower if settings.lower_limit is None else settings.lower_limit,
        upper_limit=settings.upper_limit or upper,
    )


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the guessed columns and limits, or say why the data do not suit."""
    settings = resolve_power(dataset, settings)
    direction, truth = settings.direction, settings.true_speed
    if direction is None:
        closest = {direction_for(dataset, column) for column in settings.column}
        direction = closest.pop() if len(closest) == 1 else None
    if truth is None and is_labelled(dataset, settings):
        truth = next(filter(_TRUE_SPEED.search, dataset.find("wind_speed")), None)
    return replace(
        settings,
        direction=direction and dataset.column(direction),
        true_speed=truth and dataset.column(truth),
    )


def direction_for(dataset: Dataset, speed_column: str) -> str | None:
    """The direction column whose name is most like that of a speed column."""
    directions = [name for name in dataset.find("wind_direction") if not _NOT_A_MEAN.search(name)]
    return max(
        directions, key=lambda name: SequenceMatcher(None, name, speed_column).ratio(), default=None
    )


def _guess_speeds(dataset: Dataset) -> tuple[str, ...]:
    if radar := named(dataset, RADAR_SPEED):
        return (dataset.column(radar),)
    means = [
        name
        for name in dataset.find("wind_speed")
        if not (is_forecast(name) or _NOT_A_MEAN.search(name) or _TRUE_SPEED.search(name))
    ]
    if means:
        one_only = dataset.site_column or named(dataset, _RADAR_LABEL)
        return tuple(means[:1] if one_only else means)
    return _unnamed_speeds(dataset) or (dataset.pick(None, "wind_speed"),)


def _unnamed_speeds(dataset: Dataset) -> tuple[str, ...]:
    """The columns of a wide file that are named after their nodes, if all could be wind."""
    columns = dataset.numeric_columns
    if len(columns) < 2 or dataset.quantities or any(dataset.units.values()):
        return ()
    spread = dataset.frame[columns].iloc[:: len(dataset.frame) // _ROWS_LOOKED_AT + 1]
    spread = spread.dropna(axis="columns", how="all")
    like_wind = spread.median().between(2, 15) & (spread.min() >= 0) & (spread.max() <= 60)
    return tuple(columns) if len(like_wind) and like_wind.all() else ()


def _takes_labels(settings: PowerSettings) -> bool:
    return len(settings.column) == 1 and not _TRUE_SPEED.search(settings.column[0])


def _range_label(dataset: Dataset, settings: PowerSettings) -> str | None:
    label = settings.range_label
    if label is None:
        return named(dataset, _RADAR_LABEL) if _takes_labels(settings) else None
    if label and label not in dataset.frame.columns:
        raise InputError(
            f"There is no column {label!r} of range labels (--range-label). "
            "Name one that the data have, or leave it empty."
        )
    if label and len(settings.column) > 1:
        raise InputError(
            f"The range labels in {label!r} describe one speed column, but "
            f"{len(settings.column)} are chosen. Choose one (--column)."
        )
    return label
