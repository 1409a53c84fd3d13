import pandas as pd
import pytest

from core.forecast import Settings, analyse, defaults
from tests.forecast.made import dataset, hours, load

HORIZONS = (1, 30)


def test_skipping_the_middle_of_long_gaps_changes_no_score(monkeypatch):
    spells = [hours(40, "2021-01-04"), hours(30, "2021-05-05 07:00"), hours(20, "2021-11-01")]
    times = spells[0].append(spells[1:])
    data = dataset(times, y=load(times, weekend=20))
    settings = Settings(horizons=HORIZONS, test_from="2021-05-20")
    short = analyse(data, settings)
    monkeypatch.setattr(defaults, "_GAP_CYCLES", 1000)
    whole = analyse(data, settings)
    assert len(short.details.first.backtest.times) < len(whole.details.first.backtest.times) / 2
    pd.testing.assert_frame_equal(short.tables["scores"], whole.tables["scores"], rtol=0.01)


def test_minutes_years_apart_are_scored_at_their_own_step():
    times = hours(8, "2018-09-01", "min").append(hours(4, "2023-06-01", "min"))
    values = pd.Series(load(times), times)
    result = analyse(
        dataset(times, y=values.to_numpy()),
        Settings(horizons=(5,), models=("persistence",), test_from="2023-01-01"),
    )
    errors = (values.shift(freq="5min") - values)["2023":].dropna()
    assert result.tables["scores"]["n"].item() == len(errors)
    assert result.tables["scores"]["mae"].item() == pytest.approx(errors.abs().mean(), rel=1e-4)


def test_scores_on_few_targets_are_warned_of():
    times = hours(9)
    result = analyse(dataset(times, y=load(times)), Settings(horizons=(1,)))
    assert any("as few as 72 targets" in each for each in result.warnings)
