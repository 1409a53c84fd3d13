"""Ramp limit and battery: the battery needed, the check on a later year, time and memory.

HELIOVANE_PEER_PYTHON names an interpreter that has nrel-pysam.
"""

from __future__ import annotations

import time
from collections.abc import Iterator
from itertools import product

import numpy as np
import pandas as pd

from core import Result, storage
from core.data import Dataset, ReadOptions, from_frame
from core.samples import load_sample
from core.storage.costs import appraiser
from core.storage.plant import smooth_irradiance
from core.storage.simulation import as_rows, run_plans

from . import storage_peer
from .intervals_exchange import run_peer
from .measure import Row, field_file, in_fresh_process, peak_mb, print_rows

_SIX_DAYS = 8640
_ROUGHEST = 4
_SAM_POWER = 0.7
_SAM_MINUTES = (3, 3.5, 4, 5, 6, 8)
# Resting level, and the gains on the change and on the stored energy.
_SAM_CONTROLS = list(product((0.5, 0.75, 1), (1, 1.2), (0.1, 0.2)))


def rows() -> Iterator[Row]:
    seconds, cpu, megabytes = in_fresh_process(_time_a_year)
    yield Row(
        "Storage: a 1-minute year to the front, in a new process",
        f"{seconds:.1f} s ({cpu:.1f} s of CPU), {megabytes:.0f} MB",
        target="5 s, 400 MB",
        met=seconds < 5 and megabytes < 400,
    )
    result = storage.analyse(_year())
    front = result.tables["front"]
    clean = front[(front["overall_breaches"] == 0) & (front["overall_energy_lost"] < 0.015)]
    ours, textbook = clean.nsmallest(1, "battery_energy_h").iloc[0], _textbook(result)
    yield Row(
        "Storage: least usable energy for no breach at 10% a minute",
        _described(ours),
        f"textbook controller, best gain: {_described(textbook)}",
        "half the energy, under 1.5% lost",
        bool(ours["battery_energy_h"] <= textbook["battery_energy_h"] / 2),
    )
    yield _sam_row(result.details.plant, ours)
    if field_file("lyngby_ghi_1min.parquet"):
        yield from _field_rows(front)


def _year(years: slice = slice("2017", "2017")) -> Dataset:
    if path := field_file("lyngby_ghi_1min.parquet"):
        ghi = pd.read_parquet(path).set_index("time")["ghi"]
        return from_frame(ghi[years].reset_index(), ReadOptions())
    return load_sample("graz")


def _time_a_year() -> tuple[float, float, float]:
    dataset = _year()
    start, cpu = time.perf_counter(), time.process_time()
    storage.analyse(dataset)
    return time.perf_counter() - start, time.process_time() - cpu, peak_mb()


def _described(plan: pd.Series) -> str:
    return (
        f"{plan['battery_power']:.2f} of capacity, {60 * plan['battery_energy_h']:.1f} min, "
        f"{plan['overall_energy_lost']:.1%} lost"
    )


def _textbook(result: Result) -> pd.Series:
    grid = product((0.7, 0.75, 0.8), np.arange(5, 8.1, 0.25), (0.1, 0.14, 0.17, 0.2, 0.25))
    plans = [storage.Plan(p, minutes / 60, 0.5, 0, gain, 1, False) for p, minutes, gain in grid]
    table = appraiser(result.details.plant, result.settings, 1).table(as_rows(plans))
    return table.nsmallest(1, ["overall_breaches", "battery_energy_h", "battery_power"]).iloc[0]


