"""What every analysis returns."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field, replace
from threading import RLock
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .errors import InputError
from .headline import Figure, Input
from .settings import BaseSettings, Option, SettingsT, options_of
from .stopping import checkpoint
from .wording import joined

if TYPE_CHECKING:
    import pandas as pd

    from .data import Dataset

__all__ = ["Progress", "Result", "Tables", "build_result", "no_progress"]

Progress = Callable[[float, str], None]
"""Called with the share of the work done, 0 to 1, and what is being done now."""

DetailsT = TypeVar("DetailsT")


def no_progress(done: float, doing: str) -> None:
    """The `Progress` of a caller who does not want to know."""
    checkpoint()


class Tables(Mapping[str, "pd.DataFrame"]):
    """Named tables. One given as a function is computed when first read, then kept.

    That lets a page draw its headline before the depth behind its tabs exists. Such a function
    may raise `InputError` if the data do not support its table.
    """

    def __init__(self, tables: Mapping[str, pd.DataFrame | Callable[[], pd.DataFrame]]) -> None:
        self._tables = dict(tables)
        self._lock = RLock()

    def __getitem__(self, name: str) -> pd.DataFrame:
        if callable(self._tables[name]):
            with self._lock:
                if callable(pending := self._tables[name]):
                    checkpoint()
                    self._tables[name] = pending()
        return self._tables[name]

    def __contains__(self, name: object) -> bool:
        return name in self._tables

    def __iter__(self) -> Iterator[str]:
        return iter(self._tables)

    def __len__(self) -> int:
        return len(self._tables)

    def compute_all(self) -> tuple[dict[str, pd.DataFrame], tuple[str, ...]]:
        """Every table the data support, and a note for each one they do not."""
        computed, notes = {}, []
        for name in self:
            try:
                computed[name] = self[name]
            except InputError as error:
                notes.append(f"The table {name} was left out. {error}")
        return computed, tuple(notes)


@dataclass(frozen=True, eq=False)
class Result(Generic[SettingsT, DetailsT]):
    """Tables, findings and notes, with the settings that produce them.

    `warnings` are the notes a reader must not miss; they are also the first of `notes`.
    `details` is what the analysis's charts and drill-downs need beyond the tables.
    `inputs` say what was used, and `figures` are the key numbers. `attachments` make files in
    other formats than a table's, by their names.
    """

    tables: Tables
    findings: tuple[str, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    settings: SettingsT
    details: DetailsT
    inputs: tuple[Input, ...] = ()
    figures: tuple[Figure, ...] = ()
    attachments: Mapping[str, Callable[[], bytes]] = field(default_factory=dict)


def build_result(
    dataset: Dataset | None,
    settings: SettingsT,
    *,
    tables: Mapping[str, pd.DataFrame | Callable[[], pd.DataFrame]],
    findings: Iterable[str],
    details: DetailsT,
    notes: Iterable[str] = (),
    warnings: Iterable[str] = (),
    figures: Iterable[Figure] = (),
    assumptions: Iterable[Input] = (),
    attachments: Mapping[str, Callable[[], bytes]] | None = None,
) -> Result[SettingsT, DetailsT]:
    """Assemble a `Result`, adding what the dataset has to say about the columns in use."""
    all_warnings, all_notes = list(warnings), list(notes)
    inputs: list[Input] = []
    if dataset is not None:
        inputs = [_input(dataset, each, name) for each, name in _columns(settings)]
        all_notes += _rivals(dataset, inputs, settings)
        used = {name: each.quantity for each, name in _columns(settings)}
        all_warnings += [
            caveat.text
            for caveat in dataset.caveats
            if caveat.column is None or caveat.column in used or not used
        ]
        all_notes += _unit_notes(dataset, used)
        if dataset.origin_note:
            all_notes.append(dataset.origin_note)
    return Result(
        Tables(tables),
        tuple(findings),
        tuple(dict.fromkeys(all_warnings + all_notes)),
        tuple(dict.fromkeys(all_warnings)),
        settings,
        details,
        (*inputs, *assumptions),
        tuple(
            replace(each, value=float(each.value)) for each in figures if math.isfinite(each.value)
        ),
        attachments or {},
    )


def _columns(settings: BaseSettings) -> Iterator[tuple[Option, str]]:
    for each in options_of(settings):
        value: Any = getattr(settings, each.name)
        if each.kind == "column" and value:
            yield from ((each, name) for name in (value if each.many else [value]))


def _input(dataset: Dataset, option: Option, column: str) -> Input:
    meaning = dataset.meaning(column)
    quantity = option.quantity or meaning.quantity
    unit = meaning.unit or (dataset.unit(column, quantity) if quantity else "")
    basis, details = meaning.unit_basis, []
    if option.quantity and meaning.is_unknown:
        basis = "assumed"
    elif not meaning.is_level or option.quantity not in (None, meaning.quantity):
        details.append(f"which is {meaning.in_words}")
    if meaning.statistic == "counter":
        details.append("a counter, differenced")
    height = meaning.height_m if quantity in ("wind_speed", "wind_direction") else None
    return Input(option.name, column, unit, basis, option.label, height, ", ".join(details))


def _unit_notes(dataset: Dataset, used: Mapping[str, str | None]) -> Iterator[str]:
    """One note for all the columns of which the same is said."""
    alike: dict[str, list[str]] = {}
    for column, quantity in used.items():
        if note := dataset.unit_note(column, quantity):
            alike.setdefault(note.replace(repr(column), "\0", 1), []).append(repr(column))
    for note, (first, *others) in alike.items():
        more = f" The same goes for {joined(others, 5)}." if others else ""
        yield note.replace("\0", first, 1) + more


def _rivals(dataset: Dataset, inputs: list[Input], settings: BaseSettings) -> list[str]:
    """The other columns that the main setting could have taken."""
    main = next((each for each in inputs if each.role in ("column", "columns", "observed")), None)
    if main is None:
        return []
    option = next(each for each in options_of(settings) if each.name == main.role)
    kinds = [option.quantity] if option.quantity else ["power", "ghi", "poa"]
    used = {each.column for each in inputs}
    others = [name for kind in kinds for name in dataset.measured(kind) if name not in used]
    if not others:
        return []
    return [f"{option.label} ({option.flag}) could also be {joined(map(repr, others), 5, 'or')}."]
