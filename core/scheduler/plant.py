"""A plant made ready for simulation: everything that is the same for every plan."""

from __future__ import annotations

import math
from dataclasses import dataclass, field, replace
from functools import cached_property

import numpy as np
import pandas as pd

from ..data import Dataset, describe_duration
from ..errors import InputError
from ..plant import Power, Reference, choose_columns, fit_duration, prepare_power, reference_of
from .outlook import band_factors
from .settings import Settings

_LONG_SERIES_STEPS = 500_000
_LONG_SERIES_STEP_S = 10.0
_MAX_CELLS = 40_000_000
_LEAST_SCORED_STEPS = 10


@dataclass(frozen=True)
class Timing:
    """The settings' durations in steps.

    The controller's reference is the mean of `window` steps that end `lag` steps ago. Output is
    judged against the reference that the controller had `shift` steps before. A unit that is
    ordered to start delivers `startup` steps later.
    """

    window: int
    lag: int
    shift: int
    hold: int
    down_lead: int
    up_lead: int
    startup: int = 1
    least_on: int = 0
    least_off: int = 0


@dataclass(frozen=True, eq=False)
class Plant:
    """Units that are brought online in order, and the rules they are run and scored by.

    `stacked[t, n]` is the output of the first n units, and 0 where it is not `known`. Of
    `equal_units` it holds only the total, in one column. The controller may act on `active` rows,
    and `scored` rows count.
    """

    power: Power
    settings: Settings
    timing: Timing
    stacked: np.ndarray
    available: np.ndarray
    mean_weight: np.ndarray
    known: np.ndarray
    active: np.ndarray
    scored: np.ndarray
    lower_factor: np.ndarray
    upper_factor: np.ndarray
    notes: tuple[str, ...]
    equal_units: int = 0
    _days: dict[tuple[int, int], float] = field(default_factory=dict, repr=False)

    @property
    def units(self) -> int:
        return self.equal_units or self.stacked.shape[1] - 1

    @property
    def shares(self) -> np.ndarray:
        """What each number of units gives of its column of `stacked`."""
        counts = np.arange(self.units + 1)
        return counts / self.units if self.equal_units else np.ones(len(counts))

    @cached_property
    def reference(self) -> Reference:
        """What each step is judged against."""
        return reference_of(self.power, self.timing.window, self.timing.lag + self.timing.shift)

    @property
    def yardstick(self) -> tuple[np.ndarray, np.ndarray]:
        return self.reference.course, self.reference.untouched

    def days(self, start: int, stop: int) -> float:
        if (start, stop) not in self._days:
            self._days[start, stop] = self.power.days(slice(start, stop))
        return self._days[start, stop]

    @property
    def earlier(self) -> range:
        """The rows that plans are optimised on."""
        return range(self.power.fit_end)

    @property
    def later(self) -> range:
        """The rows that plans are checked on."""
        return range(self.power.fit_end, len(self.available))

    def with_predictor(self, predictor: str) -> Plant:
        """The same plant, warned by "ewma", "forest" or "none"."""
        if predictor == self.settings.predictor:
            return self
        settings = replace(self.settings, predictor=predictor)
        lower, upper = band_factors(self.power, settings)
        return replace(self, settings=settings, lower_factor=lower, upper_factor=upper)


def build_plant(dataset: Dataset, settings: Settings) -> Plant:
    """The plant in one site's data."""
    power = prepare_power(
        dataset,
        settings.columns,
        capacity=settings.capacity,
        fit_share=settings.fit_share,
        step_s=control_step_s(dataset, settings),
        source=settings.source,
        keep_units=len(choose_columns(dataset, settings.columns)) > 1,
    )
    timing, notes = _fit_timing(settings, power.step)
    known = ~np.isnan(power.total)
    counts = _known_in_window(known, timing)
    has_reference = counts >= (timing.window + 1) // 2
    if (course := power.sun_course(timing.window, timing.lag + timing.shift)) is not None:
        has_course = ~np.isnan(course)
    else:
        has_course = np.ones(len(known), dtype=bool)
    scored = power.scored & _delayed(has_reference, timing.shift) & has_course
    _check_length(power, scored, timing)
    stacked = _stack(power, known)
    if power.units is not None:
        power = replace(power, units=None)
    lower, upper = band_factors(power, settings)
    return Plant(
        power=power,
        settings=settings,
        timing=timing,
        stacked=stacked,
        available=np.ascontiguousarray(stacked[:, -1]),
        mean_weight=1 / counts.clip(min=1),
        known=known,
        active=power.scored & has_reference & has_course,
        scored=scored,
        lower_factor=lower,
        upper_factor=upper,
        notes=notes,
        equal_units=settings.units if stacked.shape[1] == 1 else 0,
    )


