"""A server with 690 MB: oversized inputs, a full tour with a report, and a second visitor.

The budget is set as a host would set it. The kernel records the peak, which is compared with it.
"""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import psutil

from benchmarks.measure import Row, peak_mb, print_rows
from components.frame.visitors import KEPT_MINUTES
from core.analyses import ANALYSES
from core.budget import SETTING
from core.samples import load_sample
from tests import oversized
from tests.browser import harness

_CAP_MB = 690
_INPUTS = {
    "repeated_cells.ods": (oversized.repeated_cells, "data", "sheet cells"),
    "repeated_string.xlsx": (oversized.repeated_string, "data", "repeat long texts"),
    "one_long_line.csv.gz": (oversized.one_long_line, "data", "a line of more than"),
    "many_sites.csv": (oversized.many_sites, "data", "50,000 sites"),
    "large_batch.zip": (oversized.large_batch, "fleet", "the limit is"),
}


def rows() -> Iterator[Row]:
    with harness.chromium() as browser, tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        with harness.serve() as server:
            list(_tour(harness.new_tab(browser), server, folder))
            yield _tour_row("with memory to spare", server)
        os.environ[SETTING] = str(_CAP_MB)
        with harness.serve() as server:
            first, second = harness.new_tab(browser), harness.new_tab(browser)
            harness.visit(second, f"{server.url}/sky?sample=greensboro")
            waits = [_served(second) for _ in _tour(first, server, folder)]
            yield _tour_row(f"with {_CAP_MB} MB and a second visitor", server)
            refusals: dict[str, float] = {}
            for refusal in _refusals(first, server, folder):
                refusals |= refusal
                waits.append(_served(second))
            slowest = max(refusals, key=refusals.__getitem__)
            yield Row(
                f"{len(refusals)} oversized inputs, each refused with its cause",
                f"slowest: {slowest}, {refusals[slowest]:.1f} s",
                "",
                "3 s",
                refusals[slowest] <= 3,
            )
            for seed in range(4):
                _schedule(first, server, seed)
                waits.append(_served(second))
            peak = peak_mb(server.process.pid)
            yield Row(
                "Peak after those, and four schedules of 76 units",
                f"{peak:.0f} MB",
                "",
                f"{_CAP_MB} MB",
                peak <= _CAP_MB,
            )
            yield Row(
                "A second visitor's redraw between all those steps",
                f"{len(waits)} served, slowest {max(waits):.1f} s",
            )
        with harness.serve() as server:
            yield from _leaving(browser, server, folder)


def _tour_row(case: str, server: Any) -> Row:
    peak = peak_mb(server.process.pid)
    measure = f"Peak of a tour of every page and tab and a report, {case}"
    return Row(measure, f"{peak:.0f} MB", "", "600 MB", peak <= 600)


def _served(tab: Any) -> float:
    start = time.perf_counter()
    tab.keyboard.press("r")
    harness.settle(tab, 200)
    assert tab.locator(".main-svg").count()
    return time.perf_counter() - start


def _tour(tab: Any, server: Any, folder: Path) -> Iterator[None]:
    harness.visit(tab, server.url)
    for analysis in ANALYSES.values():
        is_data = analysis.command == "inspect"
        harness.go(tab, "data" if is_data else analysis.slug, analysis.title)
        for title in tab.get_by_role("tab").all_inner_texts()[1:]:
            harness.open_tab(tab, title, 100)
        assert not tab.get_by_text("MB of memory").count(), analysis.title
        yield
    harness.go(tab, "fleet", "Compare sites")
    harness.go(tab, "report", "Report")
    tab.get_by_role("button", name="Build the report").click()
    for label in ("Report (HTML)", "Tables and settings (zip)", "Workbook (Excel)"):
        harness.download(tab, label, folder)
        assert "Traceback" not in server.log(), server.log()
        yield


def _refusals(tab: Any, server: Any, folder: Path) -> Iterator[dict[str, float]]:
    for name, (make, slug, cause) in _INPUTS.items():
        (folder / name).write_bytes(make())
        harness.visit(tab, f"{server.url}/{slug}")
        start = time.perf_counter()
        tab.locator(harness.DROP_ZONE).first.set_input_files(folder / name)
        tab.get_by_text(cause).first.wait_for()
        yield {name: time.perf_counter() - start}
    (folder / "sparse.csv").write_bytes(oversized.sparse(100, "2020-02-01"))
    # Only the command fills gaps. It has the same budget.
    words = [sys.executable, "-m", "core", "inspect", str(folder / "sparse.csv"), "--mark-gaps"]
    start = time.perf_counter()
    assert b"MB of memory" in subprocess.run(words, capture_output=True, check=False).stderr
    yield {"gaps as empty rows": time.perf_counter() - start}


def _schedule(tab: Any, server: Any, seed: int) -> None:
    query = f"sample=graz&units=76&population=8&generations=1&seed={seed}"
    harness.visit(tab, f"{server.url}/schedule?{query}")
    if (run := tab.locator(".st-key-run button")).count():
        run.click()
        harness.settle(tab)


def _leaving(browser: Any, server: Any, folder: Path) -> Iterator[Row]:
    process, tab = psutil.Process(server.process.pid), harness.new_tab(browser)
    (folder / "year.parquet").write_bytes(load_sample("graz").frame.to_parquet())
    harness.visit(tab, f"{server.url}/data")
    time.sleep(4)
    before = process.memory_info().rss
    for _ in range(4):
        harness.upload(tab, folder / "year.parquet")
    time.sleep(4)
    held = process.memory_info().rss
    (folder / "sites.csv").write_bytes(oversized.many_sites(450))
    tab.locator(harness.DROP_ZONE).first.set_input_files(folder / "sites.csv")
    time.sleep(1)
    tab.context.close()
    left = time.monotonic()
    while process.cpu_percent(0.25) > 20:
        pass
    yield Row(
        "From closing the tab to an idle server, while 450 sites are read",
        f"{time.monotonic() - left:.1f} s",
    )
    time.sleep(60 * KEPT_MINUTES - (time.monotonic() - left))
    levels = ", ".join(f"{each / 1e6:.0f}" for each in (before, held, process.memory_info().rss))
    yield Row(
        "Memory before four uploads, with them, and two minutes after leaving", f"{levels} MB"
    )


if __name__ == "__main__":
    print_rows(rows())
