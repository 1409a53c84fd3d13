"""Several sites: taking them in turn, and putting their results together."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace
from typing import TypeVar

import pandas as pd

from ..data import Dataset, describe_duration
from ..errors import InputError
from ..result import Progress
from .settings import Settings

SiteT = TypeVar("SiteT")


def split_sites(dataset: Dataset, settings: Settings) -> tuple[dict[str, Dataset], list[str]]:
    """The sites to score, and notes on what they had to give up to be comparable."""
    if dataset.site_column is None:
        return dataset.by_site(), []
    parts = {settings.site: dataset.one_site(settings.site)} if settings.site else dataset.by_site()
    notes, step = [], dataset.step
    for name, part in parts.items():
        if part.step > step:
            notes.append(
                f"{name}: its step is {describe_duration(part.step)}, so its horizons are longer "
                "than the other sites'."
            )
        if part.step < step:
            notes.append(f"{name}: faster values were averaged to {describe_duration(step)}.")
        parts[name] = replace(part, step=max(part.step, step))
        if len(parts) > 1 and part.site is not None and name not in dataset.sites:
            notes.append(
                "One latitude and longitude cannot stand for several sites, so they are not used. "
                "Add columns of coordinates, or score one site at a time (--site)."
            )
            parts[name] = replace(parts[name], site=None)
    return parts, notes


def each_site(
    names: Sequence[str], work: Callable[[str, Progress], SiteT], progress: Progress, verb: str
) -> tuple[dict[str, SiteT], list[str]]:
    """The results of the sites that allow one, and a warning for each of the others."""
    sites, warnings = {}, []
    for done, name in enumerate(names):

        def advance(share: float, doing: str, done: int = done) -> None:
            progress((done + share) / len(names), doing)

        try:
            sites[name] = work(name, advance)
        except InputError as error:
            if len(names) == 1:
                raise
            warnings.append(f"The site {name} was left out. {error}")
    if not sites:
        raise InputError(f"No site could be {verb}. {warnings[0]}")
    return sites, warnings


def joined_tables(tables: Mapping[str, pd.DataFrame], named: bool) -> pd.DataFrame:
    """The sites' rows one after another, with a `site` column if `named`."""
    stacked = pd.concat(tables, names=["site"])
    return (stacked.reset_index("site") if named else stacked).reset_index(drop=True)


def gathered(said: Mapping[str, tuple[str, ...]]) -> list[str]:
    """What holds for every site once, and the rest under each site's name."""
    return [
        text if all(text in texts for texts in said.values()) else f"{name}: {text}"
        for name, own in said.items()
        for text in own
    ]
