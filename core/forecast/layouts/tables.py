"""Forecast columns in any layout: one per lead, one per quantile, or a table of issues."""

from __future__ import annotations

import re
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...data import Dataset
from ...data.names.columns import quantile_in_name
from ...data.units import convert, converted_unit, fits

_QUANTILE = re.compile(r"(?:(?<![a-z])(?:p|q|pct|quantile|percentile)|confidence)[ _]?[\d.]+")
_FILLER = re.compile(r"forecast|fcst|median|mean|[\W_]")
_PREFIXES = {"k": 1e3, "M": 1e6, "G": 1e9}
_FEW_LEADS = 3


@dataclass(frozen=True, eq=False)
class Issues:
    """Values by the time they are for, sorted by time and then by lead. No lead is NaN."""

    times: pd.DatetimeIndex
    lead_h: np.ndarray
    values: np.ndarray

    @property
    def is_issued(self) -> bool:
        return bool(np.isfinite(self.lead_h).any())

    def latest(self, wanted: np.ndarray | None = None) -> pd.Series:
        """For each time, the value of the shortest lead among the `wanted` rows."""
        rows = np.arange(len(self.times)) if wanted is None else np.flatnonzero(wanted)
        stamps = self.times.asi8[rows]
        rows = rows[np.diff(stamps, prepend=stamps[:1] - 1) > 0]
        return pd.Series(self.values[rows], self.times[rows])

    def ahead_by(self, lead_h: float) -> pd.Series:
        """The latest issue that was out at least so many hours before each time."""
        return self.latest(~(self.lead_h < lead_h - 1e-6))

    def out_at(self, moment: pd.Timestamp) -> pd.Series:
        """The latest issue at or before `moment`."""
        needed = (self.times - moment) / pd.Timedelta(hours=1)
        return self.latest(~(self.lead_h < needed.to_numpy() - 1e-6))


@dataclass(frozen=True)
class Forecast:
    """The columns of one forecast, by quantile level. Its point forecast is under None."""

    name: str
    columns: dict[float | None, tuple[str, ...]]

    @property
    def levels(self) -> list[float]:
        return sorted(level for level in self.columns if level is not None)


def issues_of(dataset: Dataset, columns: Sequence[str]) -> Issues:
    """The issues of a single site's columns together."""
    parts = []
    for name in columns:
        if name in dataset.issues:
            parts.append(dataset.issues[name][["lead_h", "value"]])
        else:
            lead = dataset.meaning(name).lead_h
            lead = np.nan if lead is None else lead
            parts.append(pd.DataFrame({"lead_h": lead, "value": dataset.series(name)}))
    rows = pd.concat(parts)
    rows = rows[np.isfinite(rows["value"])]
    rows = rows.take(np.lexsort((rows["lead_h"], rows.index.asi8)))
    return Issues(rows.index, rows["lead_h"].to_numpy(float), rows["value"].to_numpy(float))


def by_lead(dataset: Dataset, names: Sequence[str], fewest: int = 2) -> dict[str, tuple[str, ...]]:
    """Columns that differ only in their lead go together, if there are `fewest` of them."""
    groups: dict[object, list[str]] = {}
    for name in names:
        meaning = dataset.meaning(name)
        key = (_without_lead(name, meaning.lead_h), meaning.quantile)
        groups.setdefault(name if meaning.lead_h is None else key, []).append(name)
    named = {}
    for group in groups.values():
        if len(group) >= fewest:
            named[f"{group[0]} to {group[-1]}"] = tuple(group)
        else:
            named |= {name: (name,) for name in group}
    return named


def grouped(dataset: Dataset, names: Sequence[str], fewest: int = _FEW_LEADS + 1) -> list[Forecast]:
    """The forecasts that some columns make up. Quantiles join the point forecast of their name."""
    sets: dict[str, dict[float | None, tuple[str, tuple[str, ...]]]] = {}
    for name, columns in by_lead(dataset, names, fewest).items():
        level = dataset.meaning(columns[0]).quantile or quantile_in_name(columns[0])
        stem = _FILLER.sub("", _QUANTILE.sub("", columns[0].lower()))
        sets.setdefault(name + "\n" if level in sets.get(stem, ()) else stem, {})[level] = (
            name,
            columns,
        )
    bare = [stem for stem, each in sets.items() if None not in each and 0.5 not in each]
    points = [stem for stem, each in sets.items() if list(each) == [None]]
    if len(bare) == len(points) == 1 and len(sets[bare[0]]) > 1:
        sets[points[0]] |= sets.pop(bare[0])
    forecasts = []
    for each in sets.values():
        centre = each.get(None) or each.get(0.5)
        name = centre[0] if centre else "/".join(name for name, _ in each.values())
        forecasts.append(Forecast(name, {level: pair[1] for level, pair in each.items()}))
    return forecasts


def unit_map(dataset: Dataset, name: str, column: str) -> tuple[float, float] | None:
    """The factor and offset from the unit of `name` to that of `column`; None if there is none."""
    theirs, ours = dataset.unit(name), dataset.unit(column)
    quantity = dataset.meaning(column).quantity or dataset.meaning(name).quantity
    if not theirs or not ours or theirs == ours:
        return 1.0, 0.0
    if quantity is None or not (fits(theirs, quantity) and fits(ours, quantity)):
        return None
    ends = []
    for unit in (theirs, ours):
        values = convert(pd.Series([0.0, 1.0]), unit, quantity, dataset.step).to_numpy()
        prefix = converted_unit(unit, quantity)[:1] if quantity == "power" else ""
        ends.append(values * _PREFIXES.get(prefix, 1))
    factor = np.diff(ends[0])[0] / np.diff(ends[1])[0]
    return float(factor), float((ends[0][0] - ends[1][0]) / np.diff(ends[1])[0])


def quantile_table(dataset: Dataset, forecast: Forecast, column: str) -> pd.DataFrame:
    """`lead_h`, `point` and a column per level, by time and in the unit of `column`.

    Without a point forecast, the median stands in for it.
    """
    parts = {}
    for level, names in forecast.columns.items():
        issues = issues_of(dataset, names)
        factor, offset = unit_map(dataset, names[0], column) or (1.0, 0.0)
        keys = pd.MultiIndex.from_arrays([issues.times, np.nan_to_num(issues.lead_h, nan=-1)])
        values = pd.Series(issues.values * factor + offset, keys)
        parts["point" if level is None else level] = values[~keys.duplicated()]
    table = pd.concat(parts.values(), axis=1, keys=range(len(parts))).sort_index()
    table.columns = pd.Index(list(parts), dtype=object)
    if "point" not in table:
        levels = forecast.levels
        shares = np.array([np.interp(0.5, levels, each) for each in np.eye(len(levels))])
        table["point"] = table[levels].to_numpy()[:, shares > 0] @ shares[shares > 0]
    table["lead_h"] = table.index.get_level_values(1).to_numpy()
    table["lead_h"] = table["lead_h"].where(table["lead_h"] >= 0)
    return table.droplevel(1).dropna(subset="point")


def point_issues(table: pd.DataFrame) -> Issues:
    return Issues(table.index, table["lead_h"].to_numpy(), table["point"].to_numpy())


def _without_lead(name: str, lead_h: float | None) -> str:
    numbers = {round((lead_h or 0) * scale, 3) for scale in (1, 60, 1 / 24)}
    found = [each for each in re.finditer(r"\d+", name) if int(each[0]) in numbers]
    return name[: found[-1].start()] + name[found[-1].end() :] if found else name
