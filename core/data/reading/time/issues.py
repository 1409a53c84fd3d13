"""Forecast tables, whose rows have an issue time as well as the time they are for."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...names import lexicon
from ...names.columns import guess_unit
from ...names.words import words
from ..numbers import plain_numbers
from ..table import Table, quoted
from .stamps import Stamps, durations

_HOURS = {"min": 1 / 60, "s": 1 / 3600}


def is_issue_name(name: str) -> bool:
    return bool(lexicon.ISSUE.search(words(name)))


def with_issue_column(stamps: Stamps, issued: Stamps) -> Stamps | None:
    """The stamps with their leads; None if the other times mostly come later, as audits do."""
    lead_h = (stamps.wall - issued.wall) / np.timedelta64(1, "h")
    if stamps.offsets is not None and issued.offsets is not None:
        lead_h = lead_h - np.nan_to_num(stamps.offsets - issued.offsets) / 3600
    known = lead_h[np.isfinite(lead_h)]
    if not len(known) or (known >= 0).mean() < 0.9 or not known.any():
        return None
    return replace(stamps, lead_h=lead_h)


def with_lead_column(table: Table, stamps: Stamps, used: list[str]) -> tuple[Stamps, list[str]]:
    """A column of leads completes an issue time, or a time that is forecast."""
    name = next((n for n in table.columns if n not in used and lexicon.LEAD.search(words(n))), None)
    numbers = plain_numbers(table.columns[name]) if name else None
    if name is None or numbers is None or not np.nanmin(numbers, initial=1) >= 0:
        return stamps, used
    if stamps.lead_h is not None:
        return stamps, [*used, name]
    are_issues = any(map(is_issue_name, used))
    if not are_issues and len(np.unique(stamps.wall)) == len(stamps.wall):
        return stamps, used
    plain = words(name).split()
    unit = "min" if {"min", "minutes"} & set(plain) else guess_unit(name)
    lead_h = numbers * (24 if {"d", "day", "days"} & set(plain) else _HOURS.get(unit or "", 1))
    if np.nanmax(lead_h) > 24 * 400:
        return stamps, used
    if not {"h", "hr", "hour", "hours", "hors", "min", "minutes", "d", "day", "days", "s"} & set(
        plain
    ):
        table.notes.doubt(f"{quoted(name)} names no unit, so its leads were read as hours.")
    wall = stamps.wall + durations(lead_h * 3600) if are_issues else stamps.wall
    return replace(stamps, wall=wall, lead_h=lead_h), [*used, name]
