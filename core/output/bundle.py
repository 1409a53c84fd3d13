"""The files of one run."""

from __future__ import annotations

import io
import json
import zipfile
from collections.abc import Iterable, Mapping
from dataclasses import asdict
from typing import Any

from .._version import __version__
from ..analyses import ANALYSES
from ..data import Dataset
from ..headline import describe_inputs
from ..result import Result
from .recipe import FORMAT_VERSION, Recipe
from .spreadsheets import csv_bytes
from .text import escape_markdown


def result_files(
    command: str, result: Result[Any, Any], dataset: Dataset | None, recipe: Recipe
) -> dict[str, bytes]:
    """Each table as CSV, with `summary.json`, `summary.md` and `settings.toml`."""
    tables, left_out = result.tables.compute_all()
    summary = {
        "format_version": FORMAT_VERSION,
        "heliovane_version": __version__,
        "command": command,
        "inputs": [asdict(each) for each in result.inputs],
        "figures": [asdict(each) for each in result.figures],
        "findings": result.findings,
        "warnings": result.warnings,
        "notes": result.notes + left_out,
        "tables": {name: len(table) for name, table in tables.items()},
        "data": None if dataset is None else _described(dataset),
    }
    return {
        **{f"{name}.csv": csv_bytes(table) for name, table in tables.items()},
        **{name: make() for name, make in result.attachments.items()},
        "settings.toml": recipe.to_toml().encode(),
        "summary.md": _markdown(summary, result).encode(),
        "summary.json": json.dumps(summary, indent=2, ensure_ascii=False).encode(),
    }


def zip_bytes(files: Mapping[str, bytes] | Iterable[tuple[str, bytes]]) -> bytes:
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, compresslevel=3) as archive:
        for name, content in files.items() if isinstance(files, Mapping) else files:
            archive.writestr(name, content)
    return output.getvalue()


def _described(dataset: Dataset) -> dict[str, Any]:
    return {
        "name": dataset.name,
        "digest": dataset.digest,
        "rows": len(dataset.frame),
        "step_s": dataset.step.total_seconds(),
        "label": dataset.label,
        "timezone": dataset.timezone,
        "latitude": dataset.site and dataset.site.latitude,
        "longitude": dataset.site and dataset.site.longitude,
        "units": dict(dataset.units),
        "origin": dataset.origin,
        "credit": dataset.credit,
        "log": dataset.log,
    }


def _markdown(summary: Mapping[str, Any], result: Result[Any, Any]) -> str:
    analysis, data = ANALYSES[summary["command"]], summary["data"]
    sections = {
        "Inputs": describe_inputs(result.inputs),
        "Figures": [f"{each.label}: {each.text}" for each in result.figures],
        "Findings": summary["findings"],
        "Notes": summary["notes"],
        "Data": [data["name"], data["credit"], *data["log"]] if data else [],
        "Tables": [f"{name}.csv: {rows:,} rows" for name, rows in summary["tables"].items()],
    }
    lines = [f"# {analysis.title}", "", analysis.question]
    for title, items in sections.items():
        if items:
            lines += ["", f"## {title}", "", *(f"- {escape_markdown(i)}" for i in items if i)]
    return "\n".join(lines) + "\n"
