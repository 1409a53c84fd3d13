"""Forecasts from known-ahead columns: accuracy, coverage and cost, beside LightGBM.

HELIOVANE_PEER_PYTHON names an interpreter that has lightgbm.
"""

from __future__ import annotations

import os
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from core import forecast
from core.data import Dataset, ReadOptions, from_frame, read
from core.forecast import predict
from core.forecast.models.special_days import kinds_of_day
from core.forecast.quantiles import PERCENTILES, pinball
from core.samples import load_sample

from . import predict_peer
from .measure import Row, field_file, in_fresh_process, peak_mb, print_rows

_ALL = tuple(range(1, 100))
_DAY = pd.Timedelta(days=1)
_SHORT_RECORDS = 40


def rows() -> Iterator[Row]:
    if field_file("gefcom2014_wind.parquet"):
        yield from _with_and_without()
        yield from _coverage(_field_cases())
        yield _gefcom()
    else:
        yield Row("Next forecast: GEFCom2014, SURFRAD and Germany", "not run: no field data")
    yield from _coverage(_sample_cases())
    yield _level_shift()
    seconds, megabytes = in_fresh_process(_twelve_inputs)
    yield Row(
        "Next forecast: two years of hours, 12 inputs, 99 quantiles, with its check",
        f"{seconds:.1f} s, {megabytes:.0f} MB",
        target="5 s, 400 MB",
        met=seconds < 5 and megabytes < 400,
    )


def _field(name: str, **reading: Any) -> Dataset:
    return read(str(field_file(f"{name}.parquet")), ReadOptions(**reading))


def _gefcom(tasks: Sequence[int] = range(4, 16)) -> Row:
    """Each task is one month at ten farms, with that month's output blanked."""
    whole = pd.read_parquet(field_file("gefcom2014_wind.parquet"))
    scores = []
    for task in tasks:
        start = pd.Timestamp(2013, task - 3, 1, 1, tz="UTC")
        given = whole[whole["time"] < start + pd.DateOffset(months=1)]
        data = from_frame(given.assign(power=given["power"].where(given["time"] < start)))
        table = predict.analyse(data, predict.Settings(quantiles=_ALL)).tables["forecast"]
        truth = given[given["time"] >= start].dropna(subset="power").astype({"site": str})
        both = truth.merge(table.astype({"time": truth["time"].dtype}), how="left")
        scores.append(pinball(both["power"], both[[f"p{q}" for q in _ALL]], PERCENTILES).mean())
    board = pd.read_csv(field_file("gefcom2014_wind_leaderboard.csv"), index_col=0)
    teams = board[[f"Task{task}" for task in tasks]].mean(axis=1).drop("Benchmark - Wind")
    ours, won = np.mean(scores), (scores < board[[f"Task{t}" for t in tasks]].min()).sum()
    return Row(
        "Next forecast: GEFCom2014 wind, mean pinball loss of tasks 4 to 15",
        f"{ours:.5f}, place {1 + (teams < ours).sum()} of {len(teams) + 1}, best in {won} tasks",
        f"{teams.idxmin()}, the winner: {teams.min():.5f}",
        "below the winner",
        bool(ours < teams.min()),
    )


def _with_and_without() -> Iterator[Row]:
    germany = _field("germany_weather_generation_hourly", label="start", timezone="Europe/Berlin")
    surfrad = _field("surfrad_ghi_hourly", label="end")
    cases: list[tuple[str, Dataset, str, dict[str, Any], float]] = [
        (f"SURFRAD {name}", site, "ghi", {"known_ahead": ("ghi_forecast_ecmwf",)}, 0.25)
        for name, site in surfrad.by_site().items()
    ]
    wind, load = {"known_ahead": ("wind_onshore_forecast_mw",)}, {"holidays": "DE"}
    cases += [
        ("German wind", germany, "wind_onshore_mw", wind, 0.75),
        ("German load, holidays", germany, "load_mw", load, 0.25),
    ]
    temperatures = {"known_ahead": ("T1", "T2", "T3", "T4")}
    cases.append(("BigDEAL load", _field("bigdeal2022_load_qualifying"), "Load", temperatures, 0))
    for name, data, column, given, wanted in cases:
        plain = forecast.Settings(
            column, horizons=(24,), models=("phase_regression",), find_forecasts=False
        )
        without, result = (
            forecast.analyse(data, each) for each in (plain, replace(plain, **given))
        )
        before, after = (each.tables["scores"]["rmse"][0] for each in (without, result))
        peer = _lightgbm(data, result.settings, result.details.first.backtest)
        gain = 1 - after / before
        yield Row(
            f"Forecast: {name}, RMSE at 24 h with what is known ahead",
            f"{after:.4g}, {gain:.0%} below {before:.4g} without",
            f"LightGBM {peer:.4g}" if peer else "not run: set HELIOVANE_PEER_PYTHON",
            f"{wanted:.0%} lower; " * bool(wanted) + "within 2% of LightGBM",
            bool(gain >= wanted and after <= 1.02 * (peer or np.inf)),
        )


