"""Small wind records with known properties."""

import numpy as np
import pandas as pd

from core import wind
from core.data import ReadOptions, from_frame

# Zero at 3 m/s, 1,000 kW from 13 to 25 m/s: easy to work by hand.
CURVE = "speed,power\n3,0\n13,1000\n25,1000\n"
RADAR = {"lower_limit": 5.7, "upper_limit": 17.8}


def weibull_frame(start="2021-03-01", end="2021-06-01", shape=2.0, scale=8.0, freq="h", seed=0):
    time = pd.date_range(start, end, freq=freq, tz="UTC", inclusive="left")
    speeds = scale * np.random.default_rng(seed).weibull(shape, len(time))
    return pd.DataFrame({"time": time, "wind_speed": speeds})


def hourly(speeds, start="2021-03-01", **columns):
    time = pd.date_range(start, periods=len(speeds), freq="h", tz="UTC")
    return pd.DataFrame({"time": time, "wind_speed": speeds, **columns})


def seasonal_frame(years=4, seed=0):
    """Six-hourly wind that is strong in January and weak in July."""
    frame = weibull_frame("2010-01-01", f"{2010 + years}-01-01", freq="6h", seed=seed)
    frame["wind_speed"] *= 1 + 0.3 * np.cos(2 * np.pi * (frame["time"].dt.month - 1) / 12)
    return frame


def long_frame(**nodes):
    return pd.concat([frame.assign(node_id=name) for name, frame in nodes.items()])


def in_ms(frame):
    """With the unit given, so that made-up gales raise no question."""
    units = ("wind_speed=m/s",) if "wind_speed" in frame else ()
    return from_frame(frame, ReadOptions(unit=units))


def analyse(frame, **settings):
    """With the simple curve, at the height of measurement, unless told otherwise."""
    given = {"power_curve": CURVE, "height": 10} | settings
    return wind.analyse(in_ms(frame), wind.Settings(**given))


def only_season(frame, **settings):
    table = analyse(frame, **settings).tables["seasonal_power_summary"]
    assert len(table) == 1
    return table.iloc[0]


def curve_kw(speeds):
    return np.interp(speeds, [3, 13, 25], [0, 1000, 1000], left=0, right=0)
