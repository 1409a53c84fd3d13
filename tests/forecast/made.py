"""Simulated series for the forecast tests."""

import numpy as np
import pandas as pd
from scipy.signal import lfilter

from core.data import Dataset, Site
from core.forecast import MODELS, PeriodicSeries

GOLDEN = Site(39.74, -105.18, 1829)


def red_noise(length, memory=0.8, seed=0):
    shocks = np.random.default_rng(seed).normal(size=length)
    return lfilter([np.sqrt(1 - memory**2)], [1, -memory], shocks)


def hours(days, start="2021-01-04", freq="h"):
    end = pd.Timestamp(start) + pd.Timedelta(days=days)
    return pd.date_range(start, end, freq=freq, tz="UTC", inclusive="left", name="time", unit="us")


def load(times, zone="UTC", seed=0, weekend=0.0, noise=4.0):
    local = times.tz_convert(zone)
    angle = 2 * np.pi * (local.hour + local.minute / 60).to_numpy() / 24
    daily = 100 + 30 * np.sin(angle) + 10 * np.sin(2 * angle)
    return daily - weekend * (local.day_of_week >= 5) + noise * red_noise(len(times), seed=seed)


def clear_day(times):
    """Light from 07:00 to 17:00 UTC."""
    return (900 * np.sin(np.pi * (times.hour.to_numpy() - 6) / 12)).round(6).clip(0)


def cloudy(clear, seed=0):
    return clear * (0.65 + 0.2 * red_noise(len(clear), 0.9, seed)).clip(0.05, 1.1)


def dataset(times, quantities=None, **given):
    columns = {name: given.pop(name) for name in list(given) if not hasattr(Dataset, name)}
    quantities = quantities or dict.fromkeys(columns, "power")
    step = pd.Series(times.unique()).diff().min()
    return Dataset(pd.DataFrame(columns, index=times), step, quantities=quantities, **given)


def issue_table(truth, times, errors):
    """A row for every time and lead; `errors` maps each lead in hours to what is added."""
    return pd.concat(
        pd.DataFrame(
            {
                "issue_time": times - pd.Timedelta(hours=lead),
                "time": times,
                "forecast_mw": truth + e,
            }
        )
        for lead, e in errors.items()
    )


def farm(times, seed=0):
    """A forecast of the wind, and the power (0 to 1) of a true wind that differs from it."""
    speed = 7 + 3 * red_noise(len(times), 0.9, seed)
    true = speed + 0.8 * red_noise(len(times), 0.5, seed + 1000)
    return speed.clip(0), 1 / (1 + np.exp(-(true - 8) / 1.3))


def series(values, period=24, share=2 / 3, **given):
    times = pd.date_range("2021-01-04", periods=len(values), freq="h", tz="UTC")
    return PeriodicSeries(
        times, np.asarray(values, float), period, int(share * len(values)), **given
    )


def forecast(name, made, horizon):
    return next(MODELS[name].forecast(made, [horizon], 0))


def nrmse(result):
    return result.tables["scores"].pivot(index="horizon_steps", columns="model", values="nrmse")
