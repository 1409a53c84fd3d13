"""The monthly outlook of every node."""

from __future__ import annotations

import multiprocessing
import threading
from collections.abc import Iterable
from dataclasses import replace

import pandas as pd

from ...data import Dataset
from ...errors import InputError
from ...result import Progress, Result, build_result, no_progress
from ...wording import counted
from ...workers import worker_pool
from ..layout import resolve_power
from ..nodes import Node, Record
from ..notes import Remarks
from ..power import monthly_power
from ..turbines import Turbine
from . import findings
from .node import Parts, forecast_node
from .segments import split_segments
from .settings import Settings
from .tables import assemble

_SECONDS_PER_NODE = {"full": 1.8, "stepwise": 0.7}
_TIMED_ON_YEARS = 15


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the guessed columns and limits, or say why the data do not suit."""
    # "" is written to settings.toml, as None is not, so "every node" survives a sample's preset.
    settings = resolve_power(dataset, replace(settings, site=settings.site or ""))
    if settings.site and settings.site not in dataset.site_names:
        if dataset.site_column is None:
            raise InputError(
                f"The data have no site column, so no site {settings.site!r} (--site). "
                "Choose a site by its speed column (--column)."
            )
        dataset.one_site(settings.site)
    first, last = dataset.frame.index[[0, -1]]
    months = (last.year - first.year) * 12 + last.month - first.month + 1
    if months < settings.min_segment_months:
        # A year that ends at midnight touches 13 months, but nobody would say it spans them.
        spanned = min(months, round((last - first).days / 30.44))
        raise InputError(
            f"An outlook needs {settings.min_segment_months} months of wind speed, but the data "
            f"span {counted(spanned, 'month') if spanned else 'under a month'}. "
            "Use a longer record."
        )
    return settings


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough run time on one core."""
    nodes = Record(dataset, settings, settings.site).size
    years = (dataset.frame.index[-1] - dataset.frame.index[0]).days / 365.25
    return nodes * _SECONDS_PER_NODE[settings.order_search] * max(1, years / _TIMED_ON_YEARS)


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A rough peak of extra memory."""
    per_row = 46 + 130 / max(len(dataset.site_names), 1)
    return (
        30e6 + per_row * len(dataset.frame) + 300e3 * Record(dataset, settings, settings.site).size
    )


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Turbine]:
    """Forecast each node's monthly turbine power with the model that did best on its past."""
    resolved = resolve(dataset, settings or Settings())
    record = Record(dataset, resolved, resolved.site)
    remarks, months = Remarks(record), {}
    progress(0.0, "Computing monthly power")
    for node in record.nodes():
        remarks.observe(node)
        months[node.name] = _usable_months(record, node, resolved)
    _require_a_long_segment(months.values(), resolved)

    rated, parts = record.turbine.rated_kw, []
    progress(0.05, f"Fitting the models for {counted(len(months), record.noun)}")
    for part in _forecast_all(months, resolved, rated):
        parts.append(part)
        progress(0.05 + 0.95 * len(parts) / len(months), f"{len(parts)} of {len(months)} done")
    tables = assemble(parts, months, rated)
    summary = tables["time_series_summary"]
    name_node = bool(dataset.site_names) or len(months) > 1
    return build_result(
        dataset,
        resolved,
        tables=tables,
        findings=findings.findings(tables, resolved, name_node),
        notes=remarks.notes + findings.notes(summary, resolved),
        warnings=remarks.warnings + findings.warnings(summary, resolved),
        figures=findings.figures(tables),
        assumptions=remarks.assumptions.values(),
        details=record.turbine,
    )


def _usable_months(record: Record, node: Node, settings: Settings) -> pd.DataFrame:
    monthly = monthly_power(record, node)
    covered = monthly[monthly["coverage"] >= settings.min_coverage]
    power = covered.set_index("period_start")["turbine_mean_power_kw"]
    return split_segments(power, settings.max_gap_months)


def _require_a_long_segment(nodes: Iterable[pd.DataFrame], settings: Settings) -> None:
    longest = max(max(months["segment"].value_counts(), default=0) for months in nodes)
    if not longest:
        raise InputError(
            f"No month has both {settings.min_coverage:.0%} coverage (--min-coverage) and a speed "
            "within the limits, so there is no monthly power to forecast. Check the column, its "
            "unit and the limits."
        )
    if longest < settings.min_segment_months:
        raise InputError(
            f"An outlook needs {settings.min_segment_months} months of wind speed with no gap of "
            f"{settings.max_gap_months} months or more, but the longest such stretch is "
            f"{counted(longest, 'month')}. Use a longer record, bridge longer gaps "
            "(--max-gap-months) or accept thinner months (--min-coverage)."
        )


def _is_served() -> bool:
    """Whether this runs inside a server or a batch's worker, which must not multiply its memory."""
    in_worker = multiprocessing.parent_process() is not None
    return in_worker or threading.current_thread() is not threading.main_thread()


def _forecast_all(
    months: dict[str, pd.DataFrame], settings: Settings, rated: float
) -> Iterable[Parts]:
    """Each node's parts, in order, as they become ready."""
    tasks = [(node, series, settings, rated) for node, series in months.items()]
    if len(tasks) == 1 or settings.processes == 1 or _is_served():
        return (forecast_node(*task) for task in tasks)
    from joblib import cpu_count, delayed

    workers = min(settings.processes or cpu_count(), cpu_count(), len(tasks))
    return worker_pool(workers, "generator")(delayed(forecast_node)(*task) for task in tasks)
