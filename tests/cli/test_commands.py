import json
import subprocess
import sys

import pandas as pd
import pytest

from core.analyses import ANALYSES
from core.cli import main
from tests.pages.driver import ROOT
from tests.series import csv_of, sunshine

SITE = ["--lat", "47", "--lon", "15"]


@pytest.fixture
def file(tmp_path):
    path = tmp_path / "data.csv"
    path.write_bytes(csv_of(sunshine()))
    return str(path)


def test_a_run_writes_its_tables_and_summaries_and_prints_the_findings(file, tmp_path, capsys):
    out = tmp_path / "out"
    assert main(["sky", file, *SITE, "--out", str(out), "--seed", "1"]) == 0
    summary = json.loads((out / "summary.json").read_text(encoding="utf-8"))
    expected = {f"{name}.csv" for name in summary["tables"]}
    assert {p.name for p in out.iterdir()} == expected | {
        "summary.json",
        "summary.md",
        "settings.toml",
    }
    assert pd.read_csv(out / "daily.csv")["k_d"].to_numpy() == pytest.approx(0.7, abs=0.003)
    assert summary["findings"][0] in capsys.readouterr().out


def test_saved_settings_repeat_the_run_and_flags_win_over_them(file, tmp_path):
    first, second, third = (tmp_path / name for name in "abc")
    main(["sky", file, *SITE, "--pv-share", "35", "--out", str(first)])
    saved = ["sky", file, "--settings", str(first / "settings.toml")]
    assert main([*saved, "--out", str(second)]) == 0
    assert {p.name: p.read_bytes() for p in first.iterdir()} == {
        p.name: p.read_bytes() for p in second.iterdir()
    }
    main([*saved, "--pv-share", "5", "--out", str(third)])
    assert "pv_share = 5.0" in (third / "settings.toml").read_text()


@pytest.mark.parametrize(
    ("words", "message"),
    [
        (["skye"], "not a command"),
        (["sky"], "required: FILE"),
        (["sky", "FILE"], "latitude and longitude"),
        (["sky", "FILE", "--lat", "north"], "must be a finite number, but is 'north'"),
        (["sky", "FILE", "--nonsense"], "unrecognized arguments"),
        (["sky", "FILE", *SITE, "--column", "dni"], "no column 'dni'"),
        (["sky", "FILE", "--settings", "absent.toml"], "Cannot read absent.toml"),
        (["sky", "FILE", *SITE, "--out", "FILE"], "Cannot write"),
        (["sky", "absent.csv"], "absent.csv"),
        (["sky", "sample:graz", "--lat", "3", "--lon", "3"], "Leave out: lat, lon"),
        (["sky", "sample:nowhere"], "no sample 'nowhere'"),
    ],
)
def test_bad_input_exits_with_2_and_names_the_cause(words, message, file, capsys):
    assert main([file if word == "FILE" else word for word in words]) == 2
    assert message in capsys.readouterr().err


def test_the_input_is_never_overwritten(file, tmp_path, capsys):
    assert main(["inspect", file, "--out", str(tmp_path)]) == 2
    assert "would replace the input" in capsys.readouterr().err
    assert (tmp_path / "data.csv").read_bytes() == csv_of(sunshine())


@pytest.mark.parametrize("command", ANALYSES)
def test_every_command_has_help(command, capsys):
    with pytest.raises(SystemExit) as stopped:
        main([command, "--help"])
    assert stopped.value.code == 0
    assert "--out" in capsys.readouterr().out


def test_the_module_runs_in_a_checkout():
    done = subprocess.run(
        [sys.executable, "-m", "core", "sky", "absent.csv"], cwd=ROOT, capture_output=True
    )
    assert done.returncode == 2
    assert b"Traceback" not in done.stderr
