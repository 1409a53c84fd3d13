"""The work for one site. It is all that a worker runs, and it touches no disk there."""

from __future__ import annotations

import hashlib
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

import pandas as pd

from ..analyses import ANALYSES
from ..data import Dataset, Upload, read
from ..data.quality import screen
from ..errors import InputError
from ..output import Recipe, result_files, zip_bytes
from ..result import Result, Tables

FINGERPRINT = "fingerprint.txt"


@dataclass(frozen=True)
class Job:
    site: str
    command: str
    recipe: Recipe
    data: Dataset | tuple[Upload, ...]

    @property
    def fingerprint(self) -> str:
        """Changes with the data, the settings or the release, and with nothing else."""
        hasher = hashlib.sha256(f"{self.site}\n{self.recipe.to_toml()}".encode())
        if isinstance(self.data, Dataset):
            hasher.update(self.data.digest.encode())
        else:
            for file in self.data:
                hasher.update(hashlib.sha256(file.content).digest())
        return hasher.hexdigest()


@dataclass(frozen=True)
class Failure:
    site: str
    reason: str


@dataclass(frozen=True)
class Finished:
    """A site's files as one zip archive."""

    site: str
    archive: bytes


def run_job(job: Job) -> Finished | Failure:
    from threadpoolctl import threadpool_limits

    try:
        # One thread, so that sums are taken in the same order wherever the job runs.
        with threadpool_limits(1):
            files = _files(job)
    except InputError as error:
        return Failure(job.site, str(error))
    except Exception as error:  # A bug met at one site must not cost the others their results.
        return Failure(job.site, f"Unexpected error, which is a bug in Heliovane: {error!r}")
    return Finished(job.site, zip_bytes(files | {FINGERPRINT: job.fingerprint.encode()}))


def _files(job: Job) -> dict[str, bytes]:
    raw = job.data if isinstance(job.data, Dataset) else read(job.data, job.recipe.reading)
    dataset = screen(replace(raw, name=job.site), job.recipe.quality)
    analysis, settings = ANALYSES[job.command], job.recipe.analyses[job.command]
    analysis.require_memory(dataset, analysis.resolve(dataset, settings))
    result: Result[Any, Any] = analysis.run(dataset, settings)
    nested = len(dataset.site_names) > 1

    def with_site(name: str) -> pd.DataFrame:
        table = result.tables[name]
        site = (
            job.site + "/" + table["site"].astype(str) if nested and "site" in table else job.site
        )
        labelled = table.drop(columns="site", errors="ignore")
        labelled.insert(0, "site", site)
        if isinstance(job.data, Dataset) and "node_id" in table and table["node_id"].nunique() == 1:
            # Cut from its site column, a lone node would go by the name of its speed column.
            labelled["node_id"] = job.site
        return labelled

    tables = Tables({name: partial(with_site, name) for name in result.tables})
    recipe = replace(job.recipe, analyses={job.command: result.settings})
    return result_files(
        job.command, replace(result, tables=tables, attachments={}), dataset, recipe
    )
