"""Made-up weather whose regimes and forecast errors are known."""

import numpy as np
import pandas as pd
from scipy import signal

from core import regimes
from core.data import ReadOptions, from_frame

WEATHER = ["pressure_hpa", "temperature_c", "humidity_pct", "wind_speed_ms"]


def hours(count, start="2021-01-01"):
    return pd.date_range(start, periods=count, freq="h", tz="UTC", name="time", unit="us")


def hourly(values):
    return pd.Series(values, hours(len(values)))


def autoregressive(rng, count, phi):
    """An AR(1) series with unit variance."""
    noise = rng.standard_normal(count + 500)
    return signal.lfilter([np.sqrt(1 - phi**2)], [1, -phi], noise)[-count:]


def spells(rng, count):
    """True in unstable spells of 12 to 36 h, between stable ones of 24 to 72 h."""
    lengths = rng.integers([24, 12], [73, 37], size=(count // 36 + 1, 2)).ravel()
    return hourly(np.repeat(np.arange(len(lengths)) % 2 == 1, lengths)[:count])


def weather(days=120, seed=0):
    """A frame, and the hours in which its weather moves four times as fast.

    The errors of `sharp_mw` double in those hours. Those of `steady_mw` are larger, and do not.
    """
    rng, count = np.random.default_rng(seed), 24 * days
    unstable = spells(rng, count)
    speed = 1 + 3 * unstable.to_numpy()

    def wander(size):
        return size * signal.lfilter([1], [1, -0.97], speed * rng.standard_normal(count))

    power = 500 + 100 * autoregressive(rng, count, 0.97)
    columns = {
        "pressure_hpa": 1010 + wander(0.3),
        "temperature_c": 10 + 4 * np.sin(np.arange(count) * np.pi / 12) + wander(0.2),
        "humidity_pct": 60 + wander(0.4),
        "wind_speed_ms": 10 + wander(0.1),
        "power_mw": power,
        "sharp_mw": power + 10 * (1 + unstable.to_numpy()) * autoregressive(rng, count, 0.5),
        "steady_mw": power + 16 * autoregressive(rng, count, 0.5),
    }
    return pd.DataFrame(columns, unstable.index), unstable


def dataset(frame, **reading):
    return from_frame(frame, ReadOptions(**{"label": "start"} | reading))


def analysed(frame, **settings):
    return regimes.analyse(dataset(frame), regimes.Settings(**settings))


def timeline(result):
    return result.tables["timeline"].set_index("time")
