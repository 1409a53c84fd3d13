"""The `Dataset`: values on a UTC clock, with all that is known about them."""

from __future__ import annotations

import hashlib
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, Protocol

import pandas as pd

from ..errors import InputError
from ..solar import Site
from ..stopping import checkpoint
from ..wording import joined
from .grid import Label, infer_step, midpoints
from .meaning import Meaning, likeliest_first
from .names.columns import meaning_in_name
from .options import ColumnQuestion
from .quantities import QUANTITIES
from .report import ReadReport
from .units import convert, converted_unit, unit_note
from .zones import to_tzinfo

__all__ = ["Caveat", "Dataset", "Origin", "Site"]

Origin = Literal["measured", "modelled", "reanalysis", "simulated", "derived"]

_ORIGIN_NOTES = {
    "modelled": "The irradiance in these data is modelled, not measured.",
    "reanalysis": "These data are reanalysis (a weather model's reconstruction), not measured.",
    "simulated": "These data are simulated, not measured.",
    "derived": "These data are derived from reanalysis, not measured.",
}
_NAMES_LISTED = 12


@dataclass(frozen=True)
class Caveat:
    """A doubt that every result resting on `column` (or on any column, if None) must repeat."""

    text: str
    column: str | None = None


class _Finding(Protocol):
    """Something learnt of a dataset by a later step, which a changed copy may have outdated."""

    def holds_for(self, dataset: Dataset) -> bool: ...


