"""Tables with a row per day and a column per hour, as grid operators and meters write them."""

from __future__ import annotations

import re
from dataclasses import replace

import numpy as np
import pandas as pd
import pyarrow as pa

from ..numbers import read_values
from ..table import Notes, Table, unique_names
from ..vocabulary import DATE, time_part

_CLOCK = re.compile(r"\d\d?:\d\d(:\d\d)?( ?[-–] ?\d\d?:\d\d(:\d\d)?)?")
_HOUR = re.compile(r"(?:h|he|hr|hour|stunde|uur)?[ _]?(\d\d?)", re.IGNORECASE)


def unfold_days(table: Table, decimal: str | None) -> None:
    """Turn the hour columns of such a table into rows. Other tables are left as they are."""
    times = {name: name for name in table.columns if _CLOCK.fullmatch(name)}
    if len(times) >= 12 and re.fullmatch(r"0?0:00(:00)?", last := list(times)[-1]):
        times[last] = "24:00"
    if len(times) < 12:
        hours = {name: _HOUR.fullmatch(name) for name in table.columns}
        times = {name: found[1] for name, found in hours.items() if found}
        if sorted(map(int, times.values())) not in (_hours(0, 24), _hours(1, 24), _hours(1, 25)):
            return
    others = [name for name in table.columns if name not in times]
    if not _has_only_dates(table, others):
        return
    days = len(table.columns[others[0]])
    hourly = replace(table, columns={name: table.columns[name] for name in times}, notes=Notes())
    read = dict(read_values(hourly, decimal, None))
    if any(isinstance(each, pd.Categorical) for each in read.values()):
        return
    values = np.column_stack([read[name] for name in times]).ravel()
    day, slot = np.divmod(np.arange(days * len(times)), len(times))
    # Only the day on which clocks go back has a 25th hour.
    spare = [list(times.values()).index("25")] if "25" in times.values() else []
    keep = ~(np.isin(slot, spare) & np.isnan(values))
    hour, value = unique_names([*others, "hour", "value"])[-2:]
    table.columns = {name: table.columns[name].take(day[keep]) for name in others} | {
        hour: pa.chunked_array([pa.array(list(times.values())).take(slot[keep])]),
        value: pa.chunked_array([pa.array(values[keep], from_pandas=True)]),
    }
    for codes in hourly.notes.missing_codes.values():
        for code, count in codes.items():
            table.notes.count_missing(value, code, count)
    table.notes.log.append(f"The {len(times)} columns of each day became rows of {value!r}.")


def _hours(first: int, count: int) -> list[int]:
    return list(range(first, first + count))


def _has_only_dates(table: Table, names: list[str]) -> bool:
    """Beside a time of day, numbered columns are turbines or sensors, not hours."""
    parts = set(map(time_part, names))
    cells = [
        (cell or "").replace(" 00:00:00", "")
        for name in names
        for cell in table.columns[name].slice(0, 5).cast(pa.string()).to_pylist()
    ]
    timed = "hour" in parts or any(re.search(r"\d:\d\d", cell) for cell in cells)
    dated = "year" in parts or any(re.fullmatch(rf"(?:{DATE})[.0Z]*", cell) for cell in cells)
    return dated and not timed
