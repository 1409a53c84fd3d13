"""The cost of a site in a batch, on one core and on all."""

from __future__ import annotations

import os
import tempfile
from collections.abc import Iterator
from functools import partial
from pathlib import Path

from benchmarks.measure import Row, best_seconds, print_rows
from core.batch import run_batch
from core.data import ReadOptions
from core.output import Recipe, csv_bytes
from core.samples import load_sample

_SITES = 40


def rows() -> Iterator[Row]:
    ghi = load_sample("graz").frame.reset_index()
    wind = next(iter(load_sample("reanalysis_wind").by_site().values())).frame.reset_index()
    cases = {
        "sky": ("a year of 1-minute CSV", ghi, Recipe(reading=ReadOptions(lat=47.05, lon=15.44))),
        "wind": ("15 years of hourly CSV", wind, Recipe()),
    }
    for command, (what, frame, recipe) in cases.items():
        with tempfile.TemporaryDirectory() as name:
            fleet, content = Path(name) / "fleet", csv_bytes(frame)
            fleet.mkdir()
            for number in range(_SITES):
                (fleet / f"{number}.csv").write_bytes(content)
            run = partial(_run, command, fleet, recipe)
            alone, together, rerun = (
                best_seconds(partial(run, out, workers), 1) / _SITES
                for out, workers in (("alone", 1), ("together", None), ("together", None))
            )
        yield Row(
            f"`batch {command}`, per site of {what} ({_SITES} sites)",
            f"{together:.2f} s on {os.cpu_count()} cores; {rerun:.2f} s when unchanged",
            f"one process: {alone:.2f} s",
        )


def _run(command: str, fleet: Path, recipe: Recipe, out: str, workers: int | None) -> None:
    if failures := run_batch(
        command, [fleet], fleet.parent / out, recipe, workers=workers
    ).failures:
        raise RuntimeError(failures)


if __name__ == "__main__":
    print_rows(rows())
