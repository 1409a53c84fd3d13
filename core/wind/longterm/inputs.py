"""Telling the site's columns from the reference's, by how long each runs."""

from __future__ import annotations

from dataclasses import replace

import pandas as pd

from ...data import Dataset
from ...errors import InputError
from ...wording import joined
from ..layout import is_labelled, resolve_power
from ..mast.sensors import is_mast
from ..references import references_beside, span
from .settings import Settings

OWN_REFERENCE_YEARS = 5
_YEAR = pd.Timedelta(days=365)
_ROWS_COMPARED = 20_000


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the site's columns and the reference, or say why the data do not suit."""
    site = settings.site or next(iter(dataset.site_names), None)
    data = dataset.one_site(site)
    if data.step > pd.Timedelta(days=1):
        raise InputError("A long-term yield needs wind speeds every day, and better every hour.")
    reference = settings.reference and data.column(settings.reference)
    given = tuple(map(data.column, settings.column))
    if reference in given:
        raise InputError(
            f"{reference!r} is both the site's wind (--column) and the reference (--reference). "
            "Choose two columns."
        )
    longer = references_beside(data, given)
    guide = reference or (longer[0] if longer and settings.reference is None else None)
    own = resolve_power(without_reference(data, guide, given), settings)
    if is_labelled(data, own) or own.upper_limit:
        raise InputError("A long-term yield needs uncensored speeds, and these have range limits.")
    if len(own.column) > 1 and not is_mast(data, own.column):
        if given or reference:
            raise InputError(
                f"{joined(map(repr, own.column), 6)} are not the heights of one mast. Choose the "
                "site's wind speed (--column)."
            )
        own = replace(own, column=own.column[:1])
    if guide and not reference:
        reference = _closest(data, own.column[0], longer)
    if not reference and span(data, own.column[0]) < (OWN_REFERENCE_YEARS - 0.1) * _YEAR:
        raise InputError(
            "A long-term yield needs a reference beside the site's wind: ten years or more of "
            "reanalysis or station wind. Give both files together, or choose its column "
            f"(--reference). A record of {OWN_REFERENCE_YEARS} years can be its own reference."
        )
    return replace(
        own, site=site, reference=reference, direction=own.direction and data.column(own.direction)
    )


def without_reference(data: Dataset, reference: str | None, keep: tuple[str, ...]) -> Dataset:
    """The site's columns. The reference's weather stays where the site has none of its own."""
    if not reference:
        return data
    long = set(_as_long_as(data, reference, data.numeric_columns))
    own = {data.quantities.get(name) for name in set(data.numeric_columns) - long}
    dropped = {name for name in long if data.quantities.get(name) in own - {None}} | {reference}
    return replace(data, frame=data.frame.drop(columns=list(dropped - set(keep))))


def reference_vane(data: Dataset, reference: str) -> str | None:
    vanes = _as_long_as(data, reference, data.find("wind_direction"))
    columns = list(data.frame.columns)
    return min(vanes, key=lambda n: abs(columns.index(n) - columns.index(reference)), default=None)


def _as_long_as(data: Dataset, reference: str, columns: list[str]) -> list[str]:
    least = 0.9 * span(data, reference)
    return [name for name in columns if span(data, name) >= least]


def _closest(data: Dataset, column: str, candidates: list[str]) -> str:
    rows = data.frame[[column, *candidates]].dropna(subset=column)
    related = rows.iloc[:: len(rows) // _ROWS_COMPARED | 1].corr()[column]
    return str(related[candidates].fillna(-1).idxmax())
