"""Prediction intervals beside a quantile forest that knows the clear sky, the day and the week."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np
import pandas as pd

from core import intervals
from core.data import Dataset, ReadOptions, describe_duration, read
from core.plant import Power, spaced
from core.samples import load_sample
from core.solar import clear_sky_ghi

from . import intervals_forest_peer
from .intervals_exchange import run_peer
from .measure import Row, field_file

_MOST_TRAINED, _MOST_TESTED = 20_000, 12_000
_FIELD: dict[str, tuple[str, dict[str, object]]] = {
    "belgium_solar_vendor_quantiles": ("measured", {"lat": 50.6, "lon": 4.6, "label": "start"}),
    "germany_weather_generation_hourly": ("load_mw", {}),
    "bigdeal2022_load_qualifying": ("Load", {}),
    "golden_ghi_1min": ("ghi", {"lat": 39.742, "lon": -105.179}),
    "turbine_power_2s": ("power_kw", {}),
}


def cases() -> Iterator[tuple[str, Dataset, intervals.Settings]]:
    for key in ("golden_pv", "portugal_load", "la_haute_borne"):
        yield f"sample {key}", load_sample(key), intervals.Settings()
    for name, (column, options) in _FIELD.items():
        if path := field_file(f"{name}.parquet"):
            dataset = read(path, ReadOptions.from_mapping(options))
            yield name, dataset, intervals.Settings(columns=(column,))


def rows() -> Iterator[Row]:
    for name, dataset, settings in cases():
        fitted = intervals.analyse(dataset, settings).details
        horizons = [fitted.horizons[place] for place in (0, len(fitted.horizons) // 3, -1)]
        ahead = ", ".join(describe_duration(each * fitted.power.step) for each in horizons)
        measure = f"Winkler score {ahead} ahead, {name}"
        ours = pd.DataFrame(_own_scores(fitted, each) for each in horizons)
        said = f"{_listed(ours['winkler'])}; coverage {_listed(ours['coverage'], '.1%')}"
        if not all(theirs := [forest_scores(fitted, each) for each in horizons]):
            yield Row(measure, said, "not run: set HELIOVANE_PEER_PYTHON")
            continue
        peer = pd.DataFrame(theirs)
        ratio = float((ours["winkler"] / peer["winkler"]).mean())
        yield Row(
            measure,
            f"{said}; {ratio:.2f} of the peer's",
            f"quantile forest: {_listed(peer['winkler'])}; {_listed(peer['coverage'], '.1%')}",
            "no worse",
            ratio <= 1,
        )


def forest_scores(fitted: intervals.Intervals, horizon: int) -> dict[str, float] | None:
    """The forest's scores on the same outcomes, trained on all of the fitting part."""
    power = fitted.power
    later, train, test = _outcomes(power, horizon)
    arrays = {"features": _features(power, horizon), "change": later - power.total}
    if (peer := run_peer(intervals_forest_peer, train=train, test=test, **arrays)) is None:
        return None
    lower, upper = power.total[test] + peer["bounds"].T
    return intervals.interval_scores(lower.clip(min=0), upper, later[test], 0.95)


def _own_scores(fitted: intervals.Intervals, horizon: int) -> dict[str, float]:
    later, _, test = _outcomes(fitted.power, horizon)
    lower, upper = (
        each[test - fitted.power.fit_end] for each in fitted.bounds("conformal", horizon)
    )
    return intervals.interval_scores(lower, upper, later[test], 0.95)


def _outcomes(power: Power, horizon: int) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each row's outcome, and evenly spaced rows to train and to test on."""
    later = (
        pd.Series(power.total).where(power.scored).shift(-horizon).where(power.scored).to_numpy()
    )
    usable = np.flatnonzero(~np.isnan(later))
    train, test = usable[usable < power.fit_end - horizon], usable[usable >= power.fit_end]
    return later, spaced(train, _MOST_TRAINED), spaced(test, _MOST_TESTED)


def _features(power: Power, horizon: int) -> np.ndarray:
    output, target = pd.Series(power.total), power.local(power.times + horizon * power.step)
    day = pd.Timedelta(days=1) // power.step
    columns = [output, target.hour + target.minute / 60, target.dayofweek]
    columns += [output.diff(lag) for lag in (1, 2, 3, 6, 12)]
    columns += [output.rolling(n, 1).std() for n in (4, 12, 60)]
    columns += [output.rolling(n, 1).mean() - output for n in (12, 60)]
    for back in (day, 7 * day):
        then = output.shift(back - horizon)
        columns += [then - output.shift(back), then - output]
    if power.sun_site:
        now, later = (
            clear_sky_ghi(
                power.times + power.to_middle + ahead * power.step, power.sun_site, power.step
            )
            for ahead in (0, horizon)
        )
        index = output / (now + 20)
        columns += [now, later, index, index * (later - now), index.rolling(4, 1).std()]
    return np.nan_to_num(np.column_stack(columns))


def _listed(values: pd.Series, form: str = ",.5g") -> str:
    return ", ".join(f"{each:{form}}" for each in values)
