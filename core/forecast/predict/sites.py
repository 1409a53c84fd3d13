"""One site's forecast and its check."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...data import Dataset, midpoints
from ...data.units import is_total
from ...errors import InputError
from ...result import Progress
from ...wording import amount, counted
from ..outlook import every_step
from ..prepare import Prepared, prepare
from ..quantiles import PERCENTILES, Fan
from ..series import PeriodicSeries
from .checking import Check, check
from .defaults import steps_ahead
from .energy import daily_totals
from .settings import Settings

_HOUR, _DAY = pd.Timedelta(hours=1), pd.Timedelta(days=1)
_DRAWN = (10.0, 50.0, 90.0)
_TEST_SHARE, _LONGEST_TEST = 0.25, pd.Timedelta(days=365)
_MOST_NEIGHBOURS, _LEAST_LIKENESS = 9, 0.15
_MOST_SHOWN = 2000


@dataclass(frozen=True, eq=False)
class SiteForecast:
    """`forecast` and `daily` have the chosen quantiles, and those that the fan chart draws.

    `daily` is None where a day's sum means nothing, and `check` where the past is too short.
    """

    forecast: pd.DataFrame
    daily: pd.DataFrame | None
    recent: pd.Series
    check: Check | None
    step: pd.Timedelta
    unit: str
    timezone: str | None
    solar: bool
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def quantile_name(percent: float) -> str:
    return f"p{percent:g}"


def forecast_site(
    dataset: Dataset, neighbours: Sequence[Dataset], settings: Settings, progress: Progress
) -> SiteForecast:
    steps, notes = steps_ahead(dataset, settings)
    shared = settings.as_benchmark(steps)
    prepared = prepare(dataset, shared, fit_all=True, neighbours=neighbours)
    series, warnings = prepared.series, list(prepared.warnings)
    percents = np.array(sorted({*settings.quantiles, *_DRAWN}))
    levels = np.union1d(PERCENTILES.round(6), (percents / 100).round(6))
    quantiles, fan, lacking = every_step(
        series, steps, levels, settings.seed, settings.capacity, lambda d, s: progress(d / 2, s)
    )
    shown = quantiles[:, np.searchsorted(levels, (percents / 100).round(6))]
    table = pd.DataFrame(shown, columns=list(map(quantile_name, percents)))
    table.insert(0, "time", series.times[-steps:])
    table.insert(1, "horizon_steps", np.arange(1, steps + 1))
    daily = _daily(prepared, str(settings.column), fan, quantiles, percents)
    if lacking:
        warnings.append(
            f"The known-ahead columns do not cover {lacking:,} of the {counted(steps, 'step')}. "
            "Those are forecast from the series' past alone."
        )
    if neighbours:
        notes.append("The known-ahead columns of other sites with like weather are inputs too.")
    if np.isfinite(fan.ceiling) and not settings.capacity:
        notes.append(
            f"No quantile is above {amount(fan.ceiling, prepared.unit)}, judging by the record. To "
            "change that, give the capacity (--capacity)."
        )
    del fan
    try:
        shared = replace(shared, test_from=settings.test_from or _test_start(series))
        earlier = prepare(dataset, shared, neighbours=neighbours).series
        checked = check(earlier, steps, settings, lambda d, s: progress((1 + d) / 2, s))
    except InputError as error:
        if settings.test_from:
            raise
        checked = None
        warnings.append(f"The method could not be checked on the recent past. {error}")
    back = min(max(3 * series.period, steps), _MOST_SHOWN)
    return SiteForecast(
        table,
        daily,
        pd.Series(series.values, series.times)[: series.last_row + 1][-back:].copy(),
        checked,
        series.step,
        prepared.unit,
        dataset.timezone,
        series.daylight is not None,
        (*notes, *prepared.notes),
        tuple(warnings),
    )


def like_sites(dataset: Dataset, settings: Settings) -> dict[str, list[str]]:
    """For each site, the others whose inputs change most like its own from day to day."""
    if not settings.known_ahead or len(dataset.site_names) < 2:
        return {}
    observed = dataset.frame[str(settings.column)].dropna().index
    early = dataset.frame[: observed[len(observed) // 2]]
    early = early.iloc[-200_000:].set_index(
        early[dataset.site_column].astype(str)[-200_000:], append=True
    )
    likeness = []
    for name in settings.known_ahead:
        wide = early[name].unstack()
        likeness.append((wide - wide.shift(freq=_DAY).reindex(wide.index)).corr())
    mean = pd.concat(likeness).groupby(level=0).mean()
    nearest = {name: row.drop(name).nlargest(_MOST_NEIGHBOURS) for name, row in mean.iterrows()}
    return {name: sorted(row.index[row > _LEAST_LIKENESS]) for name, row in nearest.items()}


def _test_start(series: PeriodicSeries) -> str:
    times = series.times[~np.isnan(series.values)]
    longest = max(_LONGEST_TEST, 2 * series.period * series.step)
    return max(times[int(len(times) * (1 - _TEST_SHARE))], times[-1] - longest).isoformat()


def _daily(
    prepared: Prepared, column: str, fan: Fan, quantiles: np.ndarray, percents: np.ndarray
) -> pd.DataFrame | None:
    series, grid, unit = prepared.series, prepared.grid, prepared.unit
    has_energy = grid.dataset.meaning(column).quantity in (None, "power", "ghi", "poa")
    if not has_energy or series.step >= _DAY or _DAY % series.step:
        return None
    middles = midpoints(series.times[-len(quantiles) :], series.step, grid.label)
    dates = middles.tz_convert(grid.dataset.timezone or "UTC").tz_localize(None).normalize()
    totals = daily_totals(fan, quantiles, dates.to_numpy(), percents / 100)
    hours = totals.pop("steps") * (series.step / _HOUR)
    if is_total(unit):
        totals *= series.step / grid.dataset.step
    else:
        totals *= series.step / _HOUR
        unit = unit.replace("W", "Wh", 1) if "W" in unit else f"{unit} × h" if unit else ""
    totals.columns = list(map(quantile_name, percents))
    totals.insert(0, "hours", hours)
    totals.insert(0, "date", pd.DatetimeIndex(totals.index).date)
    return totals.assign(unit=unit).reset_index(drop=True)
