"""The `sky` analysis: every day's class, and the climate the days make."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import pandas as pd

from ..data import Dataset
from ..errors import InputError
from ..result import Progress, Result, build_result, no_progress
from .classes import reference_stations
from .findings import figures, findings
from .published import reference_transitions
from .record import read_record, resolve_record, without_settled_caveats
from .settings import Settings
from .site_sky import SiteSky


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the column, or raise `InputError` if the data do not suit."""
    return resolve_record(dataset, settings, takes_power=True)


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, dict[str, SiteSky]]:
    """Classify every day. `details` maps each site's name to its `SiteSky`."""
    settings = resolve(dataset, settings or Settings())
    skies, warnings = _classify_sites(dataset, settings, progress)
    first = next(iter(skies.values()))
    light = first.record.light
    notes = _said({name: sky.record.notes for name, sky in skies.items()})
    warnings += _said({name: sky.record.warnings for name, sky in skies.items()})
    notes += filter(None, [dataset.unit_note(light.column, light.source)])
    if first.from_power:
        notes.append(
            "Energy is as metered: gaps are not filled, and negative power counts as 0."
            if first.energy is not None
            else "Energy in kWh needs the unit of the power (Units, --unit)."
        )
    names = dict.fromkeys(name for sky in skies.values() for name in sky.table_names)
    tables: dict[str, Callable[[], pd.DataFrame]] = {
        name: partial(_stacked, skies, name, dataset.site_column is not None) for name in names
    }
    if "classes" in tables:
        tables["reference_stations"] = reference_stations
        tables["reference_transitions"] = reference_transitions
    return build_result(
        without_settled_caveats(dataset, {name: sky.record for name, sky in skies.items()}),
        settings,
        tables=tables,
        findings=findings(skies),
        notes=notes,
        warnings=warnings,
        figures=figures(list(skies.values())),
        assumptions=light.assumptions if len(skies) == 1 else (),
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

        def within(share: float, doing: str, done: int = done) -> None:
            progress((done + share) / len(parts), doing)

        within(0, "Classifying days")
        try:
            skies[name] = SiteSky(part, settings, read_record(part, settings, within))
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


def _said(by_site: dict[str, list[str]]) -> list[str]:
    """Each sentence under its site's name, unless it holds for all of them."""
    return [
        text if all(text in each for each in by_site.values()) else f"{name}: {text}"
        for name, texts in by_site.items()
        for text in texts
    ]


def _stacked(skies: dict[str, SiteSky], table: str, named: bool) -> pd.DataFrame:
    parts = {name: sky.table(table) for name, sky in skies.items() if table in sky.table_names}
    stacked = pd.concat(parts, names=["site"])
    return (stacked.reset_index("site") if named else stacked).reset_index(drop=True)
