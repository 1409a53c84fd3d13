"""Errors by hour, month, sky class and weather regime."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ..data import Dataset
from ..errors import InputError
from ..solar import solar_date
from ..stability import IndexSettings
from ..stability.columns import resolve_weather
from ..stability.labels import Labeller
from ..stability.weather import build_weather
from .backtesting import Backtest


def errors_by(test: Backtest, name: str, groups: np.ndarray | pd.Index | pd.Series) -> pd.DataFrame:
    """MBE, MAE and RMSE within `groups`, which has a value, or NaN, for each time of the test."""
    codes, labels = pd.factorize(groups, sort=True)
    frames = []
    for horizon in test.horizons:
        at, errors = test.errors(horizon)
        # Code -1, for no group, becomes a first bin that is dropped.
        bins = codes[at] + 1
        counts = np.bincount(bins, minlength=len(labels) + 1)
        seen = np.flatnonzero(counts[1:]) + 1
        mbe, mae, mse = (
            np.concatenate(
                [np.bincount(bins, row, len(counts))[seen] / counts[seen] for row in rows]
            )
            for rows in (errors, np.abs(errors), errors**2)
        )
        columns = {
            "model": np.repeat(test.names, len(seen)),
            "horizon_steps": horizon,
            name: np.tile(np.asarray(labels)[seen - 1], len(errors)),
            "n": np.tile(counts[seen], len(errors)),
        }
        frames.append(pd.DataFrame(columns | {"mbe": mbe, "mae": mae, "rmse": np.sqrt(mse)}))
    table = pd.concat(frames, ignore_index=True)
    if table.empty:
        raise InputError(f"No scored target has a {name.replace('_', ' ')}.")
    return table


def sky_classes(dataset: Dataset, column: str, moments: pd.DatetimeIndex) -> pd.arrays.IntegerArray:
    """The sky class of the day of each moment."""
    from .. import sky

    irradiance = dataset.find("ghi")
    if not irradiance:
        raise InputError("Sky classes need a column of global horizontal irradiance.")
    settings = sky.Settings(column=column if column in irradiance else None)
    around = slice(moments[0] - pd.Timedelta(days=1), None)
    result = sky.analyse(replace(dataset, frame=dataset.frame[around]), settings)
    daily, site = result.tables["daily"], next(iter(result.details.values())).record.light.site
    classes = daily["sky_class"].astype("Int64").set_axis(daily["date"].to_numpy("datetime64[D]"))
    return classes.reindex(solar_date(moments, site)).array


def regimes(dataset: Dataset, moments: pd.DatetimeIndex) -> pd.Series:
    """Whether the weather was "stable" or "unstable" at each moment, by the default settings."""
    try:
        settings = resolve_weather(dataset, IndexSettings())
    except InputError:
        raise InputError(
            "Weather regimes need two or more columns of pressure, temperature, humidity, wind "
            "and rain, hourly or faster."
        ) from None
    weather = build_weather(dataset.by_site(), settings)
    unstable = Labeller.of(weather.index, settings).label(settings).unstable
    names = unstable.map({False: "stable", True: "unstable"})
    return names.reindex(weather.clock.stamps(moments)).set_axis(moments)
