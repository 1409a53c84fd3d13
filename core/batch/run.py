"""Run a batch from its inputs to its folder."""

from __future__ import annotations

import json
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import pandas as pd

from .._version import __version__
from ..analyses import ANALYSES
from ..errors import InputError
from ..output import Recipe, csv_bytes, escape_markdown
from ..output.folder import OutputFolder
from ..result import Progress, no_progress
from ..wording import joined
from .executors import run_locally, run_on_cluster
from .job import Failure, Job
from .output import FAILURES, FORMAT_VERSION, SITE_FIGURES, SITE_FINDINGS
from .planning import Plan, plan_jobs, site_name
from .sites import SitesTable, read_sites_table
from .store import Store

_NAMES_LISTED = 10


@dataclass(frozen=True)
class BatchSummary:
    """Which sites were computed now, which were kept from an earlier run, and which failed."""

    computed: tuple[str, ...]
    resumed: tuple[str, ...]
    failures: Mapping[str, str]
    notes: tuple[str, ...]

    @property
    def finding(self) -> str:
        done = len(self.computed) + len(self.resumed)
        return (
            f"{done} of {done + len(self.failures)} sites finished: {len(self.computed)} computed, "
            f"{len(self.resumed)} unchanged since an earlier run, {len(self.failures)} failed."
        )


def run_batch(
    command: str,
    inputs: Sequence[str | Path],
    out: str | Path,
    recipe: Recipe | None = None,
    *,
    sites: str | Path | None = None,
    workers: int | None = None,
    cluster: str | None = None,
    progress: Progress = no_progress,
    keep: Sequence[str | Path] = (),
) -> BatchSummary:
    """Run `command` for every site in `inputs` and write combined tables to `out`.

    `sites` is a CSV file of per-site settings. Sites already in `out` with the same data and
    settings are not computed again. `keep` names further inputs, which must not be replaced.
    """
    from joblib import cpu_count

    if command not in ANALYSES or not ANALYSES[command].takes_data:
        runnable = ", ".join(name for name, each in ANALYSES.items() if each.takes_data)
        raise InputError(f"A batch cannot run {command!r}. Choose one of: {runnable}.")
    if workers is not None and (workers < 1 or cluster):
        raise InputError(
            f"--workers must be 1 or more and cannot go with --cluster; got {workers}."
        )
    recipe = recipe or Recipe()
    settings = recipe.analyses.get(command) or ANALYSES[command].settings_type()
    recipe = replace(recipe, analyses={command: settings}, sources=())
    table = read_sites_table(Path(sites)) if sites else SitesTable()
    others = [Path(each) for each in (*keep, sites) if each]
    others = [path for path in others if path not in map(Path, inputs) or path == Path(sites or "")]
    try:
        folder = OutputFolder(Path(out), others)
        plan = plan_jobs(command, [str(each) for each in inputs], recipe, table, folder, others)
    except OSError as error:
        raise InputError(f"Cannot read {error.filename}: {error.strerror}.") from None

    store = Store(folder.path)
    computed: list[str] = []
    resumed: list[str] = []
    failures: dict[str, str] = {}

    def jobs_to_do() -> Iterator[Job]:
        for site, make_job in plan.items():
            try:
                job = make_job()
            except InputError as error:
                failures[site] = str(error)
                continue
            if store.holds(job):
                resumed.append(site)
            else:
                yield job

    if cluster:
        outcomes = run_on_cluster(jobs_to_do(), cluster)
    else:
        outcomes = run_locally(jobs_to_do(), min(workers or cpu_count(), len(plan)))
    for outcome in outcomes:
        if isinstance(outcome, Failure):
            failures[outcome.site] = outcome.reason
        else:
            store.keep(outcome)
            computed.append(outcome.site)
        done = len(computed) + len(resumed) + len(failures)
        state = "failed" if isinstance(outcome, Failure) else "done"
        progress(done / len(plan), f"{done} of {len(plan)}: {outcome.site} {state}")

    notes = tuple(_table_notes(table, plan, recipe))
    summary = BatchSummary(
        tuple(sorted(computed)), tuple(sorted(resumed)), dict(sorted(failures.items())), notes
    )
    said = _write_combined(command, recipe, summary, store, folder)
    return replace(summary, notes=(*notes, *said))


def _table_notes(table: SitesTable, plan: Plan, recipe: Recipe) -> Iterator[str]:
    if not table.rows:
        return
    listed = {*table.rows, *(site_name(Path(name)) for name in table.rows)}
    groups = {
        "Not in the sites table, so run with the common options": sorted(set(plan) - listed),
        "In the sites table but not in the data": sorted(
            name for name in table.rows if name not in plan and site_name(Path(name)) not in plan
        ),
        "Columns of the sites table that are no setting, and were not used": table.unused_columns(
            recipe
        ),
    }
    for what, names in groups.items():
        if names:
            yield f"{what}: {joined(names, _NAMES_LISTED)}."


def _write_combined(
    command: str, recipe: Recipe, summary: BatchSummary, store: Store, folder: OutputFolder
) -> list[str]:
    sites = sorted(summary.computed + summary.resumed)
    holders, rows, sentences = defaultdict(list), defaultdict[str, int](int), []
    figures = []
    for site in sites:
        own = store.summary(site)
        for name, length in own["tables"].items():
            holders[name].append(site)
            rows[name] += length
        figures += [{"site": site} | each for each in own.get("figures", [])]
        sentences += [
            (site, kind, text) for kind in ("finding", "note") for text in own[f"{kind}s"]
        ]

    own_tables = {
        SITE_FINDINGS: pd.DataFrame(sentences, columns=["site", "kind", "text"]),
        SITE_FIGURES: pd.DataFrame(figures, columns=["site", "name", "label", "value", "unit"]),
        FAILURES: pd.DataFrame(summary.failures.items(), columns=["site", "reason"]),
    }
    lengths = rows | {name: len(table) for name, table in own_tables.items()}
    document = {
        "format_version": FORMAT_VERSION,
        "heliovane_version": __version__,
        "command": command,
        "findings": [summary.finding],
        "notes": summary.notes,
        "tables": lengths,
        "sites": sites,
    }
    lines = [summary.finding, *summary.notes]
    lines += [f"{site} failed: {reason}" for site, reason in summary.failures.items()]
    markdown = f"# Batch: {ANALYSES[command].title}\n\n" + "".join(
        f"- {escape_markdown(line)}\n" for line in lines
    )
    files: dict[str, bytes | Iterator[bytes]] = {
        f"{name}.csv": store.combined(f"{name}.csv", having) for name, having in holders.items()
    }
    files |= {f"{name}.csv": csv_bytes(table) for name, table in own_tables.items()}
    files |= {"settings.toml": recipe.to_toml().encode(), "summary.md": markdown.encode()}
    files["summary.json"] = json.dumps(document).encode()
    return folder.write(files, map(store.path, sites))
