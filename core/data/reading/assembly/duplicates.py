"""Rows that repeat a stamp."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ....wording import counted
from ...options import control
from ...report import Duplicates
from ..table import Notes, Part, unique_names
from .sites import series_numbers

_ROWS_KEPT = 1000
_KEPT = {
    "first": "The first was kept",
    "last": "The last was kept",
    "mean": "Their mean was kept",
    "drop": "Values that differ were left out",
}


def merge_duplicates(part: Part, policy: str, notes: Notes) -> Duplicates:
    """Sort the part and leave one row per stamp and site. Blanks are filled, and no conflict."""
    frame = part.frame
    sites = series_numbers(frame, [part.site_column] if part.site_column else [])
    stamps = frame.index.asi8
    if (stamps[1:] > stamps[:-1]).all():
        return Duplicates()
    order = np.lexsort((sites, stamps))
    if not part.site_column and not frame.index.is_monotonic_increasing:
        notes.log.append("The rows were put in order of time.")
    frame = part.frame = frame.take(order)
    repeats = (np.diff(stamps[order]) == 0) & (np.diff(sites[order]) == 0)
    if not repeats.any():
        return Duplicates()
    is_first = np.r_[True, ~repeats]
    shared = ~is_first | np.r_[repeats, False]
    rows, group = frame[shared].copy(), np.cumsum(is_first[shared]) - 1
    numbers = list(rows.select_dtypes("number").columns)
    grouped = rows[numbers].groupby(group)
    differs = grouped.max() > grouped.min()
    conflicting = differs.any(axis=1).to_numpy()[group]

    merged = rows.groupby(group).last() if policy == "last" else rows.groupby(group).first()
    if policy == "mean":
        merged[numbers] = merged[numbers].mask(differs, _means(rows[numbers], group, part))
    elif policy == "drop":
        merged[numbers] = merged[numbers].mask(differs)
    part.frame = frame[is_first].copy()
    for name in frame:
        column = part.frame[name].copy()
        column[shared[is_first]] = merged[name].astype(column.dtype).array
        part.frame[name] = column

    surplus = ~is_first[shared]
    listed = rows.set_axis(unique_names(["time", "conflicting", *rows])[2:], axis=1).reset_index()
    listed.insert(1, "conflicting", conflicting)
    found = Duplicates(
        int((surplus & ~conflicting).sum()),
        int((surplus & conflicting).sum()),
        listed.take(np.argsort(~conflicting, kind="stable")[:_ROWS_KEPT]).reset_index(drop=True),
    )
    _note(found, rows.index[conflicting], part, policy, notes)
    return found


def _means(rows: pd.DataFrame, group: np.ndarray, part: Part) -> pd.DataFrame:
    means = rows.groupby(group).mean()
    for name in rows:
        if part.meanings[name].quantity == "wind_direction":
            means[name] = mean_direction(rows[name], group)
    return means


def mean_direction(degrees: pd.Series, group: np.ndarray | list[np.ndarray]) -> pd.Series:
    """The mean of 350° and 10° is north."""
    east, north = (part(np.radians(degrees)).groupby(group).mean() for part in (np.sin, np.cos))
    return np.degrees(np.arctan2(east, north)).round(9) % 360


def _note(found: Duplicates, when: pd.DatetimeIndex, part: Part, policy: str, notes: Notes) -> None:
    if found.equal:
        notes.log.append(f"Merged {counted(found.equal, 'row')} that only repeated another.")
    if not found.conflicting:
        return
    at_change = when.month.isin([3, 4, 10, 11]).all() and (when.hour < 4).all()
    if found.conflicting >= len(part.frame) / 2:
        advice = f"If these are several sites, name them in a {control('site_column')}."
    elif part.facts.zone is None and at_change and (when.day_of_week >= 5).all():
        advice = f"This looks like a clock change: set {control('timezone')} to keep both."
    else:
        advice = f"To choose otherwise, set {control('duplicates')}."
    notes.doubt(
        f"In {counted(found.conflicting, 'row')} a stamp is repeated with other values, first "
        f"{when[0]:%Y-%m-%d %H:%M}{' UTC' * bool(part.facts.zone)}. {_KEPT[policy]}. {advice}"
    )
