"""What one visitor has loaded, chosen and run. It lives in memory and ends with their session."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import TYPE_CHECKING, Any

import streamlit as st

from core import InputError
from core.analyses import ANALYSES
from core.budget import LimitError
from core.data import ReadOptions, Upload
from core.data.quality import QualitySettings, screen
from core.samples import SAMPLE_PREFIX, catalogue
from core.settings import BaseSettings, options_of

from .recent import RecentResults
from .sources import Source, sample_source
from .uploads import PackedFile, combined, read_screened

if TYPE_CHECKING:
    from core.batch import BatchOutput

MAX_UPLOADS = 6
# Until it is edited, a page takes the heights, turbine and columns of the one it builds on.
_STARTS_FROM = {"wind-outlook": "wind", "wind-yield": "wind", "sky-synth": "sky"}


@dataclass(frozen=True)
class Unread:
    """Files that could not be read, kept so that the visitor can answer and try again."""

    files: tuple[Upload, ...]
    reading: ReadOptions
    problem: str
    lacks_room: bool = False
    """Nothing is known against the files: they are read as soon as an upload is removed."""
    is_too_large: bool = False
    """Only the files' names are kept."""


@dataclass
class Session:
    uploads: dict[str, Source] = field(default_factory=dict)
    unread: Unread | None = None
    current: str | None = None
    """The key of the source chosen last, on any page."""
    chosen: dict[str, str] = field(default_factory=dict)
    """The key of the source chosen for each command."""
    visited: dict[tuple[str, str], BaseSettings] = field(default_factory=dict)
    """The settings of the last result shown for each (command, source key)."""
    results: RecentResults = field(default_factory=RecentResults)
    linked: dict[str, dict[str, Any]] = field(default_factory=dict)
    """Each command's settings from a link without a sample. Uploads start from them."""
    batch: BatchOutput | None = None
    _edits: dict[tuple[str, str], dict[str, Any]] = field(default_factory=dict)
    _sample_quality: dict[str, QualitySettings] = field(default_factory=dict)
    _uploads_made: int = 0

    def source(self, key: str) -> Source:
        if key in self.uploads:
            return self.uploads[key]
        quality = self._sample_quality.get(key, QualitySettings())
        return sample_source(key.removeprefix(SAMPLE_PREFIX), quality)

    def title(self, key: str) -> str:
        """A source's title, without loading it."""
        if key in self.uploads:
            return self.uploads[key].title
        return catalogue()[key.removeprefix(SAMPLE_PREFIX)].title

    def choose(self, key: str, command: str | None = None) -> None:
        self.current = key
        if command:
            self.chosen[command] = key

    def add(self, files: Sequence[Upload], reading: ReadOptions | None = None) -> Source | None:
        """Read files as one new source. On failure return None, and `unread` says why."""
        reading = reading or ReadOptions()
        if len(self.uploads) >= MAX_UPLOADS:
            problem = f"{MAX_UPLOADS} uploads are loaded, which is the limit."
            self.unread = Unread(tuple(files), reading, problem, lacks_room=True)
            return None
        try:
            raw, dataset = read_screened(files, reading, QualitySettings())
        except InputError as error:
            # No answer makes a file smaller, but one may choose fewer sites.
            is_hopeless = isinstance(error, LimitError) and "--" not in str(error)
            kept = [Upload(file.name, b"") for file in files] if is_hopeless else files
            self.unread = Unread(tuple(kept), reading, str(error), is_too_large=is_hopeless)
            return None
        self._uploads_made += 1
        key, title = f"upload:{self._uploads_made}", raw.name
        if any(each.title == title for each in self.uploads.values()):
            title = f"{title} (upload {self._uploads_made})"
        packed = tuple(map(PackedFile.of, files))
        self.uploads[key] = Source(key, title, raw, dataset, None, packed, reading)
        # Results outweigh their data, and those of earlier uploads can be computed again.
        self.results.clear()
        self.unread, self.current = None, key
        return self.uploads[key]

    def reread(self, key: str, reading: ReadOptions) -> None:
        """Read an upload again. If that raises `InputError`, it stays as it was."""
        source = self.uploads[key]
        if reading != source.reading:
            raw, dataset = read_screened(
                [file.unpack() for file in source.files], reading, source.quality
            )
            self.uploads[key] = replace(source, raw=raw, dataset=dataset, reading=reading)

    def combine(self, first: str, second: str, how: str) -> Source:
        """Replace two uploads with one. If that raises `InputError`, both stay as they were."""
        pair = [self.uploads[first], self.uploads[second]]
        packed, reading = combined(pair[0].files, pair[0].reading, pair[1].files, pair[1].reading)
        reading = replace(reading, combine=how)
        raw, dataset = read_screened([file.unpack() for file in packed], reading, pair[0].quality)
        self.uploads[first] = replace(
            pair[0], title=raw.name, raw=raw, dataset=dataset, files=packed, reading=reading
        )
        self.remove(second)
        return self.uploads[first]

    def set_quality(self, key: str, quality: QualitySettings) -> None:
        if key not in self.uploads:
            self._sample_quality[key] = quality
        elif quality != (source := self.uploads[key]).quality:
            dataset = screen(source.raw, quality)
            self.uploads[key] = replace(source, dataset=dataset, quality=quality)

    def remove(self, key: str) -> None:
        del self.uploads[key]
        self.chosen = {command: each for command, each in self.chosen.items() if each != key}
        self.visited = {pair: each for pair, each in self.visited.items() if pair[1] != key}
        self._edits = {pair: values for pair, values in self._edits.items() if pair[1] != key}
        if self.current == key:
            self.current = next(reversed(self.uploads), None)
        self.results.clear()
        if self.unread and self.unread.lacks_room:
            self.add(self.unread.files, self.unread.reading)

    def forget(self) -> None:
        """Drop every upload, result and setting."""
        self.results.clear()
        vars(self).update(vars(Session()))

    def values(self, command: str, source: Source | None) -> dict[str, Any]:
        """The settings of a command on a source that differ from the defaults."""
        edits = self._edits.get((command, key_of(source)))
        if edits is not None:
            return dict(edits)
        preset = {} if source is None else source.preset(command)
        if source and not source.sample and self.linked.get(command):
            return dict(self.linked[command])
        if inherited := self._edits.get((_STARTS_FROM.get(command, ""), key_of(source))):
            names = {each.name for each in options_of(ANALYSES[command].settings_type)}
            return preset | {name: value for name, value in inherited.items() if name in names}
        return preset

    def set_values(self, command: str, source: Source | None, values: Mapping[str, Any]) -> None:
        self._edits[command, key_of(source)] = dict(values)

    def reset_values(self, command: str, source: Source | None) -> None:
        self._edits.pop((command, key_of(source)), None)
        self.linked.pop(command, None)


def session() -> Session:
    if "session" not in st.session_state:
        st.session_state["session"] = Session()
    return st.session_state["session"]


def key_of(source: Source | None) -> str:
    return "" if source is None else source.key


def sample_keys(command: str | None = None) -> list[str]:
    """The source keys of the samples that suit a command, or of all that are time series."""
    return [
        SAMPLE_PREFIX + key
        for key, sample in catalogue().items()
        if sample.series and (command is None or command in sample.suits)
    ]
