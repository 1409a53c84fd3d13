"""Which columns forecast an output, and their values for another analysis."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd

from ...data import Dataset
from .tables import grouped, point_issues, quantile_table, unit_map

_DAY_AHEAD_H = 24.0
_FEWEST_PAIRS = 10
_LEAST_CORRELATION = 0.5
_LARGEST_RATIO = 1.6


def forecasts_of(dataset: Dataset, column: str) -> list[str]:
    """The columns that plainly forecast `column`, by their meaning and their values."""
    chosen = []
    for each in grouped(dataset, [name for name in dataset.forecasts if name != column]):
        middle = min(each.columns, key=lambda level: -1 if level is None else abs(level - 0.5))
        if _is_forecast_of(dataset, each.columns[middle][0], column):
            chosen += [name for names in each.columns.values() for name in names]
    return [name for name in dataset.forecasts if name in chosen]


def observed_beside_forecasts(dataset: Dataset) -> str | None:
    """The one column that the file's forecasts are of, if there is just one."""
    observed = [name for name in dataset.numeric_columns if name not in dataset.forecasts]
    found = [name for name in observed if forecasts_of(dataset, name)]
    return found[0] if len(found) == 1 else None


def own_forecasts(
    dataset: Dataset, column: str, names: Sequence[str] = (), lead_h: float | None = None
) -> dict[str, pd.Series]:
    """The point forecasts of a single site's `column`, on the dataset's index and in its unit.

    They are the columns in `names`, or else those that plainly forecast it. A set of quantiles is
    one forecast: its median. Of a forecast with issue times, each time gets the latest issue at
    least `lead_h` hours ahead: by default 24, or the longest lead if none is that long.
    `attrs["note"]` says what was chosen, where there was a choice.
    """
    dataset = dataset.one_site(None)
    column = dataset.column(column)
    names = [dataset.column(name) for name in names if name] or forecasts_of(dataset, column)
    found = {}
    for each in grouped(dataset, list(dict.fromkeys(names))):
        issues, notes = point_issues(quantile_table(dataset, each, column)), []
        lead = _DAY_AHEAD_H if lead_h is None else lead_h
        if issues.is_issued:
            lead = min(lead, np.nanmax(issues.lead_h)) if lead_h is None else lead
            notes.append(f"{each.name!r} is the latest issue at least {lead:g} h ahead.")
        if None not in each.columns and len(each.levels) > 1:
            notes.append(f"{each.name!r} is the median of its {len(each.levels)} quantiles.")
        notes.append(unit_sentence(dataset, next(iter(each.columns.values()))[0], column))
        values = issues.ahead_by(lead).reindex(dataset.frame.index).rename(each.name)
        if note := " ".join(filter(None, notes)):
            values.attrs["note"] = note
        found[each.name] = values
    return found


def unit_sentence(dataset: Dataset, name: str, column: str) -> str:
    """What was done about a forecast's unit; empty if it is that of the observations."""
    theirs, ours, mapping = (
        dataset.unit(name),
        dataset.unit(column),
        unit_map(dataset, name, column),
    )
    if mapping is None:
        return (
            f"The forecast {name!r} is in {theirs} but the observations are in {ours}. "
            "It is scored as it stands."
        )
    return f"{name!r} was converted from {theirs} to {ours}." if mapping != (1, 0) else ""


def _is_forecast_of(dataset: Dataset, name: str, column: str) -> bool:
    theirs, ours = dataset.meaning(name), dataset.meaning(column)
    for field in ("quantity", "source", "height_m"):
        if (
            None not in (pair := (getattr(theirs, field), getattr(ours, field)))
            and len({*pair}) > 1
        ):
            return False
    error, is_alike = _closeness(dataset, name, column)
    rivals = [
        each
        for each in dataset.numeric_columns
        if each != column
        and not (other := dataset.meaning(each)).is_forecast
        and other.quantity == ours.quantity
    ]
    if not np.isfinite(error) or any(_closeness(dataset, name, r)[0] < error for r in rivals):
        return False
    is_named = theirs.quantity is not None and theirs.quantity == ours.quantity
    return is_alike or (is_named and theirs.source in (None, ours.source))


def _closeness(dataset: Dataset, name: str, column: str) -> tuple[float, bool]:
    """The mean error in the forecast's own unit, and whether the two move and stand together."""
    mapping = unit_map(dataset, name, column)
    forecast, observed = (dataset.series(each).to_numpy() for each in (name, column))
    both = np.isfinite(forecast) & np.isfinite(observed)
    if mapping is None or both.sum() < _FEWEST_PAIRS:
        return np.inf, False
    forecast, observed = forecast[both], (observed[both] - mapping[1]) / mapping[0]
    sizes = np.abs(forecast).mean(), np.abs(observed).mean()
    is_alike = (
        min(forecast.std(), observed.std()) > 0
        and max(sizes) < _LARGEST_RATIO * min(sizes)
        and np.corrcoef(forecast, observed)[0, 1] > _LEAST_CORRELATION
    )
    return float(np.abs(forecast - observed).mean()), bool(is_alike)
