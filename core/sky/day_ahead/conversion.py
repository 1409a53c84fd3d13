"""From a day's cloud cover to its clearness and steadiness (Kang 2014, chapters 4 and 5)."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike

COVER_LIMITS = (0.4106, 0.8559)
_PUBLISHED_HALF_BAND = 1.96 * 0.0565


class Estimate(NamedTuple):
    """A value with the bounds of its 95% band."""

    value: np.ndarray
    lower: np.ndarray
    upper: np.ndarray


def cover_level(cover: ArrayLike) -> np.ndarray:
    """The clearness level that a mean cover (0 to 1) promises: 0 high, 1 medium, 2 low."""
    return np.digitize(np.asarray(cover, dtype=float), COVER_LIMITS, right=True)


def box_cox(k_d: np.ndarray, power: float | np.ndarray) -> np.ndarray:
    return (k_d**power - 1) / power


@dataclass(frozen=True)
class ClearnessModel:
    """K_D = (power · (slope · cover + intercept) + 1)^(1 / power). The defaults are Golden's.

    `biases` are first taken off the cover, by its level. The bounds add `band` inside the
    bracket and `margin` outside it. `lift` raises the estimate and both bounds at the high level.

    Cover and K_D are shares from 0 to 1. Source: Kang (2014), chapter 4.
    """

    power: float = 2.0906
    slope: float = -0.2825
    intercept: float = -0.1979
    biases: tuple[float, ...] = (0.0, 0.0, 0.0)
    band: tuple[float, float] = (-_PUBLISHED_HALF_BAND, _PUBLISHED_HALF_BAND)
    margin: tuple[float, float] = (0.0, 0.0)
    lift: float = 0.0

    def for_observed_cover(self) -> ClearnessModel:
        """The curve alone, without what allows for a forecast's bias."""
        return replace(self, biases=(0.0, 0.0, 0.0), lift=0.0)

    def adjusted(self, cover: ArrayLike) -> np.ndarray:
        """The forecast cover less its bias."""
        bias = np.array(self.biases)[cover_level(cover)]
        return np.clip(np.asarray(cover, dtype=float) - bias, 0, 1)

    def estimate(self, cover: ArrayLike) -> Estimate:
        """Daily clearness from the day's mean forecast cover, 0 to 1."""
        level = cover_level(cover)
        line = self.slope * self.adjusted(cover) + self.intercept

        def clearness(inside: float, outside: float) -> np.ndarray:
            base = np.clip(self.power * (line + inside) + 1, 0, 1)
            return np.clip(base ** (1 / self.power) + self.lift * (level == 0) + outside, 0, 1)

        return Estimate(clearness(0, 0), *map(clearness, self.band, self.margin))


@dataclass(frozen=True)
class SteadinessModel:
    """POP-K_D = slope · (scale · POP-TKC + offset) + intercept. The defaults are Golden's.

    POP-TKC is the steadiness of the cloud cover. Both are shares. Source: Kang (2014), chapter 5.
    """

    scale: float = 0.3729
    offset: float = 0.6271
    slope: float = 1.677
    intercept: float = -0.7353
    band: tuple[float, float] = (-0.1991, 0.1991)

    def for_observed_cover(self) -> SteadinessModel:
        """The line alone, without the scaling of a forecast's steadiness."""
        return replace(self, scale=1.0, offset=0.0)

    def adjusted(self, pop_cover: ArrayLike) -> np.ndarray:
        """The forecast cover's steadiness, scaled to the range of the observed."""
        return self.scale * np.asarray(pop_cover, dtype=float) + self.offset

    def estimate(self, pop_cover: ArrayLike) -> Estimate:
        """Daily steadiness from that of the hourly forecast cover, within 0 to 1."""
        line = self.slope * self.adjusted(pop_cover) + self.intercept
        return Estimate(*(np.clip(line + offset, 0, 1) for offset in (0, *self.band)))


_GOLDEN = ClearnessModel()

PUBLISHED_METHODS = {
    "method_1": _GOLDEN,
    "method_2": replace(_GOLDEN, biases=(0.1148, 0.1148, 0.1148)),
    "method_3": replace(_GOLDEN, biases=(0.1986, 0.0008, 0.0513)),
    "method_4": replace(_GOLDEN, biases=(0.1148, 0.0008, 0.0513)),
    "method_5": replace(_GOLDEN, lift=0.0559),
}
"""The dissertation's five ways of allowing for the bias of a cover forecast."""
