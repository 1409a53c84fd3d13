"""What a turbine really made, and its power curve as measured."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ..data.units import converted_unit
from .nodes import Node, Record
from .turbines import STANDARD_AIR_DENSITY

_BIN_MS = 0.5
_FEWEST_IN_A_BIN = 3
_STOPPED, _TURNING = 0.01, 0.03
_KW_PER_UNIT = {"W": 1e-3, "kW": 1.0, "MW": 1e3, "GW": 1e6}


def measured_curve(
    speeds: ArrayLike,
    powers: ArrayLike,
    air_density: ArrayLike = STANDARD_AIR_DENSITY,
    keep_stops: bool = False,
) -> pd.DataFrame:
    """Mean speed and power in bins of 0.5 m/s, by IEC 61400-12-1's method of bins.

    Speeds in m/s are normalised to 1.225 kg/m³. A stop is under 1% of the top power, in a bin
    whose typical power is over 3%. Power keeps its unit.
    """
    factor = np.cbrt(np.asarray(air_density, dtype=float) / STANDARD_AIR_DENSITY)
    rows = pd.DataFrame(
        {"speed": np.asarray(speeds) * factor, "power": np.asarray(powers)}
    ).dropna()
    rows["start"] = np.floor(rows["speed"] / _BIN_MS) * _BIN_MS
    top, typical = rows["power"].quantile(0.999), rows.groupby("start")["power"].transform("median")
    is_stop = (rows["power"] < _STOPPED * top) & (typical > _TURNING * top)
    bins = rows[~is_stop | keep_stops].groupby("start")
    table = {
        "wind_speed_ms": bins["speed"].mean(),
        "power": bins["power"].mean(),
        "power_std": bins["power"].std(),
        "readings": bins.size(),
        "stops": is_stop.groupby(rows["start"]).sum(),
    }
    return pd.DataFrame(table).rename_axis("from_ms").reset_index()


@dataclass(frozen=True)
class Output:
    """A column of real output. Without a known unit, `kw_per_unit` is None."""

    record: Record
    column: str

    @property
    def kw_per_unit(self) -> float | None:
        return _KW_PER_UNIT.get(converted_unit(self.record.dataset.units.get(self.column), "power"))

    @property
    def unit(self) -> str:
        return "kW" if self.kw_per_unit else ""

    def _powers(self, node: Node) -> np.ndarray:
        return node.mast.values(self.column, "power") * (self.kw_per_unit or 1)

    def summary(self, node: Node) -> pd.DataFrame:
        powers = pd.Series(self._powers(node)).dropna()
        row = {
            "node_id": node.name,
            "unit": self.unit,
            "mean_power": powers.mean(),
            "top_power": powers.quantile(0.999),
            "hours": len(powers) * node.step_hours,
            "energy_mwh": powers.sum() * node.step_hours / 1000 if self.unit else np.nan,
        }
        return pd.DataFrame([row])

    def curve(self, node: Node) -> pd.DataFrame:
        air = node.air
        density = air.density if air.by_stamp is None else air.by_stamp[node.present]
        table = measured_curve(
            node.speeds, self._powers(node)[node.present], np.nan_to_num(density, nan=air.density)
        )
        return table.assign(node_id=node.name, unit=self.unit)[["node_id", *table, "unit"]]


def curve_file(curve: pd.DataFrame) -> str:
    """A measured curve in kW as a turbine. It holds its top power up to a cut-out at 25 m/s."""
    sound = curve[curve["readings"] >= _FEWEST_IN_A_BIN]
    points = list(zip(sound["wind_speed_ms"], sound["power"].clip(lower=0), strict=True))
    if points and points[-1][0] < 25:
        points.append((25, sound["power"].max()))
    return "wind_speed_ms,power_kw\n" + "".join(f"{v:.3f},{kw:.3f}\n" for v, kw in points)
