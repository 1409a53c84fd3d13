"""Charts, tables and sentences are made in UTC, and shown on the data's own clock.

A zone of None stands for stamps that state none: they stay as written, and lose the label UTC.
"""

from __future__ import annotations

import re
from datetime import datetime
from typing import Any

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core.data.zones import to_tzinfo

_STAMP = re.compile(r"(\d{4}-\d\d-\d\d \d\d:\d\d(:\d\d)?) UTC(?![+-]\d)")
_UTC = "(UTC)"


def clock_name(zone: str | None) -> str:
    return zone or "as written"


def wall_times(times: Any, zone: str | None) -> pd.DatetimeIndex:
    """Stamps without a zone are taken to be UTC."""
    utc = pd.DatetimeIndex(pd.to_datetime(times, utc=True))
    return utc.tz_convert(to_tzinfo(zone or "UTC")).tz_localize(None)


def from_wall(moment: datetime, zone: str | None) -> pd.Timestamp:
    placed = pd.Timestamp(moment).tz_localize(
        to_tzinfo(zone or "UTC"), ambiguous=True, nonexistent="shift_forward"
    )
    return placed.tz_convert("UTC")


def local_text(text: str, zone: str | None) -> str:
    def moved(found: re.Match[str]) -> str:
        wall = f"{wall_times([found[1]], zone)[0]:%Y-%m-%d %H:%M{':%S' if found[2] else ''}}"
        return f"{wall} ({zone})" if zone else wall

    if zone == "UTC":
        return text
    return _STAMP.sub(moved, text).replace(_UTC, f"({clock_name(zone)})")


def local_table(table: pd.DataFrame, zone: str | None) -> pd.DataFrame:
    """Zoned columns as wall time. Months and days, stamped at midnight UTC, keep their date."""
    shown = table.copy(deep=False)
    for name in table.select_dtypes("datetimetz"):
        times = table[name].dropna()
        is_calendar = len(times) > 1 and (times == times.dt.floor("D")).all()
        shown[name] = wall_times(table[name], "UTC" if is_calendar else zone)
    return shown


def local_figure(figure: go.Figure, zone: str | None) -> go.Figure:
    """Move a figure whose x axis says (UTC), in place."""
    if zone == "UTC":
        return figure
    if meta := figure.layout.meta:
        figure.layout.meta = {**meta, "title": local_text(meta.get("title", ""), zone)}
    titled = [axis for axis in figure.select_xaxes() if _UTC in (axis.title.text or "")]
    for axis in titled:
        axis.title.text = local_text(axis.title.text, zone)
    if not titled or zone is None:
        return figure
    for trace in figure.data:
        if getattr(trace, "x", None) is not None and len(trace.x):
            trace.x = _moved(trace.x, zone)
    for axis in figure.select_xaxes():
        if axis.range is not None:
            axis.range = _moved(axis.range, zone)
    for marks, names in ((figure.layout.shapes, ("x0", "x1")), (figure.layout.annotations, "x")):
        for mark in marks:
            if re.fullmatch(r"x\d*", mark.xref or "x"):
                mark.update({n: _moved([mark[n]], zone)[0] for n in names if mark[n] is not None})
    return figure


def _moved(values: Any, zone: str) -> np.ndarray:
    """As milliseconds, or as stamps, whichever they were. Other numbers are no times."""
    given = pd.Series(values).infer_objects()
    if given.dtype.kind not in "fiu":
        return wall_times(given, zone).to_numpy("datetime64[us]").astype(object)
    if not given.abs().max() > 1e9:
        return np.asarray(values)
    wall = wall_times(pd.to_datetime(given, unit="ms"), zone)
    return np.where(wall.isna(), np.nan, wall.as_unit("ms").asi8)
