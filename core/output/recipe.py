"""Everything that repeats a run, as `settings.toml` or as a command line."""

from __future__ import annotations

import re
import shlex
import tomllib
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import tomli_w

from .._version import __version__
from ..analyses import ANALYSES
from ..data import ReadOptions
from ..data.quality import QualitySettings
from ..errors import InputError
from ..settings import BaseSettings, SettingsT, options_of

FORMAT_VERSION = 1
_HEADER_KEYS = ("format_version", "heliovane_version", "sources")
# TOML has no null, so a setting emptied against its default is listed under this key.
_UNSET = "unset"


@dataclass(frozen=True)
class Recipe:
    """How the data were read and cleaned, and the settings of each command run on them.

    `sources` are file names or `sample:KEY`. They are a reminder; no file is opened from them.
    """

    analyses: Mapping[str, BaseSettings] = field(default_factory=dict)
    reading: ReadOptions = field(default_factory=ReadOptions)
    quality: QualitySettings = field(default_factory=QualitySettings)
    sources: tuple[str, ...] = ()

    def to_toml(self) -> str:
        """Defaults are written too, so that a later change of default changes no saved run."""
        header = zip(_HEADER_KEYS, (FORMAT_VERSION, __version__, self.sources), strict=True)
        sections = {"input": self.reading, "quality": self.quality, **self.analyses}
        return tomli_w.dumps(
            dict(header) | {name: _section(settings) for name, settings in sections.items()}
        )

    def command_line(self, command: str, preset: Mapping[str, Any] | None = None) -> str:
        """The shell command for one analysis. `preset` holds what its sample sets already."""
        words = ["heliovane", command]
        words += [f"./{name}" if name.startswith("-") else name for name in self.sources]
        for settings in (self.reading, self.quality):
            words += _flags(settings, {})
        words += _flags(self.analyses[command], preset or {})
        if any(map(_NOT_PORTABLE.search, words[2 + len(self.sources) :])):
            words = [*words[: 2 + len(self.sources)], "--settings", "settings.toml"]
        return " ".join(map(_quoted, [*words, "--out", "results"]))


def parse_recipe(content: bytes) -> Recipe:
    """Read a `settings.toml`."""
    try:
        document = tomllib.loads(content.decode("utf-8-sig"))
    except (UnicodeDecodeError, tomllib.TOMLDecodeError, RecursionError) as error:
        raise InputError(f"The settings file is not valid UTF-8 TOML: {error}.") from None
    version = document.get("format_version")
    if version != FORMAT_VERSION:
        raise InputError(
            f"The settings file has format_version {version!r}, and this release reads "
            f"{FORMAT_VERSION}. Use a file that Heliovane wrote; if a later release did, upgrade."
        )
    known = [*_HEADER_KEYS, "input", "quality", *ANALYSES]
    if unknown := [name for name in document if name not in known]:
        raise InputError(
            f"The settings file has {unknown[0]!r}, which is none of: {', '.join(known)}."
        )
    sources = document.get("sources", [])
    return Recipe(
        {
            command: _settings(ANALYSES[command].settings_type, document, command)
            for command in document
            if command in ANALYSES
        },
        _settings(ReadOptions, document, "input"),
        _settings(QualitySettings, document, "quality"),
        tuple(map(str, sources if isinstance(sources, list) else [sources])),
    )


def _section(settings: BaseSettings) -> dict[str, Any]:
    values = {each.name: getattr(settings, each.name) for each in options_of(settings)}
    section = {name: value for name, value in values.items() if value is not None}
    if unset := [name for name, value in settings.changed().items() if value is None]:
        section[_UNSET] = unset
    return section


def _settings(kind: type[SettingsT], document: Mapping[str, Any], name: str) -> SettingsT:
    section = document.get(name, {})
    if not isinstance(section, dict) or not isinstance(unset := section.pop(_UNSET, []), list):
        raise InputError(f"In the settings file, {name} must be a section such as [{name}].")
    try:
        return kind.from_mapping(section | dict.fromkeys(map(str, unset)))
    except InputError as error:
        raise InputError(f"In section [{name}] of the settings file: {error}") from None


_FROM_FILE = "\0"
"""Stands for a value that no flag can carry, so that the command must point to settings.toml."""
_NOT_PORTABLE = re.compile(r"""[\0-\x1f"“”„$`\\!]|%\w+%""")


def _quoted(word: str) -> str:
    """Double quotes mean the same to sh, cmd and PowerShell, around all but a few characters."""
    if _NOT_PORTABLE.search(word):
        return shlex.quote(word)
    return word if re.fullmatch(r"[\w./:=+-]+", word, re.ASCII) else f'"{word}"'


def _flags(settings: BaseSettings, preset: Mapping[str, Any]) -> Iterator[str]:
    for each in options_of(settings):
        value = getattr(settings, each.name)
        if value == each.check(preset.get(each.name, each.default)):
            continue
        if value is None or each.kind == "file":
            yield _FROM_FILE
        elif each.scalar is bool:
            yield each.flag if value else "--no-" + each.flag.removeprefix("--")
        else:
            # PowerShell drops an empty word, and argparse takes a leading dash for a flag.
            for text in each.texts(value):
                yield from [f"{each.flag}={text}"] if text[:1] in "-" else [each.flag, text]
