"""The observed wind climate as a WAsP .tab file."""

from __future__ import annotations

import numpy as np

from .nodes import Node
from .sectors import sector_of

_SECTORS = 12


def tab_file(node: Node, title: str) -> bytes:
    """Per mille of each 30° sector's time in bins of 1 m/s, at the height of measurement."""
    degrees = node.mast.direction(node.mast_height)
    directions = np.full(len(node.speeds), np.nan) if degrees is None else degrees[node.present]
    known = np.isfinite(directions)
    sectors = sector_of(directions[known], _SECTORS).astype(int)
    bins = node.speeds[known].astype(int)
    hours = np.zeros((bins.max(initial=0) + 1, _SECTORS))
    np.add.at(hours, (bins, sectors), node.hours[known])
    by_sector = hours.sum(axis=0)
    per_mille = 1000 * hours / np.where(by_sector > 0, by_sector, 1)
    place = [*node.place, node.height.measured_m]
    unknown = " (a place or height of 0 is unknown)" * bool(np.isnan(place).any())
    lines = [
        " ".join(title.split()) + unknown,
        " ".join(f"{value:.4f}" for value in np.nan_to_num(place)),
        f"{_SECTORS} 1.00 0.00",
        " " * 6 + _row(100 * by_sector / (by_sector.sum() or 1)),
        *(f"{top:6.1f}{_row(row)}" for top, row in enumerate(per_mille, start=1)),
    ]
    return "".join(f"{line}\r\n" for line in lines).encode("cp1252", "replace")


def _row(values: np.ndarray) -> str:
    return "".join(f"{value:8.2f}" for value in values)
