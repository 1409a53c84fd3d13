"""No small change moves a headline, and no claim is made of noise: all analyses of operations."""

import tracemalloc
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from core import intervals, ramps, scheduler, storage
from core.data import read
from tests.ramps.plants import cloudy, gusty, plant

CASES = Path(__file__).parents[1] / "cases"
SMALL_SEARCH = {"population": 32, "generations": 2}
ANALYSES = {
    "ramps": (ramps, {"trees": 15}),
    "intervals": (intervals, {"horizons": (300,)}),
    "schedule": (scheduler, SMALL_SEARCH),
    "storage": (storage, SMALL_SEARCH),
}


def changed(data):
    frame, stamps = data.frame, list(data.frame.index)
    stamps[5000] = stamps[5000].replace(year=1723)
    mistyped = frame.set_axis(pd.DatetimeIndex(stamps, name="time")).sort_index()
    return [replace(data, frame=each) for each in (frame[:-1], frame.shift(freq="2h"), mistyped)]


@pytest.mark.parametrize("name", ANALYSES)
def test_a_row_a_moved_clock_or_a_mistyped_year_moves_no_figure_much(name):
    module, settings = ANALYSES[name]
    data = plant(cloudy(days=12), "1min")
    first, *others = (
        {x.name: x.value for x in module.analyse(each, module.Settings(**settings)).figures}
        for each in (data, *changed(data))
    )
    assert len(first) >= 3
    for other in others:
        # A forest is grown anew from other random rows, and a few of its warnings change.
        assert other == pytest.approx(first, rel=0.15 if name == "ramps" else 0.03, abs=5e-4)


def test_noise_is_not_said_to_be_foreseen():
    claims = 0
    for seed, length in enumerate([1500, 3000, 6000] * 2):
        noise = np.random.default_rng(seed).normal(600, 70, length)
        said = " ".join(ramps.analyse(plant(noise, "1min" if seed % 2 else "10min")).findings)
        claims += "catches" in said or "warned of" in said
    assert not claims


def test_a_random_walk_is_not_said_to_have_better_than_constant_intervals():
    for seed, length in enumerate([800, 2000, 5000]):
        walk = 5000 + np.random.default_rng(seed).normal(size=length).cumsum()
        assert "% better" not in " ".join(intervals.analyse(plant(walk)).findings)


def test_cloudless_days_have_no_ramps_and_need_no_reserve_or_battery():
    data = read(CASES / "plant" / "cloudless_pv.csv")
    found = ramps.analyse(data)
    assert found.findings[0].startswith("There are no sudden ramps")
    assert not found.warnings
    plan = scheduler.analyse(data, scheduler.Settings(**SMALL_SEARCH)).tables["recommended"]
    assert plan[["within_tolerance", "energy_withheld"]].to_numpy().tolist() == [[1, 0]]
    assert "needs no battery" in storage.analyse(data).findings[0]


def test_a_large_inverter_beside_two_small_ones_is_no_total():
    power = ramps.prepare_power(read(CASES / "findings" / "three_inverters_50_50_100.csv"))
    assert (len(power.columns), power.capacity) == (3, pytest.approx(197, abs=3))


@pytest.mark.parametrize("name", ANALYSES)
def test_memory_is_estimated_a_little_high(name):
    module, settings = ANALYSES[name]
    module.analyse(plant(gusty(2000), "1min"), module.Settings(**settings))
    data = plant(cloudy(days=100), "1min")
    settings = module.resolve(data, module.Settings(**settings))
    tracemalloc.start()
    module.analyse(data, settings)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < module.estimate_bytes(data, settings) < 3 * peak
