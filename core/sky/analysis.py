"""The `sky` analysis: every day's class, and the climate the days make."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property, partial

import pandas as pd

from ..data import Dataset
from ..errors import InputError
from ..result import Progress, Result, build_result, no_progress
from ..settings import option
from . import climatology, variability
from .classes import reference_stations
from .days import day_curve
from .findings import comparison_findings, figures, site_findings
from .record import Record, RecordSettings, irradiance, read_record, resolve_record
from .samples import daylight_blocks


@dataclass(frozen=True)
class Settings(RecordSettings):
    """Settings of the sky classification. Without `site`, every site is classified."""

    pv_share: float = option(
        20.0,
        "PV share of the grid (%)",
        "Rated PV power as a share of the system. It scales the ramps that generators must follow.",
        minimum=0.1,
        maximum=100,
        advanced=False,
    )
    ramp_limit: float = option(
        2.0,
        "Generator ramp limit (% per minute)",
        "How fast the rest of the system can change its output. 2 to 5 is common.",
        minimum=0.01,
        maximum=100,
        advanced=False,
    )


@dataclass(frozen=True, eq=False)
class SiteSky:
    """One site's part of a result: its days, and the way back to their samples."""

    dataset: Dataset
    settings: Settings
    record: Record

    @property
    def daily(self) -> pd.DataFrame:
        return self.record.daily

    def day(self, date: object) -> pd.DataFrame:
        """GHI and ETI through one day."""
        data = self.dataset
        ghi = irradiance(data, self.settings)
        return day_curve(ghi, data.require_sun(), data.step, data.label, date)

    def table(self, name: str) -> pd.DataFrame:
        """This site's rows of one of the result's tables."""
        return _TABLES[name](self)

    @property
    def _latitude(self) -> float:
        return self.dataset.require_sun().latitude

    @cached_property
    def _changes(self) -> variability.Changes:
        data = self.dataset
        ghi = irradiance(data, self.settings)
        blocks = daylight_blocks(ghi, data.require_sun(), data.step, data.label)
        return variability.measure_changes(blocks, self.daily, self._latitude)


_TABLES: dict[str, Callable[[SiteSky], pd.DataFrame]] = {
    "daily": lambda sky: sky.daily,
    "left_out": lambda sky: sky.record.left_out,
    "classes": lambda sky: climatology.class_summary(sky.daily),
    "yearly": lambda sky: climatology.yearly_summary(sky.daily),
    "monthly_classes": lambda sky: climatology.monthly_classes(sky.daily),
    "transitions": lambda sky: climatology.class_transitions(sky.daily),
    "seasonal_cdf": lambda sky: climatology.seasonal_distributions(sky.daily, sky._latitude),
    "seasonal_joint_cdf": lambda sky: climatology.seasonal_joint_distribution(
        sky.daily, sky._latitude
    ),
    "pop_by_k_d": lambda sky: climatology.steadiness_boxes(sky.daily),
    "change_distribution": lambda sky: sky._changes.distribution,
    "change_moments": lambda sky: sky._changes.moments,
    "ramp_rates": lambda sky: variability.ramp_distributions(sky._changes.ramp_counts),
    "grid_impact": lambda sky: variability.grid_impact(
        sky._changes.ramp_counts, sky.dataset.step, sky.settings.pv_share, sky.settings.ramp_limit
    ),
}


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the irradiance column, or raise `InputError` if the data do not suit."""
    return resolve_record(dataset, settings)


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, dict[str, SiteSky]]:
    """Classify every day. `details` maps each site's name to its `SiteSky`."""
    settings = resolve(dataset, settings or Settings())
    skies, warnings = _classify_sites(dataset, settings, progress)
    notes = []
    for name, sky in skies.items():
        prefix = f"{name}: " if len(skies) > 1 else ""
        notes += [prefix + note for note in sky.record.notes]
        warnings += [
            text if all(text in each.record.warnings for each in skies.values()) else prefix + text
            for text in sky.record.warnings
        ]
    if len(skies) == 1:
        (only,) = skies.values()
        findings = site_findings(only.daily, only.dataset.step)
    else:
        findings = comparison_findings({name: sky.daily for name, sky in skies.items()})
    named = dataset.site_column is not None
    tables = {name: partial(_stacked, skies, name, named) for name in _TABLES}
    return build_result(
        dataset,
        settings,
        tables={**tables, "reference_stations": reference_stations},
        findings=findings,
        notes=notes,
        warnings=warnings,
        figures=figures(pd.concat(sky.daily for sky in skies.values())),
        details=skies,
    )


def _classify_sites(
    dataset: Dataset, settings: Settings, progress: Progress
) -> tuple[dict[str, SiteSky], list[str]]:
    if dataset.site_column and settings.site:
        parts = {settings.site: dataset.one_site(settings.site)}
    else:
        parts = dataset.by_site()
    skies, warnings = {}, []
    for done, (name, part) in enumerate(parts.items()):
        progress(done / len(parts), "Classifying days")
        try:
            skies[name] = SiteSky(part, settings, read_record(part, settings))
        except InputError as error:
            if len(parts) == 1:
                raise
            warnings.append(f"The site {name} was left out. {error}")
    if not skies:
        raise InputError(f"No site has a day that can be classified. {warnings[0]}")
    if len(borrowed := [name for name in skies if name not in dataset.sites]) > 1:
        warnings.append(
            f"{len(borrowed)} sites have no coordinates of their own and were all put at the same "
            "place. Add latitude and longitude columns, or take one site at a time (--site)."
        )
    return skies, warnings


def _stacked(skies: dict[str, SiteSky], table: str, named: bool) -> pd.DataFrame:
    stacked = pd.concat({name: sky.table(table) for name, sky in skies.items()}, names=["site"])
    return (stacked.reset_index("site") if named else stacked).reset_index(drop=True)
