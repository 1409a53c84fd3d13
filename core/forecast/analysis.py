"""The `forecast` analysis: every model's error at every horizon, for one site or many."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd

from ..data import Dataset
from ..result import Progress, Result, build_result, no_progress
from .defaults import resolve, without_strays, working_length
from .findings import figures, findings
from .fleet import each_site, gathered, joined_tables, split_sites
from .own.scoring import OWN_TABLES
from .ranking import mean_over_sites, winners
from .settings import Settings
from .significance import site_tests
from .sites import TABLES, SiteBenchmark

_BYTES_KEPT = 100_000_000
_FEWEST_SITES_TO_TEST = 6


@dataclass(frozen=True, eq=False)
class Details:
    """Each site's benchmark, and the scores and winners of all sites together."""

    sites: dict[str, SiteBenchmark]
    curves: pd.DataFrame
    winners: pd.DataFrame

    @property
    def first(self) -> SiteBenchmark:
        return next(iter(self.sites.values()))


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Details]:
    """Fit every model to the earlier data and score it on the later."""
    settings = resolve(dataset, settings or Settings())
    usable, strays = without_strays(dataset)
    parts, notes = split_sites(usable, settings)
    notes += strays
    sites, warnings = _benchmark(parts, settings, progress)
    named = dataset.site_column is not None
    tables: dict[str, pd.DataFrame | Callable[[], pd.DataFrame]] = {
        name: partial(_stacked, sites, name, named) for name in TABLES
    }
    own = {
        name: _stacked(sites, name, named)
        for name in OWN_TABLES
        if any(site.has_table(name) for site in sites.values())
    }
    tables |= own
    scores = joined_tables({name: site.scores for name, site in sites.items()}, named)
    curves = mean_over_sites(scores)
    first = next(iter(sites.values()))
    best = winners(curves) if len(sites) > 1 else first.table("winners")
    if len(sites) > 1:
        tables |= {"mean_scores": curves, "site_tests": partial(site_tests, scores)}
    notes += gathered({name: site.notes for name, site in sites.items()})
    warnings += gathered({name: site.warnings for name, site in sites.items()})
    return build_result(
        dataset,
        settings,
        tables=tables,
        findings=findings(curves, best, own, first.solar, len(sites)),
        notes=notes + _closing_notes(dataset, settings, len(sites)),
        warnings=warnings,
        figures=figures(curves, own),
        details=Details(sites, curves, best),
    )


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough run time on one core, for resolved settings."""
    sites = 1 if settings.site else max(len(dataset.site_names), 1)
    steps = working_length(dataset, settings)
    per_site = 0.2 + steps * 2e-6 + len(settings.horizons) * (0.02 + steps * 7e-7)
    per_site *= 0.2 + 0.8 * len(settings.model_names) / len(Settings().model_names)
    fits = len(settings.horizons) if dataset.issues else 2
    per_site += bool(settings.known_ahead) * (0.3 + fits * steps * 1.5e-5)
    return sites * per_site * (2 if dataset.issues and settings.forecast else 1)


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A little over the peak extra memory, for resolved settings."""
    sites = 1 if settings.site else max(len(dataset.site_names), 1)
    steps = working_length(dataset, settings)
    kept = 2.0 * steps * len(settings.horizons) * len(settings.model_names)
    inputs = bool(settings.known_ahead) * (1.5e8 + 100 * steps * len(settings.known_ahead))
    issues = 60 * sum(len(each) for each in dataset.issues.values()) / sites
    return 5e7 + 600 * steps + kept + min(kept * (sites - 1), _BYTES_KEPT) + inputs + issues


def _benchmark(
    parts: dict[str, Dataset], settings: Settings, progress: Progress
) -> tuple[dict[str, SiteBenchmark], list[str]]:
    sizes: list[int] = []

    def one(name: str, advance: Progress) -> SiteBenchmark:
        site = SiteBenchmark(parts[name], settings, advance)
        sizes.append(site.backtest.nbytes)
        if sum(sizes) > _BYTES_KEPT and len(sizes) > 1:
            site.release()
        return site

    return each_site(list(parts), one, progress, "scored")


def _stacked(sites: dict[str, SiteBenchmark], table: str, named: bool) -> pd.DataFrame:
    found = {name: site.table(table) for name, site in sites.items() if site.has_table(table)}
    return joined_tables(found, named)


def _closing_notes(dataset: Dataset, settings: Settings, sites: int) -> list[str]:
    notes = []
    unused = [name for name in dataset.forecasts if name not in settings.forecast]
    if unused and not settings.forecast and not settings.known_ahead:
        notes.append(
            f"No forecast of yours is scored. To score a column such as {unused[0]!r}, choose it "
            "(--forecast)."
        )
    if dataset.forecasts and not settings.known_ahead:
        notes.append(
            "The models use only the series' own past. To let the phase regression use a forecast "
            "of the weather or the output, choose it (--known-ahead)."
        )
    if 1 < sites < _FEWEST_SITES_TO_TEST:
        notes.append(
            f"With {sites} sites, Wilcoxon's test cannot reach 5%: that takes "
            f"{_FEWEST_SITES_TO_TEST}. Each site's Diebold-Mariano tests still apply."
        )
    return notes
