"""Directions in sectors."""

from __future__ import annotations

from typing import Any

import numpy as np


def sector_of(degrees: Any, count: int) -> Any:
    """The number of each direction's sector, clockwise from 0, which is centred on north."""
    return np.floor(degrees / 360 * count + 0.5) % count
