"""The dashboard in a real browser: waits, data sent and the server's memory."""

from __future__ import annotations

import tempfile
import time
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

import pandas as pd
import psutil

from benchmarks.measure import Row, print_rows
from core.analyses import ANALYSES
from core.samples import load_sample
from tests.browser import harness

_CHART = '[data-testid="stPlotlyChart"] .main-svg'
_PAGES = {
    "data": "Data",
    **{each.slug: each.title for each in ANALYSES.values() if each.command != "inspect"},
    "fleet": "Compare sites",
}
# Each setting in sight, other than the columns. None is a list's first other choice, or a switch.
_TURBINE = {"Turbine": None, "Measured at (m)": "90", "Hub height (m)": "120"}
_EDITS: dict[str, dict[str, str | None]] = {
    "sky_synth": {"Generator": None, "Years": "120"},
    "day_ahead": {"Tomorrow's cloud cover": "0,0,1,1,1,0", "Unit of typed cover": None},
    "regimes": {"Window": "8 h", "Window position": None, "Labelling method": None},
    "robustness": {"Accuracy limit (% of capacity)": "15"},
    "wind": _TURBINE,
    "wind_yield": _TURBINE,
    "wind_outlook": {
        "Turbine": None,
        "Measured at (m)": "80",
        "Hub height (m)": "140",
        "Months ahead": "18",
    },
    "forecast": {"Horizons (steps)": "1,2,4,8,16,24,48,96"},
    "predict": {"Holidays": "FR"},
    "forecast_lab": {"Series in the Monte Carlo": "120", "Models know the periodic part": None},
    "ramps": {"Fall threshold (%)": "25", "Rise threshold (%)": "20"},
    "intervals": {"Level (%)": "90", "Horizons": "10 s, 1 min, 5 min"},
    "storage": {
        "Capacity (unit of the data)": "1200",
        "Ramp limit (% of capacity)": "15",
        "Interval": "2 min",
        "Target (%)": "99.5",
    },
    "schedule": {"Tolerance (%)": "15", "Target (%)": "90", "Warnings": None},
    "fleet": {"Measure": None, "Table": None},
}
_READING_SECONDS = 3
_STARTS, _VISITORS, _ROUNDS = 5, 5, 3
# A redraw ends with the last change of the script's state or of the page's body. The header does
# not count: its "running" icon lingers for half a second.
_WATCH = """() => new MutationObserver(changes => {
  if (changes.some(each => !each.target.closest?.('header'))) window.lastChange = Date.now();
}).observe(
  document.querySelector('[data-testid=stApp]'),
  {subtree: true, childList: true, attributeFilter: ['data-test-script-state']})"""


def rows() -> Iterator[Row]:
    with harness.chromium() as browser:
        starts = {f"start {n + 1}": _start_seconds(browser) for n in range(_STARTS)}
        yield _wait_row("Server start to home page drawn", starts, 4)
        yield from _one_visitor(browser)
        yield from _five_visitors(browser)


def _start_seconds(browser: Any) -> float:
    tab, start = harness.new_tab(browser), time.perf_counter()
    with harness.serve() as server:
        _open_home(tab, server)
        seconds = time.perf_counter() - start
        tab.context.close()
    return seconds


def _open_home(tab: Any, server: Any) -> None:
    tab.goto(server.url)
    tab.get_by_text(ANALYSES["schedule"].question).wait_for()


def _one_visitor(browser: Any) -> Iterator[Row]:
    tab, sizes = harness.new_tab(browser), []
    tab.on(
        "websocket",
        lambda socket: socket.on("framereceived", lambda frame: sizes.append(len(frame))),
    )
    with harness.serve() as server:
        _open_home(tab, server)
        tab.evaluate(_WATCH)
        tab.wait_for_timeout(_READING_SECONDS * 1000)

        visits, tabs, controls = {}, {}, {}
        for slug, title in _PAGES.items():
            visits[title] = _first_visit(tab, slug, title)
            for name in tab.get_by_role("tab").all_inner_texts()[1:]:
                opener = tab.get_by_role("tab", name=name, exact=True)
                tabs[f"{title}: {name}"] = _redraw_seconds(tab, opener.click)
        for slug, edits in _EDITS.items():
            _first_visit(tab, slug, _PAGES[slug])
            for label, value in edits.items():
                controls[f"{_PAGES[slug]}: {label}"] = _edit_seconds(tab, label, value)
        tab.context.close()
    yield _wait_row("First visit to a page, to its headline chart", visits, 2)
    yield _wait_row("A changed tab, to the redraw", tabs, 1)
    typical = float(pd.Series(controls).median())
    changed = _wait_row("A changed setting, to the redraw", controls, 0.7)
    yield replace(changed, target="0.7 s median", met=typical <= 0.7)
    largest = max(sizes) / 1e6
    yield Row("Largest message sent, uncompressed", f"{largest:.2f} MB", "", "1 MB", largest <= 1)


