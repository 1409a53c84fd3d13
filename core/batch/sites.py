"""The sites table: coordinates, zones and any other setting that differs between sites."""

from __future__ import annotations

import csv
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from pathlib import Path

from ..errors import InputError
from ..files import read_text
from ..output import Recipe
from ..settings import SettingsT, options_of

_SITE_HEADERS = ("site", "station", "node_id", "node", "name", "id", "file")
_ALIASES = {
    "latitude": "lat",
    "longitude": "lon",
    "lng": "lon",
    "tz": "timezone",
    "zone": "timezone",
    "time_zone": "timezone",
    "altitude": "elevation",
    "elevation_m": "elevation",
}


@dataclass(frozen=True)
class SitesTable:
    rows: Mapping[str, Mapping[str, str]] = field(default_factory=dict)

    def row_for(self, *names: str) -> Mapping[str, str] | None:
        """The row under a site's name, or else under its file's."""
        return next((self.rows[name] for name in names if name in self.rows), None)

    def unused_columns(self, recipe: Recipe) -> list[str]:
        groups = (recipe.reading, recipe.quality, *recipe.analyses.values())
        known = {each.name for group in groups for each in options_of(group)}
        return sorted({name for row in self.rows.values() for name in row} - known)

    def apply(self, recipe: Recipe, *names: str) -> Recipe:
        """The recipe with a site's own values in place of the common ones."""
        row = self.row_for(*names) or {}
        return replace(
            recipe,
            analyses={name: _overridden(each, row) for name, each in recipe.analyses.items()},
            reading=_overridden(recipe.reading, row),
            quality=_overridden(recipe.quality, row),
        )


def read_sites_table(path: Path) -> SitesTable:
    lines = [line for line in read_text(path).splitlines() if line.strip(" ,;\t")]
    separator = max(",;\t", key="".join(lines[:1]).count)
    try:
        header, *records = list(csv.reader(lines, delimiter=separator)) or [[]]
    except csv.Error as error:
        raise InputError(f"The sites table {path} is not valid CSV: {error}.") from None
    names = [re.sub(r"[ -]+", "_", title.strip().lower()) for title in header]
    names = [_ALIASES.get(name, name) for name in names]
    key = next((name for name in _SITE_HEADERS if name in names), None)
    if key is None:
        raise InputError(
            f"The sites table {path} needs a column named site, but has: {', '.join(header)}."
        )
    rows: dict[str, dict[str, str]] = {}
    for record in records:
        if any(cell.strip() for cell in record[len(names) :]):
            raise InputError(f"In {path}, the row {record} has more cells than the header.")
        row = {
            name: cell.strip() for name, cell in zip(names, record, strict=False) if cell.strip()
        }
        site = row.pop(key, "")
        if not site or site in rows:
            raise InputError(
                f"In {path}, each row needs a site name of its own, but {record} has none."
            )
        rows[site] = row
    return SitesTable(rows)


def _overridden(settings: SettingsT, row: Mapping[str, str]) -> SettingsT:
    changes = {}
    for each in options_of(settings):
        if (text := row.get(each.name)) is not None and each.kind != "file":
            decimal_comma = each.scalar is float and not each.many
            changes[each.name] = each.parse([text.replace(",", ".") if decimal_comma else text])
    return replace(settings, **changes)
