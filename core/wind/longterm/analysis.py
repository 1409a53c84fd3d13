"""The long-term yield: every table, from a site and its reference."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ...data import Dataset
from ...errors import InputError
from ...result import Progress, Result, build_result, no_progress
from ..nodes import Node, Record
from ..notes import Remarks
from ..periods import mean_of_monthly_means
from ..power import HOURS_PER_YEAR
from . import budget, findings
from .correction import mean_of_months
from .findings import Yield
from .inputs import resolve, without_reference
from .series import corrected_wind, own_wind
from .settings import Settings
from .steadiness import find_change

_NUDGE = 0.01


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Yield | None]:
    """Correct the site's wind to the reference's years, and give the energy with its uncertainty.

    Where the data cannot support that, the first finding says why, and `details` is None.
    """
    resolved = resolve(dataset, settings or Settings())
    data = dataset.one_site(resolved.site)
    progress(0.1, "Reading the mast")
    record = Record(_site_rows(data, resolved), resolved)
    node, remarks = next(record.nodes()), Remarks(record)
    if not len(node.times):
        raise InputError(f"{node.column!r} holds no wind speed. Choose another (--column).")
    remarks.observe(node)
    measured = mean_of_monthly_means(node.months, node.speeds, node.hours)
    progress(0.4, "Correcting to the long term")
    try:
        found = _assess(data, record, node, resolved)
    except InputError as error:
        found, reason = None, str(error)
    return build_result(
        dataset,
        resolved,
        tables={
            "measured": findings.measured_table(node, measured),
            **(found.tables if found else {}),
        },
        findings=findings.findings(found, node, record, measured)
        if found
        else findings.no_figure(reason, node, measured),
        figures=findings.figures(found, node, measured),
        warnings=[*findings.warnings(found, dataset, resolved), *remarks.warnings],
        notes=[*findings.notes(found, resolved, data.step), *remarks.notes[1:]],
        assumptions=[*findings.assumptions(found, record), *remarks.assumptions.values()],
        details=found,
    )


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough run time on one core."""
    return 0.3 + 1e-6 * len(dataset.frame)


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A rough peak of extra memory."""
    return 20e6 + len(dataset.frame) * (120 + 16 * len(settings.column))


def _site_rows(data: Dataset, settings: Settings) -> Dataset:
    own = without_reference(data, settings.reference, (*settings.column, settings.direction or ""))
    has_wind = own.frame[list(settings.column)].notna().any(axis=1)
    return replace(own, frame=own.frame[has_wind]) if has_wind.any() else own


def _assess(data: Dataset, record: Record, node: Node, settings: Settings) -> Yield:
    site = pd.Series(node.speeds, pd.DatetimeIndex(node.times))
    wind = corrected_wind(site, data, settings) if settings.reference else own_wind(site)
    correction, years = wind.correction, wind.years

    def energy(factor: float) -> pd.Series:
        def power(speeds: np.ndarray) -> np.ndarray:
            return record.turbine.power(speeds * factor * node.height.factor, node.air.density)

        return wind.expected(power) * settings.turbines * HOURS_PER_YEAR / 1000

    by_stamp = energy(1)
    if not (gross := mean_of_months(by_stamp)) > 0:
        raise InputError("The turbine would never turn in this wind.")
    higher, lower = (mean_of_months(energy(1 + each)) for each in (_NUDGE, -_NUDGE))
    sensitivity = (higher - lower) / (2 * _NUDGE * gross)
    yearly = _yearly(wind.daily, years)
    tuned = (yearly / _yearly(wind.expected(np.asarray), years)) ** sensitivity if correction else 1
    yearly_mwh = _yearly(by_stamp, years) * tuned
    reference_means = _yearly(wind.reference, years)
    change, drift = find_change(reference_means), 0.0
    if change and correction:
        # If the change is the instrument's, the overlap's level is wrongly carried to all years.
        course = np.interp(correction.pairs.index.year, change.course.index, change.course)
        drift = max(abs(course.mean() - 1), abs(change.size) / 4)
    losses = budget.waterfall(gross, settings)
    terms = budget.uncertainty(
        settings,
        node.height,
        sensitivity,
        correction.uncertainty if correction else 0.0,
        drift,
        yearly_mwh.std() / yearly_mwh.mean(),
        len(years),
    )
    columns = {"reference_ms": reference_means, "site_ms": yearly, "gross_mwh": yearly_mwh}
    tables = {
        "exceedance": budget.exceedance(losses["left_mwh"].iloc[-1], terms),
        "losses": losses,
        "uncertainty": terms,
        "years": pd.DataFrame(columns).rename_axis("year").reset_index(),
    }
    if correction:
        pairs = correction.pairs.assign(predicted_ms=correction.daily).drop(columns="sector")
        pairs = pairs.rename(columns={"reference": "reference_ms", "site": "site_ms"})
        tables |= {
            "methods": correction.methods,
            "concurrent_days": pairs.rename_axis("date").reset_index(),
        }
    return Yield(
        tables, mean_of_months(wind.daily), correction, change, drift, wind.lag, sensitivity
    )


def _yearly(values: pd.Series, years: np.ndarray) -> pd.Series:
    monthly = values.groupby([values.index.year, values.index.month]).mean()
    return monthly.groupby(level=0).mean().reindex(years)