def _sam_row(plant: storage.Plant, ours: pd.Series) -> Row:
    """SAM's least energy over its controls is found on the roughest days, then run on all."""
    measure, power = "Storage: the same beside SAM's PV smoothing", plant.power
    share = pd.Series(power.total / power.capacity).interpolate().fillna(0).to_numpy()
    parts = np.pad(share, (0, -len(share) % _SIX_DAYS)).reshape(-1, _SIX_DAYS)
    scored = np.pad(plant.rule.scored, (0, parts.size - len(share))).reshape(parts.shape)[:, 1:]

    def breaches(delivered: np.ndarray, chosen: np.ndarray | slice) -> np.ndarray:
        return ((np.abs(np.diff(delivered)) > 0.1001) & scored[chosen]).sum(axis=(-2, -1))

    roughest = np.argsort((np.diff(parts) * scored).min(axis=1))[:_ROUGHEST]
    for minutes in _SAM_MINUTES:
        plans = np.array([(_SAM_POWER, minutes, *control) for control in _SAM_CONTROLS])
        if (peer := run_peer(storage_peer, share=parts[roughest], plans=plans)) is None:
            return Row(measure, _described(ours), "not run: set HELIOVANE_PEER_PYTHON")
        counts = breaches(peer["delivered"], roughest)
        if counts.min() == 0 or minutes == _SAM_MINUTES[-1]:
            best = np.lexsort((-peer["delivered"].sum(axis=(1, 2)), counts))[0]
            break
    whole = run_peer(storage_peer, share=parts, plans=plans[[best]])
    assert whole is not None
    delivered = whole["delivered"][0]
    plan = as_rows([storage.Plan(0.7, 0.05, 0.2, 1, 0.2)] * 32)
    start = time.perf_counter()
    run_plans(plant, plan, 2)
    return Row(
        measure,
        f"{_described(ours)}; {1000 * (time.perf_counter() - start) / 32:.1f} ms a plan",
        f"PySAM {whole['version']}, best of {len(_SAM_CONTROLS)} controls: {_SAM_POWER:.2f} of "
        f"capacity, {minutes:g} min, {1 - delivered.sum() / parts.sum():.1%} lost, "
        f"{breaches(delivered, slice(None))} breaches; {whole['seconds']:.1f} s a plan, with its "
        "model of the cells",
    )


def _field_rows(front: pd.DataFrame) -> Iterator[Row]:
    for power, minutes, lost, compliance in ((0.7, 2.8, 0.017, 1), (0.45, 1.7, 0.018, 0.999)):
        good = front[
            (front["battery_power"] <= power)
            & (60 * front["battery_energy_h"] <= minutes)
            & (front["overall_compliance"] >= compliance)
        ].nsmallest(1, "overall_energy_lost")
        yield Row(
            f"Storage: a plan on the front that keeps the limit {compliance:.1%} of the time",
            _described(good.iloc[0]) if len(good) else "none so small",
            f"resting full, spilling: {power:.2f} of capacity, {minutes} min, {lost:.1%} lost",
            "at least as good",
            bool((good["overall_energy_lost"] <= lost).any()),
        )
    both = _year(slice(None))
    share = (both.frame["ghi"].dropna().index.year == 2016).mean()
    chosen = storage.analyse(both, storage.Settings(fit_share=share)).tables["recommended"].iloc[0]
    yield Row(
        "Storage: a plan chosen for 99.9% on 2016, run on 2017",
        f"{chosen['later_compliance']:.2%}",
        target="99.8%",
        met=bool(chosen["later_compliance"] >= 0.998),
    )
    yield _smoothing_row()


def _smoothing_row() -> Row:
    """The sensors' places are not in the file, so they are taken to fill 500 m by 500 m."""
    sensors = pd.read_parquet(field_file("melpitz_ghi_1s.parquet")).set_index("time").dropna(axis=1)
    side = np.linspace(0, 500, 7)
    positions = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)

    def ramp(values: np.ndarray) -> float:
        return float(np.percentile(np.abs(values[60:] - values[:-60]), 99))

    single = [sensors[name].to_numpy(dtype=float) for name in sensors]
    modelled = [smooth_irradiance(each, pd.Timedelta(seconds=1), positions, 10) for each in single]
    return Row(
        "Storage: 99th percentile of the 1-minute change at Melpitz",
        f"{np.median([ramp(each) for each in modelled]):.0f} W/m², smoothed from one sensor's "
        f"{np.median([ramp(each) for each in single]):.0f}",
        f"the mean of {len(single)} sensors: {ramp(np.mean(single, axis=0)):.0f} W/m²",
    )


if __name__ == "__main__":
    print_rows(rows())
