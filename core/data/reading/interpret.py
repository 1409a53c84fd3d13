"""From the cells of one file to values on a UTC clock."""

from __future__ import annotations

import re
from dataclasses import replace
from typing import cast

import numpy as np
import pandas as pd
import pyarrow as pa

from ...errors import InputError
from ...memory import return_free_memory
from ...wording import counted
from ..grid import Label
from ..options import ReadOptions
from ..report import Basis, FileOutline
from .assembly.leads import spread_leads
from .assembly.sites import (
    check_site_count,
    find_site_column,
    keep_sites,
    series_numbers,
    variable_columns,
    widen,
)
from .assembly.spacing import step_of
from .meaning.missing import find_codes
from .meaning.statements import describe_columns
from .meaning.wind_components import add_wind
from .numbers import read_values
from .providers.metadata import read_metadata
from .providers.registry import apply_provider
from .table import Part, Table, find_column, quoted, unique_names
from .time.clock import to_utc
from .time.day_rows import unfold_days
from .time.stamps import Stamps
from .time.time_columns import find_time
from .time.typical_year import onto_one_year
from .vocabulary import cell_kind

_MOST_UNREAD = 0.1
_FOOTER_ROWS = 30
_MANY_ROWS = 1_000_000


def interpret(table: Table, about: FileOutline, options: ReadOptions) -> Part:
    """Consumes the table."""
    facts, notes = table.facts, table.notes
    if not table.columns or not len(next(iter(table.columns.values()))):
        raise InputError("The table has no rows. Give at least two times with values.")
    read_metadata(table)
    apply_provider(table)
    unfold_days(table, options.decimal)
    stamps, time_columns = find_time(table, options)
    stamps = _drop_untimed(table, stamps, time_columns)
    frame = _values(table, options)
    if len(frame) > _MANY_ROWS:
        return_free_memory()

    long = variable_columns(frame)
    variable = long[0] if long else None
    site_column = find_site_column(frame, _row_keys(stamps), variable, options.site_column, notes)
    if site_column and (count := frame[site_column].nunique()) > 1:
        notes.log.append(f"{quoted(site_column)} names {count:,} sites.")
        facts.site = None
    if site_column and options.only_site:
        frame, rows = keep_sites(frame, site_column, options.only_site)
        stamps = stamps.take(rows)
    if (typical := onto_one_year(stamps.wall, facts.typical_year, notes)) is not None:
        stamps = replace(stamps, wall=typical)
    check_site_count(frame, site_column)
    series = series_numbers(frame, [name for name in (site_column, variable) if name])
    if stamps.lead_h is not None:
        series = series * len(series) + pd.factorize(stamps.lead_h)[0]
    filled = frame.select_dtypes("number").notna().any(axis=1).to_numpy()
    clocked = to_utc(stamps, facts.zone, series, filled, options, notes)
    frame.index = pd.DatetimeIndex(clocked.utc, tz="UTC", name="time")
    lead_h = None if stamps.lead_h is None or long else stamps.lead_h[frame.index.notna()]
    if frame.index.hasnans:
        frame = frame[frame.index.notna()]
    if frame.empty:
        raise InputError(f"No stamp is a time that exists in {clocked.zone}. Check the zone.")
    if long:
        frame = widen(frame, *long, site_column, facts, notes)

    facts.has_dates = not stamps.is_elapsed or bool(options.start_time)
    facts.zone, facts.label = clocked.zone, facts.label or stamps.label
    label_basis: Basis = "file" if facts.label else "assumed"
    if options.label:
        facts.label, label_basis = cast(Label, options.label), "given"
    about = replace(about, format=table.format, time_columns=tuple(time_columns))
    part = Part(about.name, frame, facts, site_column, clocked.basis, label_basis, [about])
    del stamps, series, clocked  # Each is as large as a column.
    notes.log.insert(
        0, f"Read as {table.format}; time from {', '.join(map(quoted, time_columns))}."
    )
    describe_columns(part, options, notes)
    _blank_codes(part, table, options)
    add_wind(part, notes)
    spread_leads(part, lead_h, notes)
    return part


def _row_keys(stamps: Stamps) -> np.ndarray:
    """What tells a site's rows apart: the stamp, and in a forecast table the lead too."""
    if stamps.lead_h is None:
        return stamps.wall
    return np.asarray(stamps.wall + pd.factorize(stamps.lead_h)[0].astype("m8[us]"))


