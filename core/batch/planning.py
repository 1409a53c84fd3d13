"""From folders, patterns and site columns to one job per site."""

from __future__ import annotations

import glob
from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from ..data import Dataset, ReadOptions, Site, Upload
from ..errors import InputError
from ..files import read_bytes
from ..output import Recipe
from ..samples import SAMPLE_PREFIX, load_sample
from .job import Job
from .sites import SitesTable

Plan = dict[str, Callable[[], Job]]
"""How to make each site's job. Files are opened only then, and may raise `InputError`."""

_PACKED = (".gz", ".zip")
_DATA_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".epw", ".xls", ".xlsx", ".parquet", ".pqt")


def plan_jobs(
    command: str, inputs: Sequence[str], recipe: Recipe, table: SitesTable, skip: Iterable[Path]
) -> Plan:
    """A site is a value of the site column if there is one, else a file or a subfolder."""
    if len(inputs) == 1 and inputs[0].startswith(SAMPLE_PREFIX):
        sample = load_sample(inputs[0].removeprefix(SAMPLE_PREFIX))
        return {
            name: partial(_job_of_rows, command, name, recipe, table, lambda _, rows=rows: rows)
            for name, rows in sample.by_site().items()
        }
    groups = _site_files(inputs, {path.resolve() for path in skip})
    paths = [path for group in groups.values() for path in group]
    if recipe.reading.site_column or len(paths) == 1:
        plan = _plan_by_column(command, paths, recipe, table)
        if plan is not None:
            return plan
    return {
        name: partial(_job_of_files, command, name, recipe, table, group)
        for name, group in groups.items()
    }


def _site_files(inputs: Sequence[str], skip: set[Path]) -> dict[str, list[Path]]:
    entries: list[Path] = []
    for given in inputs:
        if Path(given).is_dir():
            found = _visible(Path(given).iterdir())
        elif Path(given).exists():
            found = [Path(given)]
        else:
            found = _visible(map(Path, glob.glob(given, recursive=True)))  # noqa: PTH207
        if not found:
            raise InputError(
                f"{given} holds or matches no file. Give a folder, a pattern or files."
            )
        entries += found
    unique = {
        path.resolve(): path
        for path in entries
        if not skip & {path.resolve(), *path.resolve().parents}
    }
    if not unique:
        raise InputError("No data files are left beside the output folder. Choose another --out.")
    stems = Counter(site_name(path) for path in unique.values())
    return {
        site_name(path) if stems[site_name(path)] == 1 else path.as_posix(): (
            _visible(each for each in path.rglob("*") if each.is_file())
            if path.is_dir()
            else [path]
        )
        for path in unique.values()
    }


def _visible(paths: Iterable[Path]) -> list[Path]:
    return sorted(path for path in paths if not path.name.startswith((".", "~$")))


def site_name(path: Path) -> str:
    for suffixes in (_PACKED, _DATA_SUFFIXES):
        path = path.with_suffix("") if path.suffix.lower() in suffixes else path
    return path.name


def _job_of_files(
    command: str, site: str, recipe: Recipe, table: SitesTable, paths: Sequence[Path]
) -> Job:
    if not paths:
        raise InputError("The site's folder holds no file.")
    recipe = replace(table.apply(recipe, site, paths[0].name), sources=tuple(p.name for p in paths))
    return Job(site, command, recipe, tuple(Upload(path.name, read_bytes(path)) for path in paths))


def _job_of_rows(
    command: str,
    site: str,
    recipe: Recipe,
    table: SitesTable,
    rows_for: Callable[[ReadOptions], Dataset],
) -> Job:
    recipe = table.apply(recipe, site)
    reading = recipe.reading
    rows = rows_for(reading)
    if reading.lat is not None and reading.lon is not None:
        rows = replace(rows, site=Site(reading.lat, reading.lon, reading.elevation))
    return Job(site, command, recipe, rows)


def _plan_by_column(
    command: str, paths: Sequence[Path], recipe: Recipe, table: SitesTable
) -> Plan | None:
    raise NotImplementedError
