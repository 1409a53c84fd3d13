"""From data to a plant under a rule."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ..data import Dataset, describe_duration
from ..errors import InputError
from ..plant import Power, fit_duration, quantity_of, reference_of, watts_in
from .rule import Rule, band_rule, change_rule
from .settings import Settings
from .simulation import Plant, under_rule

RATED_IRRADIANCE = 1000.0
_LEAST_SCORED_STEPS = 10
_M2_PER_MW = 20_000
_POINTS_A_SIDE = 12


def build_plant(dataset: Dataset, settings: Settings) -> Plant:
    """The plant in one site's data, under the settings' rule."""
    power = settings.prepare(dataset)
    if is_irradiance(dataset, power):
        power = _as_plant(power, settings)
    rule, note = _rule(power, settings)
    counts = [int(np.count_nonzero(part)) for part in np.split(rule.scored, [power.fit_end])]
    if min(counts) < _LEAST_SCORED_STEPS:
        raise InputError(
            f"The series is too short or too broken for this rule: {counts[0]} steps can be scored "
            f"in the earlier part and {counts[1]} in the later, and each needs "
            f"{_LEAST_SCORED_STEPS}. Use a longer series, or a shorter span (--interval-s, "
            "--window-s)."
        )
    if not np.nansum(power.total[: power.fit_end]):
        raise InputError(
            "The plant is at a standstill throughout the part to search on. Choose a period, or a "
            "column (--column), with some output."
        )
    if note:
        power = replace(power, notes=(*power.notes, note))
    return under_rule(power, rule, settings.efficiency)


def is_irradiance(dataset: Dataset, power: Power) -> bool:
    return quantity_of(dataset, power.columns[0]) == "ghi"


def size_mw(power: Power, settings: Settings) -> float | None:
    """The plant's capacity in MW, if the unit or the settings give it."""
    watts = watts_in(power.unit)
    return power.capacity * watts / 1e6 if watts else settings.plant_mw


def smooth_irradiance(
    values: np.ndarray, step: pd.Timedelta, positions: np.ndarray, cloud_speed_ms: float
) -> np.ndarray:
    """One sensor's irradiance as the mean over `positions` (x and y in m). Gaps stay gaps.

    Source: the wavelet variability model of Lave, Kleissl and Stein (2013), in `pvlib.scaling`.
    """
    from pvlib.scaling import wvm

    known = np.flatnonzero(~np.isnan(values))
    bridged = np.interp(np.arange(len(values)), known, values[known])
    smoothed = wvm(bridged, positions, cloud_speed_ms, dt=step.total_seconds())[0]
    return np.where(np.isnan(values), np.nan, np.clip(smoothed, 0, None))


def _as_plant(power: Power, settings: Settings) -> Power:
    """Output in proportion to irradiance, up to the inverter's limit."""
    total, rated = power.total, settings.capacity or RATED_IRRADIANCE
    notes = [note for note in power.notes if not note.startswith("Capacity is taken")]
    notes.append(
        f"The plant is taken to reach capacity at {power.amount(rated)}, and to stop there."
    )
    # Irradiance above the rating is no sign of a wrong capacity.
    warnings = [each for each in power.warnings if not each.startswith("Output exceeds")]
    if settings.plant_mw:
        side = np.linspace(0, (settings.plant_mw * _M2_PER_MW) ** 0.5, _POINTS_A_SIDE)
        positions = np.stack(np.meshgrid(side, side), axis=-1).reshape(-1, 2)
        total = smooth_irradiance(total, power.step, positions, settings.cloud_speed_ms)
        notes.append(
            f"Output is modelled: irradiance smoothed over a square plant of {settings.plant_mw:g} "
            f"MW at 2 hectares per MW, with clouds at {settings.cloud_speed_ms:g} m/s."
        )
    elif len(power.columns) == 1:
        warnings.append(
            "A pyranometer ramps harder than a plant, so these figures are on the high side. Give "
            "a plant size (--plant-mw) to smooth it."
        )
    return replace(
        power,
        total=np.minimum(total, rated),
        capacity=rated,
        notes=tuple(notes),
        warnings=tuple(warnings),
    )


def _rule(power: Power, settings: Settings) -> tuple[Rule, str | None]:
    if settings.rule == "mean":
        window, note = fit_duration(settings.window_s, power.step, "trailing mean", min_steps=2)
        return band_rule(power, reference_of(power, window), settings.tolerance), note
    steps, note = fit_duration(settings.interval_s, power.step, "interval")
    if is_too_slow(power, settings):
        note = f"The limit is applied to each step of {describe_duration(power.step)}."
    fall = settings.fall_limit or settings.ramp_limit
    return change_rule(power, steps, fall, settings.ramp_limit), note


def is_too_slow(power: Power, settings: Settings) -> bool:
    """Whether the data cannot show a change over the rule's interval."""
    return settings.rule == "change" and power.step.total_seconds() > settings.interval_s
