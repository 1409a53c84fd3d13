"""Open what a batch wrote."""

from __future__ import annotations

import io
import json
import zipfile
import zlib
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path, PurePosixPath

import pandas as pd

from ..analyses import ANALYSES
from ..budget import require_memory
from ..data import Upload
from ..data.limits import check_limit, check_shape
from ..errors import InputError
from ..files import read_bytes
from ..result import Tables

FORMAT_VERSION = 1
FAILURES = "failures"
SITE_FIGURES = "site_figures"
SITE_FINDINGS = "site_findings"
_JSON_GROWTH = 60

_Readers = dict[str, Callable[[], bytes]]


@dataclass(frozen=True)
class BatchOutput:
    """The combined tables of a batch. Each has a `site` column and is read when first used."""

    command: str
    sites: tuple[str, ...]
    tables: Tables
    notes: tuple[str, ...]


def open_batch(source: str | Path | Sequence[Upload]) -> BatchOutput:
    """Open a batch's folder, files from it, or a zip archive of it."""
    readers = _readers(source)
    if "summary.json" not in readers:
        raise InputError(
            "A batch's output has a summary.json, and these files have none. "
            "Give that file with the CSV tables beside it, or a zip of the folder."
        )
    try:
        text = readers["summary.json"]()
        require_memory(_JSON_GROWTH * len(text), "That summary.json", "Give a batch's own.")
        summary = json.loads(text)
        version = summary["format_version"]
        if version != FORMAT_VERSION:
            raise InputError(
                f"This output has format version {version!r}, and this release reads "
                f"{FORMAT_VERSION}. Upgrade Heliovane to open it."
            )
        command, sites = ANALYSES[summary["command"]].command, tuple(map(str, summary["sites"]))
        names, notes = list(map(str, summary["tables"])), list(map(str, summary["notes"]))
    except InputError:
        raise
    except (ValueError, KeyError, TypeError, RecursionError):
        raise InputError("That summary.json was not written by `heliovane batch`.") from None
    if absent := [name for name in names if f"{name}.csv" not in readers]:
        notes.append(f"Tables of this batch that were not given: {', '.join(absent)}.")
    tables = {
        name: partial(_table, name, readers[f"{name}.csv"]) for name in names if name not in absent
    }
    return BatchOutput(command, sites, Tables(tables), tuple(notes))


def _readers(source: str | Path | Sequence[Upload]) -> _Readers:
    if isinstance(source, str | Path):
        path = Path(source)
        if path.is_dir():
            return {each.name: partial(read_bytes, each) for each in path.iterdir()}
        source = [Upload(path.name, read_bytes(path))]
    readers: _Readers = {}
    for file in source:
        if file.name.lower().endswith(".zip"):
            readers = _zipped(file) | readers
        else:
            readers[file.name] = partial(bytes, file.content)
    return readers


def _zipped(file: Upload) -> _Readers:
    def unpack(member: zipfile.ZipInfo) -> bytes:
        check_limit("unpacked_bytes", member.file_size, f"Leave {member.filename} out of the zip.")
        try:
            with archive.open(member) as stream:
                return stream.read(member.file_size)
        except (zipfile.BadZipFile, zlib.error, RuntimeError, EOFError) as error:
            raise InputError(f"{file.name} cannot be unpacked: {error}.") from None

    try:
        archive = zipfile.ZipFile(io.BytesIO(file.content))
    except (zipfile.BadZipFile, ValueError, NotImplementedError):
        raise InputError(f"{file.name} is not a zip archive, or is damaged.") from None
    return {PurePosixPath(each.filename).name: partial(unpack, each) for each in archive.infolist()}


def _table(name: str, read: Callable[[], bytes]) -> pd.DataFrame:
    text = read()
    check_shape(text.count(b"\n"), text.count(b",", 0, text.find(b"\n")) + 1)
    content = io.BytesIO(text)
    try:
        # Only an empty cell is missing: "NA" is a fine name for a site.
        table = pd.read_csv(
            content, dtype={"site": str}, keep_default_na=False, na_values=[""], low_memory=False
        )
        sites = table["site"].str.replace(r"^'(?=\s*[=+\-@])", "", regex=True)
    except (ValueError, KeyError):
        raise InputError(f"{name}.csv is not a batch's table: it needs a site column.") from None
    return table.assign(site=sites)


def compare_sites(table: pd.DataFrame, measure: str) -> pd.DataFrame:
    """Per site, the count, mean, and 10th and 90th percentiles of `measure`."""
    values = table[measure].astype(float).groupby(table["site"])
    return pd.DataFrame(
        {
            "rows": values.count(),
            "mean": values.mean(),
            "p10": values.quantile(0.1),
            "p90": values.quantile(0.9),
        }
    ).reset_index()
