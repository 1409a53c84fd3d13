"""Accuracy and speed of the forecast models, beside statsforecast.

HELIOVANE_PEER_PYTHON names an interpreter that has statsforecast.
"""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core.data import Dataset, ReadOptions, average, read
from core.forecast import OPERATORS, Backtest, PeriodicSeries, Settings, analyse, backtest
from core.forecast.lab import simulate
from core.samples import load_sample

from . import forecast_peer
from .measure import Row, best_seconds, field_file, in_fresh_process, peak_mb, print_rows

_OURS = "phase_regression"
_YEAR = 8760
_HORIZONS = range(1, forecast_peer.HORIZONS + 1)
_SIMPLE = ("persistence", "cyclic_persistence")


def rows() -> Iterator[Row]:
    path = field_file("surfrad_ghi_hourly.parquet")
    surfrad = read(path, ReadOptions(label="end", site_column="station")) if path else None
    if surfrad:
        yield from _surfrad(surfrad)
    else:
        yield Row("Forecast: SURFRAD and German load", "not run: no field data")
    yield from _against_operators()
    yield from _against_peer(*_three_years(surfrad))
    seconds, megabytes = in_fresh_process(_all_models)
    measure = "Forecast: all models and tables, 3 years of 30-minute wind speed, 12 horizons"
    met = seconds < 20 and megabytes < 500
    yield Row(measure, f"{seconds:.1f} s, {megabytes:.0f} MB", target="20 s, 500 MB", met=met)


def _surfrad(data: Dataset) -> Iterator[Row]:
    settings = Settings("ghi", horizons=(1, 3, 6), test_from="2019-01-01", find_forecasts=False)
    without, given = (
        analyse(data, each)
        .tables["scores"]
        .pivot(index=["site", "horizon_steps"], columns="model", values="nrmse")
        for each in (settings, replace(settings, clear_sky="ghi_clear_rest2"))
    )
    for site in data.site_names:
        measure = f"Forecast: SURFRAD {site}, nRMSE at 1, 3, 6 h"
        own, blend = without.loc[site, _OURS], without.loc[site, "cyclic_blend"]
        gain, other = 1 - own / blend, without.loc[site].drop(columns=_OURS).min(axis=1)
        ours = f"{_figures(own)} ({_figures(100 * gain, 0)}% lower)"
        yield Row(
            f"{measure}, no clear sky",
            ours,
            f"cyclic blend {_figures(blend)}; best other model {_figures(other)}",
            "20% lower",
            bool((gain >= 0.2).all()),
        )
        cliper = given.loc[site, "cliper"]
        own, rest = given.loc[site, _OURS], given.loc[site].drop(columns=_OURS).min(axis=1)
        yield Row(
            f"{measure}, with clear sky",
            f"{_figures(own)} ({_figures(100 * (1 - own / cliper), 0)}% below CLIPER)",
            f"CLIPER {_figures(cliper)}; next best {_figures(rest)}",
            "best model",
            bool((own < rest).all()),
        )


def _against_operators() -> Iterator[Row]:
    cases = {
        "Golden PV": (load_sample("golden_pv"), "power_w"),
        "La Haute Borne": (load_sample("la_haute_borne"), "power_kw"),
        "Portuguese load": (load_sample("portugal_load"), "load"),
    }
    if path := field_file("germany_weather_generation_hourly.parquet"):
        cases["German load"] = (read(path, ReadOptions(label="start")), "load_mw")
    for name, (data, column) in cases.items():
        scores = analyse(data, Settings(column, find_forecasts=False)).tables["scores"]
        means = scores.groupby("model")["nrmse"].mean()
        rest, fitted = means[list(OPERATORS)], means.drop([*OPERATORS, _OURS])
        yield Row(
            f"Forecast: {name}, nRMSE averaged over horizons",
            f"{means[_OURS]:.3f}",
            f"best operator, {rest.idxmin()}, {rest.min():.3f}; "
            f"best other fitted model, {fitted.idxmin()}, {fitted.min():.3f}",
            "below all eight",
            bool(means[_OURS] < rest.min()),
        )


