"""brightwind's demonstration mast, which it calls fabricated, and the MERRA-2 series beside it."""

from __future__ import annotations

from pathlib import Path

import numpy as np
import pandas as pd

from .wheels import open_member

_BOOMS = {"N": "north", "S": "south"}
_CUPS = {f"Spd{m}m{b}": f"speed_{m}m_{boom}" for m in (80, 60, 40) for b, boom in _BOOMS.items()}
_WEATHER = {"T2m": "temperature_2m", "P2m": "pressure_2m"}
_YEAR = slice("2016-06-01", "2017-05-31")


def _read(wheels: Path, name: str) -> pd.DataFrame:
    return pd.read_csv(open_member(wheels, "brightwind", name), index_col=0, parse_dates=True)


def _cleaned(wheels: Path) -> pd.DataFrame:
    raw = _read(wheels, "/demo_data.csv")
    log = pd.read_csv(open_member(wheels, "brightwind", "demo_cleaning_file.csv"))
    for sensor, start, stop, _ in log.itertuples(index=False):
        named = [name for name in raw if sensor == "All" or sensor in name]
        raw.loc[(raw.index >= start) & ~(raw.index >= pd.Timestamp(stop)), named] = np.nan
    names = _CUPS | {"Spd80mNStd": "speed_80m_north_std", "Dir78mS": "direction_78m"} | _WEATHER
    return raw.loc[_YEAR, list(names)].rename(columns=names)


def _stamped(frame: pd.DataFrame) -> pd.DataFrame:
    digits = {name: 0 if "direction" in name else 1 if "_2m" in name else 2 for name in frame}
    return frame.round(digits).tz_localize("UTC").rename_axis("time").reset_index()


def mast(wheels: Path) -> pd.DataFrame:
    return _stamped(_cleaned(wheels))


def mast_with_reference(wheels: Path) -> pd.DataFrame:
    readings = _cleaned(wheels)
    hourly = readings[[*_CUPS.values(), *_WEATHER.values()]].resample("h").mean()
    pointers = np.exp(1j * np.radians(readings["direction_78m"].dropna())).resample("h").sum()
    hourly["direction_78m"] = pd.Series(np.angle(pointers, deg=True) % 360, pointers.index)[
        pointers != 0
    ]
    merra = _read(wheels, "MERRA-2_NE_2000-01-01_2017-06-30.csv")
    names = {"WS50m_m/s": "merra2_speed_50m", "WD50m_deg": "merra2_direction_50m"}
    return _stamped(hourly.join(merra[list(names)].rename(columns=names), how="outer"))