def _first_visit(tab: Any, slug: str, title: str) -> float:
    start = time.perf_counter()
    harness.start_going(tab, slug)
    tab.wait_for_function(
        """([title, chart]) => document.querySelector('h1')?.innerText === title
        && [...document.querySelectorAll(chart)].some(svg => !svg.closest('[data-stale=true]'))""",
        arg=[title, _CHART],
    )
    seconds = time.perf_counter() - start
    harness.settle(tab)
    return seconds


def _edit_seconds(tab: Any, label: str, value: str | None) -> float:
    sidebar, address = tab.get_by_test_id("stSidebar"), tab.url
    field = sidebar.get_by_label(label, exact=True)
    if value is not None:
        field.fill(value)
        act = partial(field.press, "Enter")
    elif field.get_attribute("type") == "checkbox":
        act = sidebar.get_by_text(label).click
    else:
        field.click()
        act = tab.locator('[role="option"]:not([aria-selected="true"])').first.click
    seconds = _redraw_seconds(tab, act)
    # The address takes the settings only once they have given a result.
    assert tab.url != address or address.endswith("fleet"), f"{label} gave no new result"
    assert tab.locator(_CHART).count(), f"{label} left no chart"
    return seconds


def _redraw_seconds(tab: Any, act: Callable[[], None]) -> float:
    tab.evaluate("""() => ['pointerup', 'keydown'].forEach(
      kind => addEventListener(kind, () => { window.acted = Date.now(); }, true))""")
    act()
    harness.settle(tab, 700)
    return max(tab.evaluate("window.lastChange - window.acted"), 0) / 1000


def _wait_row(measure: str, waits: dict[str, float], target: float) -> Row:
    ranked = pd.Series(waits).sort_values(ascending=False)
    over = ranked[ranked > target]
    text = f"{ranked.iloc[0]:.1f} s"
    if len(ranked) > 1:
        slowest = "; ".join(
            f"{name} {wait:.1f} s" for name, wait in ranked.head(max(len(over), 1)).items()
        )
        in_time = f"{len(ranked) - len(over)} of {len(ranked)} in time"
        text = f"median {ranked.median():.1f} s, {in_time}; slowest: {slowest}"
    return Row(measure, text, "", f"{target:g} s", over.empty)


def _five_visitors(browser: Any) -> Iterator[Row]:
    """Each year is the Graz sample dimmed by its own factor, so each result is recognisable."""
    ghi = load_sample("graz").series("ghi")
    memory, own_result = [], True
    with harness.serve() as server, tempfile.TemporaryDirectory() as folder:
        tabs = [harness.new_tab(browser) for _ in range(_VISITORS)]
        for tab in tabs:
            harness.visit(tab, f"{server.url}/sky")
        undimmed = _daily_kwh(tabs[0])
        for turn in range(_ROUNDS):
            factors = [1 - 0.04 * (turn * _VISITORS + n + 1) for n in range(_VISITORS)]
            files = [_year_file(ghi * each, Path(folder) / f"{each:.2f}") for each in factors]
            for tab, file in zip(tabs, files, strict=True):
                tab.locator(harness.DROP_ZONE).first.set_input_files(file)
            for tab, factor in zip(tabs, factors, strict=True):
                tab.get_by_text(
                    "Your data: year.csv" + (f" (upload {turn + 1})" if turn else "")
                ).wait_for()
                harness.settle(tab)
                own_result &= abs(_daily_kwh(tab) - factor * undimmed) < 0.06
            memory.append(_resident_mb(server))
        for tab in tabs:
            tab.context.close()
    levels = ", ".join(f"{each:.0f}" for each in memory)
    growth = (memory[-1] - memory[-2]) / _VISITORS
    seen = "each saw their own result" if own_result else "results were mixed up"
    yield Row(
        "Five visitors upload a year of 1-minute data each, three times: memory after each round",
        f"{levels} MB, the last round adding {growth:.0f} MB an upload; {seen}",
        "",
        "levels off under 1,500 MB",
        own_result and max(memory) < 1500,
    )


def _year_file(ghi: pd.Series, folder: Path) -> Path:
    folder.mkdir()
    rows = ghi.round(1).to_csv(date_format="%Y-%m-%dT%H:%MZ")
    (folder / "year.csv").write_text(f"# Latitude: 47.0472\n# Longitude: 15.4364\n{rows}")
    return folder / "year.csv"


def _daily_kwh(tab: Any) -> float:
    tile = tab.get_by_test_id("stMetric").filter(has_text="kWh/m²").first.inner_text()
    return float(tile.partition(" kWh/m²")[0].split()[-1])


def _resident_mb(server: Any) -> float:
    process = psutil.Process(server.process.pid)
    return (
        sum(each.memory_info().rss for each in [process, *process.children(recursive=True)]) / 1e6
    )


if __name__ == "__main__":
    print_rows(rows())
