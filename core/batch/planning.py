"""From folders, patterns and site columns to one job per site."""

from __future__ import annotations

import glob
import os
from collections import Counter, defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import lru_cache, partial
from pathlib import Path

from ..data import Dataset, ReadOptions, Site, Upload, read
from ..errors import InputError
from ..files import read_bytes
from ..output import Recipe
from ..output.folder import OutputFolder
from ..samples import SAMPLE_PREFIX, load_sample
from .job import Job
from .sites import SitesTable

Plan = dict[str, Callable[[], Job]]
"""How to make each site's job. Files are opened only then, and may raise `InputError`."""

_PACKED = (".gz", ".zip")
_DATA_SUFFIXES = (".csv", ".tsv", ".txt", ".dat", ".epw", ".xls", ".xlsx", ".parquet", ".pqt")


def plan_jobs(
    command: str,
    inputs: Sequence[str],
    recipe: Recipe,
    table: SitesTable,
    out: OutputFolder,
    skip: Iterable[Path],
) -> Plan:
    """A site is a value of the site column if there is one, else a file or a subfolder."""
    if len(inputs) == 1 and inputs[0].startswith(SAMPLE_PREFIX):
        return _plan_sample(command, inputs[0], recipe, table)
    groups = _site_files(inputs, out, {path.resolve() for path in skip})
    unreadable: Plan = {
        n: partial(_fail, e) for n, e in groups.items() if isinstance(e, InputError)
    }
    listed = {name: group for name, group in groups.items() if isinstance(group, list)}
    paths = [path for group in listed.values() for path in group]
    may_name_sites = recipe.reading.site_column or len(paths) == 1
    if may_name_sites and (plan := _plan_by_column(command, paths, recipe, table)):
        return plan | unreadable
    return {
        name: partial(_job_of_files, command, name, recipe, table, group)
        for name, group in listed.items()
    } | unreadable


def _site_files(
    inputs: Sequence[str], out: OutputFolder, skip: set[Path]
) -> dict[str, list[Path] | InputError]:
    entries: list[Path] = []
    out_path, was_used = out.path.resolve(), out.was_used

    def is_data(path: Path, is_named: bool = False) -> bool:
        """An earlier run's folder may lie among the data, but no data in the output folder."""
        if not path.resolve().is_relative_to(out_path):
            return path.resolve() not in skip
        if is_named or not (was_used or (path.is_dir() and not _visible(path.iterdir()))):
            raise InputError(f"The input {path} is in the output folder. Choose another --out.")
        return False

    def files_under(path: Path) -> list[Path] | InputError:
        errors: list[OSError] = []
        walk = os.walk(path, onerror=errors.append)
        found = _visible(Path(folder, name) for folder, _, names in walk for name in names)
        if errors:
            return InputError(f"Cannot read {errors[0].filename}: {errors[0].strerror}.")
        return list(filter(is_data, found))

    for given in inputs:
        if Path(given).exists():
            is_data(Path(given), is_named=True)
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
    unique = {path.resolve(): path for path in entries if is_data(path)}
    if not unique:
        raise InputError("No data files are left beside the output folder. Choose another --out.")
    stems = Counter(site_name(path) for path in unique.values())
    names = Counter(path.name for path in unique.values())

    def shortest_name(path: Path) -> str:
        if stems[site_name(path)] == 1:
            return site_name(path)
        return path.name if names[path.name] == 1 and path.name not in stems else path.as_posix()

    return {
        shortest_name(path): files_under(path) if path.is_dir() else [path]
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


def _plan_sample(command: str, source: str, recipe: Recipe, table: SitesTable) -> Plan:
    def job(site: str, rows: Dataset) -> Job:
        own = replace(table.apply(recipe, site), reading=recipe.reading, sources=(source,))
        return Job(site, command, own, rows)

    sites = load_sample(source.removeprefix(SAMPLE_PREFIX), recipe.reading).by_site()
    return {site: partial(job, site, rows) for site, rows in sites.items()}


def _plan_by_column(command: str, paths: list[Path], recipe: Recipe, table: SitesTable) -> Plan:
    """Empty if the files have no site column. They are read once for each distinct clock."""
    paths, whole, plan = _read_what_can_be(paths, recipe.reading)
    if whole is None or whole.site_column is None:
        return plan if recipe.reading.site_column else {}
    common = _without_place(recipe.reading)
    sharing: dict[ReadOptions, dict[str, Recipe]] = defaultdict(dict)
    for site in whole.site_names:
        try:
            own = table.apply(recipe, site)
            sharing[_without_place(own.reading)][site] = own
        except InputError as error:
            plan[site] = partial(_fail, error)

    @lru_cache(maxsize=1)
    def rows_by_site(reading: ReadOptions) -> dict[str, Dataset]:
        if reading == common:
            return whole.by_site()
        narrowed = replace(
            reading, site_column=whole.site_column, only_site=tuple(sharing[reading])
        )
        return read(paths, narrowed).by_site()

    def job(site: str, own: Recipe) -> Job:
        rows = rows_by_site(_without_place(own.reading))[site]
        if (own.reading.lat is None) != (own.reading.lon is None):
            raise InputError("The sites table gives only one of this site's two coordinates.")
        if own.reading.lat is not None and own.reading.lon is not None:
            rows = replace(rows, site=Site(own.reading.lat, own.reading.lon, own.reading.elevation))
        reading = replace(own.reading, site_column=whole.site_column, only_site=(site,))
        names = tuple(path.name for path in paths)
        return Job(site, command, replace(own, reading=reading, sources=names), rows)

    return plan | {
        site: partial(job, site, own) for group in sharing.values() for site, own in group.items()
    }


def _read_what_can_be(
    paths: list[Path], reading: ReadOptions
) -> tuple[list[Path], Dataset | None, Plan]:
    """The readable files, their data, and a failing entry for each of the others."""
    try:
        return paths, read(paths, reading), {}
    except InputError as error:
        if len(paths) == 1:
            return [], None, {paths[0].name: partial(_fail, error)}
    readable: list[Path] = []
    failing: Plan = {}
    for path in paths:
        good, _, bad = _read_what_can_be([path], reading)
        readable += good
        failing |= bad
    return readable, read(readable, reading) if readable else None, failing


def _without_place(reading: ReadOptions) -> ReadOptions:
    return replace(reading, lat=None, lon=None, elevation=None)


def _fail(error: InputError) -> Job:
    raise error
