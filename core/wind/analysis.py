"""The seasonal wind resource: every table, from one dataset."""

from __future__ import annotations

from collections.abc import Callable
from functools import cache

import pandas as pd

from ..data import Dataset
from ..errors import InputError
from ..result import Progress, Result, build_result, no_progress
from . import bootstrap, patterns, truth, variation
from .estimates import Estimates
from .findings import figures, findings, table_notes
from .layout import resolve
from .mast.sensors import MAX_SPEED_MS
from .mast_tables import mast_tables
from .nodes import Node, Record, stack
from .notes import Remarks, listed
from .operation import Output, curve_file
from .periods import by_season, by_season_pooled, by_year
from .power import monthly_power, node_summary, power_table
from .settings import Settings
from .wasp import tab_file


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Record]:
    """Fit every node and season, and describe how the wind varies between seasons and years."""
    resolved = resolve(dataset, settings or Settings())
    record = Record(dataset, resolved)
    remarks = Remarks(record)
    parts = []
    for done, node in enumerate(record.nodes()):
        progress(done / record.size, f"Fitting {record.noun} {done + 1} of {record.size}")
        remarks.observe(node)
        parts.append(_node_tables(record, node, resolved))
    tables = {name: stack([part[name] for part in parts]) for name in parts[0]}
    if not tables["node_summary"]["hours"].any():
        raise InputError(
            f"There is no wind speed from 0 to {MAX_SPEED_MS:g} m/s in {listed(resolved.column)}. "
            "Choose another column (--column), or check its unit."
        )
    progress(1.0, "Done")
    deeper = _deeper_tables(record, resolved) | mast_tables(record)
    return build_result(
        dataset,
        resolved,
        tables={
            **tables,
            "variation_highlights": lambda: variation.highlights(tables["variation_summary"]),
            **deeper,
        },
        findings=findings(tables, record, resolved),
        notes=remarks.notes + table_notes(tables, record, resolved),
        warnings=remarks.warnings,
        figures=figures(tables["node_summary"]),
        assumptions=remarks.assumptions.values(),
        details=record,
        attachments=_attachments(record, resolved, tables),
    )


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough run time on one core."""
    return 1e-6 * len(dataset.frame) * len(settings.column) + 0.02 * Record(dataset, settings).size


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A rough peak of extra memory. Nodes are taken one at a time."""
    nodes, times = Record(dataset, settings).size, dataset.frame.index
    months = (times[-1] - times[0]).days / 30
    per_row = 30 + 16 * len(settings.column) + 130 / max(len(dataset.site_names), 1)
    return 15e6 + len(times) * per_row + nodes * (150e3 + 500 * months)


def _node_tables(record: Record, node: Node, settings: Settings) -> dict[str, pd.DataFrame]:
    seasons, pooled, years = (
        Estimates(record, node, split(node.months))
        for split in (by_season, by_season_pooled, by_year)
    )
    seasonal = variation.slice_table(pooled)
    annual = variation.annual_table(years, settings.min_year_coverage)
    summary = variation.variation_summary(node.name, seasonal, annual, settings.level)
    output = Output(record, settings.output) if settings.output else None
    real = (
        {"real_output": output.summary(node), "measured_curve": output.curve(node)}
        if output
        else {}
    )
    return {
        "seasonal_power_summary": power_table(seasons),
        "power_by_season": power_table(pooled),
        "node_summary": pd.DataFrame([node_summary(pooled)]),
        "seasonal_slices": seasonal,
        "annual_slices": annual,
        "variation_summary": pd.DataFrame([summary]),
        **real,
    }


def _attachments(
    record: Record, settings: Settings, tables: dict[str, pd.DataFrame]
) -> dict[str, Callable[[], bytes]]:
    """Files for other programs, or for `--turbine`. Each describes one site."""
    files: dict[str, Callable[[], bytes]] = {}
    if record.size > 1 or record.is_censored:
        return files
    if settings.direction or (
        settings.direction is None and record.dataset.measured("wind_direction")
    ):
        files["wind_climate.tab"] = lambda: tab_file(next(record.nodes()), record.dataset.name)
    if settings.output and Output(record, settings.output).unit:
        files["power_curve.csv"] = lambda: curve_file(tables["measured_curve"]).encode()
    return files


def _deeper_tables(record: Record, settings: Settings) -> dict[str, Callable[[], pd.DataFrame]]:
    def each_node(table: Callable[[Node], pd.DataFrame]) -> Callable[[], pd.DataFrame]:
        return lambda: stack([table(node) for node in record.nodes()])

    check = cache(lambda: truth.censoring_check(record, settings.true_speed))
    return {
        "monthly_power_timeseries": each_node(lambda node: monthly_power(record, node)),
        "long_term_intervals": each_node(
            lambda node: bootstrap.long_term_intervals(record, node, settings)
        ),
        "seasonal_intervals": each_node(
            lambda node: bootstrap.seasonal_intervals(record, node, settings)
        ),
        "month_by_hour": each_node(patterns.month_by_hour),
        "month_by_local_hour": each_node(lambda node: patterns.month_by_local_hour(record, node)),
        "wind_rose": lambda: patterns.wind_rose(record, settings.direction),
        "censoring_check": check,
        "censoring_errors": lambda: truth.censoring_errors(check()),
    }
