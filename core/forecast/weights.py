"""Training statistics by phase, and the weights λ that the operators derive from them."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from .series import PeriodicSeries, lagged

_FEWEST_PAIRS = 3
_ROUNDING = 1e-12


@dataclass(frozen=True)
class Moments:
    """Of the target y(t+h), the latest value P and the cyclic value C; one entry per phase."""

    mean_target: np.ndarray
    mean_latest: np.ndarray
    sd_target: np.ndarray
    sd_latest: np.ndarray
    rho_target_latest: np.ndarray
    rho_target_cyclic: np.ndarray
    rho_latest_cyclic: np.ndarray

    @property
    def cyclic_cliper(self) -> np.ndarray:
        """Weight of μ(t+h) against P: (Δ² + σt² - ρ σt σh) / (Δ² + σt²)."""
        spread = self._shift_squared + self.sd_latest**2
        return _share(spread - self.rho_target_latest * self.sd_latest * self.sd_target, spread)

    @property
    def blend(self) -> np.ndarray:
        """Weight of P against C: (1 + ρ(h) - ρ(T) - ρ(h-T)) / (2 (1 - ρ(h-T)))."""
        apart = 1 - self.rho_latest_cyclic
        return _share(apart + self.rho_target_latest - self.rho_target_cyclic, 2 * apart)

    @property
    def cyclic_blend(self) -> np.ndarray:
        """Weight of P against C: E[(y - C)(P - C)] / E[(P - C)²], phase by phase.

        The target and C share a mean, so Δ² belongs in the denominator only.
        """
        both = self.sd_latest * self.sd_target
        gain = self.sd_target**2 * (1 - self.rho_target_cyclic)
        gain += both * (self.rho_target_latest - self.rho_latest_cyclic)
        spread = self._shift_squared + self.sd_latest**2 + self.sd_target**2
        return _share(gain, spread - 2 * self.rho_latest_cyclic * both)

    @property
    def simplified_blend(self) -> np.ndarray:
        """Weight of P against C: (1 + ρ(t,h)) / 2."""
        return (1 + self.rho_target_latest) / 2

    @property
    def _shift_squared(self) -> np.ndarray:
        return (self.mean_target - self.mean_latest) ** 2


def moments(series: PeriodicSeries, horizon: int, by_phase: bool = True) -> Moments:
    """The training period's `Moments`, by the target's phase or over all phases together."""
    key = ("moments", horizon, by_phase)
    if key not in series.shared:
        end = series.train_end
        target, latest = series.training, lagged(series.training, horizon)
        cyclic = series.cycles_back(series.values, horizon)[:end]
        known = ~np.isnan(target + latest + cyclic)
        groups = series.phase[:end][known] if by_phase else np.zeros(known.sum(), dtype=int)
        series.shared[key] = _moments(
            (target[known], latest[known], cyclic[known]), groups, series.period if by_phase else 1
        )
    return series.shared[key]


def correlation(first: np.ndarray, second: np.ndarray) -> float:
    """Pearson's r over the pairs that have both values; 0 where it is undefined."""
    known = ~np.isnan(first + second)
    if known.sum() < _FEWEST_PAIRS:
        return 0.0
    first, second = first[known] - first[known].mean(), second[known] - second[known].mean()
    spread = np.sqrt((first @ first) * (second @ second))
    return float(first @ second / spread) if spread > 0 else 0.0


def _moments(columns: tuple[np.ndarray, ...], groups: np.ndarray, size: int) -> Moments:
    counts = np.bincount(groups, minlength=size)

    def mean(values: np.ndarray) -> np.ndarray:
        return np.bincount(groups, values, size) / np.maximum(counts, 1)

    means = [mean(column) for column in columns]
    centred = [column - middle[groups] for column, middle in zip(columns, means, strict=True)]
    sds = [np.sqrt(mean(column**2)) for column in centred]
    varies = [sd > _ROUNDING * np.abs(middle) for sd, middle in zip(sds, means, strict=True)]

    def rho(i: int, j: int) -> np.ndarray:
        defined = varies[i] & varies[j] & (counts >= _FEWEST_PAIRS)
        covariance = mean(centred[i] * centred[j])
        return np.divide(covariance, sds[i] * sds[j], out=np.zeros(size), where=defined).clip(-1, 1)

    return Moments(means[0], means[1], sds[0], sds[1], rho(0, 1), rho(0, 2), rho(1, 2))


def _share(part: np.ndarray, whole: np.ndarray) -> np.ndarray:
    """A weight in [0, 1]; a half where the two things it weighs never differ."""
    defined = whole > _ROUNDING * max(whole.max(), 0)
    return np.divide(part, whole, out=np.full(len(whole), 0.5), where=defined).clip(0, 1)