def _drop_untimed(table: Table, stamps: Stamps, time_columns: list[str]) -> Stamps:
    """Blank rows, footers and repeated headers go quietly; rows of data with a word."""
    untimed = np.flatnonzero(np.isnat(stamps.wall))
    written = {name: table.columns.pop(name) for name in time_columns}
    if table.below:
        table.notes.log.append(f"Passed over {counted(len(table.below), 'line')} of text.")
    if not len(untimed):
        return stamps
    timed = np.flatnonzero(~np.isnat(stamps.wall))

    def cells(columns: dict[str, pa.ChunkedArray], rows: np.ndarray) -> pd.DataFrame:
        texts = {
            n: c.take(rows).cast("string").fill_null("").to_numpy() for n, c in columns.items()
        }
        return pd.DataFrame(texts, index=rows)

    judged = untimed[:: len(untimed) // 2000 + 1]
    times, values = cells(written, judged).agg(" ".join, axis=1), cells(table.columns, judged)
    has_numbers = values.map(lambda cell: cell_kind(cell.strip()) == "number").any(axis=1)
    is_footer = judged > max(timed[-1] if len(timed) else np.inf, len(stamps.wall) - _FOOTER_ROWS)
    is_stamp = times.str.match(r"\s*\d").to_numpy()
    lost = times[has_numbers.to_numpy() & (is_stamp | ~is_footer)]
    count = round(len(lost) * len(untimed) / len(judged))
    if count:
        problem = (
            f"In {counted(count, 'row')} the time cannot be read, as in {quoted(lost.iloc[0])}."
        )
        if count > max(1, _MOST_UNREAD * len(stamps.wall)):
            raise InputError(f"{problem} Write times such as 2024-06-01 12:00.")
        table.notes.doubt(f"{problem} Those rows were left out.")
    if not len(timed):
        raise InputError(
            f"No time in {quoted(time_columns[0])} can be read. Write 2024-06-01 12:00."
        )
    if len(untimed) > count:
        table.notes.log.append(
            f"Passed over {counted(len(untimed) - count, 'row')} without a time: blank, "
            "a repeated header or a footer."
        )
    for name, column in table.columns.items():
        table.columns[name] = column.take(timed)
    return stamps.take(timed)


def _values(table: Table, options: ReadOptions) -> pd.DataFrame:
    order = list(table.columns)
    site_column = find_column(options.site_column, order) if options.site_column else None
    values = dict(read_values(table, options.decimal, site_column))
    kept = [name for name in order if not _is_padding(name, values[name])]
    # The index is called "time", so no column may be.
    names = unique_names(["time", *kept])[1:]
    frame = pd.DataFrame(dict(zip(names, map(values.get, kept), strict=True)), copy=False)
    if not any(dtype.kind == "f" for dtype in frame.dtypes):
        found = f"Its other columns are text: {', '.join(map(quoted, kept[:8]))}. " if kept else ""
        raise InputError(f"The table has times but no numbers. {found}Add a column of values.")
    return frame


def _is_padding(name: str, values: np.ndarray | pd.Categorical) -> bool:
    """A column without a name that is empty or only numbers the rows."""
    if not re.fullmatch(r"column \d+|Unnamed: \d+", name) or isinstance(values, pd.Categorical):
        return False
    is_counter = name in ("column 1", "Unnamed: 0") and (np.diff(values) == 1).all()
    return bool(is_counter or np.isnan(values).all())


def _blank_codes(part: Part, table: Table, options: ReadOptions) -> None:
    facts, step = part.facts, step_of(part)
    for name, meaning in part.meanings.items():
        values = part.frame[name]
        numbers = values.to_numpy()
        stated = [*facts.missing.get(name, ()), *options.missing_code]
        codes = [numbers.dtype.type(code) for code in stated if abs(code) < 1e38]
        codes += find_codes(
            values, None if meaning.statistic == "std" else meaning.quantity, meaning.unit, step
        )
        for code in dict.fromkeys(codes):
            if count := int((found := numbers == code).sum()):
                table.notes.count_missing(name, f"{code:.7g}", count)
                part.frame[name] = numbers = np.where(found, np.nan, numbers)
