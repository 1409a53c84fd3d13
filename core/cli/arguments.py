"""Flags made from settings classes, and settings made from those flags."""

from __future__ import annotations

import argparse
import os
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any, NoReturn

from ..analyses import Analysis
from ..data import ReadOptions
from ..data.quality import QualitySettings
from ..errors import InputError
from ..files import read_bytes, read_text
from ..output import Recipe, parse_recipe
from ..settings import BaseSettings, Option, options_of, outdated_by

_METAVARS = {"column": "COL", "text_column": "COL", "site": "NAME", "date": "DATE", "file": "FILE"}


class Parser(argparse.ArgumentParser):
    def error(self, message: str) -> NoReturn:
        raise InputError(f"{message}. See `{self.prog} --help`.")


def build_parser(analysis: Analysis, prog: str) -> Parser:
    parser = Parser(prog, description=f"{analysis.question} {analysis.needs}", allow_abbrev=False)
    parser.add_argument("--settings", type=Path, metavar="FILE", help="A saved settings.toml.")
    _add_flags(parser, "analysis", analysis.settings_type)
    if "seed" not in {each.name for each in options_of(analysis.settings_type)}:
        parser.add_argument("--seed", type=int, metavar="N", help="Unused: nothing here is random.")
    if analysis.takes_data:
        _add_flags(parser, "reading", ReadOptions)
        _add_flags(parser, "quality", QualitySettings)
    return parser


def recipe_from(
    analysis: Analysis, parsed: argparse.Namespace, preset: Mapping[str, Any] | None = None
) -> Recipe:
    """Flags win over the settings file, and that over a sample's preset."""
    saved = parse_recipe(read_bytes(parsed.settings)) if parsed.settings else Recipe()
    if (
        saved.analyses
        and analysis.command not in saved.analyses
        and "inspect" not in saved.analyses
    ):
        raise InputError(
            f"{parsed.settings} has settings for {', '.join(saved.analyses)}, "
            f"but none for {analysis.command}."
        )
    base = saved.analyses.get(analysis.command)
    values = dict(preset or {}) if base is None else base.changed()
    given = _given(parsed, "analysis", analysis.settings_type)
    outdated = outdated_by(given, values)
    values = {name: value for name, value in values.items() if name not in outdated}
    settings = analysis.settings_type.from_mapping(values | given)
    return Recipe(
        {analysis.command: settings},
        replace(saved.reading, **_given(parsed, "reading", ReadOptions)),
        replace(saved.quality, **_given(parsed, "quality", QualitySettings)),
    )


def named_files(parsed: argparse.Namespace) -> list[Path]:
    """Every file that a command line names, whichever flag it follows."""
    given = [value if isinstance(value, list) else [value] for value in vars(parsed).values()]
    texts = [each for values in given for each in values if isinstance(each, str | Path)]
    return [Path(each) for each in texts if os.path.isfile(each)]  # noqa: PTH113 (long texts)


def _add_flags(parser: Parser, title: str, settings_type: type[BaseSettings]) -> None:
    group = parser.add_argument_group(title)
    for each in options_of(settings_type):
        shared: dict[str, Any] = {"dest": f"{title}.{each.name}", "help": _help(each)}
        if each.scalar is bool:
            group.add_argument(each.flag, action=argparse.BooleanOptionalAction, **shared)
        else:
            metavar = _METAVARS.get(each.kind, "TEXT" if each.scalar is str else "N")
            group.add_argument(each.flag, action="append", metavar=metavar, **shared)


def _help(option: Option) -> str:
    parts = [f"{option.label}.", option.help]
    if option.choices:
        parts.append(f"Choices: {', '.join(option.choices)}.")
    if option.many:
        parts.append("Repeatable.")
    if option.default not in (None, (), ""):
        parts.append(f"Default: {' '.join(option.texts(option.default))}.")
    return " ".join(parts).replace("%", "%%")


def _given(
    parsed: argparse.Namespace, title: str, settings_type: type[BaseSettings]
) -> dict[str, Any]:
    values = {}
    for each in options_of(settings_type):
        typed = getattr(parsed, f"{title}.{each.name}", None)
        if typed is None:
            continue
        if each.scalar is bool:
            values[each.name] = typed
        elif each.kind == "file" or (each.or_file and _names_a_file(typed[-1])):
            values[each.or_file or each.name] = read_text(Path(typed[-1]))
        else:
            values[each.name] = each.parse(typed)
    return values


def _names_a_file(text: str) -> bool:
    return (
        Path(text).suffix.lower() in (".csv", ".txt", ".tsv", ".pow", ".wtg")
        or Path(text).is_file()
    )
