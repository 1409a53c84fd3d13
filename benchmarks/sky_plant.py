"""The sky from a tilted sensor, from power and from slower data, against what was measured."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd

from core import sky, solar
from core.data import Dataset, ReadOptions, Site, read
from core.samples import load_sample
from core.sky.classes import level_index
from core.sky.samples import MINUTE, daylight_blocks
from core.sky.steadiness import roughness

from .measure import Row, field_file, print_rows

_STATIONS = {
    "golden_ghi_1min": (39.742, -105.179),
    "lyngby_ghi_1min": (55.79064, 12.52505),
    "condat_ghi_1min_faulty": (45.1248, 1.2324),
}
_STEPS = (2, 5, 10, 15, 30, 60, 180)


def rows() -> Iterator[Row]:
    yield from _steep()
    if path := field_file("ashland_pv_5min.parquet"):
        ashland = read(path, ReadOptions(lat=42.19, lon=-122.7, label="end"))
        yield _tilted("Ashland", ashland, "0.011, 97%")
        yield from _power(ashland)
    if all(field_file(f"{name}.parquet") for name in _STATIONS):
        yield from _steps()


def _clearness(data: Dataset, column: str) -> pd.Series:
    return sky.analyse(data, sky.Settings(column=column)).tables["daily"].set_index("date")["k_d"]


def _agreement(estimate: pd.Series, truth: pd.Series) -> tuple[float, float]:
    """The mean absolute error of daily clearness, and the share of days of the same kind."""
    ours, true = pd.concat([estimate, truth], axis=1, sort=True).dropna().to_numpy().T
    return np.abs(ours - true).mean(), (level_index(ours) == level_index(true)).mean()


def _tilted(place: str, data: Dataset, target: str) -> Row:
    import pvlib

    (ours,) = sky.analyse(data, sky.Settings(column="poa")).details.values()
    truth, site, times = _clearness(data, "ghi"), data.require_sun(), data.midpoints
    k_d = ours.daily.set_index("date")["k_d"]
    error, same = _agreement(k_d, truth)
    assert ours.record.light.estimated is not None
    tilt, azimuth, _ = ours.record.light.estimated.plane
    sun = pvlib.solarposition.ephemeris(times, site.latitude, site.longitude)
    poa = data.series("poa", "poa").set_axis(times)
    # The peer takes minutes for a year of 5-minute values, so it gets some of their days.
    stride = 1 if data.step >= 60 * MINUTE else 10
    poa = poa.where(solar.solar_date(times, site).astype(int) % stride == 0)
    up, ghi = (sun["zenith"] < 90) & poa.notna(), 0 * poa
    with np.errstate(all="ignore"):
        ghi[up] = pvlib.irradiance.ghi_from_poa_driesse_2024(
            tilt,
            azimuth,
            sun["zenith"][up],
            sun["azimuth"][up],
            poa[up],
            pvlib.irradiance.get_extra_radiation(times[up]),
            albedo=0.2,
        )
    days = sky.classify_days(ghi.set_axis(data.frame.index), site, data.step, data.label, 0.5)
    theirs = days.set_index("date")["k_d"].dropna()
    peer = "{:.4f}, {:.1%}".format(*_agreement(theirs, truth))
    if stride > 1:
        on_those = _agreement(k_d.reindex(theirs.index), truth)
        peer += " on every tenth day (ours there {:.4f}, {:.1%})".format(*on_those)
    return Row(
        f"Sky from a tilted sensor, plane fitted ({place}): error of clearness, same kind of day",
        f"{error:.4f}, {same:.1%} (tilt {tilt:.0f}°, azimuth {azimuth:.0f}°)",
        f"{peer}, pvlib's reverse transposition on that plane",
        target,
        bool(round(error, 3) <= 0.011 and round(same, 2) >= 0.97),
    )


def _steep() -> Iterator[Row]:
    """The planes' light is modelled from the direct and diffuse light of a typical year."""
    import pvlib

    file = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
    year, place = pvlib.iotools.read_tmy3(file, coerce_year=2019)
    site, hour = Site(place["latitude"], place["longitude"]), 60 * MINUTE
    year = year.tz_convert("UTC").rename_axis("time")
    middles = year.index - hour / 2
    sun = pvlib.solarposition.spa_python(middles, site.latitude, site.longitude)
    for tilt in (60, 90):
        poa = pvlib.irradiance.get_total_irradiance(
            tilt,
            180,
            *(sun[name].to_numpy() for name in ("zenith", "azimuth")),
            *(year[name].to_numpy() for name in ("dni", "ghi", "dhi")),
            pvlib.irradiance.get_extra_radiation(middles).to_numpy(),
            albedo=0.2,
            model="perez",
        )["poa_global"]
        frame = year[["ghi"]].assign(poa=np.nan_to_num(poa))
        data = Dataset(frame, hour, "end", site=site, quantities={"ghi": "ghi", "poa": "poa"})
        yield _tilted(f"Greensboro, modelled at {tilt}°", data, "0.011, 97%")