def control_step_s(dataset: Dataset, settings: Settings) -> float | None:
    """The step to average to, or None for the data's own."""
    if settings.step_s is None and len(dataset.frame) > _LONG_SERIES_STEPS:
        return _LONG_SERIES_STEP_S
    return settings.step_s


def _fit_timing(settings: Settings, step: pd.Timedelta) -> tuple[Timing, tuple[str, ...]]:
    by_change = settings.fluctuation == "change"
    if by_change:
        span, span_note = fit_duration(settings.interval_s, step, "interval of change")
    else:
        span, span_note = fit_duration(settings.window_s, step, "trailing mean", min_steps=2)
    down, down_note = fit_duration(settings.down_lead_s, step, "lead time for falls")
    up, up_note = fit_duration(settings.up_lead_s, step, "lead time for rises")
    # A minimum is rounded up, never to the nearest step.
    times = (settings.hold_s, settings.startup_s, settings.min_on_s, settings.min_off_s)
    hold, *limits = (max(1, math.ceil(pd.Timedelta(seconds=each) / step)) for each in times)
    hold_note = None
    if 0 < settings.hold_s < (hold * step).total_seconds():
        hold_note = f"The hold time is rounded up to {describe_duration(hold * step)}."
    # A decision acts on the next step, so by change it aims at what that step is compared with.
    reference = (1, span - 1, 1) if by_change else (span, 0, 0)
    notes = tuple(filter(None, (span_note, hold_note, down_note, up_note)))
    return Timing(*reference, hold, down, up, *limits), notes


def _delayed(values: np.ndarray, steps: int) -> np.ndarray:
    return np.concatenate([np.zeros(min(steps, len(values)), values.dtype), values])[: len(values)]


def _known_in_window(known: np.ndarray, timing: Timing) -> np.ndarray:
    so_far = _delayed(known, timing.lag).cumsum()
    return so_far - _delayed(so_far, timing.window)


def _check_length(power: Power, scored: np.ndarray, timing: Timing) -> None:
    span = describe_duration((timing.window + timing.lag) * power.step)
    counts = int(scored[: power.fit_end].sum()), int(scored[power.fit_end :].sum())
    if power.fit_end < timing.window + timing.lag or min(counts) < _LEAST_SCORED_STEPS:
        raise InputError(
            f"The series is too short or too broken for a reference of {span}: {counts[0]} steps "
            f"can be scored in the earlier part and {counts[1]} in the later. The earlier part "
            f"must outlast the reference, and each needs {_LEAST_SCORED_STEPS} such steps. Use a "
            "longer series or a shorter reference (--window-s, --interval-s)."
        )
    if not power.total[: power.fit_end][scored[: power.fit_end]].any():
        raise InputError(
            "The plant is at a standstill throughout the part to optimise on, so there is nothing "
            "to schedule. Choose a period, or a column (--column), with some output."
        )


def _stack(power: Power, known: np.ndarray) -> np.ndarray:
    if power.units is None:
        return np.where(known, power.total, 0)[:, None]
    count = len(power.columns)
    if len(known) * count > _MAX_CELLS:
        raise InputError(
            f"{len(known):,} steps of {count} units are more than the {_MAX_CELLS:,} values that "
            "can be simulated. Choose a longer control step (--step-s) or fewer units."
        )
    stacked = np.zeros((len(known), count + 1))
    for unit in range(count):
        stacked[:, unit + 1] = stacked[:, unit] + np.where(known, power.units[:, unit], 0)
    return stacked