def _lightgbm(data: Dataset, settings: forecast.Settings, test: forecast.Backtest) -> float | None:
    """Its RMSE on the same targets, from the same inputs and past."""
    if not (python := os.environ.get("HELIOVANE_PEER_PYTHON")):
        return None
    frame = data.frame.asfreq("h")
    y, local = frame[settings.column], frame.index.tz_convert(data.timezone or "UTC")
    columns = [y.shift(lag) for lag in (24, 25, 26, 48, 168)] + [y.rolling(24).mean().shift(24)]
    by_hour = y.groupby(y.index.hour)
    columns += [by_hour.transform(lambda s: s.rolling(30, 1).mean()).shift(24)]
    columns += [by_hour.transform(lambda s: s.rolling(21, 1).max()).shift(24)]
    for name in settings.known_ahead:
        x = frame[name]
        columns += [x, x.shift(1), x.shift(-1), x.rolling(7, 1, center=True).mean(), x.shift(24)]
        columns += [(y - x).shift(24), x.rolling(4).mean(), x.rolling(24).mean()]
    columns += [local.hour, local.day_of_week, local.day_of_year]
    if settings.holidays:
        kinds = pd.Series(kinds_of_day(local.tz_localize(None).normalize(), settings.holidays))
        columns += [kinds, kinds.shift(24), kinds.shift(168)]
    table, scored = np.column_stack(columns), test.times[test.scored[0]]
    training = (frame.index < test.times[0]) & y.notna()
    with tempfile.TemporaryDirectory() as folder:
        source, target = Path(folder) / "in.npz", Path(folder) / "out.npy"
        later = table[frame.index.get_indexer(scored)]
        np.savez(source, x=table[training], y=y[training], later=later)
        subprocess.run([python, "-P", predict_peer.__file__, source, target], check=True)
        return float(np.sqrt(np.mean((np.load(target) - y[scored].to_numpy()) ** 2)))


_Case = tuple[str, Dataset, str, tuple[str, ...]]


def _field_cases() -> Iterator[_Case]:
    germany = _field("germany_weather_generation_hourly", label="start", timezone="Europe/Berlin")
    farm = _field("gefcom2014_wind").by_site()["1"]
    sun = _field("surfrad_ghi_hourly", label="end").one_site("bon")
    yield "GEFCom2014 farm 1", farm, "power", tuple(farm.forecasts)
    yield "SURFRAD bon", sun, "ghi", ("ghi_forecast_ecmwf",)
    yield "German wind", germany, "wind_onshore_mw", ("wind_onshore_forecast_mw",)
    yield "German load", germany, "load_mw", ()


def _sample_cases() -> Iterator[_Case]:
    farm = load_sample("wind_farm_ahead")
    yield "La Haute Borne", farm, "power_kw", predict.resolve(farm, predict.Settings()).known_ahead
    yield "Golden PV", load_sample("golden_pv"), "power_w", ()
    yield "Portuguese load", load_sample("portugal_load"), "load", ()


def _until(data: Dataset, column: str, first: pd.Timestamp, last: pd.Timestamp) -> Dataset:
    """Observations up to `last`, and the other columns for a day more."""
    frame = data.frame[first : last + _DAY].copy()
    frame.loc[frame.index > last, column] = np.nan
    return replace(data, frame=frame)


def _coverage(cases: Iterator[_Case]) -> Iterator[Row]:
    for name, data, column, inputs in cases:
        settings = predict.Settings(column, inputs, find_known_ahead=False)
        observed = data.frame[column].dropna()
        first, last = observed.index[0], observed.index[-1] - _DAY
        tables = predict.analyse(_until(data, column, first, last), settings).tables
        overall, fifths = tables["overall_scores"]["coverage"][0], tables["coverage_by_level"]
        low, high = fifths["coverage"].agg(["min", "max"])
        yield Row(
            f"Next forecast: {name}, coverage of the 80% range on later data",
            f"{overall:.1%}; by fifth {low:.0%} to {high:.0%}",
            target="77-83%; 72-88%",
            met=bool(0.77 <= overall <= 0.83 and low >= 0.72 and high <= 0.88),
        )
        held = []
        for end in pd.date_range(first + 35 * _DAY, last, _SHORT_RECORDS).floor("h"):
            if len(observed[end - 35 * _DAY : end]) * data.step < 30 * _DAY:
                continue
            result = predict.analyse(_until(data, column, end - 35 * _DAY, end), settings)
            ahead = result.tables["forecast"].join(observed, on="time").dropna()
            if result.details.first.solar:
                ahead = ahead[ahead["p50"] > 0.03 * observed.max()]
            held += list(ahead[column].between(ahead["p10"], ahead["p90"]))
        yield Row(
            f"Next forecast: {name}, on the day after {_SHORT_RECORDS} records of 35 days",
            f"{np.mean(held):.1%}",
            target="77-83%",
            met=bool(0.77 <= np.mean(held) <= 0.83),
        )


def _level_shift() -> Row:
    data = load_sample("portugal_load")
    dropped = replace(
        data, frame=data.frame.mul(np.where(data.frame.index.year < 2014, 1, 0.6), axis=0)
    )
    settings = forecast.Settings(horizons=(24,), test_from="2014-01-01")
    errors = forecast.analyse(dropped, settings).tables["scores"].set_index("model")["nrmse"]
    rest = errors.drop("phase_regression")
    return Row(
        "Forecast: Portuguese load, nRMSE at 24 h in the year after a drop of 40%",
        f"{errors['phase_regression']:.3f}",
        f"next best, {rest.idxmin()}, {rest.min():.3f}",
    )


def _twelve_inputs() -> tuple[float, float]:
    farm = load_sample("wind_farm_ahead")
    frame, rng = farm.frame.copy(), np.random.default_rng(0)
    while len(frame.columns) < 13:
        noise = rng.normal(size=len(frame))
        frame[f"input_{len(frame.columns)}"] = frame.iloc[:, 1].shift(-1).ffill() + noise
    start = time.process_time()
    result = predict.analyse(replace(farm, frame=frame), predict.Settings(quantiles=_ALL))
    assert len(result.settings.known_ahead) == 12
    return time.process_time() - start, peak_mb()


if __name__ == "__main__":
    print_rows(rows())
