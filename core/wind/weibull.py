"""The weighted, censored Weibull fit, solved for many groups at once."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..errors import InputError
from ..reuse import reusable

SHAPE_RANGE = (0.3, 12.0)
SCALE_RANGE_MS = (0.5, 40.0)

_MAX_STEPS = 80
_TOLERANCE = 1e-12
# Speeds that are all alike send the shape to infinity.
_RUNAWAY_SHAPE = 100.0


@dataclass(frozen=True, eq=False)
class WeibullFit:
    """Shape k and scale λ (m/s) of each group; NaN where the likelihood has no maximum."""

    shape: np.ndarray
    scale: np.ndarray

    @property
    def converged(self) -> np.ndarray:
        return np.isfinite(self.shape)

    @property
    def plausible(self) -> np.ndarray:
        """Whether the parameters are those of a wind."""
        shape_fits = (self.shape >= SHAPE_RANGE[0]) & (self.shape <= SHAPE_RANGE[1])
        return shape_fits & (self.scale >= SCALE_RANGE_MS[0]) & (self.scale <= SCALE_RANGE_MS[1])

    def moment(self, order: int) -> np.ndarray:
        """The mean of vⁿ, which is λⁿ Γ(1 + n/k)."""
        from scipy.special import gamma

        return self.scale**order * gamma(1 + order / self.shape)

    def moment_above(self, order: int, speeds: ArrayLike) -> np.ndarray:
        """The integral of vⁿ f(v) from each of `speeds` upwards, as (group, speed)."""
        from scipy.special import gammaincc

        shape = self.shape[:, None]
        with np.errstate(over="ignore"):
            reduced = (np.asarray(speeds) / self.scale[:, None]) ** shape
        if order == 0:
            return np.exp(-reduced)
        return self.moment(order)[:, None] * gammaincc(1 + order / shape, reduced)


@reusable
def fit_weibull(
    speeds: ArrayLike,
    weights: ArrayLike | None = None,
    *,
    groups: ArrayLike | None = None,
    below: ArrayLike = 0.0,
    above: ArrayLike = 0.0,
    lower_limit: float | None = None,
    upper_limit: float | None = None,
) -> WeibullFit:
    """Maximum likelihood for positive in-range `speeds` and the weight censored beyond each limit.

    `groups` numbers each speed's group from 0; `below` and `above` then hold a weight per group.
    With z = k ln(v/λ) the log-likelihood is concave in k and k ln λ, so Newton's method with step
    halving finds the one maximum.

    Speeds, limits and the scale λ are in m/s; the shape k has no unit. The likelihood is that of
    `scipy.stats.weibull_min.fit` on `CensoredData`, with weights.
    """
    speeds = np.asarray(speeds, dtype=float)
    weights = np.ones(len(speeds)) if weights is None else np.asarray(weights, dtype=float)
    groups = np.zeros(len(speeds), dtype=int) if groups is None else np.asarray(groups)
    count = max(groups.max(initial=0) + 1, np.size(below), np.size(above))
    below, above = (np.broadcast_to(np.asarray(each, float), count) for each in (below, above))
    no_limit = (below.any() and not lower_limit) or (above.any() and not upper_limit)
    _check(speeds, weights, bool(no_limit))
    limits = np.log([lower_limit or 1.0, upper_limit or 1.0])
    with np.errstate(all="ignore"):
        likelihood = _Likelihood(np.log(speeds), weights, groups, below, above, limits)
        shape, offset = _maximise(likelihood)
        return WeibullFit(shape, np.exp(offset / shape + likelihood.centre))


def _check(speeds: np.ndarray, weights: np.ndarray, no_limit: bool) -> None:
    if not (np.isfinite(speeds) & (speeds > 0)).all():
        raise InputError(
            "A Weibull fit needs positive, finite speeds. Drop missing values, and count calms "
            "as weight below a lower limit."
        )
    if weights.shape != speeds.shape or not (np.isfinite(weights) & (weights >= 0)).all():
        raise InputError("A Weibull fit needs one finite weight of zero or more for each speed.")
    if no_limit:
        raise InputError("Censored weight needs a positive limit: give lower_limit or upper_limit.")


class _Likelihood:
    """The log-likelihood per unit weight in k and b, where z = k x - b and x = ln v - centre."""

    def __init__(
        self,
        logs: np.ndarray,
        weights: np.ndarray,
        groups: np.ndarray,
        below: np.ndarray,
        above: np.ndarray,
        log_limits: np.ndarray,
    ) -> None:
        self.count = len(below)
        inside = np.bincount(groups, weights, self.count)
        total = inside + below + above
        self.inside, self.below, self.above = inside / total, below / total, above / total
        self.centre = np.bincount(groups, weights * logs, self.count) / inside
        self.lower, self.upper = log_limits[:, None] - self.centre
        order = np.argsort(groups, kind="stable")
        self._sizes = np.bincount(groups, minlength=self.count)
        self._x = logs[order] - np.repeat(self.centre, self._sizes)
        self._weights = weights[order] / np.repeat(total, self._sizes)

    def keep(self, active: np.ndarray) -> None:
        """Forget the speeds of solved groups, so that one slow group costs only its own rows."""
        if self._sizes[active].sum() < len(self._x) / 2:
            rows = np.repeat(active, self._sizes)
            self._x, self._weights = self._x[rows], self._weights[rows]
            self._sizes = self._sizes * active

    def _sums(self, shape: np.ndarray) -> np.ndarray:
        """The sums of w xⁿ exp(k x) for n = 0, 1, 2."""
        filled = self._sizes > 0
        starts = (np.cumsum(self._sizes) - self._sizes)[filled]
        terms = self._weights * np.exp(np.repeat(shape, self._sizes) * self._x)
        sums = np.zeros((3, self.count))
        for power in range(3):
            sums[power, filled] = np.add.reduceat(terms, starts)
            terms *= self._x
        return sums

    def newton(self, point: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """The value at `point`, Newton's step from it, and the gain that step promises."""
        shape, offset = point
        past_upper = np.where(self.above > 0, self.above * np.exp(shape * self.upper), 0)
        powers_of_upper = self.upper ** np.arange(3)[:, None]
        s0, s1, s2 = (self._sums(shape) + past_upper * powers_of_upper) * np.exp(-offset)
        # The left-censored term is ln(1 - exp(-u)); slope and bend are its derivatives in z.
        u = np.where(self.below > 0, np.exp(shape * self.lower - offset), 1)
        ratio = u / np.expm1(u)
        slope, bend = self.below * ratio, self.below * ratio * (1 - u - ratio)

        value = self.inside * (np.log(shape) - offset) - s0 + self.below * np.log(-np.expm1(-u))
        by_k = self.inside / shape - s1 + slope * self.lower
        by_b = s0 - self.inside - slope
        kk = self.inside / shape**2 + s2 - bend * self.lower**2
        kb = bend * self.lower - s1
        bb = s0 - bend
        step = np.array([bb * by_k - kb * by_b, kk * by_b - kb * by_k]) / (kk * bb - kb**2)
        return value, step, step[0] * by_k + step[1] * by_b


def _maximise(likelihood: _Likelihood) -> np.ndarray:
    count = likelihood.count
    point = np.array([np.full(count, 2.0), np.zeros(count)])
    step = np.zeros_like(point)
    best = np.full(count, -np.inf)
    solution = np.full_like(point, np.nan)
    active = likelihood.inside > 0
    for _ in range(_MAX_STEPS):
        if not active.any():
            break
        likelihood.keep(active)
        trial = point + step
        value, onward, gain = likelihood.newton(trial)
        better = active & (value >= best - _TOLERANCE) & np.isfinite(gain)
        point, best = np.where(better, trial, point), np.where(better, value, best)
        step = np.where(better, onward, step / 2)
        solved = better & (np.abs(gain) < _TOLERANCE * likelihood.inside)
        solution = np.where(solved, point + step, solution)
        active &= ~solved & (point[0] < _RUNAWAY_SHAPE)
    return solution
