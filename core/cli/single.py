"""Run one analysis on one dataset."""

from __future__ import annotations

import json
import sys
from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

from ..analyses import Analysis
from ..data import Dataset, read
from ..data.quality import screen
from ..errors import InputError
from ..headline import describe_inputs
from ..output import Recipe, result_files
from ..output.folder import OutputFolder
from ..samples import SAMPLE_PREFIX, load_sample, sample_preset
from .arguments import build_parser, named_files, recipe_from
from .terminal import progress_line, say


def run_command(analysis: Analysis, words: Sequence[str]) -> int:
    parser = build_parser(analysis, f"heliovane {analysis.command}")
    parser.add_argument("--out", type=Path, metavar="DIR", help="The folder for the tables.")
    if analysis.takes_data:
        parser.add_argument("files", nargs="+", metavar="FILE", help="Data files, or sample:KEY.")
    parsed = parser.parse_intermixed_args(words)
    sources = getattr(parsed, "files", [])

    sample = _sample_key(sources)
    recipe = recipe_from(
        analysis, parsed, sample_preset(sample, analysis.command) if sample else {}
    )
    folder = OutputFolder(parsed.out, named_files(parsed)) if parsed.out else None
    dataset = _load(sources, sample, recipe) if sources else None
    analysis.require_memory(dataset, analysis.resolve(dataset, recipe.analyses[analysis.command]))
    with progress_line() as progress:
        result = analysis.run(dataset, recipe.analyses[analysis.command], progress)
        notes = result.notes
        if folder:
            progress(1.0, "Computing the remaining tables")
            names = tuple(source if sample else Path(source).name for source in sources)
            recipe = replace(recipe, analyses={analysis.command: result.settings}, sources=names)
            files = result_files(analysis.command, result, dataset, recipe)
            notes = (*json.loads(files["summary.json"])["notes"], *folder.write(files))

    head = (describe_inputs(result.inputs), [f"{f.label}: {f.text}" for f in result.figures])
    remarks = [f"{'Warning' if note in result.warnings else 'Note'}: {note}" for note in notes]
    for line in filter(None, (*map(" | ".join, head), *result.findings, *remarks)):
        say(line)
    if parsed.out:
        say(f"Wrote {len(files)} files to {parsed.out}")
    else:
        say("Nothing was written: add --out DIR for the tables.", sys.stderr)
    return 0


def _sample_key(sources: Sequence[str]) -> str | None:
    if not any(source.startswith(SAMPLE_PREFIX) for source in sources):
        return None
    if len(sources) > 1:
        raise InputError("A sample cannot be combined with other data. Give it alone.")
    return sources[0].removeprefix(SAMPLE_PREFIX)


def _load(sources: Sequence[str], sample: str | None, recipe: Recipe) -> Dataset:
    raw = read(sources, recipe.reading) if sample is None else load_sample(sample, recipe.reading)
    return screen(raw, recipe.quality)
