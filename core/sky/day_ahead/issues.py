"""Cover forecasts with issue times: for each day, the last one known the evening before."""

from __future__ import annotations

import csv
import io
import re
from datetime import datetime, timedelta

import numpy as np
import pandas as pd

from ...data import Site
from ...errors import InputError
from ...solar import solar_date
from ..samples import ONE_DAY
from .cover import HOUR, interpolate, no_days, summarise, sunlit_steps

_LAYOUT = "It needs a header and three columns, such as issue_time,valid_time,cover."
_ISSUE_NAME = re.compile(r"issue|\binit|\brun\b|run_|reference|base.?time", re.IGNORECASE)
_VALID_NAME = re.compile(r"valid|target", re.IGNORECASE)
_TIME_NAME = re.compile(r"time|date", re.IGNORECASE)
_COVER_NAME = re.compile(r"cover|cloud|tcc|sky", re.IGNORECASE)
_ENDS_IN_OFFSET = r"\d:\d\d(?:\.\d+)?\s*(?:Z|[+-]\d\d(?::?\d\d)?)$"
_FARTHEST_LOCAL_CLOCK_H = 2.5


def names_issue_time(name: str) -> bool:
    return bool(_ISSUE_NAME.search(name))


def read_issues(text: str, timezone: str) -> pd.DataFrame:
    """CSV text as `issued`, `valid` (both UTC) and `cover`, the last in the file's own unit."""
    try:
        table = pd.read_csv(
            io.StringIO(text.lstrip("\ufeff")), sep=None, engine="python", dtype=str
        )
    except (ValueError, csv.Error) as error:
        raise InputError(f"The forecast file cannot be read as CSV. {_LAYOUT}") from error
    names = list(table.columns)
    issued = _take(names, _ISSUE_NAME)
    valid = _take(names, _VALID_NAME, _TIME_NAME)
    cover = names[0] if len(names) == 1 else _take(names, _COVER_NAME)
    if not (issued and valid and cover):
        found = ", ".join(repr(name[:40]) for name in table.columns[:8])
        raise InputError(f"The forecast file has the columns {found}. {_LAYOUT}")
    numbers = pd.to_numeric(table[cover], errors="coerce")
    if (unread := table[cover][numbers.isna()].dropna()).size:
        raise InputError(f"The forecast file's cover must be numbers, but has {unread.iloc[0]!r}.")
    return pd.DataFrame(
        {
            "issued": parse_times(table[issued], timezone),
            "valid": parse_times(table[valid], timezone),
            "cover": numbers.astype(float),
        }
    )


def parse_times(texts: pd.Series, timezone: str) -> pd.Series:
    """ISO 8601 stamps in UTC. Those without an offset are read on the clock `timezone`."""
    texts = texts.astype("str").str.strip()
    times = pd.to_datetime(texts, format="ISO8601", utc=True, errors="coerce").dt.as_unit("us")
    if (unread := texts[times.isna()].dropna()).size:
        raise InputError(
            f"Column {texts.name!r} must hold times such as 2024-06-01 12:00, but has "
            f"{unread.iloc[0]!r}. Write them in that form."
        )
    # Taking the later reading of a repeated hour never makes a forecast known too early.
    local = times.dt.tz_localize(None).dt.tz_localize(
        timezone, ambiguous=np.zeros(len(times), bool), nonexistent="shift_forward"
    )
    return times.where(texts.str.contains(_ENDS_IN_OFFSET, na=False), local.dt.tz_convert("UTC"))


def standard_time_offset(timezone: str, site: Site, year: int) -> float:
    """Hours east of UTC of the site's standard time.

    That is the data's clock without summer time, unless it is far from the sun's (UTC in
    Colorado, say); then it is the zone of the longitude.
    """
    stamps = (pd.Timestamp(datetime(year, month, 15), tz=timezone) for month in (1, 7))
    hours = min(stamp.utcoffset() or timedelta(0) for stamp in stamps) / HOUR
    solar = site.longitude / 15 + 24 * site.days_ahead
    return hours if abs(hours - solar) <= _FARTHEST_LOCAL_CLOCK_H else float(round(solar))


def last_issue_by_day(
    issues: pd.DataFrame, site: Site, deadline_utc_h: float, longest_gap: pd.Timedelta
) -> pd.DataFrame:
    """As `daily_cover`, from the last issue that covers each day and precedes its deadline.

    The deadline is `deadline_utc_h` hours after 00:00 UTC of the day before.
    """
    issues = issues.dropna().groupby(["issued", "valid"], as_index=False)["cover"].mean()
    if issues.empty:
        return no_days()
    issued_us, valid_us = (
        pd.DatetimeIndex(issues[name]).as_unit("us").asi8 for name in ("issued", "valid")
    )
    row_dates = solar_date(pd.DatetimeIndex(issues["valid"]), site)
    deadlines = (row_dates - ONE_DAY).astype("datetime64[us]").astype(int) + deadline_utc_h * 3.6e9
    candidates = pd.DataFrame({"date": row_dates, "issued": issued_us})[issued_us < deadlines]
    candidates = candidates.drop_duplicates().sort_values(["date", "issued"])
    dates = candidates["date"].to_numpy("datetime64[D]")
    day, times_us = sunlit_steps(dates, site, 3_600_000_000)
    bounds, cover = np.searchsorted(day, np.arange(len(dates) + 1)), issues["cover"].to_numpy()
    values = np.empty(len(day))
    for number, issued in enumerate(candidates["issued"]):
        rows = slice(*np.searchsorted(issued_us, [issued, issued + 1]))
        hours = slice(bounds[number], bounds[number + 1])
        values[hours] = interpolate(times_us[hours], valid_us[rows], cover[rows], longest_gap)
    days = summarise(dates, day, values)
    return days[~days.index.duplicated(keep="last")]


def _take(names: list[str], *patterns: re.Pattern[str]) -> str | None:
    """Remove and return the first name that matches, trying the patterns in turn."""
    found = next((name for each in patterns for name in names if each.search(name)), None)
    if found:
        names.remove(found)
    return found
