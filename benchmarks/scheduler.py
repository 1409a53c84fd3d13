"""The reserve scheduler: the front's quality, the simulator's speed, and a month's memory."""

from __future__ import annotations

import time
from collections.abc import Callable, Iterator
from typing import Any
from unittest.mock import patch

import numpy as np
import pandas as pd

from core.data import Dataset, ReadOptions, from_frame
from core.samples import load_sample
from core.scheduler import Measures, Plan, Plant, Settings, analyse, measure, simulate
from core.scheduler.plans import plan_space
from core.scheduler.search import measures_table, try_plan

from .measure import Row, best_seconds, field_file, in_fresh_process, peak_mb, print_rows

UNITS = 12
LAG_S = 74
MONTH_S = 31 * 86_400


def lagged_farm(power: pd.Series) -> Dataset:
    """Twelve copies of one turbine's power, each a further 74 s late."""
    copies = {f"unit_{i:02d}_kw": power.shift(freq=f"{LAG_S * i}s") for i in range(UNITS)}
    return from_frame(pd.DataFrame(copies).dropna().reset_index(), ReadOptions())


def hypervolume_share(plant: Plant, front: pd.DataFrame) -> float:
    """The front's hypervolume over that of every allowed plan, with objectives scaled to 0-1."""
    from pymoo.indicators.hv import HV

    plans = plan_space(plant.units, plant.settings).allowed()
    every = measures_table((plan, try_plan(plant, plan)) for plan in plans)
    names, signs = ["energy_withheld", "switches_per_day", "reliability"], [1, 1, -1]
    found, exhaustive = (table[names].to_numpy() * signs for table in (front, every))
    least, span = exhaustive.min(axis=0), np.ptp(exhaustive, axis=0)
    volume = HV(ref_point=np.full(3, 1.1))
    return volume((found - least) / span) / volume((exhaustive - least) / span)


def rows() -> Iterator[Row]:
    dataset, name = _ten_days()
    start = time.perf_counter()
    result = analyse(dataset, Settings(step_s=10))
    seconds = time.perf_counter() - start
    yield Row(
        f"Scheduler: default optimisation, ten days of 12 units at 10 s ({name})",
        f"{seconds:.1f} s",
        target="under 15 s",
        met=seconds < 15,
    )
    plant = result.details.plant
    yield from _speed_rows(plant, Plan(0.25, 4, 0.1))
    share = hypervolume_share(plant, result.tables["front"])
    yield Row(
        "Scheduler: hypervolume of the front",
        f"{share:.2%}",
        "100% (every allowed plan)",
        "at least 99%",
        share >= 0.99,
    )
    chosen, alone = result.tables["recommended"].iloc[0], result.tables["uncontrolled"].iloc[0]
    yield Row(
        "Scheduler: time within 20% on later data",
        f"{chosen['later_within_tolerance']:.1%}, withholding "
        f"{chosen['later_energy_withheld']:.0%}",
        f"{alone['later_within_tolerance']:.1%} (uncontrolled)",
    )
    for way in result.tables["alternatives"].itertuples():
        yield Row(
            f"Scheduler: the same with no switching ({way.way.lower()})",
            f"{way.later_within_tolerance:.1%}, losing {way.later_energy_withheld:.1%}",
        )
    best = result.tables["front"].nlargest(1, "reliability").iloc[0]
    yield Row(
        "Scheduler: the same with the most reliable plan",
        f"{best['later_within_tolerance']:.1%}, withholding {best['later_energy_withheld']:.0%}",
    )
    for gain in result.tables["warning_gain"].itertuples():
        yield Row(
            f"Scheduler: reliability gained by {gain.predictor} warnings at equal energy",
            f"{100 * gain.mean_gain:+.2f} points",
            "0 (no warnings)",
        )
    # The size of the search changes the time, but not the memory.
    for settings, how in (
        (Settings(), "controlled every 10 s (default)"),
        (Settings(step_s=1, population=20, generations=3), "every second, short search"),
    ):
        seconds, megabytes = in_fresh_process(_run_month, settings)
        yield Row(
            f"Scheduler: a month of 12 units at 1 s, all tables, {how} (simulated)",
            f"{megabytes:,.0f} MB, {seconds:.0f} s",
            target="under 1,500 MB",
            met=megabytes < 1500,
        )


def _ten_days() -> tuple[Dataset, str]:
    if path := field_file("turbine_power_2s.parquet"):
        return lagged_farm(pd.read_parquet(path).set_index("time")["power_kw"]), "a real turbine"
    return _repeated_sample(10 * 86_400, 2), "simulated"


def _repeated_sample(seconds: int, step_s: int) -> Dataset:
    """The simulated farm, interpolated to a step and repeated to a length."""
    sample = load_sample("simulated_farm")
    known = np.arange(len(sample.frame)) * sample.step.total_seconds()
    wanted = np.arange(0, seconds, step_s) % known[-1]
    columns = {name: np.interp(wanted, known, values) for name, values in sample.frame.items()}
    times = pd.date_range("2024-03-01", periods=len(wanted), freq=f"{step_s}s", tz="UTC")
    return from_frame(pd.DataFrame({"time": times, **columns}, copy=False), ReadOptions())


def _speed_rows(plant: Plant, plan: Plan) -> Iterator[Row]:
    def run() -> Measures:
        return measure(plant, simulate(plant, plan))

    ours = best_seconds(run, 20)
    with patch("core.scheduler.simulation.compiled", lambda loop: loop):
        on_arrays = best_seconds(run, 2)
    yield Row(
        "Scheduler: simulating and scoring one plan",
        f"{1000 * ours:.2f} ms, {on_arrays / ours:.0f} times faster",
        f"{1000 * on_arrays:.0f} ms (the same loops in plain Python)",
        "100 times faster",
        on_arrays / ours >= 100,
    )
    on_lists = _seconds_on_lists(run)
    yield Row(
        "Scheduler: the same, against Python given lists instead of arrays",
        f"{on_lists / ours:.0f} times faster",
        f"{1000 * on_lists:.0f} ms",
    )


def _seconds_on_lists(run: Callable[[], object]) -> float:
    """The time inside the uncompiled loops when indexing is at its cheapest."""
    spent = []

    def on_lists(loop: Callable[..., Any]) -> Callable[..., Any]:
        def timed(*arguments: Any) -> Any:
            found = loop(*arguments)
            lists = [each.tolist() if isinstance(each, np.ndarray) else each for each in arguments]
            spent.append(best_seconds(lambda: loop(*lists), 2))
            return found

        return timed

    with patch("core.scheduler.simulation.compiled", on_lists):
        run()
    return sum(spent)


def _run_month(settings: Settings) -> tuple[float, float]:
    dataset = _repeated_sample(MONTH_S, 1)
    start = time.perf_counter()
    analyse(dataset, settings).tables.compute_all()
    return time.perf_counter() - start, peak_mb()


if __name__ == "__main__":
    print_rows(rows())
