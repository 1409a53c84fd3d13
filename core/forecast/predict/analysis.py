"""The `predict` analysis: the next forecast of one site or many."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass

import pandas as pd

from ...data import Dataset
from ...errors import InputError
from ...result import Progress, Result, build_result, no_progress
from ..defaults import without_strays, working_length
from ..fleet import each_site, gathered, joined_tables, split_sites
from .defaults import resolve
from .findings import closing_notes, figures, findings, range_warnings
from .settings import Settings
from .sites import SiteForecast, forecast_site, like_sites, quantile_name


@dataclass(frozen=True, eq=False)
class Details:
    """Each site's forecast."""

    sites: dict[str, SiteForecast]

    @property
    def first(self) -> SiteForecast:
        return next(iter(self.sites.values()))


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Details]:
    """Forecast every step after the last observation, and check the method on the recent past."""
    settings = resolve(dataset, settings or Settings())
    usable, strays = without_strays(dataset)
    parts, notes = split_sites(usable, settings.as_benchmark())
    alike = like_sites(usable, settings)
    everyone = usable.by_site() if alike else {}

    def one(name: str, advance: Progress) -> SiteForecast:
        others = [everyone[other] for other in alike.get(name, ())]
        return forecast_site(parts[name], others, settings, advance)

    sites, warnings = each_site(list(parts), one, progress, "forecast")
    warnings += gathered({n: (*site.warnings, *range_warnings(site)) for n, site in sites.items()})
    notes += gathered({name: site.notes for name, site in sites.items()})
    return build_result(
        dataset,
        settings,
        tables=_tables(sites, settings, dataset.site_column is not None),
        findings=findings(sites),
        figures=figures(sites),
        notes=[*strays, *notes, *closing_notes(dataset, settings)],
        warnings=warnings,
        details=Details(sites),
    )


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough run time on one core, for resolved settings."""
    sites, steps = _size(dataset, settings)
    per_site = 1.3 + min(steps, 20_000) * 5e-5 + steps * 2.5e-5
    per_site += bool(settings.known_ahead) * steps * (2.5e-4 if dataset.issues else 7e-5)
    return sites * per_site


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A little over the peak extra memory, for resolved settings. Sites take turns."""
    _, steps = _size(dataset, settings)
    inputs = len(settings.known_ahead)
    per_step = 900 + inputs * (400 if dataset.issues else 100)
    weather = bool(inputs) * min(steps, 40_000) * 5000
    return 3e7 + steps * per_step + weather + 3 * dataset.frame.memory_usage().sum()


def _size(dataset: Dataset, settings: Settings) -> tuple[int, int]:
    sites = 1 if settings.site else max(len(dataset.site_names), 1)
    return sites, working_length(dataset, settings.as_benchmark(settings.steps or 1))


def _tables(
    sites: dict[str, SiteForecast], settings: Settings, named: bool
) -> dict[str, pd.DataFrame | Callable[[], pd.DataFrame]]:
    chosen = list(map(quantile_name, settings.quantiles))
    found: dict[str, dict[str, pd.DataFrame]] = {"forecast": {}, "scores": {}}
    for name, site in sites.items():
        own = {"forecast": site.forecast[["time", "horizon_steps", *chosen]]}
        if site.daily is not None:
            own["daily_energy"] = site.daily[["date", "hours", *chosen, "unit"]]
        if check := site.check:
            own["scores"] = check.scores.assign(unit=site.unit)
            own["overall_scores"] = pd.DataFrame([check.overall]).assign(unit=site.unit)
            own["reliability"] = check.reliability
            own["coverage_by_level"] = check.by_level.assign(unit=site.unit)
            own["past_forecasts"] = check.past
        for table, rows in own.items():
            found.setdefault(table, {})[name] = rows
    return {
        name: joined_tables(rows, named) if rows else _no_scores for name, rows in found.items()
    }


def _no_scores() -> pd.DataFrame:
    raise InputError("The record is too short to check the method on.")
