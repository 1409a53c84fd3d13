"""The output folder, and commands in surroundings that fail."""

import errno
import json
import os
import shutil
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pytest

from core.cli import main
from core.output import folder
from tests.pages.driver import ROOT
from tests.series import csv_of, sunshine

DATA = csv_of(sunshine(3, 0.5))
PLACE = ("--lat", "47", "--lon", "15")


@pytest.fixture(autouse=True)
def here(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for name in ("site/data.csv", "other/b.csv"):
        Path(name).parent.mkdir()
        Path(name).write_bytes(DATA)


def contents(path):
    return {str(p): p.read_bytes() for p in Path(path).rglob("*") if p.is_file()}


@pytest.mark.parametrize(
    "words",
    [
        "batch inspect site/data.csv other/b.csv --out site",
        "batch inspect . --out site",
        "batch inspect */*.csv --out site",
        "inspect site/data.csv --out site",
        "inspect other/b.csv --out site",
    ],
)
def test_no_file_of_the_users_is_replaced_or_skipped(words, capsys):
    before = contents(".")
    assert main(words.split()) == 2
    assert "--out" in capsys.readouterr().err
    assert contents(".") == before


@pytest.mark.parametrize("batch", [[], ["batch"]])
def test_a_settings_file_in_the_folder_keeps_its_sections(batch):
    Path("r").mkdir()
    Path("r/settings.toml").write_text(mine := "format_version = 1\n[inspect]\n[wind]\n")
    for _ in range(2):
        words = ["inspect", "other/b.csv", "--settings", "r/settings.toml", "--out", "r"]
        assert main([*batch, *words]) == 0
    assert Path("r/settings.toml").read_text() == mine
    assert "[quality]" in Path("r/settings-of-this-run.toml").read_text()


def test_a_folder_holds_one_run_and_whatever_is_not_ours():
    main(["batch", "inspect", "other/b.csv", "--out", "r"])
    Path("r/notes.csv").write_text("mine")
    Path("r/gaps.csv").write_text("edited")
    assert main(["sky", "other/b.csv", *PLACE, "--out", "r"]) == 0
    tables = json.loads(Path("r/summary.json").read_text())["tables"]
    others = {"notes.csv", "gaps.csv", "settings.toml", "summary.md", "summary.json"}
    assert {p.name for p in Path("r").iterdir()} == {f"{name}.csv" for name in tables} | others


def test_the_last_runs_table_stays_when_it_is_the_input():
    main(["inspect", "other/b.csv", "--out", "r"])
    before = Path("r/data.csv").read_bytes()
    assert main(["sky", "r/data.csv", *PLACE, "--out", "r"]) == 0
    assert Path("r/data.csv").read_bytes() == before


@pytest.mark.parametrize(("owner", "step"), [(folder, "_stage"), (Path, "replace")])
@pytest.mark.parametrize("failing", [3, 13])
def test_a_failed_write_leaves_the_last_run_whole(monkeypatch, owner, step, failing):
    main(["inspect", "other/b.csv", "--out", "r"])
    before, calls, real = contents("r"), [], getattr(owner, step)

    def fail_once(*arguments):
        calls.append(arguments)
        if len(calls) == (failing if step == "replace" else failing // 2):
            raise OSError(errno.ENOSPC, "No space left on device")
        return real(*arguments)

    monkeypatch.setattr(owner, step, fail_once)
    assert main(["sky", "other/b.csv", *PLACE, "--out", "r"]) == 2
    assert contents("r") == before


def test_an_unreadable_folder_is_named(monkeypatch, capsys):
    real = os.scandir

    def scandir(path):
        if str(path).endswith("site"):
            raise PermissionError(errno.EACCES, "Permission denied", str(path))
        return real(path)

    monkeypatch.setattr(os, "scandir", scandir)
    assert main(["batch", "inspect", ".", "--out", "r", "--workers", "1"]) == 1
    assert "site failed: Cannot read site: Permission denied" in capsys.readouterr().err


def command(*words, **more):
    environment = os.environ | {"PYTHONPATH": str(ROOT), "PYTHONIOENCODING": "cp1252"}
    words = [sys.executable, "-m", "core", *words]
    return subprocess.Popen(words, env=environment, stderr=subprocess.PIPE, **more)


def test_help_survives_a_windows_code_page():
    process = command("schedule", "--help", stdout=subprocess.PIPE)
    assert process.communicate()[1] == b""
    assert process.returncode == 0


@pytest.mark.skipif(sys.platform != "linux", reason="needs /dev/full")
def test_a_full_standard_output_is_one_line():
    with Path("/dev/full").open("wb") as full:
        said = command("--help", stdout=full).communicate()[1]
    assert said == b"heliovane: Cannot use standard output: No space left on device.\n"


@pytest.mark.skipif(os.name != "posix", reason="Windows has no orphans to notice")
def test_workers_end_with_their_parent():
    for number in range(200):
        shutil.copy("other/b.csv", f"other/{number}.csv")
    parent = command("batch", "inspect", "other", "--out", "r", "--workers", "2")
    parent.stderr.readline()
    workers = psutil.Process(parent.pid).children()
    parent.kill()
    parent.wait()
    parent.stderr.close()

    def alive():
        try:
            return [w for w in workers if w.is_running() and w.status() != psutil.STATUS_ZOMBIE]
        except psutil.NoSuchProcess:
            return workers

    deadline = time.monotonic() + 60
    while alive() and time.monotonic() < deadline:
        time.sleep(0.2)
    assert len(workers) >= 2
    assert not alive()
