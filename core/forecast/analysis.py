"""The `forecast` analysis: every model's error at every horizon, for one site or many."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

import pandas as pd

from ..data import Dataset
from ..errors import InputError
from ..result import Progress, Result, build_result, no_progress
from .defaults import resolve, working_length
from .findings import figures, findings
from .ranking import mean_over_sites, winners
from .settings import Settings
from .significance import site_tests
from .sites import TABLES, SiteBenchmark, split_sites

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
    parts, notes = split_sites(dataset, settings)
    sites, warnings = _benchmark(parts, settings, progress)
    named = dataset.site_column is not None
    tables: dict[str, pd.DataFrame | Callable[[], pd.DataFrame]] = {
        name: partial(_stacked, sites, name, named) for name in TABLES
    }
    scores = _stacked(sites, "scores", named)
    curves = mean_over_sites(scores)
    first = next(iter(sites.values()))
    best = winners(curves) if len(sites) > 1 else first.table("winners")
    if len(sites) > 1:
        tables |= {"mean_scores": curves, "site_tests": partial(site_tests, scores)}
    notes += _gathered({name: site.notes for name, site in sites.items()})
    warnings += _gathered({name: site.warnings for name, site in sites.items()})
    return build_result(
        dataset,
        settings,
        tables=tables,
        findings=findings(curves, best, settings.forecast, first.solar, len(sites)),
        notes=notes + _closing_notes(dataset, settings, len(sites)),
        warnings=warnings,
        figures=figures(curves, settings.forecast),
        details=Details(sites, curves, best),
    )


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    """A rough run time on one core, for resolved settings."""
    sites = 1 if settings.site else max(len(dataset.site_names), 1)
    steps = working_length(dataset, settings)
    per_site = 0.2 + steps * 2e-6 + len(settings.horizons) * (0.02 + steps * 7e-7)
    return sites * per_site * (0.2 + 0.8 * len(settings.model_names) / len(Settings().model_names))


def _benchmark(
    parts: dict[str, Dataset], settings: Settings, progress: Progress
) -> tuple[dict[str, SiteBenchmark], list[str]]:
    sites, warnings, kept = {}, [], 0
    for done, (name, part) in enumerate(parts.items()):

        def advance(share: float, doing: str, done: int = done) -> None:
            progress((done + share) / len(parts), doing)

        try:
            sites[name] = SiteBenchmark(part, settings, advance)
        except InputError as error:
            if len(parts) == 1:
                raise
            warnings.append(f"The site {name} was left out. {error}")
            continue
        kept += sites[name].backtest.nbytes
        if kept > _BYTES_KEPT and len(sites) > 1:
            sites[name].release()
    if not sites:
        raise InputError(f"No site could be scored. {warnings[0]}")
    return sites, warnings


def _stacked(sites: dict[str, SiteBenchmark], table: str, named: bool) -> pd.DataFrame:
    stacked = pd.concat({name: site.table(table) for name, site in sites.items()}, names=["site"])
    return (stacked.reset_index("site") if named else stacked).reset_index(drop=True)


def _gathered(said: dict[str, tuple[str, ...]]) -> list[str]:
    """What holds for every site once, and the rest under each site's name."""
    return [
        text if all(text in texts for texts in said.values()) else f"{name}: {text}"
        for name, own in said.items()
        for text in own
    ]


def _closing_notes(dataset: Dataset, settings: Settings, sites: int) -> list[str]:
    notes = []
    if settings.forecast:
        notes.append(
            "The data do not say how far ahead your forecasts were issued, so each is shown at "
            "every horizon. The fair comparison is at its own lead time."
        )
    elif unused := dataset.forecasts:
        notes.append(
            f"No forecast of yours is scored. To score a column such as {unused[0]!r}, choose it "
            "(--forecast)."
        )
    if 1 < sites < _FEWEST_SITES_TO_TEST:
        notes.append(
            f"With {sites} sites, Wilcoxon's test cannot reach 5%: that takes "
            f"{_FEWEST_SITES_TO_TEST}. Each site's Diebold-Mariano tests still apply."
        )
    return notes
