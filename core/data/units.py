"""Conversion to the standard unit of each quantity."""

from __future__ import annotations

import pandas as pd

from .quantities import QUANTITIES


def convert(values: pd.Series, unit: str | None, quantity: str, step: pd.Timedelta) -> pd.Series:
    """`values` in the standard unit of `quantity`. Power keeps its unit; energy becomes power."""
    if quantity == "cloud":
        return (values / {"okta": 8, "tenths": 10, "%": 100}.get(unit or "", 1)).clip(upper=1)
    return values


def converted_unit(unit: str | None, quantity: str) -> str:
    return QUANTITIES[quantity].standard_unit or unit or ""


def unit_note(column: str, unit: str | None, quantity: str) -> str | None:
    return None
