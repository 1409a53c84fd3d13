"""Faults as sentences."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

import numpy as np
import pandas as pd

from ...wording import counted, joined
from ..zones import to_tzinfo
from .assessment import Assessment, Fault

RULE_PHRASES = {
    "limits": "outside physical limits",
    "stuck": "stuck at one value",
    "dead": "from a dead sensor",
    "clipping": "clipped at a ceiling",
}
_SPANS_LISTED = 3


def by_column_and_rule(assessment: Assessment) -> list[list[Fault]]:
    """The faults of all sites gathered by column and rule, the largest first."""
    groups: dict[tuple[str, str], list[Fault]] = {}
    for fault in assessment.faults:
        groups.setdefault((fault.column, fault.rule), []).append(fault)
    return sorted(groups.values(), key=lambda faults: -sum(len(each.rows) for each in faults))


def fault_sentences(assessment: Assessment, timezone: str | None) -> list[tuple[Fault, str]]:
    """A sentence for each column and rule, the largest first, beside its most serious fault."""
    return [
        (max(faults, key=lambda each: each.material), describe_faults(faults, timezone))
        for faults in by_column_and_rule(assessment)
    ]


def describe_faults(faults: Sequence[Fault], timezone: str | None) -> str:
    """What one rule flags in one column: how many samples, at which sites, on which dates."""
    count = sum(len(each.rows) for each in faults)
    share = count / sum(each.valid for each in faults)
    sites = [each.site_name for each in faults if each.site_name]
    where = f" at {listed(sites, 'sites')}" if sites else ""
    dates = describe_dates(pd.concat([each.episodes for each in faults]), timezone)
    return (
        f"{counted(count, 'sample')} ({percent(share)}) of {faults[0].column!r}{where} "
        f"{'is' if count == 1 else 'are'} {RULE_PHRASES[faults[0].rule]}: {dates}."
    )


def describe_dates(episodes: pd.DataFrame, timezone: str | None) -> str:
    """The runs of days that episodes touch; of many, the largest."""
    zone = to_tzinfo(timezone or "UTC")
    days = episodes.sort_values("start", ignore_index=True)
    for edge in ("start", "end"):
        days[edge] = days[edge].dt.tz_convert(zone).dt.tz_localize(None).dt.normalize()
    apart = days["start"] > days["end"].cummax().shift() + pd.Timedelta(days=1)
    spans = days.groupby(np.cumsum(apart)).agg({"start": "min", "end": "max", "samples": "sum"})
    largest = spans.nlargest(_SPANS_LISTED, "samples").sort_values("start")
    names = [_span(first, last) for first, last, _ in largest.itertuples(index=False)]
    if len(spans) > len(names):
        names.append(counted(len(spans) - len(names), "other period"))
    return joined(names)


def _span(first: pd.Timestamp, last: pd.Timestamp) -> str:
    end = f"{last.day} {last.month_name()} {last.year}"
    if first == last:
        return end
    if first.year != last.year:
        return f"{first.day} {first.month_name()} {first.year} to {end}"
    month = "" if first.month == last.month else f" {first.month_name()}"
    return f"{first.day}{month} to {end}"


def percent(share: float) -> str:
    """Never rounded to nothing or to everything."""
    if 0 < share < 0.0005:
        return "under 0.1%"
    return "over 99.9%" if 0.9995 <= share < 1 else f"{share:.1%}".replace(".0%", "%")


def listed(names: Iterable[str], plural: str) -> str:
    names = list(names)
    return joined(names) if len(names) <= _SPANS_LISTED else f"{len(names)} {plural}"
