"""Healthy series to put faults into. The sun comes from pvlib, not from the code under test."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib

from core.data import Dataset, Site

VIENNA = Site(48.2, 16.4)
DENVER = Site(39.7, -105.2)


def stamps(days, step="10min", start="2021-05-01"):
    first = pd.Timestamp(start, tz="UTC")
    end = first + pd.Timedelta(days=days)
    return pd.date_range(first, end, freq=step, inclusive="left", name="time", unit="us")


@cache
def _sunshine(site, days, step, start, azimuth):
    times = stamps(days, step, start)
    sun = pvlib.solarposition.ephemeris(times, site.latitude, site.longitude)
    clear = pvlib.clearsky.simplified_solis(sun["apparent_elevation"]).fillna(0)
    light = clear["ghi"]
    if azimuth is not None:
        light = pvlib.irradiance.get_total_irradiance(
            30, azimuth, sun["zenith"], sun["azimuth"], clear["dni"], clear["ghi"], clear["dhi"]
        )["poa_global"]
    hours = (times - times[0]) / pd.Timedelta(hours=1)
    nodes = np.arange(0, hours[-1] + 3, 3)
    clouds = np.interp(hours, nodes, np.random.default_rng(1).uniform(0.3, 1.3, len(nodes)))
    return light * np.minimum(clouds, 1)


def sunshine(site=VIENNA, days=30, step="10min", start="2021-05-01", azimuth=None):
    """GHI under passing clouds or, with `azimuth`, the light on an array tilted by 30°."""
    return _sunshine(site, days, step, start, azimuth).copy()


def wind(days=30, step="10min", seed=0):
    times = stamps(days, step)
    noise = pd.DataFrame(np.random.default_rng(seed).normal(size=(len(times) + 300, 2)))
    east_north = noise.ewm(alpha=0.02).mean().to_numpy()[300:] * 55
    return pd.Series(np.hypot(*east_north.T), times)


def turbine_power(speed):
    return (2_000 * ((speed - 3) / 8).clip(0, 1) ** 2).round()


def dataset_of(values, quantity, site=None, unit=None, name="value"):
    return Dataset(
        values.to_frame(name),
        values.index.to_series().diff().median(),
        site=site,
        quantities={name: quantity} if quantity else {},
        units={name: unit} if unit else {},
    )


def as_csv(values, zone, name="ghi"):
    """A file whose stamps follow the wall clock of `zone` without saying so."""
    wall = values.index.tz_convert(zone).tz_localize(None).rename("time")
    return values.round(1).set_axis(wall).rename(name).to_csv().encode()
