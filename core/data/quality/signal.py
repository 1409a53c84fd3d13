"""One column at one site, in the form the rules read."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from .timeline import HOUR_S

# The cosine of the zenith angle changes by at most 2π/24 in an hour.
_SUN_RISE_PER_HOUR = 0.262


@dataclass(frozen=True, eq=False)
class Signal:
    """The samples of a column, less the missing, in the standard unit of its quantity.

    `covers` is the seconds each sample stands for. `sun` is the cosine of the solar zenith angle
    and `day` the solar day's number; both are None unless the site and the clock can be trusted.
    `solar` marks power that follows the sun.
    """

    values: np.ndarray
    covers: np.ndarray
    quantity: str | None
    step_s: float
    solar: bool = False
    sun: np.ndarray | None = None
    day: np.ndarray | None = None

    @property
    def sun_margin(self) -> float:
        """How far `sun` can differ from its value mid-interval."""
        return _SUN_RISE_PER_HOUR * self.step_s / HOUR_S / 2

    def without(self, flagged: np.ndarray) -> Signal:
        """With NaN for the flagged samples, which then join no run and pass no threshold."""
        if not flagged.any():
            return self
        return replace(self, values=np.where(flagged, np.nan, self.values))

    def nothing(self) -> np.ndarray:
        return np.zeros(len(self.values), bool)


def typical_top(values: np.ndarray, quantile: float = 0.99) -> float:
    """A high quantile of the non-zero magnitudes, from a thinned copy; 0 if there are none."""
    magnitudes = np.abs(values[:: max(1, len(values) // 20_000) | 1])
    magnitudes = magnitudes[np.isfinite(magnitudes) & (magnitudes > 0)]
    return float(np.quantile(magnitudes, quantile, method="lower")) if len(magnitudes) else 0.0
