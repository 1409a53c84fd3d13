"""Numbers that stand for "missing"."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...units import convert, fits, infer_unit, is_total, standard_unit

_NINES = (99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 9999.99, 99_999, 99_999.9, 999_999)
_OTHERS = (6999, 7999, 8888, 9900, 9990, 32_767, 32_768, 65_535, 9_999_999)
_CODES = np.array([sign * code for code in _NINES + _OTHERS for sign in (-1, 1)] + [990, -1000])
_FILL_VALUES_FROM = 1e30
# Wider than anything measured, in the standard unit: only what cannot be is taken for a code.
_POSSIBLE = {
    **dict.fromkeys(("ghi", "clear_sky", "poa", "dni", "dhi"), (-90, 3000)),
    "dew_point": (-95, 90),
    "zenith": (0, 180),
    "wind_speed": (0, 95),
    "wind_direction": (-180, 720),
    "pressure": (300, 1200),
    "temperature": (-95, 90),
    "humidity": (0, 150),
    "rain": (0, 900),
    "cloud": (0, 1.2),
}


def find_codes(
    values: pd.Series, quantity: str | None, unit: str | None, step: pd.Timedelta
) -> list[float]:
    """The usual codes that occur in a column and cannot be measurements of it."""
    numbers = values.to_numpy()
    extremes = np.array([np.fmin.reduce(numbers), np.fmax.reduce(numbers)])
    least, most = _POSSIBLE.get(quantity or "", (-np.inf, np.inf))
    usual = quantity not in _POSSIBLE or unit in (None, standard_unit(str(quantity)))
    if usual and least <= extremes[0] and extremes[1] <= most and not _are_codes(extremes).any():
        return []
    large = numbers[np.abs(numbers) >= _NINES[0]]
    present = np.unique(large[_are_codes(large)])
    if not len(present):
        return []
    others = values[~np.isin(numbers, present) & ~np.isnan(numbers)]
    if quantity in _POSSIBLE and (unit is None or fits(unit, quantity)):
        unit = unit or infer_unit(others, quantity)
        standard = convert(pd.Series(present, dtype="float64"), unit or "as stated", quantity, step)
        impossible = ((standard < least) | (standard > most)).to_numpy()
        if is_total(unit) or quantity == "wind_direction":
            impossible = impossible | ((present < 0) & ~(present >= others.min()))
        if unit is None and len(others):
            # The unit may be another than assumed, so a code must also stand apart.
            impossible = impossible & ((present < others.min()) | (present > others.max()))
        return list(present[impossible])
    return [code for code in present if _stands_apart(code, others, quantity == "power")]


def _are_codes(numbers: np.ndarray) -> np.ndarray:
    is_listed = np.isin(numbers, _CODES.astype(numbers.dtype))
    return np.asarray(is_listed | (np.abs(numbers) >= _FILL_VALUES_FROM))


def _stands_apart(code: float, others: pd.Series, is_power: bool) -> bool:
    """With no physical limit to go by, a code must lie far outside all other values."""
    if abs(code) >= _FILL_VALUES_FROM:
        return True
    if code > 0:
        smallest = 9999 if is_power else 999
        return code >= smallest and (others.empty or bool(others.abs().max() * 3 < code))
    return others.empty or bool(others.min() > code / (10 if code > -100 else 2))
