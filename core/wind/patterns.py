"""How the readings are spread over speed, direction and the hours of the day."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pandas as pd

from ..errors import InputError
from ..result import Result
from .censoring import ABOVE, BELOW, IN
from .estimates import ratio
from .mast.sensors import vanes_for
from .nodes import Node, Record, stack
from .periods import SEASONS
from .sectors import sector_of
from .settings import Settings

SECTORS = 16
_ROSE_EDGES_MS = (3.0, 6.0, 9.0, 12.0, 15.0)
_BIN_MS = 0.5


def month_by_hour(node: Node) -> pd.DataFrame:
    """The mean in-range speed of each calendar month and UTC hour that has readings."""
    return _month_by_hour(node, node.times, "hour_utc")


def month_by_local_hour(record: Record, node: Node) -> pd.DataFrame:
    local = record.dataset.on_own_clock(pd.DatetimeIndex(node.times, tz="UTC"))
    return _month_by_hour(node, local.to_numpy(), "hour")


def _month_by_hour(node: Node, times: np.ndarray, hour: str) -> pd.DataFrame:
    cell = node.months % 12 * 24 + times.astype("datetime64[h]").astype(np.int64) % 24
    hours, inside, amount = (
        np.bincount(cell, values, 12 * 24)
        for values in (node.hours, node.in_range_hours, node.in_range_hours * node.speeds)
    )
    table = {
        "node_id": node.name,
        "month": np.arange(12 * 24) // 24 + 1,
        hour: np.arange(12 * 24) % 24,
        "mean_ms": ratio(amount, inside),
        "in_range_share": ratio(inside, hours),
        "hours": hours,
    }
    return pd.DataFrame(table)[hours > 0]


def wind_rose(record: Record, direction: str | None) -> pd.DataFrame:
    """The share of each node's time in each sector and class of speed."""
    parts = [part for node in record.nodes() for part in _roses(record, node, direction)]
    if not any(map(len, parts)):
        raise InputError("A wind rose needs wind directions from 0 to 360° (--direction).")
    return stack(parts)


def _roses(record: Record, node: Node, direction: str | None) -> Iterator[pd.DataFrame]:
    """A node's rose. A lone mast has one for each of its other heights too."""
    mast = node.mast
    for height, (cup, *_) in mast.cups.items() if direction != "" else ():
        if cup != node.column and node.name != node.column:
            continue
        if (degrees := mast.direction(height)) is None:
            continue
        own = node
        if cup != node.column:
            alone = Record(record.dataset, replace(record.settings, column=(cup,)))
            own = next(alone.nodes())
        vane = direction or vanes_for(record.dataset, cup)[0]
        yield _rose(own, degrees[own.present]).assign(direction_column=vane)


def _rose(node: Node, directions: np.ndarray) -> pd.DataFrame:
    known = (directions >= 0) & (directions <= 360)
    sector = sector_of(directions[known], SECTORS).astype(int)
    lower, upper = node.lower_limit, node.upper_limit or np.inf
    inner = [edge for edge in _ROSE_EDGES_MS if lower + 1 <= edge <= upper - 1]
    edges, weights = [lower, *inner, upper, np.inf], node.weights[:, known]
    band = np.digitize(node.speeds[known], inner)
    by_class = [weights[BELOW], *(weights[IN] * (band == at) for at in range(len(inner) + 1))]
    by_class += [weights[ABOVE]] if node.upper_limit else []
    totals = np.array([np.bincount(sector, each, SECTORS) for each in by_class])
    names = [f"under {lower:g}"]
    names += [f"{a:g}-{b:g}" if b < np.inf else f"over {a:g}" for a, b in pairwise(edges) if a < b]
    table = {
        "node_id": node.name,
        "direction_deg": np.tile(np.arange(SECTORS) * 360 / SECTORS, len(names)),
        "speed_class_ms": np.repeat(names, SECTORS),
        "share": ratio(totals, totals.sum()).ravel(),
    }
    return pd.DataFrame(table).dropna()


def speed_histogram(
    result: Result[Settings, Record], node_id: str, season: str, season_year: int | None = None
) -> pd.DataFrame:
    """The in-range density (per m/s) in one season of a node, in one year or over all of them.

    Its area is the in-range share, so it lies on the scale of the fitted Weibull density.
    """
    node = next(result.details.nodes(only=node_id), None)
    if node is None or season not in SEASONS:
        raise InputError(f"The data have no node {node_id!r} with a season {season!r}.")
    number = (node.months + 1) // 3
    rows = number % 4 == SEASONS.index(season)
    if season_year is not None:
        rows &= number // 4 == season_year - 1970
    inside = rows & (node.weights[IN] > 0)
    speeds = node.speeds[inside]
    # Speeds are often rounded, and one that sits on an edge must always fall the same way.
    steps = np.floor((speeds - node.lower_limit) / _BIN_MS + 1e-6).astype(int)
    first = steps.min(initial=0)
    totals = np.bincount(steps - first, node.weights[IN, inside])
    starts = node.lower_limit + (first + np.arange(len(totals))) * _BIN_MS
    density = ratio(totals / _BIN_MS, node.weights[:, rows].sum())
    return pd.DataFrame({"from_ms": starts, "to_ms": starts + _BIN_MS, "density_per_ms": density})
