"""Forecasts by their lead. While files are combined each lead is a column; then it is set aside."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ....wording import joined
from ...limits import check_shape
from ..table import Notes, Part, quoted
from ..time.issues import is_issue_name
from .sites import series_numbers

# No header holds a line break, so this cannot clash with a name.
_AT = "\n+"


def spread_leads(part: Part, lead_h: np.ndarray | None, notes: Notes) -> None:
    """One row per stamp and site, in which a forecast's own column has its latest issue."""
    if lead_h is None:
        if any(map(is_issue_name, part.files[0].time_columns)):
            _move_to_targets(part, notes)
        return
    order = np.argsort(lead_h, kind="stable")
    order = order[lead_h[order] >= 0]
    if late := len(lead_h) - len(order):
        notes.doubt(f"Left out, as issued after their time or at no time: {late:,} of the rows.")
    frame, lead_h = part.frame.take(order), lead_h[order].round(6)
    keys = [frame.index.asi8, series_numbers(frame, [part.site_column] if part.site_column else [])]
    grouped = frame.groupby(keys)
    rows, numeric = grouped.ngroup().to_numpy(), list(part.meanings)
    varying = (grouped[numeric].max() > grouped[numeric].min()).any()
    issued = [name for name in numeric if varying[name] or part.meanings[name].is_forecast]
    issued = issued or [name for name in numeric if frame[name].nunique() > 1]
    leads, place = np.unique(lead_h, return_inverse=True)
    check_shape(grouped.ngroups, len(numeric) + len(issued) * len(leads))
    latest = grouped.first()
    index = pd.DatetimeIndex(
        np.asarray(latest.index.get_level_values(0)).astype("M8[us]"), tz="UTC", name="time"
    )
    spread = [latest.set_axis(index)]
    for name in issued:
        cells = np.full((len(index), len(leads)), np.nan)
        cells[rows, place] = frame[name]
        spread.append(pd.DataFrame(cells, index, [f"{name}{_AT}{lead}" for lead in leads]))
        if not part.meanings[name].is_forecast:
            part.revise(name, role="forecast")
        part.meanings |= dict.fromkeys(
            spread[-1], replace(part.meanings[name], role="lead", is_other=True)
        )
    part.frame = pd.concat(spread, axis=1)
    notes.log.append(
        f"Issued {leads[0]:g} to {leads[-1]:g} h ahead: {joined(map(quoted, issued), 6)}. Every "
        f"issue "
        "is kept, and the table shows the latest for each time."
    )


def _move_to_targets(part: Part, notes: Notes) -> None:
    """Columns such as forecast_6h, stamped with their issue time, go to the time they are for."""
    leads = {name: each.lead_h for name, each in part.meanings.items() if each.is_forecast}
    if not leads:
        return
    if not all(leads.values()) or part.frame.index.has_duplicates:
        notes.doubt(
            f"{quoted(part.files[0].time_columns[0])} is when the forecasts were issued, but the "
            f"file "
            "does not say how far ahead they are, so they stand at that time. Add a column of "
            "leads."
        )
        return
    moved = [part.frame[name].shift(freq=pd.Timedelta(hours=lead)) for name, lead in leads.items()]
    frame = pd.concat([part.frame.drop(columns=list(leads)), *moved], axis=1, sort=True)
    frame = frame[list(part.frame)].dropna(how="all")
    part.frame = frame.set_axis(frame.index.as_unit("us").rename("time"))
    notes.log.append(
        f"Moved from their issue time to the time they are for: {joined(map(quoted, leads), 6)}."
    )


def is_lead_column(name: str) -> bool:
    return _AT in name


def set_leads_aside(part: Part) -> dict[str, pd.DataFrame]:
    """Each forecast's issues, as rows of `lead_h`, `value` and, with several sites, `site`."""
    found: dict[str, list[pd.DataFrame]] = {}
    names = list(filter(is_lead_column, part.frame))
    for name in names:
        column, _, lead = name.partition(_AT)
        lead, _, suffix = lead.partition(" ")  # A join may have added the file's name.
        known = part.frame[name].notna().to_numpy()
        rows = pd.DataFrame({"lead_h": float(lead), "value": part.frame[name][known]})
        if part.site_column:
            rows["site"] = part.frame[part.site_column].array[known]
        found.setdefault(f"{column} {suffix}".strip(), []).append(rows)
        del part.meanings[name]
    if names:
        part.frame = part.frame.drop(columns=names).copy()
    return {column: pd.concat(rows).sort_index(kind="stable") for column, rows in found.items()}
