"""How the mean speed grows with height."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from ...errors import InputError
from ..heights import USUAL_EXPONENT, power_law
from .sensors import Mast

LEAST_SPEED_MS = 3.0
_FEWEST_STAMPS = 10
_HEIGHTS_USED = 3


def shear_exponent(speeds: ArrayLike, heights: Sequence[float]) -> float:
    """The power law's α: the slope of ln(mean speed) on ln(height), without a unit.

    `speeds` has a column in m/s for each height in metres. Only stamps with every speed above
    3 m/s count, as in brightwind's `Shear.Average`. NaN with fewer than ten.
    """
    speeds = np.asarray(speeds, dtype=float)
    windy = speeds[(speeds > LEAST_SPEED_MS).all(axis=1)]
    if len(windy) < _FEWEST_STAMPS or len(heights) < 2:
        return float("nan")
    return float(np.polyfit(np.log(heights), np.log(windy.mean(axis=0)), 1)[0])


def shear_heights(mast: Mast, hub: float, without: float | None = None) -> list[float]:
    """The two heights around the hub, else the three nearest to it."""
    heights = [h for h in mast.cups if h != without and (mast.speed(h) > LEAST_SPEED_MS).any()]
    below, above = [h for h in heights if h < hub], [h for h in heights if h > hub]
    if below and above and hub not in heights:
        return [below[-1], above[0]]
    return sorted(sorted(heights, key=lambda height: abs(np.log(height / hub)))[:_HEIGHTS_USED])


def measured_exponent(
    mast: Mast, heights: list[float], rows: np.ndarray | slice = slice(None)
) -> float:
    if len(heights) < 2:
        return float("nan")
    return shear_exponent(np.column_stack([mast.speed(h)[rows] for h in heights]), heights)


def shear_table(mast: Mast, hub: float, local: pd.DatetimeIndex) -> pd.DataFrame:
    """α over all stamps, and by hour of the data's clock, month and 30° sector."""
    heights = shear_heights(mast, hub)
    if np.isnan(overall := measured_exponent(mast, heights)):
        raise InputError("Shear needs wind over 3 m/s at two heights at once.")
    groups = {"hour": local.hour.to_numpy(), "month": local.month.to_numpy()}
    if (degrees := mast.direction(heights[-1])) is not None:
        groups["sector"] = np.floor(degrees / 30 + 0.5) * 30 % 360
    rows = [
        (by, float(value), measured_exponent(mast, heights, values == value))
        for by, values in groups.items()
        for value in np.unique(values[np.isfinite(values)])
    ]
    return pd.DataFrame([("all", np.nan, overall), *rows], columns=["by", "value", "exponent"])


def held_out_top(mast: Mast) -> pd.DataFrame:
    """The top height's mean as the lower ones predict it, by their shear and by a plain 0.14."""
    top = mast.nearest(None)
    lower = [height for height in shear_heights(mast, top, without=top) if height < top]
    if np.isnan(exponent := measured_exponent(mast, lower)):
        raise InputError("Checking the shear needs three heights.")
    start, truth = mast.speed(lower[-1]), mast.speed(top)
    both = np.isfinite(start + truth)
    table = pd.DataFrame({"method": ["measured", "usual"], "exponent": [exponent, USUAL_EXPONENT]})
    predicted = start[both].mean() * np.array(
        [power_law(lower[-1], top, e) for e in table["exponent"]]
    )
    return table.assign(
        from_height_m=lower[-1],
        height_m=top,
        predicted_ms=predicted,
        measured_ms=truth[both].mean(),
        error_pct=100 * (predicted / truth[both].mean() - 1),
    )
