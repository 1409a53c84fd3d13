"""Mean speed, power density and turbine power of censored readings, by three methods."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .censoring import ABOVE, BELOW, CALM_MS, IN
from .nodes import Node, Record
from .periods import Periods
from .turbines import density_factor
from .weibull import SCALE_RANGE_MS, SHAPE_RANGE, WeibullFit, fit_weibull

WEIBULL, TAILS, PLAIN, NO_METHOD = "weibull", "kaplan_meier_tails", "kaplan_meier", "none"

RELIABLE_WEIGHT = 500
SCANT_WEIGHT = 150
_MANY_OBSERVATIONS = 200
_EMPTY_TAIL = 1e-12
_SAME_MS = 0.01
# Sums of fractional weights must not miss a threshold by their rounding.
_SLACK = 1e-9


@dataclass(frozen=True, eq=False)
class Estimates:
    """A node's estimates for each of its periods.

    Each estimate has three rows: mean speed (m/s), power density (W/m²) and turbine power (kW),
    all at the hub.
    """

    record: Record
    node: Node
    periods: Periods

    @cached_property
    def weights(self) -> np.ndarray:
        """The weight below, in and above the range."""
        return np.array([self.periods.total(each) for each in self.node.weights], dtype=float)

    @cached_property
    def shares(self) -> np.ndarray:
        return ratio(self.weights, self.weights.sum(axis=0))

    @cached_property
    def fit(self) -> WeibullFit:
        return self._fit_from(self.node.lower_limit)

    def _fit_from(self, lower_limit: float) -> WeibullFit:
        node = self.node
        if not len(self.periods):
            return WeibullFit(np.array([]), np.array([]))
        inside = node.weights[IN] > 0
        return fit_weibull(
            node.speeds[inside],
            node.weights[IN, inside],
            groups=self.periods.of_reading[inside],
            below=self.weights[BELOW],
            above=self.weights[ABOVE],
            lower_limit=lower_limit,
            upper_limit=node.upper_limit,
        )

    @property
    def reliable(self) -> np.ndarray:
        return self.fit.plausible & (self.weights[IN] >= RELIABLE_WEIGHT - _SLACK)

    @cached_property
    def _objections(self) -> dict[str, np.ndarray]:
        """Each reason not to use the fitted curve alone, and the periods it holds for."""
        fit, weight, (below, inside, _) = self.fit, self.weights[IN], self.shares
        many = self.periods.total() >= _MANY_OBSERVATIONS
        bounds = "shape outside {:g}-{:g} or scale outside {:g}-{:g} m/s"
        return {
            "chosen in the settings": np.full(len(many), self.record.settings.always_empirical),
            "no speed in range": weight == 0,
            "the fit did not converge": (weight > 0) & ~fit.converged,
            bounds.format(*SHAPE_RANGE, *SCALE_RANGE_MS): fit.converged & ~fit.plausible,
            f"in-range weight under {RELIABLE_WEIGHT}": fit.plausible & ~self.reliable,
            # These two also cover an in-range share up to 0.55; a weight up to 150 is unreliable.
            "20% or more censored": many & (1 - inside >= 0.20 - _SLACK),
            "15% or more below the range": many & (below >= 0.15 - _SLACK),
        }

    @cached_property
    def methods(self) -> np.ndarray:
        empirical = np.any(list(self._objections.values()), axis=0)
        spread = self.fit.plausible & (self.record.settings.censored_mass == "tails")
        # With nothing in range the answer is known only if no reading can turn the turbine.
        idle = (self.shares[BELOW] == 1) & (self.of_speeds([self.node.lower_limit])[2] == 0)
        unknown = (self.weights[IN] == 0) & ~idle
        return np.select([unknown, ~empirical, spread], [NO_METHOD, WEIBULL, TAILS], PLAIN)

    @property
    def reasons(self) -> list[str]:
        holds = np.array(list(self._objections.values())).T
        texts = np.array(list(self._objections))
        return ["; ".join(texts[row]) or "reliable fit, little censoring" for row in holds]

    @cached_property
    def chosen(self) -> np.ndarray:
        """Each period's estimate by its own method."""
        chosen = np.full((3, len(self.periods)), np.nan)
        for method in set(self.methods) - {NO_METHOD}:
            estimate = self.empirical if method == TAILS else self.by(method)
            chosen = np.where(self.methods == method, estimate, chosen)
        return chosen

    @cached_property
    def long_term(self) -> np.ndarray:
        """As `chosen`, but from the readings wherever no limit hides them: a curve can misfit."""
        if self.record.is_censored:
            return self.chosen
        return np.where(self.methods == WEIBULL, self.empirical, self.chosen)

    @cached_property
    def empirical(self) -> np.ndarray:
        """The readings with fitted tails, which also show how far a Weibull curve is off."""
        return np.where(self.fit.plausible, self.by(TAILS), np.nan)

    def by(self, method: str) -> np.ndarray:
        """Every period's estimate by one method."""
        if method == WEIBULL:
            return self._fitted_between(_if_plausible(self.fit), 0, np.inf)
        below, above = self.censored_means(spread=method == TAILS)
        total = self._in_range_totals + self.weights[BELOW] * below + self.weights[ABOVE] * above
        return ratio(total, self.weights.sum(axis=0))

    def of_speeds(self, speeds: np.ndarray | list[float]) -> np.ndarray:
        """The three quantities for each speed, given at the height of measurement."""
        at_hub = np.asarray(speeds) * self.node.height.factor
        density = self.node.air.density
        power = self.record.turbine.power(at_hub, density)
        return np.array([at_hub, 0.5 * density * at_hub * at_hub * at_hub, power])

    def censored_means(self, spread: bool | np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """What a reading below and one above the range count as: a fitted tail, or the limit."""
        lower, upper = self.node.lower_limit, self.node.upper_limit
        stand_in = self.record.settings.right_tail_speed or upper or 0.0
        below = self._tail(0, self.node.lower_tail_end, self.of_speeds([lower]), spread)
        return below, self._tail(upper or np.inf, np.inf, self.of_speeds([stand_in]), spread)

    @cached_property
    def _in_range_totals(self) -> np.ndarray:
        weighted = self.of_speeds(self.node.speeds) * self.node.weights[IN]
        return np.array([self.periods.total(each) for each in weighted])

    @cached_property
    def _tail_curve(self) -> WeibullFit:
        """The fit, repeated at the true lower limit if readings are rounded and that can matter."""
        node, fit = self.node, self.fit
        if node.lower_limit > CALM_MS and abs(node.lower_tail_end - node.lower_limit) > _SAME_MS:
            fit = self._fit_from(node.lower_tail_end)
        return _if_plausible(fit)

    def _tail(
        self, start: float, end: float, at_limit: np.ndarray, spread: bool | np.ndarray
    ) -> np.ndarray:
        if not np.any(spread):
            return np.repeat(at_limit, len(self.periods), axis=1)
        chance = _between(self._tail_curve, 0, np.array([start, end]))[:, 0]
        along = ratio(self._fitted_between(self._tail_curve, start, end), chance)
        return np.where(spread & (chance > _EMPTY_TAIL), along, at_limit)

    def _fitted_between(self, curve: WeibullFit, start: float, end: float) -> np.ndarray:
        """The three quantities integrated over the fitted density, exactly, between two speeds."""
        factor, density = self.node.height.factor, self.node.air.density
        turbine, span = self.record.turbine, np.array([start, end])
        knots = turbine.speeds_ms / (factor * density_factor(density))
        slopes = np.diff(turbine.powers_kw) / np.diff(knots)
        intercepts = turbine.powers_kw[:-1] - slopes * knots[:-1]
        edges = knots.clip(start, end)
        power = _between(curve, 0, edges) @ intercepts + _between(curve, 1, edges) @ slopes
        return np.array(
            [
                factor * _between(curve, 1, span)[:, 0],
                0.5 * density * factor**3 * _between(curve, 3, span)[:, 0],
                power.clip(0, turbine.rated_kw),
            ]
        )


def _between(curve: WeibullFit, order: int, edges: np.ndarray) -> np.ndarray:
    return -np.diff(curve.moment_above(order, edges))


def _if_plausible(fit: WeibullFit) -> WeibullFit:
    return WeibullFit(np.where(fit.plausible, fit.shape, np.nan), fit.scale)


def ratio(amount: np.ndarray, total: np.ndarray) -> np.ndarray:
    """`amount / total`, NaN where the total is zero."""
    return amount / np.where(total > 0, total, np.nan)
