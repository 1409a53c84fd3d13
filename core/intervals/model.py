"""The four kinds of interval, for every moment after the fitting part."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from statistics import NormalDist

import numpy as np

from ..errors import InputError
from ..plant import Power, ahead, spaced, trailing
from ..result import Progress, no_progress
from .conformal import Stretch, conformal_stretch, fewest_misses
from .cycles import find_cycles
from .features import change_scale
from .horizons import BENDS_FROM, fitted_horizons, usual_reach
from .quantile import QuantileBands, fit_bands, pairs
from .settings import METHODS

_TRAIN_SHARE = 0.8
_MEMORY_IN_HORIZONS = 100
_MISSES_IN_MEMORY = 50
_MOST_CHANGES = 30_000
_HEADROOM = 1.2
_ROUNDING = 1e-6
_USUAL_WIDTH_SHARE = 0.2


@dataclass(frozen=True, eq=False)
class Intervals:
    """Fitted intervals. Horizons are in steps, and row 0 is `power.fit_end`."""

    power: Power
    horizons: tuple[int, ...]
    level: float
    growth: float
    memory: int
    now: np.ndarray
    spread: np.ndarray
    ceiling: np.ndarray
    bands: QuantileBands
    stretches: dict[int, Stretch]
    changes: dict[int, tuple[float, float]]
    has_cycles: bool = False

    def bounds(
        self, method: str, horizon: int, start: int = 0, stop: int | None = None
    ) -> tuple[np.ndarray, np.ndarray]:
        """The lower and upper bound issued at each row for `horizon` steps later.

        They are NaN in gaps and at night, never cross, and lie between 0 and the ceiling, or
        for a signed series within the ceiling on either side.
        """
        if method not in METHODS or horizon not in self.changes:
            raise InputError(
                f"There are no {method!r} bounds {horizon} steps ahead. Choose one of "
                f"{', '.join(METHODS)}, and a horizon that was fitted."
            )
        rows = slice(*slice(start, stop).indices(len(self.now))[:2])
        low, high = self._changes(method, horizon, rows)
        now, ceiling = self.now[rows], self.ceiling[rows]
        least = -ceiling if self.power.signed else 0
        return (
            np.minimum(np.maximum(now + low, least), ceiling),
            np.minimum(np.maximum(now + high, least), ceiling),
        )

    def observed(self, horizon: int) -> np.ndarray:
        """The output `horizon` steps after each row; NaN where either is not scored."""
        later = np.full_like(self.now, np.nan)
        later[:-horizon] = self.now[horizon:]
        return np.where(np.isnan(self.now), np.nan, later)

    def _changes(
        self, method: str, horizon: int, rows: slice
    ) -> tuple[np.ndarray | float, np.ndarray | float]:
        if method == "constant":
            return self.changes[horizon]
        if method == "volatility":
            z = NormalDist().inv_cdf((1 + self.level) / 2)
            half = self.spread[rows] * (z * (1 + self.growth * horizon / self.horizons[-1]) ** 0.5)
            return -half, half
        middle, half = self.bands.at(horizon, rows)
        if method == "conformal":
            factor = self.stretches[horizon].over(rows.start, rows.stop)
            half = np.maximum(half + factor * _miss_scale(half, self.changes[horizon]), 0)
            half += _ROUNDING * self.power.capacity
        return middle - half, middle + half


def fit_intervals(
    power: Power,
    horizons: Sequence[int],
    level: float = 0.95,
    *,
    growth: float = 1.0,
    memory: int | None = None,
    progress: Progress = no_progress,
) -> Intervals:
    """Fit every method for `horizons` (in steps) on the rows before `power.fit_end`.

    The quantile models learn from the first 80% of them. The rest give the conformal method its
    first misses, of which it keeps the latest `memory`.
    """
    horizons = tuple(sorted(set(horizons)))
    reach = max(horizons[-1], usual_reach(power.step))
    memory = memory or max(_MEMORY_IN_HORIZONS * reach, _MISSES_IN_MEMORY * fewest_misses(level))
    scored = power.scored
    usable = np.flatnonzero(scored[: power.fit_end])
    train_end = int(usable[int(_TRAIN_SHARE * len(usable))]) if len(usable) else 0
    cycles = find_cycles(power, horizons[-1])
    fitted = fitted_horizons(horizons, bool(cycles) and horizons[-1] * power.step >= BENDS_FROM)
    bands = fit_bands(power, fitted, level, train_end, reach, progress, cycles)

    output = np.where(scored, power.total, np.nan)[train_end:].astype(np.float32)
    first = power.fit_end - train_end
    changes = {each: _past_changes(power, scored, each, level) for each in horizons}
    stretches = {}
    for horizon in horizons:
        progress(0.8, "Calibrating the bounds")
        middle, half = bands.at(horizon, slice(None))
        outside = np.abs(ahead(output, horizon).astype(np.float32) - output - middle) - half
        misses = outside / _miss_scale(half, changes[horizon])
        stretch = conformal_stretch(misses, horizon, level, memory, first)
        stretches[horizon] = Stretch(stretch.starts - first, stretch.factors)
    return Intervals(
        power=power,
        horizons=horizons,
        level=level,
        growth=growth,
        memory=memory,
        now=output[first:],
        spread=_spread(power, reach)[power.fit_end :].astype(np.float32),
        ceiling=_ceiling(power)[power.fit_end :].astype(np.float32),
        bands=QuantileBands(bands.horizons, bands.middle[:, first:], bands.half_width[:, first:]),
        stretches=stretches,
        changes=changes,
        has_cycles=cycles is not None,
    )


def _miss_scale(half: np.ndarray, usual: tuple[float, float]) -> np.ndarray:
    """The half-width plus a part of the usual one.

    Without that part, tiny misses of the hairline intervals at a standstill would look enormous,
    and blow up the intervals once the plant runs again.
    """
    return half + _USUAL_WIDTH_SHARE * (usual[1] - usual[0]) / 2


def _spread(power: Power, window: int) -> np.ndarray:
    """The trailing standard deviation; just after a gap, the size of changes before it."""
    spread = trailing(power.total, window, "std")
    return np.where(np.isnan(spread), change_scale(power, window), spread)


def _ceiling(power: Power) -> np.ndarray:
    if power.capacity_given:
        return np.full(len(power.total), power.capacity)
    return _HEADROOM * np.fmax.accumulate(np.abs(power.total))


def _past_changes(
    power: Power, scored: np.ndarray, horizon: int, level: float
) -> tuple[float, float]:
    rows = spaced(pairs(scored[: power.fit_end], horizon), _MOST_CHANGES)
    changes = power.total[rows + horizon] - power.total[rows]
    low, high = np.quantile(changes, [(1 - level) / 2, (1 + level) / 2])
    return float(low), float(high)
