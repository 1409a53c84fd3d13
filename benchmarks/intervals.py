"""Accuracy, speed and memory of ramp warnings and prediction intervals.

HELIOVANE_PEER_PYTHON names an interpreter that has MAPIE and quantile-forest.
"""

from __future__ import annotations

import time
from collections.abc import Iterator

import numpy as np
import pandas as pd

from core import intervals, ramps
from core.analyses import ANALYSES
from core.data import Dataset, ReadOptions, from_frame, read
from core.samples import load_sample

from . import intervals_cycles, intervals_peer
from .intervals_exchange import run_peer
from .measure import Row, best_seconds, field_file, in_fresh_process, peak_mb, print_rows

_FITTED, _TESTED, _HORIZONS = 50_000, 25_000, 120
_COMPARED = 60  # One of the horizons that ours interpolates.
_QUANTILES = (0.025, 0.975)
_SAMPLES = ("simulated_farm", "la_haute_borne")


def rows() -> Iterator[Row]:
    wind, solar = field_file("turbine_power_2s.parquet"), field_file("golden_ghi_1min.parquet")
    field = {}
    if wind and solar:
        field = {
            "turbine_power_2s": read(wind, ReadOptions()),
            "golden_ghi_1min": read(solar, ReadOptions(lat=39.742, lon=-105.179)),
        }
    datasets = field | {f"sample {key}": load_sample(key) for key in _SAMPLES}
    for name, dataset in datasets.items():
        yield from _warning_rows(name, dataset, judged=name == "turbine_power_2s")
        yield from _coverage_rows(name, dataset, judged=name in field)
    yield from intervals_cycles.rows()
    yield from _speed_rows(*next(iter(datasets.items())))
    for command in ("ramps", "intervals"):
        seconds, peak = in_fresh_process(_month, command)
        measure = f"`{command}`, a simulated month of 1-second data for 12 units, all tables"
        yield Row(measure, f"{peak:,.0f} MB, {seconds:.0f} s", "", "under 1.5 GB", peak < 1500)


def _warning_rows(name: str, dataset: Dataset, judged: bool) -> Iterator[Row]:
    scores = ramps.analyse(dataset).tables["scores"].set_index(["method", "direction"])
    for direction, noun, target in (("down", "falls", 0.04), ("up", "rises", 0.01)):
        ours = scores.loc["random_forest", direction]
        yield Row(
            f"Forest's F1 for {noun}, {name}",
            f"{ours['f1']:.3f} ({ours['f1_gain']:+.3f}); {ours['onsets_warned']:.0%} of onsets "
            f"warned, {ours['false_alarms_per_day']:.0f} false alarms a day",
            f"persistence: {scores.loc['persistence', direction]['f1']:.3f}; best other method: "
            f"{scores.xs(direction, level=1)['f1'].drop('random_forest').max():.3f}; chance warns "
            f"of {ours['onsets_by_chance']:.0%}",
            f"+{target}" if judged else "",
            bool(ours["f1_gain"] >= target) if judged else None,
        )


def _coverage_rows(name: str, dataset: Dataset, judged: bool) -> Iterator[Row]:
    scores = intervals.analyse(dataset).tables["scores"].query("method == 'conformal'")
    coverage, gain = scores["coverage"], scores["winkler_gain"]
    yield Row(
        f"Conformal 95% intervals at {len(scores)} horizons, {name}",
        f"coverage {coverage.min():.1%} to {coverage.max():.1%}; "
        f"Winkler {gain.min():.0%} to {gain.max():.0%} better",
        "constant width",
        "93.5% to 96.5%; 20% better" if judged else "",
        bool(coverage.between(0.935, 0.965).all() and gain.min() >= 0.2) if judged else None,
    )


