"""A real scheduler and two worker processes, on loopback."""

import json
import socket
import subprocess
import sys
import time

import pytest
from distributed import Client

from core import InputError
from core.batch import executors, run_batch
from core.data import ReadOptions
from core.output import Recipe
from tests.pages.driver import ROOT
from tests.series import csv_of, sunshine

RECIPE = Recipe(reading=ReadOptions(lat=47, lon=15))


@pytest.fixture
def cluster(tmp_path):
    """The scheduler's address, a client that watches it, and the workers by name."""
    contact, processes = tmp_path / "scheduler.json", {}

    def start(name, *words):
        shared = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
        command = [sys.executable, "-m", "dask", *words, *shared, "--scheduler-file", contact]
        processes[name] = subprocess.Popen(command, cwd=ROOT, stderr=subprocess.DEVNULL)

    try:
        start("scheduler", "scheduler", "--port", "0")
        for name in ("a", "b"):
            start(name, "worker", "--name", name, "--nthreads", "1", "--no-nanny")
        with Client(scheduler_file=str(contact), timeout=120, set_as_default=False) as client:
            client.wait_for_workers(2, timeout=120)
            yield json.loads(contact.read_text())["address"], client, processes
    finally:
        for process in processes.values():
            process.kill()
            process.wait()


def tables(folder):
    return {path.name: path.read_bytes() for path in folder.glob("*.csv")}


def test_a_cluster_gives_the_tables_of_one_process_even_if_a_worker_dies(cluster, tmp_path):
    address, client, processes = cluster
    fleet = tmp_path / "fleet"
    fleet.mkdir()
    for number in range(10):
        (fleet / f"{number}.csv").write_bytes(csv_of(sunshine(6, 0.2 + number / 20)))
    (fleet / "bad.csv").write_text("nothing")
    run_batch("sky", [fleet], tmp_path / "alone", RECIPE, workers=1)
    expected = tables(tmp_path / "alone")

    run_batch("sky", [fleet], tmp_path / "whole", RECIPE, cluster=address)
    assert tables(tmp_path / "whole") == expected

    def stop_a_worker(done, doing):
        if done > 0.2 and processes["a"].poll() is None:
            processes["a"].kill()
            processes["a"].wait()

    summary = run_batch(
        "sky", [fleet], tmp_path / "hurt", RECIPE, cluster=address, progress=stop_a_worker
    )
    assert list(summary.failures) == ["bad"]
    assert tables(tmp_path / "hurt") == expected
    deadline = time.monotonic() + 60
    while len(client.nthreads()) > 1 and time.monotonic() < deadline:
        time.sleep(0.1)
    assert len(client.nthreads()) == 1


@pytest.mark.parametrize(
    ("victims", "message"), [(["scheduler"], "connection .* was lost"), ("ab", "no workers left")]
)
def test_a_dying_cluster_is_a_clear_error(cluster, tmp_path, monkeypatch, victims, message):
    address, _, processes = cluster
    monkeypatch.setattr(executors, "_WORKER_WAIT_SECONDS", 1)
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 3)
    files = [tmp_path / f"{number}.csv" for number in range(12)]
    for file in files:
        file.write_bytes(csv_of(sunshine(2, 0.5)))

    def stop(done, doing):
        for name in victims:
            processes[name].kill()

    with pytest.raises(InputError, match=message):
        run_batch("inspect", files, tmp_path / "out", cluster=address, progress=stop)
    assert list((tmp_path / "out" / "by_site").iterdir())


def test_an_address_without_a_scheduler_is_a_clear_error(fleet, monkeypatch):
    monkeypatch.setattr(executors, "_CONNECT_SECONDS", 1)
    with socket.socket() as ours:
        ours.bind(("127.0.0.1", 0))
        address = f"tcp://127.0.0.1:{ours.getsockname()[1]}"
        with pytest.raises(InputError, match="No Dask scheduler answers"):
            run_batch("sky", [fleet], fleet.parent / "out", RECIPE, cluster=address)
