"""The tables that only a mast, or a turbine's own record, can give."""

from __future__ import annotations

from collections.abc import Callable
from functools import partial

import numpy as np
import pandas as pd

from ..data.units import convert
from ..errors import InputError
from .mast.icing import icing_periods
from .mast.sensors import vanes_for
from .mast.shear import held_out_top, shear_table
from .mast.turbulence import deviation_of, turbulence_by_speed
from .nodes import Node, Record, stack

_LONGEST_STEP = pd.Timedelta(minutes=15)


def mast_tables(record: Record) -> dict[str, Callable[[], pd.DataFrame]]:
    """Those that the columns allow."""
    dataset, columns = record.dataset, record.settings.column
    heights = [dataset.meaning(name).height_m for name in columns] if record.is_mast else []
    has_vane = bool(dataset.measured("wind_direction")) and vars(record.settings)["direction"] != ""
    is_fine = dataset.step <= _LONGEST_STEP and not record.is_censored
    offered = {
        "heights": (_heights, record.is_mast),
        "shear": (_shear, len(set(heights)) > 1),
        "shear_check": (_shear_check, len(set(heights)) > 2),
        "cup_ratios": (_cup_ratios, has_vane and len(set(heights)) < len(heights)),
        "turbulence": (_turbulence, is_fine and any(deviation_of(dataset, n) for n in columns)),
        "possible_icing": (
            _icing,
            is_fine and has_vane and dataset.measured("temperature") and record.size == 1,
        ),
    }
    return {
        name: partial(_of_each_node, record, table)
        for name, (table, is_possible) in offered.items()
        if is_possible
    }


def _of_each_node(record: Record, table: Callable[[Record, Node], pd.DataFrame]) -> pd.DataFrame:
    parts = [table(record, node).assign(node_id=node.name) for node in record.nodes()]
    whole = stack(parts)
    # The icing table is pasted into an exclusion log, so it keeps that layout.
    return (
        whole.drop(columns="node_id")
        if table is _icing
        else whole[["node_id", *whole.columns[:-1]]]
    )


def _times(record: Record, node: Node) -> pd.DatetimeIndex:
    return record.dataset.frame.index[node.site_rows]


def _heights(record: Record, node: Node) -> pd.DataFrame:
    rows = []
    for height, cups in node.mast.cups.items():
        speeds = node.mast.speed(height)
        for name, values in [*((cup, node.mast.cup(cup)) for cup in cups), ("", speeds)]:
            if name or len(cups) > 1:
                known = np.isfinite(values)
                mean = record.mean_speed(node.site_rows[known], values[known])
                rows.append((height, name or "both cups", mean, known.mean()))
    return pd.DataFrame(rows, columns=["height_m", "sensor", "mean_speed_ms", "coverage"])


def _shear(record: Record, node: Node) -> pd.DataFrame:
    local = record.dataset.on_own_clock(record.dataset.midpoints[node.site_rows])
    return shear_table(node.mast, record.hub_m or node.height.measured_m, local)


def _shear_check(record: Record, node: Node) -> pd.DataFrame:
    return held_out_top(node.mast)


def _cup_ratios(record: Record, node: Node) -> pd.DataFrame:
    ratios = {height: node.mast.sector_ratios(height) for height in node.mast.cups}
    rows = [
        (height, *node.mast.cups[height], sector, ratio)
        for height, by_sector in ratios.items()
        for sector, ratio in by_sector.items()
    ]
    if not rows:
        raise InputError("Comparing cups needs two at one height, and a vane.")
    return pd.DataFrame(rows, columns=["height_m", "first", "second", "direction_deg", "ratio"])


def _turbulence(record: Record, node: Node) -> pd.DataFrame:
    dataset, parts = record.dataset, []
    for cup in node.mast.columns:
        if deviation := deviation_of(dataset, cup):
            # A deviation is in its sensor's unit unless it states its own.
            unit = dataset.units.get(deviation) or dataset.units.get(cup)
            sigma = record.values(deviation)[node.site_rows] * _to_ms(unit)
            table = turbulence_by_speed(node.mast.cup(cup), sigma)
            parts.append(table.assign(sensor=cup, height_m=dataset.meaning(cup).height_m or np.nan))
    return stack(parts or [turbulence_by_speed([], []).assign(sensor="", height_m=np.nan)])


def _to_ms(unit: str | None) -> float:
    return float(convert(pd.Series([1.0]), unit, "wind_speed", _LONGEST_STEP).iloc[0])


def _icing(record: Record, node: Node) -> pd.DataFrame:
    dataset = record.dataset
    vane = vars(record.settings)["direction"] or vanes_for(dataset, node.column)[0]
    degrees = node.mast.values(dataset.measured("temperature")[0], "temperature")
    directions = node.mast.values(vane, "wind_direction")
    return icing_periods(_times(record, node), dataset.step, degrees, directions)