@dataclass(frozen=True, eq=False)
class Dataset:
    """A time series ready for analysis. Treat it, and its frame, as read-only.

    `frame` holds the file's columns under their own names and in their own units, on a sorted
    UTC index named "time". Stamps are as the file gave them: `label` says which point of the
    interval they mark, and gaps have no rows. A stamp occurs once, or once per site where
    `site_column` names a column of site names.

    `timezone` is the clock the stamps were written on. None means nobody said: the index then
    holds the stamps as written, which is good for durations but not for the sun's position.

    `meanings` describe the columns; ask `meaning`, which also knows those that have none here.
    `at_sea` says that the data are known to come from open water. `issues` has, for each forecast
    from a table with issue times, every issue by the time it is for: `lead_h`, `value` and, with
    several sites, `site`. The frame holds its latest issue.

    `screening` is what `quality.screen` found. A copy keeps it for as long as it still holds.
    """

    frame: pd.DataFrame
    step: pd.Timedelta
    label: Label = "instant"
    timezone: str | None = "UTC"
    site: Site | None = None
    units: Mapping[str, str] = field(default_factory=dict)
    quantities: Mapping[str, str] = field(default_factory=dict)
    site_column: str | None = None
    sites: Mapping[str, Site] = field(default_factory=dict)
    name: str = "data"
    origin: Origin = "measured"
    credit: str = ""
    log: tuple[str, ...] = ()
    caveats: tuple[Caveat, ...] = ()
    report: ReadReport = field(default_factory=ReadReport)
    screening: _Finding | None = field(default=None, repr=False)
    meanings: Mapping[str, Meaning] = field(default_factory=dict, repr=False)
    at_sea: bool = False
    issues: Mapping[str, pd.DataFrame] = field(default_factory=dict, repr=False)

    def __post_init__(self) -> None:
        if self.screening and not self.screening.holds_for(self):
            object.__setattr__(self, "screening", None)

    @cached_property
    def digest(self) -> str:
        """A hash of every cell and of everything else a result can depend on."""
        hasher = hashlib.sha256(pd.util.hash_pandas_object(self.frame).to_numpy().tobytes())
        for rows in self.issues.values():
            hasher.update(pd.util.hash_pandas_object(rows).to_numpy().tobytes())
        described = (
            list(self.frame.columns),
            (self.step.value, self.label, self.timezone, self.site, self.site_column),
            (self.name, self.origin, self.caveats, self.at_sea),
            [
                sorted(each.items())
                for each in (self.units, self.quantities, self.sites, self.meanings)
            ],
        )
        hasher.update(repr(described).encode())
        return hasher.hexdigest()

    @property
    def numeric_columns(self) -> list[str]:
        return [name for name in self._numeric if name != self.site_column]

    @cached_property
    def _numeric(self) -> tuple[str, ...]:
        return tuple(self.frame.select_dtypes("number").columns)

    @property
    def forecasts(self) -> list[str]:
        """The columns that hold a forecast, or a quantile of one."""
        return [name for name in self.numeric_columns if self.meaning(name).is_forecast]

    @property
    def origin_note(self) -> str | None:
        """A sentence saying that the data are not measured, where that is so."""
        return _ORIGIN_NOTES.get(self.origin)

    @property
    def midpoints(self) -> pd.DatetimeIndex:
        """The middle of each row's interval."""
        return midpoints(self.frame.index, self.step, self.label)

    def on_own_clock(self, times: pd.DatetimeIndex) -> pd.DatetimeIndex:
        """UTC stamps as the data's own clock shows them, without a zone."""
        return times.tz_convert(to_tzinfo(self.timezone or "UTC")).tz_localize(None)

    def meaning(self, column: str) -> Meaning:
        """What a column holds. Its entries in `quantities` and `units` have the last word."""
        quantity, unit = self.quantities.get(column), self.units.get(column)
        meaning = self.meanings.get(column) or meaning_in_name(column, unit)
        if meaning.quantity != quantity and (quantity or meaning.statistic != "std"):
            meaning = replace(meaning, quantity=quantity, is_named=True, is_other=False)
        if meaning.unit != unit:
            meaning = replace(meaning, unit=unit, unit_basis="stated" if unit else "assumed")
        return meaning

    def find(self, quantity: str) -> list[str]:
        """The columns that seem to hold `quantity`, the likeliest first."""
        named = [name for name in self.numeric_columns if self.quantities.get(name) == quantity]
        return likeliest_first({name: self.meaning(name) for name in named})

    def measured(self, quantity: str) -> list[str]:
        """Those of `find` that an analysis may take unasked: no forecast, gust or minimum.

        References, daily summaries and columns with only the unit count where there is no better.
        """
        found = {name: self.meaning(name) for name in self.find(quantity)}
        found = {name: m for name, m in found.items() if m.is_level and not m.is_forecast}
        for is_lesser in (
            lambda each: each.role == "reference",
            lambda each: each.statistic == "summary",
            lambda each: not each.is_named and quantity != "power",
        ):
            found = {name: each for name, each in found.items() if not is_lesser(each)} or found
        return list(found)

    def pick(self, given: str | None, quantity: str, flag: str = "--column") -> str:
        """The column the user named, else the likeliest for `quantity`, else the only one.

        A column that is known to be something else never stands in.
        """
        if given:
            return self.column(given)
        if found := self.measured(quantity):
            best = self.meaning(found[0])
            if best.doubt and not best.unit and quantity != "wind_speed":
                problem = f"The unit of {found[0]!r} is open: {best.doubt}. Set Units (--unit)."
                raise ColumnQuestion(problem, found[0])
            return found[0]
        columns, title = self.numeric_columns, QUANTITIES[quantity].title
        if len(columns) == 1 and self.meaning(columns[0]).is_unknown:
            return columns[0]
        related = [*self.find(quantity), *(self.find("poa") if quantity == "ghi" else ())]
        near = next(iter(related or columns * (len(columns) == 1)), None)
        problem = (
            f"No column looks like {title}"
            + (f": {near!r} is {self.meaning(near).in_words}" if near else "")
            + f". If one is, choose it ({flag}). The data have: {_listed(columns)}."
        )
        raise (
            ColumnQuestion(problem, related[0], "column_quantity")
            if related
            else InputError(problem)
        )

    def column(self, name: str) -> str:
        """The numeric column called `name`, in any letter case."""
        columns = self.numeric_columns
        if name in columns:
            return name
        if name in self.frame.columns:
            raise InputError(f"Column {name!r} does not hold numbers. Choose: {_listed(columns)}.")
        alike = [each for each in columns if each.casefold() == name.strip().casefold()]
        if len(alike) == 1:
            return alike[0]
        raise InputError(f"There is no column {name!r}. The data have: {_listed(columns)}.")

    def series(self, column: str, quantity: str | None = None) -> pd.Series:
        """A column as floats: as it stands, or converted to the standard unit of `quantity`."""
        column = self.column(column)
        values = self.frame[column].astype("float64")
        if quantity is None:
            return values
        return convert(values, self.units.get(column), quantity, self.step, self.label)

    def unit(self, column: str, quantity: str | None = None) -> str:
        """The unit of what `series` returns for the same arguments; empty if unknown."""
        stated = self.units.get(column)
        return (stated or "") if quantity is None else converted_unit(stated, quantity)

    def unit_note(self, column: str, quantity: str | None) -> str | None:
        """What `series` converts or has to take for granted, as a sentence."""
        if quantity is None or column not in self.numeric_columns:
            return None
        return unit_note(self.frame[column], self.units.get(column), quantity, self.step)

    def require_sun(self) -> Site:
        """The site, once it is certain that the sun's position can be computed."""
        if self.site is None:
            raise InputError(
                "The sun's position needs the site. Give its latitude and longitude "
                "(on the Data page, or --lat and --lon)."
            )
        if self.timezone is None:
            raise InputError(
                "The sun's position needs the time zone, and the stamps do not state one. "
                "Give it (on the Data page, or --timezone), such as UTC or Europe/Berlin."
            )
        return self.site

    @cached_property
    def site_names(self) -> list[str]:
        """The names in the site column, sorted; empty without one."""
        if self.site_column is None:
            return []
        return sorted(str(name) for name in self.frame[self.site_column].dropna().unique())

    def by_site(self) -> dict[str, Dataset]:
        """One dataset per site, each with its own step. A single site goes by the data's name."""
        if self.site_column is None:
            return {self.name: self}
        groups = self.frame.groupby(self.site_column, observed=True)
        parts = {str(name): self._part(str(name), rows) for name, rows in groups}
        return dict(sorted(parts.items()))

    def one_site(self, name: str | None) -> Dataset:
        """The rows of one site. Without a name, the data must hold just one."""
        if self.site_column is None:
            return self
        if name is None and len(self.site_names) == 1:
            name = self.site_names[0]
        if name not in self.site_names:
            problem = "The data hold several sites" if name is None else f"No site is {name!r}"
            raise InputError(f"{problem}. Choose one (--site): {_listed(self.site_names)}.")
        return self._part(name, self.frame[self.frame[self.site_column].astype(str) == name])

    def _part(self, name: str, rows: pd.DataFrame) -> Dataset:
        checkpoint()
        return replace(
            self,
            frame=rows.drop(columns=self.site_column),
            step=infer_step(rows.index) if len(rows) > 1 else self.step,
            site=self.sites.get(name, self.site),
            site_column=None,
            sites={},
            issues={
                column: each[each["site"].astype(str) == name].drop(columns="site")
                for column, each in self.issues.items()
            },
            name=name,
        )


def _listed(names: list[str]) -> str:
    return joined(map(repr, names), _NAMES_LISTED) or "no numeric column"