def _speed_rows(name: str, dataset: Dataset) -> Iterator[Row]:
    whole = ramps.prepare_power(dataset)
    output = pd.Series(whole.total, whole.times)[: _FITTED + _TESTED]
    data = from_frame(output.rename("power_kw").reset_index(), ReadOptions())
    kept = {}

    def run() -> None:
        power = ramps.prepare_power(data, fit_share=_FITTED / len(output))
        fitted = intervals.fit_intervals(power, range(1, _HORIZONS + 1))
        kept.update({each: fitted.bounds("conformal", each) for each in fitted.horizons})

    seconds = best_seconds(run, 2)
    features, later = _paper_features(output), output.shift(-_COMPARED).to_numpy()
    fit, test = np.arange(_FITTED - _COMPARED), np.arange(_FITTED, len(output) - _COMPARED)
    ours = _pinball(later[test], np.array(kept[_COMPARED])[:, :-_COMPARED])

    two_seconds, bounds = _paper_bounds(features[fit], later[fit], features[test])
    theirs, ratio = _pinball(later[test], bounds), two_seconds * _HORIZONS / seconds
    yield Row(
        f"Intervals for {_HORIZONS} horizons on {_FITTED:,} samples, {name}",
        f"{seconds:.2f} s ({ratio:,.0f}× faster); pinball {ours[0]:.2f} and {ours[1]:.2f}",
        f"240 GradientBoostingRegressor fits: {two_seconds * _HORIZONS:,.0f} s, scaled from two; "
        f"pinball {theirs[0]:.2f} and {theirs[1]:.2f}",
        "500× faster, no worse",
        bool(ratio >= 500 and (ours <= theirs).all()),
    )

    now, split = output.to_numpy(), int(0.8 * _FITTED)
    parts = {"train": fit[: split - _COMPARED], "calibration": fit[split:], "test": test}
    measure, each = f"Intervals per horizon, {name}", seconds / _HORIZONS
    if (peer := run_peer(intervals_peer, features=features, change=later - now, **parts)) is None:
        yield Row(measure, f"{1000 * each:.0f} ms", "not run: set HELIOVANE_PEER_PYTHON")
        return
    theirs, ratio = _pinball(later[test], now[test] + peer["bounds"].T), peer["seconds"] / each
    yield Row(
        measure,
        f"{1000 * each:.0f} ms ({ratio:.0f}× faster); mean pinball {ours.mean():.2f}",
        f"MAPIE {peer['version']}: {peer['seconds']:.2f} s; mean pinball {theirs.mean():.2f}",
        "10× faster",
        bool(ratio >= 10),
    )


def _paper_features(output: pd.Series) -> np.ndarray:
    clock, change = output.index, output.diff()
    columns = [output, clock.hour, clock.minute, clock.second, change]
    columns += [change / output.shift().where(output.shift() > 0)]
    columns += [output.shift(lag) for lag in (1, 5, 10, 30)]
    columns += [output.rolling(n, 1).agg(["mean", "std", "min", "max"]) for n in (10, 30, 60)]
    return np.nan_to_num(np.column_stack(columns))


def _paper_bounds(
    features: np.ndarray, later: np.ndarray, asked: np.ndarray
) -> tuple[float, np.ndarray]:
    from sklearn.ensemble import GradientBoostingRegressor

    start = time.perf_counter()
    models = [
        GradientBoostingRegressor(loss="quantile", alpha=alpha, random_state=0).fit(features, later)
        for alpha in _QUANTILES
    ]
    return time.perf_counter() - start, np.array([model.predict(asked) for model in models])


def _pinball(observed: np.ndarray, bounds: np.ndarray) -> np.ndarray:
    from sklearn.metrics import mean_pinball_loss

    pairs = zip(bounds, _QUANTILES, strict=True)
    return np.array([mean_pinball_loss(observed, bound, alpha=alpha) for bound, alpha in pairs])


def _month(command: str) -> tuple[float, float]:
    """Seconds and peak memory, with the farm sample repeated and taken as 1-second data."""
    farm = load_sample("simulated_farm").frame
    times = pd.date_range("2024-01-01", periods=30 * 86_400, freq="s", tz="UTC")
    units = {name: np.resize(farm[name].to_numpy(dtype=float), len(times)) for name in farm}
    dataset = from_frame(pd.DataFrame({"time": times, **units}, copy=False), ReadOptions())
    del units
    analysis, start = ANALYSES[command], time.perf_counter()
    analysis.run(dataset, analysis.settings_type()).tables.compute_all()
    return time.perf_counter() - start, peak_mb()


if __name__ == "__main__":
    print_rows(rows())
