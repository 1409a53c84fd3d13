import os
import subprocess
import sys
import time
from pathlib import Path
from types import SimpleNamespace

import numpy as np
import pandas as pd
import pytest

from components.frame import recent, room
from core import InputError, Result, budget, inspection, stopping
from core.analyses import ANALYSES
from core.batch import open_batch
from core.data import ReadOptions, Upload, limits, read
from core.memory import bytes_held
from core.result import Tables
from tests import oversized


def test_the_tightest_container_limit_is_found(tmp_path):
    files = {"a/b/memory.max": "max", "a/memory.max": "700", "memory/memory.limit_in_bytes": "900"}
    for name, text in files.items():
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(text + "\n")
    assert list(budget.container_limits("0::/a/b", tmp_path)) == [700]
    assert list(budget.container_limits("4:memory:/docker/x\n3:cpu:/a", tmp_path)) == [900]


def test_one_setting_lowers_every_limit():
    code = "from core.data import LIMITS as L, grid; print(L.bytes, L.sites, grid.MAX_GRID_LENGTH)"
    environment = os.environ | {budget.SETTING: "1000"}
    said = subprocess.check_output([sys.executable, "-c", code], env=environment, text=True)
    assert said.split() == ["100000000", "1000", "6000000"]


@pytest.mark.parametrize(
    ("make", "cause"),
    [
        (oversized.repeated_cells, "95,000,000 sheet cells"),
        (oversized.repeated_string, "repeat long texts"),
        (oversized.one_long_line, "a line of more than"),
        (oversized.many_sites, "50,000 sites"),
    ],
)
def test_small_files_that_unfold_are_refused(make, cause):
    with pytest.raises(InputError, match=cause):
        read(Upload("small", make()))


def test_one_of_too_many_sites_can_be_chosen():
    chosen = read(Upload("many.csv", oversized.many_sites()), ReadOptions(only_site=("s7",)))
    assert list(chosen.frame["ws"]) == [3, 4]


def test_blank_rows_and_cells_at_the_end_of_a_sheet_cost_nothing():
    cell = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    blank = '<table:table-cell table:number-columns-repeated="16000"/></table:table-row>'
    table = [("time", "x"), ("2020-01-01", 1), ("2020-01-02", 2)]
    rows = "".join(f"<table:table-row>{cell.format(a)}{cell.format(b)}{blank}" for a, b in table)
    rows += f'<table:table-row table:number-rows-repeated="1048000">{blank}'
    assert list(read(Upload("a.ods", oversized.ods(rows))).frame["x"]) == [1, 2]
    assert len(read(Path(__file__).parent / "cases/providers/formatted_last_row.xlsx").frame) == 20


def test_a_batchs_table_has_the_readers_limits():
    batch = open_batch([Upload("a.zip", oversized.large_batch())])
    with pytest.raises(InputError, match="the limit is"):
        batch.tables["t"]


def test_gaps_are_counted_over_all_sites_before_any_is_filled():
    data, settings = read(Upload("a.csv", oversized.sparse(3))), inspection.Settings(True)
    rows = 3 * (182 * 86_400 + 1)
    with pytest.raises(InputError, match=f"{rows:,} steps"):
        inspection.analyse(data, settings).tables["data"]
    assert ANALYSES["inspect"].estimate_bytes(data, settings) > 8 * rows
    assert limits.LIMITS.steps < rows


def result_of(megabytes):
    table = pd.DataFrame({"x": np.zeros(megabytes * 125_000)})
    return Result(Tables({"t": lambda: table}), (), (), (), None, None)


def test_bytes_are_counted_once_and_without_the_shared_data():
    data = np.zeros(1_000_000)
    assert bytes_held([data, data[:10], lambda: data]) == pytest.approx(8e6, rel=0.01)
    assert bytes_held([data[5:], result_of(2)], [data]) == pytest.approx(2e6, rel=0.05)


def test_results_of_all_visitors_share_one_allowance_of_bytes(monkeypatch):
    recent.trim(0)
    monkeypatch.setattr(recent, "MOST_BYTES", 5e6)
    first, second = recent.RecentResults(), recent.RecentResults()
    for store, name in ((first, "old"), (first, "used"), (second, "new")):
        store.keep(name, lambda: result_of(2))
    recent.trim()
    assert [first.get("old"), bool(first.get("used"))] == [None, True]
    second.keep("huge", lambda: result_of(9))
    recent.trim()
    assert [bool(second.get("huge")), first.get("used")] == [True, None]


def test_a_slow_result_outlasts_a_quick_one_but_not_those_of_the_data_in_use(monkeypatch):
    recent.trim(0)
    monkeypatch.setattr(recent, "MOST_BYTES", 7e6)
    clock = iter([0, 3, 3, 3.1, 4, 4.1, 5, 5.1])
    monkeypatch.setattr(
        recent, "time", SimpleNamespace(monotonic=time.monotonic, thread_time=clock.__next__)
    )
    store, names = recent.RecentResults(), ["slow", "quick", "step", "newest"]
    for name, source in zip(names, ["a", "b", "c", "c"], strict=True):
        store.keep(name, lambda: result_of(2), source)
    recent.trim()
    assert [name for name in names if store.get(name)] == ["slow", "step", "newest"]


def test_to_stay_lean_a_server_gives_up_samples_but_never_a_visitors_results(monkeypatch):
    recent.trim(0)
    own = recent.RecentResults()
    own.keep("mine", lambda: result_of(20))
    recent.samples.keep("earlier", lambda: result_of(20))
    recent.samples.keep("shown", lambda: result_of(20))
    monkeypatch.setattr(room, "used_bytes", lambda with_code=False: 550e6)
    room.stay_lean(30e6)
    assert "earlier" in recent.samples._entries
    room.stay_lean(100e6)
    assert list(recent.samples._entries) == ["shown"]
    assert own.get("mine")


def test_giving_way_ends_with_the_other_work_or_at_its_time(monkeypatch):
    now = [0.0]

    def sleep(_):
        now[0] += 1
        if now[0] == 7:
            room._promised.clear()

    monkeypatch.setattr(room, "time", SimpleNamespace(monotonic=lambda: now[0], sleep=sleep))
    monkeypatch.setattr(room, "_promised", {-1: 1e6})
    room.give_way(until=3)
    assert now == [3]
    room.give_way(until=100)
    assert now == [7]


def test_work_that_cannot_fit_is_refused_and_frees_its_claim(monkeypatch):
    monkeypatch.setattr(room, "budget_bytes", lambda: 690e6)
    monkeypatch.setattr(room, "used_bytes", lambda with_code=False: 400e6)
    with pytest.raises(InputError, match=r"about 300 MB .* 230 MB free"), room.room_for(300e6):
        pass
    with room.room_for(200e6):
        assert room._free() == 30e6
    assert room._free() == 230e6


def test_work_on_many_sites_stops_when_told():
    data, calls = read(Upload("a.csv", oversized.many_sites(50))), []

    def check():
        calls.append(1)
        if len(calls) == 10:
            raise TimeoutError

    stopping.watch_with(check)
    try:
        with pytest.raises(TimeoutError):
            inspection.analyse(data)
    finally:
        stopping.watch_with(lambda: None)
