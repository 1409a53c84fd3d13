"""The level and the variability of any column, each in a sentence or two."""

from __future__ import annotations

import calendar

import pandas as pd

from ..data import Dataset, describe_duration
from ..errors import InputError
from ..wording import amount

_DAY = pd.Timedelta(days=1)
_WHOLE_DAY_SHARE = 0.9
_FEWEST_DAYS = 14
_MOST_BORROWED = 0.1


def describe_level(dataset: Dataset, column: str) -> str:
    """The mean and the peak of a single site's column, with its highest and lowest month."""
    values, unit = values_of(dataset, column)
    values = values.set_axis(dataset.on_own_clock(values.index))
    hours = " of the recorded hours" if is_part_of_the_day(values, dataset.step) else ""
    text = (
        f"The mean{hours} is {amount(balanced_mean(values), unit)}, and the peak (99.9th "
        f"percentile) is "
        f"{amount(values.quantile(0.999), unit)}."
    )
    days = _daily_means(values, dataset.step).index.month.value_counts()
    means = monthly_means(values).reindex(days.index[days >= _FEWEST_DAYS]).dropna().sort_index()
    if len(means) < 3 or means.max() == means.min():
        return text
    return (
        f"{text} {calendar.month_name[means.idxmax()]} is highest ({amount(means.max(), unit)}) "
        f"and {calendar.month_name[means.idxmin()]} lowest ({amount(means.min(), unit)})."
    )


def describe_variability(dataset: Dataset, column: str) -> str:
    """How much a single site's column changes from step to step, and from day to day."""
    values, unit = _values(dataset, column)
    steps = _changes(values, dataset.step)
    if steps.empty:
        raise InputError(f"Column {column!r} has no two values one step apart.")
    text = (
        f"One change in ten, over {describe_duration(dataset.step)}, exceeds "
        f"{amount(steps.quantile(0.9), unit)}."
    )
    days = _changes(_daily_means(values, dataset.step), _DAY)
    if len(days) < _FEWEST_DAYS or dataset.step >= _DAY:
        return text
    # A share of a temperature would depend on where its scale puts zero.
    has_share = values.mean() > 0 and column not in dataset.find("temperature")
    share = f", or {days.median() / values.mean():.0%} of the mean" if has_share else ""
    return (
        f"A day's mean typically differs from the day before's by {amount(days.median(), unit)}"
        f"{share}. {text}"
    )


def monthly_means(values: pd.Series) -> pd.Series:
    """Each hour of the day counts alike, as loggers often skip the night in some months.

    An hour that a month lacks takes its mean in the others. A month that would rest on much of
    that has no mean.
    """
    cells = values.groupby([values.index.month, values.index.hour]).mean().unstack()
    usual = cells.mean()
    borrowed = cells.isna() @ usual.abs()
    return cells.fillna(usual).mean(axis=1)[borrowed <= _MOST_BORROWED * usual.abs().sum()]


def balanced_mean(values: pd.Series) -> float:
    if (means := monthly_means(values)).empty:
        return float(values.mean())
    days = pd.Series(values.index.floor("D").unique().month).value_counts()[means.index]
    return float((means * days).sum() / days.sum())


def is_part_of_the_day(values: pd.Series, step: pd.Timedelta) -> bool:
    """Whether some hours are never recorded, though the record is long enough."""
    is_long = values.index[-1] - values.index[0] > 2 * _DAY
    return bool(is_long and step <= _DAY / 24 and values.index.hour.nunique() < 24)


def values_of(dataset: Dataset, column: str) -> tuple[pd.Series, str]:
    """The values at their midpoints, and their unit: for the resource, that of its own page."""
    dataset = dataset.one_site(None)
    held = dataset.quantities.get(column)
    quantity = held if held in ("ghi", "wind_speed") else None
    values = dataset.series(column, quantity).set_axis(dataset.midpoints).dropna()
    if values.empty:
        raise InputError(f"Column {column!r} has no values.")
    return values, dataset.unit(column, quantity)


def _values(dataset: Dataset, column: str) -> tuple[pd.Series, str]:
    values, unit = values_of(dataset, column)
    # Wall-clock stamps would repeat in autumn, so days follow the zone's offset at the start.
    offset = values.index[0].tz_convert(dataset.timezone or "UTC").utcoffset()
    return values.set_axis(values.index + offset), unit


def _daily_means(values: pd.Series, step: pd.Timedelta) -> pd.Series:
    days = values.groupby(values.index.floor("D"))
    return days.mean()[days.count() >= _WHOLE_DAY_SHARE * (_DAY / step)]


def _changes(values: pd.Series, step: pd.Timedelta) -> pd.Series:
    return values.diff().abs().iloc[1:][values.index[1:] - values.index[:-1] == step]
