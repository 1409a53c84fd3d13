"""Every warning method, run over the later part of the data."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from ..errors import InputError
from ..plant.power import Power
from ..plant.sun import follow_sun
from ..plant.windows import lagged, trailing
from .events import Ramp, departure, outcomes
from .ewma import predict_ewma
from .forest import Forest, fit_forest
from .settings import Settings

METHODS = {
    "random_forest": "Random forest",
    "ewma": "Trend (EWMA)",
    "rule": "Change-rate rule",
    "persistence": "Persistence",
    "always": "Always warn",
}


@dataclass(frozen=True, eq=False)
class Trial:
    """One direction over the rows from `power.fit_end` on.

    `now` and `later` are the departure from the reference, now and one lead time on. A method
    warns where its signal is above the threshold, or the forest's above its cut-off. Without
    a forest, `refusal` says why.
    """

    ramp: Ramp
    now: np.ndarray
    later: np.ndarray
    signals: dict[str, np.ndarray]
    forest: Forest | None = None
    refusal: str | None = None

    @property
    def scored(self) -> np.ndarray:
        return ~np.isnan(self.later)

    def cutoff(self, method: str) -> float:
        forest = self.forest if method == "random_forest" else None
        return forest.cutoff if forest else self.ramp.threshold

    def warned(self, method: str) -> np.ndarray:
        return (self.signals[method] > self.cutoff(method)) & ~np.isnan(self.now)


def change_rate(
    values: np.ndarray,
    window: int,
    sign: int,
    floor: float,
    sun_course: Callable[[int, int], np.ndarray | None] = lambda window, lag: None,
) -> np.ndarray:
    """The largest relative change in one direction between the last two windows of w/2, w or 2w.

    Comparing it with a threshold joins the three windows by OR.
    """
    largest = np.full(len(values), np.nan)
    for steps in {max(window // 2, 1), window, 2 * window}:
        latest = trailing(values, steps)
        before = follow_sun(latest, lagged(latest, steps), sun_course(steps, steps))
        largest = np.fmax(largest, sign * (latest - before) / np.maximum(before, floor))
    return largest


def run_trial(power: Power, ramp: Ramp, settings: Settings) -> Trial:
    test = slice(power.fit_end, None)
    now = departure(power, ramp)[test].copy()
    rule_window = power.steps(settings.rule_window_s) if settings.rule_window_s else ramp.lead
    rate = change_rate(power.total, rule_window, ramp.sign, power.floor, power.sun_course)
    signals = {
        "ewma": _ewma_departure(power, ramp, settings)[test].copy(),
        "rule": rate[test].copy(),
        "persistence": now,
        "always": np.broadcast_to(np.inf, len(now)),
    }
    trial = Trial(ramp, now, outcomes(now, ramp), signals)
    rows = np.flatnonzero(~np.isnan(now))
    try:
        forest, chance = fit_forest(
            power, ramp, rows + power.fit_end, settings.trees, settings.seed
        )
    except InputError as error:
        return replace(trial, refusal=f"The random forest is left out for {ramp.noun}. {error}")
    signal = np.full(len(now), np.nan)
    signal[rows] = chance
    return replace(trial, signals={"random_forest": signal, **signals}, forest=forest)


def _ewma_departure(power: Power, ramp: Ramp, settings: Settings) -> np.ndarray:
    prediction = predict_ewma(
        power,
        ramp.lead,
        ramp.lead,
        base_weight=settings.ewma_base_weight,
        adaptation=settings.ewma_adaptation,
        margin=settings.ewma_margin,
    )
    predicted = prediction.low if ramp.sign < 0 else prediction.high
    course = power.sun_course(ramp.window, ramp.lead)
    reference = follow_sun(predicted, trailing(power.total, ramp.window), course)
    return ramp.sign * (predicted - reference) / np.maximum(reference, power.floor)
