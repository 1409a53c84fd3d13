"""The long-term yield: every table, from a site and its reference."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ...data import Dataset, infer_step
from ...errors import InputError
from ...result import Progress, Result, build_result, no_progress
from ..mast.sensors import MAX_SPEED_MS
from ..nodes import Node, Record
from ..notes import Remarks
from ..periods import mean_of_monthly_means
from ..power import HOURS_PER_YEAR
from . import budget, findings
from .correction import correct_to_long_term, mean_of_months
from .energy import Scatter, best_lag
from .findings import Yield
from .inputs import reference_vane, resolve, without_reference
from .settings import Settings
from .steadiness import find_change

_HOUR, _DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
_WHOLE_DAY, _WHOLE_YEAR_DAYS = 0.9, 300
_FEWEST_YEARS = 3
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
    reference, degrees = (site, None) if not settings.reference else _reference(data, settings)
    daily = _daily(reference)
    years = _whole_years(daily)
    if len(years) < _FEWEST_YEARS:
        raise InputError(
            f"The reference has {len(years)} whole years. A long term needs {_FEWEST_YEARS} at the "
            "very least, and better ten."
        )

    def power(speeds: np.ndarray) -> np.ndarray:
        return record.turbine.power(speeds * node.height.factor, node.air.density)

    correction, lag = None, pd.Timedelta(0)
    if settings.reference:
        correction = correct_to_long_term(
            _daily(site), daily, degrees, settings.method, settings.seed
        )
        daily = correction.daily
        step = max(_HOUR, _step_of(site), _step_of(reference))
        site, reference = (
            each.resample(step, origin="epoch").mean().dropna() for each in (site, reference)
        )
        lag = best_lag(site, reference, step)
        scatter = Scatter.fit(site, reference.set_axis(reference.index + lag))
        speeds = scatter.expected(reference)
    else:
        speeds = site
    mean = mean_of_months(daily)
    # Hours give the shape of the distribution, and days, which no clock error touches, its mean.
    scale = mean / mean_of_months(speeds) if correction else 1.0

    def energy(factor: float) -> pd.Series:
        if correction:
            kw = scatter.expected(reference, lambda each: power(each * scale * factor))
        else:
            kw = pd.Series(power(site.to_numpy() * factor), site.index)
        return kw * settings.turbines * HOURS_PER_YEAR / 1000

    by_stamp = energy(1)
    if not (gross := mean_of_months(by_stamp)) > 0:
        raise InputError("The turbine would never turn in this wind.")
    higher, lower = (mean_of_months(energy(1 + each)) for each in (_NUDGE, -_NUDGE))
    sensitivity = (higher - lower) / (2 * _NUDGE * gross)
    yearly = _yearly(daily, years)
    tuned = (yearly / _yearly(speeds * scale, years)) ** sensitivity if correction else 1
    yearly_mwh = _yearly(by_stamp, years) * tuned
    reference_means = _yearly(reference, years)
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
    return Yield(tables, mean, correction, change, drift, lag, sensitivity)


def _reference(data: Dataset, settings: Settings) -> tuple[pd.Series, pd.Series | None]:
    """Its speeds, and its daily direction if it has one."""
    assert settings.reference
    times = data.midpoints.tz_localize(None)
    speeds = pd.Series(data.series(settings.reference, "wind_speed").to_numpy(), times)
    if not (vane := reference_vane(data, settings.reference)):
        return speeds[speeds.between(0, MAX_SPEED_MS)], None
    angle = np.radians(data.series(vane, "wind_direction").to_numpy())
    east, north = ((speeds * part(angle)).resample(_DAY).mean() for part in (np.sin, np.cos))
    return speeds[speeds.between(0, MAX_SPEED_MS)], np.degrees(np.arctan2(east, north)) % 360


def _step_of(speeds: pd.Series) -> pd.Timedelta:
    return min(infer_step(speeds.index), _DAY) if len(speeds) > 1 else _DAY


def _daily(speeds: pd.Series) -> pd.Series:
    """Means of the days that are nine tenths covered."""
    own_step = _step_of(speeds)
    step = max(_HOUR, own_step)
    shares = speeds.resample(step, origin="epoch").count() / (step / own_step)
    covered = shares.clip(upper=1).resample(_DAY).sum() * (step / _DAY)
    means = speeds.resample(_DAY).mean()
    return means[covered.reindex(means.index) >= _WHOLE_DAY].dropna()


def _whole_years(daily: pd.Series) -> np.ndarray:
    days = daily.groupby(daily.index.year).size()
    months = pd.Series(daily.index.month).groupby(daily.index.year).nunique()
    return days.index[(days >= _WHOLE_YEAR_DAYS) & (months == 12)].to_numpy()


def _yearly(values: pd.Series, years: np.ndarray) -> pd.Series:
    monthly = values.groupby([values.index.year, values.index.month]).mean()
    return monthly.groupby(level=0).mean().reindex(years)
