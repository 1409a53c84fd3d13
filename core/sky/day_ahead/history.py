"""Each day's forecast and observed cover, from whichever source the settings name."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from ...data import Dataset
from ...errors import InputError
from ..light import dated_site
from .cover import HOUR, daily_cover, daily_observed_cover
from .issues import last_issue_by_day, parse_times, read_issues, standard_time_offset
from .settings import FULL_COVER, Settings

STAND_IN = (
    "No cover forecast is chosen, so observed cover stands in. This tests the conversion from "
    "cover to sunshine only: with a real forecast the errors are larger, and the fitted bands "
    "too narrow."
)


@dataclass(frozen=True, eq=False)
class CoverHistory:
    """By date: `cover` and `pop_cover` as forecast, and the same as `observed_`, or NaN."""

    days: pd.DataFrame
    notes: list[str]


def read_history(dataset: Dataset, settings: Settings) -> CoverHistory:
    site, gap = dated_site(dataset), settings.longest_gap * HOUR
    notes: list[str] = []
    if settings.forecast_file or (settings.cloud_forecast and settings.issue_time):
        timezone = dataset.timezone or "UTC"
        offset = standard_time_offset(timezone, site, dataset.frame.index[-1].year)
        issues = _issues(dataset, settings, notes)
        days = last_issue_by_day(issues, site, settings.issue_deadline - offset, gap)
        hour, minute = divmod(round(settings.issue_deadline * 60), 60)
        notes.append(
            f"Each day uses the last forecast that covers it and was issued before "
            f"{hour:02}:{minute:02} (UTC{offset:+g}) on the day before. Forecast times without "
            f"an offset were read as {timezone}."
        )
    else:
        column = settings.cloud_forecast or settings.cloud or ""
        days = daily_cover(_fractions(dataset, column, notes), site, gap)
        if settings.cloud_forecast:
            notes.append(
                f"Column {column!r} has no issue times, so it is trusted to hold forecasts made "
                "the day before."
            )
    observed = days.iloc[:0]
    if settings.cloud:
        observed = daily_observed_cover(_fractions(dataset, settings.cloud, notes), site, gap)
    return CoverHistory(days.join(observed.add_prefix("observed_")), notes)


def _fractions(dataset: Dataset, column: str, notes: list[str]) -> pd.Series:
    cover = dataset.series(column, "cloud").set_axis(dataset.midpoints)
    impossible = (cover < 0) | (cover > 1 + 1e-9)
    if impossible.sum() > cover.count() / 2:
        raise InputError(
            f"Most of column {column!r} is outside clear to overcast. Choose a column of cloud "
            "cover, or give its unit (Units, --unit)."
        )
    if impossible.any():
        notes.append(
            f"Left out: {impossible.sum():,} of the values of {column!r}, which are outside clear "
            "to overcast."
        )
    return cover.mask(impossible)


def _issues(dataset: Dataset, settings: Settings, notes: list[str]) -> pd.DataFrame:
    timezone = dataset.timezone or "UTC"
    if not settings.forecast_file:
        cover = _fractions(dataset, settings.cloud_forecast or "", notes)
        issued = parse_times(dataset.frame[settings.issue_time], timezone)
        return pd.DataFrame({"issued": issued.array, "valid": cover.index, "cover": cover.array})
    issues = read_issues(settings.forecast_file, timezone)
    known = issues["cover"].dropna()
    if known.empty:
        raise InputError("The forecast file has no cover values. Choose another file.")
    for value in (known.min(), known.max()):
        settings.check_cover(value, "The cover in the forecast file")
    if settings.cover_unit == "percent" and 0 < known.max() <= FULL_COVER["tenths"]:
        raise InputError(
            f"The cover in the forecast file never exceeds {known.max():g}, so it is unlikely to "
            "be percent. Choose its unit (--cover-unit)."
        )
    notes.append(f"The cover in the forecast file was read as {settings.cover_unit}.")
    return issues.assign(cover=(issues["cover"] / FULL_COVER[settings.cover_unit]).clip(upper=1))
