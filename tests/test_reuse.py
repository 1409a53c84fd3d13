import threading
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import pandas as pd
import pytest

from components.frame import cache, recent
from core import Result
from core.analyses import ANALYSES, Analysis
from core.data.quality import screen
from core.result import Tables
from core.reuse import reusable, reusing
from core.samples import load_sample, sample_preset


@dataclass(frozen=True, eq=False)
class Held:
    values: object

    @cached_property
    def derived(self):
        return 1


@reusable
def step(*given, progress=None):
    return object()


def test_a_step_is_repeated_for_any_change_of_content_and_for_no_other():
    long = np.arange(200_000.0)
    nudged = long.copy()
    nudged[123_457] += 1e-9
    times = pd.date_range("2020-01-01", periods=3, tz="UTC")
    different = [
        long,
        nudged,
        long.reshape(2, -1),
        long.reshape(-1, 2).T,
        long[::2],
        long.view(np.int64),
        Held(long),
        Held(nudged),
        pd.Series([1, 2, 3], times),
        pd.Series([1, 2, 3], times + pd.Timedelta(hours=1)),
        pd.Series([1, 2, 3], times, name="other"),
    ]
    with reusing(recent.RecentResults().keep):
        assert len({step(each) for each in different}) == len(different)
        used = Held(long.copy())
        assert used.derived
        assert step(used, progress=lambda: 1) is step(Held(long))
    assert step(long) is not step(long)


def first_days(dataset, days):
    times = dataset.frame.index
    return replace(dataset, frame=dataset.frame[times < times[0] + pd.Timedelta(days=days)])


@pytest.mark.parametrize(
    ("command", "days", "changes"),
    [
        ("sky", 60, [{"min_coverage": 0.5}, {"drop_suspect": False}]),
        ("sky-synth", 200, [{"years": 7}]),
        ("day-ahead", 365, [{"tomorrow": "1991-03-01"}]),
        ("regimes", 120, [{"window_h": 12}, {"labeller": "classifier"}, {"temperature": ""}]),
        ("wind", 400, [{"hub_height": 140}, {"lower_limit": 4.0}]),
        ("wind-outlook", 1200, [{"horizon_months": 6}, {"hub_height": 140}]),
        ("ramps", 15, [{"down_threshold": 0.3}, {"seed": 1}]),
        ("intervals", 1, [{"horizons": (10, 60)}, {"level": 0.8}]),
    ],
)
def test_after_other_settings_a_result_is_what_it_would_be_afresh(command, days, changes):
    analysis = ANALYSES[command]
    dataset = screen(first_days(load_sample(analysis.sample), days))
    given = analysis.settings_type.from_mapping(sample_preset(analysis.sample, command))
    first, kept, asked = analysis.resolve(dataset, given), {}, []

    def steps(key, work):
        asked.append(key)
        if key not in kept:
            kept[key] = work()
        return kept[key]

    with reusing(steps):
        analysis.run(dataset, first).tables.compute_all()
    for settings in [*(replace(first, **each) for each in changes), first]:
        with reusing(steps):
            reused = analysis.run(dataset, settings)
        fresh = analysis.run(dataset, settings)
        assert (reused.findings, reused.notes) == (fresh.findings, fresh.notes)
        for name in list(fresh.tables)[:4]:
            pd.testing.assert_frame_equal(reused.tables[name], fresh.tables[name], check_exact=True)
    assert len(asked) > len(kept)


def test_visitors_who_ask_for_one_result_together_share_one_computation(monkeypatch):
    analysis, runs, found = ANALYSES["forecast-lab"], [], []
    settings, is_waited_for = analysis.settings_type(seed=987), threading.Event()

    def run(*given):
        runs.append(is_waited_for.wait(60))
        return Result(Tables({}), (), (), (), settings, None)

    def ask():
        found.append(cache.result_for(analysis, None, settings, lambda *_: is_waited_for.set()))

    monkeypatch.setattr(Analysis, "run", run)
    visitors = [threading.Thread(target=ask) for _ in range(2)]
    for each in visitors:
        each.start()
    for each in visitors:
        each.join()
    recent.samples.clear()
    assert runs == [True]
    assert found[0] is found[1]
