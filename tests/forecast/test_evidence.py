"""No small change moves a figure much, and no effect is claimed where there is none."""

import re

import numpy as np
import pandas as pd
import pytest

from core import forecast
from core.data import from_frame
from core.forecast import MODELS, predict
from tests.forecast.made import hours, load

TIMES = hours(150, freq="6h")
VALUES = load(TIMES)
CLAIM = re.compile(
    r"with a clear lead(?! at none)|Fitting a model pays|would have fallen|"
    r"less than the best simple"
)


def run(analysis, values=VALUES, times=TIMES, **more):
    return analysis.analyse(from_frame(pd.DataFrame({"load_mw": values, **more}, times)))


def mistyped(row, year):
    stamps = list(TIMES)
    stamps[row] = stamps[row].replace(year=year)
    return pd.DatetimeIndex(stamps)


@pytest.mark.parametrize("analysis", [forecast, predict])
def test_a_small_change_moves_no_figure_much(analysis):
    before = {each.name: each.value for each in run(analysis).figures}
    assert len(before) >= 3
    changes = [
        (VALUES[1:], TIMES[1:]),
        (np.delete(VALUES, 520), TIMES.delete(520)),
        (VALUES, TIMES + pd.Timedelta(hours=2)),
        (VALUES, mistyped(100, 1723)),
        (VALUES, mistyped(100, 2201)),
    ]
    for values, times in changes:
        after = {each.name: each.value for each in run(analysis, values, times).figures}
        for name, value in before.items():
            allowed = 0.06 if name in ("coverage", "skill") else 0.04 * value
            assert after[name] == pytest.approx(value, abs=allowed), name


def no_effect(analysis, days, seed):
    """Noise about a fixed cycle, which no model foresees, and which no correction improves."""
    times, rng = hours(days, freq="6h"), np.random.default_rng([days, seed])
    usual = load(times, noise=0)
    values = usual + rng.normal(0, 4, len(times))
    if analysis == "vendor":
        known = usual + rng.normal(0, 10, len(times))
        said = run(
            forecast, known + rng.normal(0, 4, len(times)), times, forecast_mw=known
        ).findings
        return any("would have fallen" in each for each in said)
    return bool(CLAIM.search(" ".join(run(analysis, values, times).findings)))


@pytest.mark.parametrize("analysis", [forecast, predict, "vendor"])
def test_no_effect_is_claimed_where_there_is_none(analysis):
    fired = [no_effect(analysis, days, seed) for days in (110, 200, 400) for seed in range(3)]
    assert np.mean(fired) <= 0.08


def test_the_sentences_on_the_models_are_true_of_the_scores():
    times = hours(90)
    result = run(forecast, load(times, weekend=30), times)
    wide = result.tables["scores"].pivot(index="horizon_hours", columns="model", values="nrmse")
    best, winners = wide.min(axis=1), result.tables["winners"]
    growth, winner, gain, crossing = result.findings
    shown = best.iloc[[0, len(best) // 2, -1]]
    assert re.findall(r"[\d.]+%", growth) == [f"{each:.1%}" for each in shown]
    assert [each.value for each in result.figures] == pytest.approx(shown.tolist())
    assert (wide.idxmin(axis=1) == "phase_regression").all()
    leads = 1 - best / wide.drop(columns="phase_regression").min(axis=1)
    clear = ((winners["p_value_holm"] < 0.05) & (leads > 0.01).to_numpy()).sum()
    assert (winners["p_value_holm"] >= winners["p_value"]).all()
    assert winner.endswith(f"a clear lead at {'all' if clear == len(wide) else clear} of them.")
    simple = wide[list(forecast.OPERATORS)]
    gains = 1 - best / simple.min(axis=1)
    assert (
        f"at {gains.idxmax():g} h ahead, where phase regression has {gains.max():.0%} less" in gain
    )
    assert gain.lower().endswith(f"{MODELS[simple.loc[gains.idxmax()].idxmin()].title.lower()}.")
    row = wide.loc[float(crossing.split()[1]), ["cyclic_persistence", "persistence"]]
    assert re.findall(r"[\d.]+%", crossing) == [f"{each:.0%}" for each in row]


def test_too_few_targets_replace_the_ranking_and_the_figures():
    result = run(forecast, VALUES[:80], TIMES[:80])
    assert not result.figures
    assert "lowest error" not in " ".join(result.findings)
    ahead = run(predict, VALUES[:200], TIMES[:200])
    assert [each.name for each in ahead.figures] == ["day_energy"]
    assert "held" not in " ".join(ahead.findings)
