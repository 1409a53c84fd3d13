"""What `inspect` has to say."""

from __future__ import annotations

from collections import Counter

import pandas as pd

from ..data import Dataset, describe_duration
from ..data.quality import Screening
from ..headline import SHARE, Figure
from ..wording import counted

_STAMP_MEANINGS = {
    "start": "the start of its interval",
    "middle": "the middle of its interval",
    "end": "the end of its interval",
    "instant": "an instant",
}


def findings(dataset: Dataset, screening: Screening, gaps: pd.DataFrame) -> list[str]:
    said = [
        _extent(dataset),
        screening.summary,
        _gaps(dataset, gaps),
        _reading(dataset),
        _clock(dataset, screening),
    ]
    return [sentence for sentence in said if sentence]


def _extent(dataset: Dataset) -> str:
    first, last = dataset.on_own_clock(dataset.frame.index[[0, -1]])
    sites = f" at {counted(len(dataset.site_names), 'site')}" if dataset.site_column else ""
    columns = counted(len(dataset.frame.columns) - bool(dataset.site_column), "column")
    return (
        f"{counted(len(dataset.frame), 'row')} of {columns}{sites}, every "
        f"{describe_duration(dataset.step)}, from {first:%Y-%m-%d %H:%M} to {last:%Y-%m-%d %H:%M} "
        f"({_zone(dataset)})."
    )


def _zone(dataset: Dataset) -> str:
    # In names such as Etc/GMT+5 the sign is the reverse of what people expect.
    zone = dataset.timezone or "as written"
    return zone.replace("Etc/GMT+", "UTC-").replace("Etc/GMT-", "UTC+")


def _gaps(dataset: Dataset, gaps: pd.DataFrame) -> str:
    scope = " in every column at once" if len(dataset.numeric_columns) > 1 else ""
    if gaps.empty:
        return "Every stamp has a value in at least one column." if scope else "There is no gap."
    longest = gaps.loc[gaps["hours"].idxmax()]
    start = dataset.on_own_clock(pd.DatetimeIndex([longest["start"]]))[0]
    missing = int(gaps["missing_samples"].sum())
    return (
        f"{counted(missing, 'sample')} {'is' if missing == 1 else 'are'} missing{scope}, in "
        f"{counted(len(gaps), 'gap')}. {'It' if len(gaps) == 1 else 'The longest'} lasts "
        f"{_duration(longest['hours'])} from {start:%Y-%m-%d %H:%M}."
    )


def _duration(hours: float) -> str:
    if hours >= 48:
        return f"{hours / 24:,.0f} days"
    if hours >= 2:
        return f"{hours:.0f} h"
    return f"{hours * 60:.0f} min" if hours >= 1 / 30 else f"{hours * 3600:.3g} s"


def _reading(dataset: Dataset) -> str:
    report, done = dataset.report, []
    if cells := sum(sum(codes.values()) for codes in report.missing_codes.values()):
        done.append(f"{counted(cells, 'cell')} with a missing-value code")
    equal, conflicting = report.duplicates.equal, report.duplicates.conflicting
    if equal or conflicting:
        rows = counted(equal + conflicting, "duplicate row")
        done.append(f"{rows} ({equal:,} equal, {conflicting:,} conflicting)")
    return f"Reading set aside {' and '.join(done)}." if done else ""


def _clock(dataset: Dataset, screening: Screening) -> str:
    verdicts = Counter(check.verdict for check in screening.assessment.clocks)
    if dataset.timezone is None:
        return (
            "The stamps state no time zone. Durations are right, but the sun's position needs "
            "one, and so does a join with files on another clock."
        )
    assumed = "is taken to mark" if dataset.report.label_basis == "assumed" else "marks"
    zone = _zone(dataset)
    clock = f"The stamps were read as {zone}, and each {assumed} {_STAMP_MEANINGS[dataset.label]}."
    if verdicts["wrong"]:
        return f"{clock} The sun disagrees with that."
    return f"{clock} The sun agrees with that." if verdicts["agrees"] else clock


def figures(dataset: Dataset, screening: Screening, gaps: pd.DataFrame) -> list[Figure]:
    first, last = dataset.frame.index[[0, -1]]
    is_wide = len(dataset.numeric_columns) > 1
    cells = dataset.frame[dataset.numeric_columns].count().sum()
    flagged = sum(len(fault.rows) for fault in screening.assessment.faults)
    return [
        Figure("rows", "Rows", len(dataset.frame)),
        Figure("span_days", "Span", (last - first + dataset.step) / pd.Timedelta(days=1), "days"),
        Figure(
            "missing_samples",
            "Samples missing" + " in all columns" * is_wide,
            gaps["missing_samples"].sum(),
        ),
        Figure("flagged_share", "Values flagged", flagged / max(cells, flagged, 1), SHARE),
    ]
