"""No small change of input moves a headline much, for any analysis."""

from dataclasses import replace

import pandas as pd
import pytest

from core import InputError
from core.analyses import ANALYSES
from core.samples import load_sample, sample_preset

# A stretch that ends where a season does, so that one more row is in the next.
STRETCHES = {
    "wind": ("reanalysis_wind", "2010-06-01", "2010-08-31"),
    "wind-outlook": ("reanalysis_wind", "2010-01-01", "2013-12-31"),
    "regimes": ("la_haute_borne", "2014-03-01", "2014-08-31"),
    "robustness": ("la_haute_borne", "2014-03-01", "2014-08-31"),
}
LOOSE = {"rpd_pct": 6, "unstable_spell_h": 2, "stable_spell_h": 2}


def figures(command, sample, dataset):
    analysis = ANALYSES[command]
    preset = {k: v for k, v in sample_preset(sample, command).items() if k != "site"}
    result = analysis.run(dataset, analysis.settings_type.from_mapping(preset))
    return {each.name: each.value for each in result.figures}


@pytest.mark.parametrize("command", STRETCHES)
def test_a_row_an_hour_or_a_mistyped_year_moves_no_figure_much(command):
    sample, start, end = STRETCHES[command]
    whole = next(iter(load_sample(sample).by_site().values()))
    rows = whole.frame.loc[start:end]
    after = whole.frame.loc[rows.index[-1] :].iloc[[1]]
    after = after.assign(wind_speed_ms=20.0)
    mistyped = after.set_axis(after.index + pd.DateOffset(years=1))
    changes = [pd.concat([rows, after]), rows[1:], pd.concat([rows, mistyped])]
    changes.append(rows.set_axis(rows.index + pd.Timedelta("2h")))
    usual = figures(command, sample, replace(whole, frame=rows))
    assert len(usual) >= 3
    for frame in changes:
        found = figures(command, sample, replace(whole, frame=frame))
        for name, value in usual.items():
            assert found[name] == pytest.approx(value, rel=0.04, abs=LOOSE.get(name, 0)), name


@pytest.mark.parametrize("command", [c for c, each in ANALYSES.items() if each.takes_data])
def test_a_year_typed_as_1723_gives_a_result_or_a_message(command):
    whole = load_sample("greensboro")
    rows = whole.frame.iloc[: 24 * 40]
    stray = rows[:1].set_axis(pd.DatetimeIndex(["1723-01-01"], tz="UTC", name="time").as_unit("us"))
    analysis = ANALYSES[command]
    try:
        found = analysis.run(
            replace(whole, frame=pd.concat([stray, rows])), analysis.settings_type()
        )
    except InputError as error:
        assert len(str(error)) > 20
    else:
        assert found.findings