def _power(data: Dataset) -> Iterator[Row]:
    truth, site = _clearness(data, "ghi"), data.require_sun()
    dates = solar.solar_date(data.midpoints, site)
    light = pd.DataFrame(
        {
            "clear": solar.clear_sky_ghi(data.midpoints, site),
            "above": solar.extraterrestrial_horizontal(data.midpoints, site),
        }
    )
    clear_k_d = light.groupby(dates).sum().eval("clear / above")
    for column, target in (("array_small_w", 0.85), ("array_large_w", 0.8)):
        days = sky.analyse(data, sky.Settings(column=column)).tables["daily"].set_index("date")
        error, same = _agreement(days["k_d"], truth)
        best = days["energy_kwh"].rolling("31D", center=True).quantile(0.95)
        peer = _agreement(days["energy_kwh"] / best * clear_k_d.reindex(days.index), truth)
        yield Row(
            f"Sky from power (Ashland, {column}): error of clearness, days of the same kind",
            f"{error:.3f}, {same:.1%}",
            "{:.3f}, {:.1%}, daily energy over the month's best".format(*peer),
            f"{target:.0%}",
            bool(same >= target),
        )


def _slowed(data: Dataset, minutes: int) -> Iterator[pd.DataFrame]:
    """Each day's measures from means over the step and from instants, beside its 1-minute ones."""
    truth = sky.analyse(data).tables["daily"].set_index("date")[["pop_k_d", "sky_class"]]
    ghi, site, step = data.series("ghi"), data.require_sun(), minutes * MINUTE
    instants = ghi[ghi.index == ghi.index.floor(step)]
    for slow in (
        replace(data, frame=ghi.resample(step).mean().to_frame(), label="start"),
        replace(data, frame=instants.to_frame()),
    ):
        values, parts = slow.series("ghi"), []
        for block in daylight_blocks(values, site, step, slow.label):
            days = pd.DataFrame(roughness(block), block.dates, ["first", "second"])
            same = block.total(block.paired & (block.rounded_changes == 0))
            parts.append(days.assign(counted=same / block.total(block.paired).clip(1)))
        k_d = sky.classify_days(values, site, step, slow.label).set_index("date")["k_d"]
        yield truth.join([k_d, pd.concat(parts)]).dropna()


def _line(days: pd.DataFrame, inputs: list[str]) -> np.ndarray:
    return np.linalg.lstsq(np.c_[np.ones(len(days)), days[inputs]], days["pop_k_d"])[0]


def _held_out(stations: list[pd.DataFrame], inputs: list[str]) -> list[float]:
    """At each station, the share of days in their 1-minute class, by a line from the others."""
    shares = []
    for days in stations:
        line = _line(pd.concat(each for each in stations if each is not days), inputs)
        shares.append(_right(days, line[0] + days[inputs] @ line[1:]))
    return shares


def _right(days: pd.DataFrame, pop_k_d: pd.Series) -> float:
    return (sky.sky_class(days["k_d"], pop_k_d) == days["sky_class"]).mean()


def _steps() -> Iterator[Row]:
    """The shipped lines, printed here, are fitted on all stations but the first, Golden."""
    records = [
        read(path, ReadOptions(lat=north, lon=east, label="instant"))
        for name, (north, east) in _STATIONS.items()
        if (path := field_file(f"{name}.parquet"))
    ]
    records.append(load_sample("graz"))
    for minutes in _STEPS:
        stations = [pd.concat(_slowed(each, minutes)) for each in records]
        ours = _held_out(stations, ["first", "second"])
        line = _line(pd.concat(stations[1:]), ["first", "second"]).round(3)
        unmapped = [_right(days, days["counted"]) for days in stations]
        yield Row(
            f"Sky at steps of {minutes} min: days in their 1-minute class, at 4 unseen stations",
            f"{_span(ours)} (line {line.tolist()})",
            f"{_span(_held_out(stations, ['counted']))}, a line on the step's own steadiness; "
            f"{_span(unmapped)} unmapped",
            "70%" if minutes == 5 else "",
            bool(min(ours) >= 0.7) if minutes == 5 else None,
        )


def _span(shares: list[float]) -> str:
    return f"{min(shares):.1%} to {max(shares):.1%}"


if __name__ == "__main__":
    print_rows(rows())
