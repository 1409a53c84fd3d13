"""Fill in what the settings leave open, and refuse data that cannot be benchmarked."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ..data import Dataset, describe_duration, infer_step
from ..errors import InputError
from ..wording import joined
from .models import MODELS
from .settings import Settings

FEWEST_CYCLES = 7
MAX_STEPS = 1_600_000
MAX_FORECASTS_PER_MODEL = 13_000_000
_MAX_STEPS_SPANNED = 4 * MAX_STEPS
# More than any model looks back by the row, or by the week.
_GAP_CYCLES = 40
_DAY = pd.Timedelta(days=1)
_FAST_STEP = pd.Timedelta(minutes=5)
_DEFAULT_AVERAGE_MINUTES = 15
_RESERVED = ("time", "site", "horizon_steps", "observed", "scored")
_HORIZON_SHARES = (1 / 48, 1 / 24, 1 / 12, 1 / 8, 1 / 4, 1 / 2, 1)


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """The settings with every default made explicit. Raises `InputError` for unsuitable data."""
    column = dataset.column(settings.column) if settings.column else _guess_column(dataset)
    minutes = settings.average_minutes
    if minutes is None:
        fast = column_step(dataset, column) < _FAST_STEP
        fast &= not (settings.horizons or settings.period_hours)
        minutes = _DEFAULT_AVERAGE_MINUTES if fast else 0
    settings = replace(
        settings,
        column=column,
        forecast=tuple(dict.fromkeys(dataset.column(name) for name in settings.forecast if name)),
        clear_sky=dataset.column(settings.clear_sky) if settings.clear_sky else None,
        average_minutes=minutes,
    )
    step = working_step(dataset, settings)
    settings = replace(settings, period_hours=settings.period_hours or (24 if step < _DAY else 168))
    period = period_steps(settings, step)
    horizons = settings.horizons or (1, *(max(round(period * s), 1) for s in _HORIZON_SHARES))
    settings = replace(settings, horizons=tuple(sorted(set(horizons))))
    if settings.site and settings.site not in dataset.site_names:
        raise InputError(
            f"No site is {settings.site!r} (--site). The data have: "
            f"{joined(dataset.site_names, 12) or 'no site column'}."
        )
    _check_columns(settings)
    _check_span(dataset, settings, step, period)
    return settings


def working_step(dataset: Dataset, settings: Settings) -> pd.Timedelta:
    """The step that horizons count: the data's own, or the one they are averaged to."""
    own = column_step(dataset, str(settings.column))
    if not settings.average_minutes:
        return own
    step = pd.Timedelta(minutes=settings.average_minutes)
    if step < own:
        raise InputError(
            f"Data every {describe_duration(own)} cannot be averaged to "
            f"{describe_duration(step)} (--average-minutes). Choose a longer step, or 0."
        )
    return step


def column_step(dataset: Dataset, column: str) -> pd.Timedelta:
    """The step of one column, which in joined files may be longer than the frame's."""
    present = dataset.frame[column].notna().to_numpy()
    if not 1 < present.sum() <= 0.6 * len(present):
        return dataset.step
    return max(infer_step(dataset.frame.index[present]), dataset.step)


def period_steps(settings: Settings, step: pd.Timedelta) -> int:
    period = pd.Timedelta(hours=settings.period_hours).round("s")
    if period % step or period < 2 * step:
        raise InputError(
            f"A cycle must be a whole number of steps, two or more, but the step of "
            f"{describe_duration(step)} does not divide {describe_duration(period)} that way. "
            "Change the cycle length (--period-hours) or average the data (--average-minutes)."
        )
    return period // step


def longest_gap(settings: Settings, period: int) -> int:
    """The most empty steps in a row that the models need to see. The rest of a gap is skipped."""
    return 2 * settings.horizons[-1] + _GAP_CYCLES * period


def working_length(dataset: Dataset, settings: Settings) -> int:
    """About how many steps a site's series has, with its long gaps shortened."""
    step = working_step(dataset, settings)
    apart = np.diff(dataset.frame.index.to_numpy("datetime64[us]")) / step.to_timedelta64()
    longest = longest_gap(settings, period_steps(settings, step))
    return round(apart.clip(max=longest).sum() + dataset.step / step)


def _guess_column(dataset: Dataset) -> str:
    """In a plant's file that is the output, not the weather beside it."""
    for quantity in ("power", "ghi", "poa", "wind_speed"):
        if found := dataset.measured(quantity):
            return found[0]
    if len(dataset.numeric_columns) == 1:
        return dataset.numeric_columns[0]
    raise InputError(
        "No column looks like irradiance, power, load or wind speed. Choose the one to forecast "
        f"(--column), such as {dataset.numeric_columns[0]!r}."
        if dataset.numeric_columns
        else "The data have no numeric column to forecast."
    )


def _check_columns(settings: Settings) -> None:
    if settings.column in (settings.clear_sky, *settings.forecast):
        raise InputError(
            f"{settings.column!r} is the column to forecast, so it cannot also be its own "
            "forecast or clear sky. Choose another column."
        )
    if clashing := [name for name in settings.forecast if name in MODELS or name in _RESERVED]:
        raise InputError(
            f"The forecast column {clashing[0]!r} has a name that the results use themselves. "
            "Rename the column."
        )


def _check_span(dataset: Dataset, settings: Settings, step: pd.Timedelta, period: int) -> None:
    spanned = (dataset.frame.index[-1] - dataset.frame.index[0] + dataset.step) // step
    steps = min(working_length(dataset, settings), spanned)
    if steps < FEWEST_CYCLES * period:
        cycles = "under two" if steps < 2 * period else f"{steps / period:.2g}"
        raise InputError(
            f"The series is too short: it spans {cycles} cycles of "
            f"{describe_duration(period * step)}, and fitting and testing need {FEWEST_CYCLES}. "
            "Give a longer series, or a shorter cycle (--period-hours)."
        )
    for count, limit in ((steps, MAX_STEPS), (spanned, _MAX_STEPS_SPANNED)):
        if count > limit:
            raise InputError(
                f"The series spans {count:,} steps of {describe_duration(step)}; the limit is "
                f"{limit:,}. Average it to a longer step (--average-minutes)."
            )
    if steps * len(settings.horizons) > MAX_FORECASTS_PER_MODEL:
        raise InputError(
            f"{len(settings.horizons)} horizons are too many for {steps:,} steps; the limit is "
            f"{MAX_FORECASTS_PER_MODEL // steps}. Give fewer (--horizons), or average the data "
            "(--average-minutes)."
        )
    if settings.horizons[-1] > steps // 4:
        raise InputError(
            f"The series is too short for a horizon of {settings.horizons[-1]:,} steps: its "
            f"{steps:,} steps allow {steps // 4:,} at most. Shorten the horizons (--horizons)."
        )
