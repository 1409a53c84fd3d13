"""`heliovane batch COMMAND INPUT... --out DIR`."""

from __future__ import annotations

import sys
from collections.abc import Sequence
from pathlib import Path

from ..analyses import ANALYSES
from ..batch import run_batch
from ..errors import InputError
from ..samples import SAMPLE_PREFIX, sample_preset
from .arguments import Parser, build_parser, named_files, recipe_from
from .terminal import say

_SOME_SITES_FAILED = 1


def run_batch_command(words: Sequence[str]) -> int:
    # The batch's own options may come before the command, which decides what the others are.
    first = Parser("heliovane batch", add_help=False, allow_abbrev=False)
    _add_batch_flags(first, out_required=False)
    rest = first.parse_known_args(words)[1]
    command = rest[0] if rest else ""
    if command not in ANALYSES or not ANALYSES[command].takes_data:
        commands = ", ".join(name for name, each in ANALYSES.items() if each.takes_data)
        usage = f"heliovane batch COMMAND INPUT... --out DIR, where COMMAND is one of: {commands}."
        if command not in ("-h", "--help"):
            raise InputError(f"{command!r} cannot be run as a batch. Use {usage}")
        say(f"usage: {usage} `heliovane batch COMMAND --help` lists the options.")
        return 0

    parser = build_parser(ANALYSES[command], f"heliovane batch {command}")
    parser.add_argument("inputs", nargs="+", metavar="INPUT", help="Folders, patterns or files.")
    _add_batch_flags(parser, out_required=True)
    position = list(words).index(command)
    parsed = parser.parse_intermixed_args([*words[:position], *words[position + 1 :]])
    source = parsed.inputs[0]
    is_sample = source.startswith(SAMPLE_PREFIX)
    preset = sample_preset(source.removeprefix(SAMPLE_PREFIX), command) if is_sample else {}
    summary = run_batch(
        command,
        parsed.inputs,
        parsed.out,
        recipe_from(ANALYSES[command], parsed, preset),
        sites=parsed.sites,
        workers=parsed.workers,
        cluster=parsed.cluster,
        keep=named_files(parsed),
        progress=lambda _, doing: say(doing, sys.stderr),
    )
    for line in (summary.finding, *(f"Note: {note}" for note in summary.notes)):
        say(line)
    for site, reason in summary.failures.items():
        say(f"{site} failed: {reason}", sys.stderr)
    say(f"Wrote the combined tables to {parsed.out}")
    return _SOME_SITES_FAILED if summary.failures else 0


def _add_batch_flags(parser: Parser, out_required: bool) -> None:
    group = parser.add_argument_group("batch")
    group.add_argument(
        "--out",
        type=Path,
        required=out_required,
        metavar="DIR",
        help="The folder for the tables. A rerun resumes there.",
    )
    group.add_argument(
        "--sites",
        type=Path,
        metavar="FILE",
        help="A CSV file with a site column, and lat, lon, timezone or any other setting.",
    )
    group.add_argument("--workers", type=int, metavar="N", help="Processes. Default: one per core.")
    group.add_argument("--cluster", metavar="ADDRESS", help="A Dask scheduler to run on.")
