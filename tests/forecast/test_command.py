import pandas as pd
import pytest

from core.cli import main
from core.forecast import MODELS
from tests.forecast.made import clear_day, cloudy, hours


@pytest.fixture
def file(tmp_path):
    times = hours(45)
    clear = clear_day(times)
    frame = pd.DataFrame({"ghi": cloudy(clear), "clear": clear, "mine": cloudy(clear, 1)}, times)
    frame.to_csv(tmp_path / "site.csv")
    return str(tmp_path / "site.csv")


def test_the_command_writes_one_score_per_model_and_horizon(file, tmp_path):
    flags = "--column ghi --horizons 1,3,6 --test-from 2021-02-03 --clear-sky clear --forecast mine"
    assert main(["forecast", file, *flags.split(), "--out", str(tmp_path / "out")]) == 0
    scores = pd.read_csv(tmp_path / "out" / "scores.csv")
    assert {"model", "horizon_steps", "n", "nrmse", "nmae"} <= set(scores)
    assert sorted(zip(scores["model"], scores["horizon_steps"], strict=True)) == sorted(
        (name, horizon) for name in (*MODELS, "mine") for horizon in (1, 3, 6)
    )
    assert set(scores["n"]) == {15 * 11}
    for name in ("skill", "by_hour", "diebold_mariano", "phase_statistics", "next_forecast"):
        assert len(pd.read_csv(tmp_path / "out" / f"{name}.csv"))


def test_a_period_the_step_does_not_divide_exits_with_two(file, tmp_path, capsys):
    assert main(["forecast", file, "--period-hours", "2.5", "--out", str(tmp_path / "out")]) == 2
    assert "does not divide" in capsys.readouterr().err


def test_the_lab_needs_no_file(tmp_path):
    assert main(["forecast-lab", "--runs", "10", "--horizons", "1,2", "--out", str(tmp_path)]) == 0
    assert len(pd.read_csv(tmp_path / "scores.csv")) == 10 * 8 * 2
