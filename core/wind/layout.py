"""Recognising the long, wide and radar layouts from their columns."""

from __future__ import annotations

from dataclasses import replace
from typing import TypeVar

from ..data import Dataset
from ..data.names.columns import family, meaning_in_name
from ..errors import InputError
from .censoring import CALM_MS, RADAR_LIMITS_MS
from .mast.sensors import is_mast, vanes_for
from .plausible import looks_like_wind, output_beside, question_speeds
from .references import references_beside
from .settings import PowerSettings, Settings

SettingsT = TypeVar("SettingsT", bound=PowerSettings)

RADAR_SPEED = "pred_wind_speed"
RADAR_HEIGHT_M = 10.0
_RADAR_LABEL = "pred_range_label"
_RADAR_PROBABILITIES = ("prob_range_below", "prob_range_in", "prob_range_above")
_TWINS = 0.97
_ROWS_COMPARED = 4000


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
    settings = replace(settings, column=columns or _guess_speeds(dataset, settings))
    settings = replace(settings, range_label=_range_label(dataset, settings))
    question_speeds(dataset, settings.column)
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
        # Left open, each height takes the nearest vane that is sound at the time.
        vanes = dataset.measured("wind_direction")
        closest = {next(iter(vanes_for(dataset, column)), None) for column in settings.column}
        closest = closest if len(vanes) < 2 or len(settings.column) == 1 else set()
        direction = closest.pop() if len(closest) == 1 else None
    if truth is None and is_labelled(dataset, settings):
        truth = next(
            (n for n in dataset.find("wind_speed") if dataset.meaning(n).role == "reference"), None
        )
    output = settings.output
    if output is None and not is_labelled(dataset, settings):
        is_one_place = len(settings.column) == 1 or is_mast(dataset, settings.column)
        output = output_beside(dataset, settings.column[0]) if is_one_place else None
    return replace(
        settings,
        output=output and dataset.column(output),
        direction=direction and dataset.column(direction),
        true_speed=truth and dataset.column(truth),
    )


def _guess_speeds(dataset: Dataset, settings: PowerSettings) -> tuple[str, ...]:
    if radar := named(dataset, RADAR_SPEED):
        return (dataset.column(radar),)
    means = dataset.measured("wind_speed") or _unnamed_speeds(dataset)
    if not means:
        return (dataset.pick(None, "wind_speed"),)
    if len(dataset.report.files) > 1 and len(means) > 1:
        # A reanalysis from another file is not one more height of the mast.
        references = references_beside(dataset)
        means = [name for name in means if name not in references] or means
    with_height = [name for name in means if dataset.meaning(name).height_m]
    if named(dataset, _RADAR_LABEL):
        return (means[0],)
    if is_mast(dataset, with_height):
        hub = settings.hub_height or settings.chosen_turbine().hub_height_m or 500
        return tuple(
            sorted(with_height, key=lambda n: abs((dataset.meaning(n).height_m or 0) - hub - 0.01))
        )
    if dataset.site_column or _are_twins(dataset, means):
        return ((with_height or means)[0],)
    return tuple(means)


def _are_twins(dataset: Dataset, columns: list[str]) -> bool:
    """One anemometer's wind in several forms, such as a vector mean or another unit."""
    if len(columns) < 2 or len({family(name) for name in columns}) == 1:
        return False
    if all(dataset.meaning(name).quantity_basis == "stated" for name in columns):
        return True
    rows = dataset.frame[columns].iloc[:: len(dataset.frame) // _ROWS_COMPARED | 1]
    return bool((rows.corr().iloc[0] > _TWINS).all())


def _unnamed_speeds(dataset: Dataset) -> list[str]:
    """Columns named after their sites or heights, where their values leave little doubt."""
    meanings = {name: dataset.meaning(name) for name in dataset.numeric_columns}
    unknown = [n for n, each in meanings.items() if each.is_unknown and not each.unit]
    unknown = [name for name in unknown if dataset.frame[name].count()]
    like_wind = [name for name in unknown if looks_like_wind(dataset, name)]
    if with_height := [name for name in like_wind if meanings[name].height_m]:
        return with_height
    kinds = {each.quantity for each in meanings.values()} - {None}
    if len(like_wind) == 1 and "wind_direction" in kinds:
        return like_wind
    return (
        like_wind
        if len(like_wind) == len(unknown) and not kinds and not any(dataset.units.values())
        else []
    )


def _takes_labels(settings: PowerSettings) -> bool:
    return len(settings.column) == 1 and meaning_in_name(settings.column[0]).role != "reference"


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
