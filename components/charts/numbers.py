"""How many digits a column of numbers deserves."""

from __future__ import annotations

import pandas as pd


def number_format(column: pd.Series) -> str:
    """A printf format that gives a typical value of the column about three significant digits."""
    sizes = column.abs()
    sizes = sizes[(sizes > 0) & (sizes < float("inf"))]
    if sizes.empty or (sizes % 1 == 0).all():
        return "%.0f"
    typical = sizes.median()
    if typical < 0.01:
        return "%.2g"
    return f"%.{0 if typical >= 1000 else 1 if typical >= 20 else 2 if typical >= 1 else 3}f"
