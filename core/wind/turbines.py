"""Turbine power curves: the bundled ones, and a user's own."""

from __future__ import annotations

import re
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..errors import InputError
from ..samples import sample_path

STANDARD_AIR_DENSITY = 1.225

TURBINES = {
    "nrel_5mw": "NREL 5 MW offshore",
    "nrel_6mw": "NREL 6 MW offshore",
    "leanwind_8mw": "LEANWIND 8 MW offshore",
    "iea_15mw": "IEA 15 MW offshore",
    "ge_1.5mw": "GE 1.5 MW onshore",
    "iea_3.4mw": "IEA 3.4 MW onshore",
    "nrel_5.5mw": "NREL 5.5 MW onshore",
}

_MAX_POINTS = 1000
_MAX_SPEED_MS = 100
_KW_PER_UNIT = {"w": 0.001, "kw": 1.0, "mw": 1000.0}
_LAYOUT = "Give a CSV file with wind speed in m/s and power in kW, one point a line."


@dataclass(frozen=True, eq=False)
class Turbine:
    """A power curve at standard air density: linear between its points, zero outside them."""

    name: str
    speeds_ms: np.ndarray
    powers_kw: np.ndarray
    rated_kw: float
    hub_height_m: float | None = None

    def power(self, speeds: ArrayLike, air_density: float = STANDARD_AIR_DENSITY) -> np.ndarray:
        """Power in kW at hub-height speeds. Density moves the speed, so the rating still holds."""
        equivalent = np.asarray(speeds, dtype=float) * density_factor(air_density)
        return np.interp(equivalent, self.speeds_ms, self.powers_kw, left=0, right=0)


def density_factor(air_density: float) -> float:
    """The factor on speed that gives the same power at standard density, (ρ / 1.225)^(1/3)."""
    return (air_density / STANDARD_AIR_DENSITY) ** (1 / 3)


@cache
def reference_turbine(name: str) -> Turbine:
    """A bundled turbine, by its key in `TURBINES`."""
    if name not in TURBINES:
        raise InputError(f"There is no turbine {name!r}. Choose one of: {', '.join(TURBINES)}.")
    curves = pd.read_parquet(sample_path("turbine_curves"))
    curve = curves[curves["turbine"] == name]
    return Turbine(
        TURBINES[name],
        curve["wind_speed_ms"].to_numpy(),
        curve["power_kw"].to_numpy(),
        float(curve["rated_power_kw"].iloc[0]),
        float(curve["hub_height_m"].iloc[0]),
    )


def parse_power_curve(text: str) -> Turbine:
    """A turbine from CSV text of speed (m/s) and power (kW, unless the header says W or MW).

    A header may name the two columns; otherwise they are the first two. The rating is the highest
    power, and power drawn while idle counts as zero. WAsP's .wtg and WindPRO's .pow are read too.
    """
    rows = _wtg_cells(text) or _pow_cells(text) or _cells(text)
    header = rows.pop(0) if rows and not any(map(_is_number, rows[0])) else []
    if not 2 <= len(rows) <= _MAX_POINTS:
        raise InputError(
            f"A power curve needs 2 to {_MAX_POINTS} points, but has {len(rows)}. {_LAYOUT}"
        )
    speed_at, power_at, to_kw = _columns(header)
    speeds, powers = np.array(sorted(_point(row, speed_at, power_at) for row in rows)).T
    if speeds[0] < 0 or speeds[-1] > _MAX_SPEED_MS:
        raise InputError(
            f"The power curve's speeds must be from 0 to {_MAX_SPEED_MS} m/s, but run from "
            f"{speeds[0]:g} to {speeds[-1]:g}. {_LAYOUT}"
        )
    if len(repeated := speeds[1:][np.diff(speeds) == 0]):
        raise InputError(f"The power curve has {repeated[0]:g} m/s twice. Keep one of the lines.")
    if powers.max() <= 0:
        raise InputError(f"The power curve has no power above zero. {_LAYOUT}")
    return Turbine("uploaded", speeds, powers.clip(0) * to_kw, float(powers.max() * to_kw))


def _wtg_cells(text: str) -> list[list[str]]:
    """The points, in watts, of the table whose air density is nearest the standard."""

    def attribute(tag: str, name: str) -> str:
        found = re.search(rf'\b{name}="([^"]*)"', tag)
        return found[1] if found else ""

    def off_standard(table: str) -> float:
        stated = attribute(table.partition(">")[0], "AirDensity")
        return abs(float(stated) - STANDARD_AIR_DENSITY) if _is_number(stated) else 0

    if not (tables := text.split("<PerformanceTable")[1:]):
        return []
    table = min(tables, key=off_standard)
    stated = attribute(table.partition(">")[0], "AirDensity")
    factor = density_factor(float(stated)) if _is_number(stated) and float(stated) > 0 else 1
    points = [
        [attribute(tag, "WindSpeed"), attribute(tag, "PowerOutput")]
        for tag in table.split("<DataPoint")[1:]
    ]
    return [["speed", "power w"]] + [
        [f"{float(v) * factor}" if _is_number(v) else v, p] for v, p in points
    ]


def _pow_cells(text: str) -> list[list[str]]:
    """A name, the diameter, a spare line, the cut-out and cut-in, then kW for 1, 2, 3 … m/s."""
    lines = [line.strip().strip('"') for line in text.strip().splitlines()]
    if len(lines) < 10 or _is_number(lines[0]) or not all(map(_is_number, lines[1:10])):
        return []
    cut_out = min(int(float(lines[3])), _MAX_SPEED_MS)
    return [[str(speed), power] for speed, power in enumerate(lines[5 : 5 + cut_out], 1)]


def _cells(text: str) -> list[list[str]]:
    lines = [line.strip() for line in text.lstrip("\ufeff").splitlines()]
    lines = [line for line in lines if line.strip(",;") and not line.startswith("#")]
    separator = next((mark for mark in ";\t," if lines and mark in lines[-1]), None)
    # Beside any other separator, a comma is the decimal mark.
    return [[c.strip(' "').replace(",", ".") for c in line.split(separator)] for line in lines]


def _is_number(cell: str) -> bool:
    try:
        return bool(np.isfinite(float(cell)))
    except ValueError:
        return False


def _columns(header: list[str]) -> tuple[int, int, float]:
    names = [name.lower() for name in header]
    speed_at = next((i for i, name in enumerate(names) if re.search("speed|m/s|^ws", name)), 0)
    power_like = (i for i, name in enumerate(names) if re.search("power(?!.?coef)|[km]w", name))
    power_at = next((i for i in power_like if i != speed_at), 0 if speed_at else 1)
    unit = re.search(r"(?<![a-z])[km]?w(?![a-z])", "".join(names[power_at : power_at + 1]))
    return speed_at, power_at, _KW_PER_UNIT[unit[0]] if unit else 1.0


def _point(row: list[str], speed_at: int, power_at: int) -> tuple[float, float]:
    if len(row) <= max(speed_at, power_at) or not all(
        _is_number(row[at]) for at in (speed_at, power_at)
    ):
        line = ", ".join(row)[:60]
        raise InputError(f"The power curve's line {line!r} is not two numbers. {_LAYOUT}")
    return float(row[speed_at]), float(row[power_at])
