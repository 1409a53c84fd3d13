"""The long-term yield: errors on held-out time, the interval's coverage, and speed."""

from __future__ import annotations

import json
import os
import subprocess
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import pandas as pd

from benchmarks.measure import Row, best_seconds, field_file, print_rows
from core import InputError, wind
from core.data import read
from core.wind import longterm
from core.wind.longterm.energy import Scatter
from core.wind.longterm.steadiness import find_change

_MAST = ("mast_three_heights_10min.parquet", "mast_reference_merra2_hourly.parquet")
_TURBINE = wind.reference_turbine("nrel_5mw")


def rows() -> Iterator[Row]:
    if field_file(_MAST[0]) is None:
        return
    for name, (site, reference) in _pairs().items():
        for months in (6, 12):
            yield _accuracy(name, site, reference, months)
    yield _drifts()
    yield _speed()


def _column(file: str, name: str) -> pd.Series:
    frame = pd.read_parquet(field_file(file))
    frame["time"] = pd.DatetimeIndex(frame["time"]).tz_localize(None)
    return frame.groupby(frame["time"].dt.floor("h"))[name].mean()


def _pairs() -> dict[str, tuple[pd.Series, pd.Series]]:
    era5 = _column("la_haute_borne_era5_hourly.parquet", "ws_100m")
    return {
        "The mast on MERRA-2": (_column(_MAST[0], "Spd80mN"), _column(_MAST[1], "WS50m_m/s")),
        "La Haute Borne on ERA5": (_column("la_haute_borne_scada_10min.parquet", "Ws_avg"), era5),
        "Its ERA5 on its MERRA-2": (
            era5,
            _column("la_haute_borne_merra2_hourly.parquet", "ws_50m"),
        ),
    }


def _accuracy(name: str, site: pd.Series, reference: pd.Series, months: int) -> Row:
    """Each window of the site is the campaign, and all its other months are the truth."""
    both = pd.DataFrame({"site": site, "reference": reference}).dropna()
    days = both.resample("D").mean()[both["site"].resample("D").count() >= 22]
    last = both.index[-1] - pd.DateOffset(months=months)
    starts = pd.date_range(both.index[0].ceil("D"), last, freq="MS")
    found = []
    for start in starts[:: len(starts) // 40 + 1]:
        end = start + pd.DateOffset(months=months)
        inside, hours = ((each.index >= start) & (each.index < end) for each in (days, both))
        try:
            fit = longterm.correct_to_long_term(days["site"][inside], days["reference"])
        except InputError:
            continue
        truth = days["site"][~inside].mean()
        error = fit.daily[~inside].mean() / truth - 1
        scatter = Scatter.fit(both["site"][hours], both["reference"])
        others = both["reference"][~hours]
        scale = fit.daily[~inside].mean() / scatter.expected(others).mean()
        energy = Scatter(scatter.speeds * scale).expected(others, _TURBINE.power).mean()
        true_energy = _TURBINE.power(both["site"][~hours]).mean()
        raw = days["site"][inside].mean() / truth - 1
        found.append((error, raw, energy / true_energy - 1, abs(error) <= 1.6449 * fit.uncertainty))
    error, raw, energy, held = np.array(found).T
    rms, bias = np.sqrt(np.mean(error**2)), energy.mean()
    return Row(
        f"{name}, {len(found)} campaigns of {months} months: RMS error of the mean speed; energy "
        "bias; share within the 90% interval",
        f"{rms:.1%}; {bias:+.1%}; {held.mean():.0%}",
        f"uncorrected: {np.sqrt(np.mean(raw**2)):.1%}",
        "2%; 3%; 85%" if months == 12 else "85%",
        bool(held.mean() >= 0.85 and (months == 6 or (rms < 0.02 and abs(bias) < 0.03))),
    )


def _drifts() -> Row:
    stations = pd.read_parquet(field_file("ireland_wind_daily.parquet")).set_index("time")
    reanalyses = [series for pair in list(_pairs().values())[::2] for series in pair][1:]

    def named(series: pd.Series) -> bool:
        years = series.groupby(series.index.year)
        return find_change(years.mean()[years.size() > 0.95 * years.size().max()]) is not None

    drifting = [name for name in stations if named(stations[name])]
    return Row(
        "References named as drifting or stepping: Irish stations; reanalyses",
        f"{len(drifting)} of {stations.shape[1]} ({', '.join(drifting)}); "
        f"{sum(map(named, reanalyses))} of {len(reanalyses)}",
    )


def _speed() -> Row:
    files = [str(field_file(name)) for name in _MAST]
    ours = best_seconds(lambda: longterm.analyse(read(files)))
    peer, ratio = "not installed", np.nan
    if python := os.environ.get("HELIOVANE_PEER_PYTHON"):
        script = Path(__file__).with_name("wind_yield_peer.py")
        seconds = json.loads(
            subprocess.check_output([python, "-P", script, *files]).splitlines()[-1]
        )
        peer, ratio = f"brightwind: {seconds:.1f} s", seconds / ours
    return Row(
        "From the files of a mast and 17 years of reference to P90, after imports",
        f"{ours:.1f} s",
        peer,
        "3 s; 5 times faster",
        ours <= 3 and not ratio < 5,
    )


if __name__ == "__main__":
    print_rows(rows())