def _three_years(surfrad: Dataset | None) -> tuple[str, np.ndarray, np.ndarray]:
    """A name, hourly values without a gap, and daylight."""
    if surfrad:
        frame = surfrad.one_site("bon").frame[: 3 * _YEAR]
        return "SURFRAD bon", frame["ghi"].to_numpy(), frame["zenith"].to_numpy() < 85
    signal = simulate(3 * _YEAR, period=24)
    return "simulated", signal["value"].to_numpy(), signal["periodic"].to_numpy() > 0


def _against_peer(name: str, values: np.ndarray, daylight: np.ndarray) -> Iterator[Row]:
    def run(models: tuple[str, ...], lit: np.ndarray | None = None) -> Backtest:
        times = pd.date_range("2017-01-01", periods=len(values), freq="h", tz="UTC")
        return backtest(
            PeriodicSeries(times, values, 24, 2 * _YEAR, daylight=lit), _HORIZONS, models
        )

    seconds = best_seconds(lambda: run(_SIMPLE).scores())
    measure = (
        f"Forecast: persistence and cyclic persistence, a year of origins, 12 horizons ({name})"
    )
    peer = _run_peer(values)
    if peer is None:
        yield Row(measure, f"{1000 * seconds:.0f} ms", "not run: set HELIOVANE_PEER_PYTHON")
        return
    theirs = peer["every"][:, 2:]
    equal = np.allclose(_at(run(_SIMPLE), peer["every"]), theirs, rtol=1e-6, atol=0)
    ratio = peer["seconds"] / seconds
    agreement = f"{theirs.size:,} forecasts {'equal' if equal else 'differ'}"
    yield Row(
        measure,
        f"{1000 * seconds:.0f} ms ({ratio:.0f}× faster); {agreement}",
        f"statsforecast {peer['version']}: {peer['seconds']:.2f} s",
        "20× faster, equal",
        bool(equal and ratio >= 20),
    )
    fitted = peer["fitted"][daylight[peer["fitted"][:, 1].astype(int)]]
    observed = values[fitted[:, 1].astype(int)]
    # Ours never forecast a negative irradiance, so the peer's get the same floor.
    forecasts = np.hstack(
        [_at(run(("holt_winters", _OURS), daylight), fitted), fitted[:, 2:].clip(0)]
    )
    errors = np.sqrt(((forecasts - observed[:, None]) ** 2).mean(axis=0)) / observed.mean()
    yield Row(
        f"Forecast: daylight nRMSE, 1 to 12 h, every {forecast_peer.STRIDE}th origin ({name})",
        f"Holt-Winters {errors[0]:.3f}, phase regression {errors[1]:.3f}",
        f"statsforecast Holt-Winters {errors[2]:.3f}, MSTL {errors[3]:.3f}",
    )


def _run_peer(values: np.ndarray) -> dict[str, Any] | None:
    python = os.environ.get("HELIOVANE_PEER_PYTHON")
    if not python:
        return None
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder) / "in.npz", Path(folder) / "out.npz"
        np.savez(source, values=values, train_end=2 * _YEAR)
        # -P keeps this folder's modules from shadowing the peer's own imports.
        subprocess.run([python, "-P", forecast_peer.__file__, source, target], check=True)
        with np.load(target) as saved:
            return dict(saved)


def _at(test: Backtest, peer_rows: np.ndarray) -> np.ndarray:
    """Our forecasts, a column per model, for the peer's rows of origin and target."""
    origins, targets = peer_rows[:, :2].astype(int).T
    return np.column_stack(
        [each[targets - origins - 1, targets - 2 * _YEAR] for each in test.forecasts.values()]
    )


def _all_models() -> tuple[float, float]:
    farm, step = load_sample("la_haute_borne"), pd.Timedelta(minutes=30)
    speeds = average(farm.series("wind_speed_ms"), farm.step, farm.label, step)
    # The sample has two years; its first is repeated to make the third.
    times = pd.date_range(speeds.index[0], periods=6 * _YEAR, freq=step, name="time", unit="us")
    frame = pd.DataFrame({"speed": np.resize(speeds.to_numpy(), len(times))}, times)
    start = time.perf_counter()
    analyse(Dataset(frame, step), Settings(horizons=tuple(_HORIZONS))).tables.compute_all()
    return time.perf_counter() - start, peak_mb()


def _figures(values: pd.Series, digits: int = 3) -> str:
    return ", ".join(f"{value:.{digits}f}" for value in values)


if __name__ == "__main__":
    print_rows(rows())
