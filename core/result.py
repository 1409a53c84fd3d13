"""What every analysis returns."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from threading import RLock
from typing import TYPE_CHECKING, Any, Generic, TypeVar

from .errors import InputError
from .settings import BaseSettings, SettingsT, options_of

if TYPE_CHECKING:
    import pandas as pd

    from .data import Dataset

__all__ = ["Progress", "Result", "Tables", "build_result", "no_progress"]

Progress = Callable[[float, str], None]
"""Called with the share of the work done, 0 to 1, and what is being done now."""

DetailsT = TypeVar("DetailsT")


def no_progress(done: float, doing: str) -> None:
    """The `Progress` of a caller who does not want to know."""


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
    """

    tables: Tables
    findings: tuple[str, ...]
    notes: tuple[str, ...]
    warnings: tuple[str, ...]
    settings: SettingsT
    details: DetailsT


def build_result(
    dataset: Dataset | None,
    settings: SettingsT,
    *,
    tables: Mapping[str, pd.DataFrame | Callable[[], pd.DataFrame]],
    findings: Iterable[str],
    details: DetailsT,
    notes: Iterable[str] = (),
    warnings: Iterable[str] = (),
) -> Result[SettingsT, DetailsT]:
    """Assemble a `Result`, adding what the dataset has to say about the columns in use."""
    all_warnings, all_notes = list(warnings), list(notes)
    if dataset is not None:
        used = _columns_used(settings)
        all_warnings += [
            caveat.text
            for caveat in dataset.caveats
            if caveat.column is None or caveat.column in used or not used
        ]
        all_notes += filter(None, (dataset.unit_note(*pair) for pair in used.items()))
        if dataset.origin_note:
            all_notes.append(dataset.origin_note)
    return Result(
        Tables(tables),
        tuple(findings),
        tuple(dict.fromkeys(all_warnings + all_notes)),
        tuple(dict.fromkeys(all_warnings)),
        settings,
        details,
    )


def _columns_used(settings: BaseSettings) -> dict[str, str | None]:
    used: dict[str, str | None] = {}
    for each in options_of(settings):
        value: Any = getattr(settings, each.name)
        if each.kind == "column" and value:
            used |= dict.fromkeys(value if each.many else [value], each.quantity)
    return used
