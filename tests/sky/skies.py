"""Made-up skies whose answers are known, built on pvlib's sun rather than ours."""

from functools import cache

import numpy as np
import pandas as pd
import pvlib

from core.cli import main
from core.data import Dataset, ReadOptions, Site, read
from core.samples import load_sample

GRAZ = Site(47.05, 15.44)
MINUTE, HOUR = pd.Timedelta(minutes=1), pd.Timedelta(hours=1)
FIELD_SITES = {
    "golden_ghi_1min": ReadOptions(lat=39.742, lon=-105.179, label="instant"),
    "lyngby_ghi_1min": ReadOptions(lat=55.79064, lon=12.52505, label="instant"),
    "condat_ghi_1min_faulty": ReadOptions(lat=45.1248, lon=1.2324, label="instant"),
    "de_bilt_ghi_cloud_hourly": ReadOptions(lat=52.1, lon=5.18, label="end"),
}

sample = cache(load_sample)


def read_field(folder, name):
    return read(folder / "data" / f"{name}.parquet", FIELD_SITES[name])


def eti(start, days, site=GRAZ, step=MINUTE):
    """Irradiance above the atmosphere, from about local midnight."""
    first = pd.Timestamp(start, tz="UTC") - round(site.longitude / 15) * HOUR
    times = pd.date_range(
        first, periods=int(pd.Timedelta(days=days) / step), freq=step, name="time"
    )
    angle = pvlib.solarposition.ephemeris(times, site.latitude, site.longitude)["zenith"]
    normal = pvlib.irradiance.get_extra_radiation(times, 1361, method="asce")
    return (normal * np.cos(np.radians(angle))).clip(lower=0).rename("ghi")


def dataset(ghi, site=GRAZ, step=MINUTE, label="instant", **covers):
    return Dataset(
        pd.DataFrame({"ghi": ghi, **covers}),
        step,
        label,
        site=site,
        units={"ghi": "W/m²"} | dict.fromkeys(covers, "fraction"),
        quantities={"ghi": "ghi"} | dict.fromkeys(covers, "cloud"),
    )


def daily(dates, k_d, pop_k_d=0.8, sky_class=5):
    columns = {"k_d": k_d, "pop_k_d": pop_k_d, "sky_class": sky_class}
    return pd.DataFrame({"date": pd.to_datetime(dates), **columns})


@cache
def cloudy_years(days=900, bias=0.15):
    """Hourly GHI on the curve K_D = √(0.55 - 0.45 cover), with a noisy forecast `bias` too high."""
    rng = np.random.default_rng(1)
    above = eti("2019-01-01", days, step=HOUR)
    cover = rng.uniform(0.1, 0.7, days)
    k_d = np.sqrt(0.55 - 0.45 * cover + rng.normal(0, 0.02, days))
    forecast = (cover + bias + rng.normal(0, 0.05, days)).clip(0, 1)
    return dataset(
        above * k_d.repeat(24),
        step=HOUR,
        cloud=cover.repeat(24),
        cloud_forecast=forecast.repeat(24),
    )


def run_command(folder, *words):
    """Run the command and return a reader of its tables."""
    assert main([*map(str, words), "--out", str(folder / "out")]) == 0
    return lambda name: pd.read_csv(folder / "out" / f"{name}.csv")
