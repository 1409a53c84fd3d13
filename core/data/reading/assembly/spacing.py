"""The step of a series, and stamps that stray from it."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ....wording import counted
from ...grid import check_grid_length, describe_duration, step_runs, usual_distance
from ..table import Notes, Part
from .sites import series_numbers

_JITTER = 0.25
_CHANGES_LISTED = 3


def step_of(part: Part) -> pd.Timedelta:
    """The usual distance between the stamps of one site."""
    return usual_distance(_distances(part))


def _distances(part: Part) -> np.ndarray:
    stamps = part.frame.index.asi8
    if part.site_column is None:
        distances = np.diff(stamps)
        return distances if distances.min(initial=0) >= 0 else np.diff(np.sort(stamps))
    sites = series_numbers(part.frame, [part.site_column])
    order = np.lexsort((stamps, sites))
    return np.asarray(np.diff(stamps[order])[np.diff(sites[order]) == 0])


def remove_jitter(part: Part, notes: Notes) -> None:
    """Move stamps that scatter closely around a regular grid onto it."""
    distances = _distances(part)
    step = usual_distance(distances)
    width = step // pd.Timedelta(microseconds=1)
    slack = _JITTER * width
    uneven = np.count_nonzero(np.abs(distances[distances != width] - width) <= 2 * slack)
    if step >= pd.Timedelta(days=1) or uneven < 0.05 * len(distances):
        return
    if len(step_runs(part.frame.index)) > 1:
        return
    stamps = part.frame.index.asi8
    turn = np.angle(np.exp(2j * np.pi * (stamps % width) / width).mean()) / (2 * np.pi)
    phase = 0 if abs(turn) < _JITTER / 2 else round(turn * 12) * width // 12
    errors = (stamps - phase + width // 2) % width - width // 2
    near = np.abs(errors) <= slack
    if near.mean() < 0.95:
        notes.log.append(f"The stamps are irregular; the usual step is {describe_duration(step)}.")
        return
    moved = np.where(near, stamps - errors, stamps).astype("M8[us]")
    part.frame.index = pd.DatetimeIndex(moved, tz="UTC", name="time")
    notes.log.append(
        f"Moved {counted(int((near & (errors != 0)).sum()), 'jittered stamp')} onto the "
        f"{describe_duration(step)} grid, by at most {np.abs(errors[near]).max() / 1e6:.3g} s."
    )


def check_spacing(part: Part, step: pd.Timedelta, notes: Notes) -> None:
    """Refuse a span that no grid can hold; point out stray dates and changes of step."""
    index = part.frame.index
    check_grid_length((index[-1] - index[0]) // step + 1, index, step)
    gaps = np.diff(index.asi8)
    widest = int(gaps.argmax())
    fewer = min(widest + 1, len(gaps) - widest)
    span = index[-1] - index[0]
    if fewer <= len(index) / 20 and index[widest + 1] - index[widest] > max(
        span * 0.8, step * 1000
    ):
        stray = index[widest] if fewer == widest + 1 else index[widest + 1]
        notes.doubt(
            f"A long gap parts {counted(fewer, 'row')} on {stray:%Y-%m-%d} from the rest. "
            "Check whether that date is a mistake."
        )
    if part.site_column is None:
        _note_changes(index, "The step", notes)
    elif part.frame[part.site_column].nunique() <= 50:
        for name, rows in part.frame.groupby(part.site_column, observed=True).indices.items():
            _note_changes(index[rows], f"At {name}, the step", notes)


def _note_changes(index: pd.DatetimeIndex, subject: str, notes: Notes) -> None:
    runs = step_runs(index)
    if len(runs) < 2:
        return
    changes = [
        f"to {describe_duration(step)} on {index[row]:%Y-%m-%d}"
        for row, step in runs[1 : _CHANGES_LISTED + 1]
    ]
    more = ", and again later" if len(runs) > _CHANGES_LISTED + 1 else ""
    notes.doubt(
        f"{subject} changes from {describe_duration(runs[0][1])} {', '.join(changes)}{more}. "
        "Every row was kept."
    )
