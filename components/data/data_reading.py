"""How a file was read, and the controls that correct it."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import streamlit as st

from core.data import Dataset, FileOutline, ReadOptions
from core.output import escape_markdown
from core.settings import Option, options_of

from ..frame import form
from ..frame.session import Source
from ..frame.view import View
from ..frame.wording import for_page
from ..frame.zone_choices import zone_choices
from .data import reread, source_of

_MAIN = ("time", "timezone", "label", "lat", "lon")
_ELSEWHERE = (
    "unit",
    "column_quantity",
    "duplicates",
    "override_timezone",
    "column_statistic",
    "column_height",
)
# No column can be called this, since names are stripped.
_NO_SITES = " "
_LABELS = {
    "start": "Start of the interval",
    "middle": "Middle of the interval",
    "end": "End of the interval",
    "instant": "An instant",
}


@dataclass(frozen=True)
class Editor:
    """Controls for reading options. `dataset` is what they gave, if the files could be read."""

    key: str
    reading: ReadOptions
    files: Sequence[FileOutline]
    apply: Callable[..., None]
    dataset: Dataset | None = None

    def applicable(self) -> list[str]:
        has_sheets = any(len(file.sheets) > 1 for file in self.files)
        names = [each.name for each in options_of(ReadOptions) if each.name not in _ELSEWHERE]
        has_sites = self.dataset is None or self.dataset.site_column is not None
        needed = {"sheet": has_sheets, "only_site": has_sites}
        needed |= dict.fromkeys(
            ("combine", "file_timezone", "file_label", "file_place"), len(self.files) > 1
        )
        return [name for name in names if needed.get(name, True)]

    def grid(self, names: Sequence[str]) -> None:
        options = {each.name: each for each in options_of(ReadOptions)}
        values = vars(self.reading) | self._place()
        with st.container(horizontal=True):
            for name in names:
                with st.container(
                    width=150 if name in ("lat", "lon") else 340 if name == "timezone" else 250
                ):
                    option = self._as_list(options[name])
                    form.control(option, values[name], self._edit, f"{self.key}.{name}")

    def _as_list(self, option: Option) -> Option:
        """The option with the choices these files offer, and a name for leaving it open."""
        columns = [name for file in self.files for name in file.columns]
        offered = {
            "time": columns,
            "site_column": columns,
            "sheet": [name for file in self.files for name in file.sheets],
        }.get(option.name)
        choices = _LABELS if option.name == "label" else {name: name for name in offered or ()}
        if option.name == "timezone":
            choices = zone_choices(self.dataset.site if self.dataset else None, st.context.timezone)
        if not choices:
            return replace(option, kind="value")
        if option.name == "site_column":
            choices = {_NO_SITES: "None"} | choices
        return replace(option, kind="value", choices={"": self._found(option.name)} | choices)

    def _found(self, name: str) -> str:
        dataset, file = self.dataset, next(iter(self.files), FileOutline(""))
        if dataset is None or getattr(self.reading, name) is not None:
            return "Automatic"
        if name == "timezone":
            return f"{dataset.timezone} (found)" if dataset.timezone else "Not stated"
        if name == "label":
            basis = "assumed" if dataset.report.label_basis == "assumed" else "found"
            return f"{_LABELS[dataset.label]} ({basis})"
        found = {
            "time": " + ".join(file.time_columns),
            "sheet": file.sheet,
            "site_column": dataset.site_column or "None",
        }[name]
        return f"{found} (found)" if found else "Automatic"

    def _place(self) -> dict[str, Any]:
        """The coordinates on show: a half-typed pair, else those in use."""
        site = self.dataset.site if self.dataset else None
        in_use = {"lat": site.latitude, "lon": site.longitude} if site else {}
        given = {"lat": self.reading.lat, "lon": self.reading.lon} | in_use
        no_sites = {"site_column": _NO_SITES} if self.reading.site_column == "" else {}
        return st.session_state.get(f"{self.key}.draft", given) | no_sites

    def _edit(self, name: str, value: Any) -> None:
        changes = {name: "" if value == _NO_SITES else value}
        if name in ("lat", "lon"):
            changes = {each: (self._place() | changes)[each] for each in ("lat", "lon")}
            st.session_state[f"{self.key}.draft"] = changes
            if (changes["lat"] is None) != (changes["lon"] is None):
                return  # They are only valid together.
            del st.session_state[f"{self.key}.draft"]
        elif name == "timezone":
            dataset = self.dataset
            stated = bool(dataset and dataset.timezone and dataset.report.timezone_basis == "file")
            overrule = bool(value) and (stated or self.reading.override_timezone)
            changes |= {"override_timezone": overrule, "daylight_saving": None}
        elif name == "sheet":
            changes |= {"time": None, "site_column": None, "unit": (), "column_quantity": ()}
        self.apply(**changes)


def describe_files(source: Source) -> str:
    megabytes = sum(file.size for file in source.files) / 1e6
    size = f"{megabytes:,.1f} MB" if megabytes >= 0.1 else f"{megabytes * 1e3:.1f} kB"
    formats = dict.fromkeys(file.format for file in source.raw.report.files if file.format)
    count = [f"{len(source.files)} files"] if len(source.files) > 1 else []
    return " · ".join([*count, *formats, size])


def main_options(source: Source) -> None:
    """What decides the clock and the site, for an upload."""
    slot = st.container()
    if source.sample:
        return
    files = source.raw.report.files
    editor = Editor(
        f"data.{source.key}", source.reading, files, partial(reread, source), source.raw
    )
    main = [name for name in ("sheet", *_MAIN) if name in editor.applicable()]
    with slot, st.container(border=True):
        st.markdown("**How it was read.** Change anything that is wrong; every page follows.")
        editor.grid(main)
        if source.raw.find("ghi") and not (source.raw.site or source.raw.sites):
            st.caption("Give the latitude and longitude, and the sun will check the clock.")
        with st.expander("More reading options", type="compact"):
            editor.grid([name for name in editor.applicable() if name not in main])
            st.caption("Units, and what each column holds, are in the Columns tab below.")


def log(view: View) -> None:
    source = source_of(view)
    if notes := view.result.notes:
        st.markdown("\n".join(f"- {for_page(note)}" for note in notes))
    else:
        st.markdown("The file was read as it stands; nothing had to be changed or assumed.")
    first_lines(source.raw.report.files)


def first_lines(files: Sequence[FileOutline]) -> None:
    for file in [each for each in files if each.first_lines][:3]:
        st.caption(f"{escape_markdown(file.name)} begins:")
        st.code("\n".join(line[:300] for line in file.first_lines[:12]), language=None)
