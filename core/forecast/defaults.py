"""Fill in what the settings leave open, and refuse data that cannot be benchmarked."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ..data import Dataset, describe_duration, infer_step
from ..data.grid import calendar_unit
from ..errors import InputError
from ..wording import counted, joined
from .layouts.choosing import forecasts_of, observed_beside_forecasts
from .layouts.tables import by_lead, grouped
from .models import MODELS
from .models.special_days import public_holidays
from .series import MONTH
from .settings import MAX_FORECASTS, MAX_INPUTS, Settings
from .wording import describe_horizon

FEWEST_CYCLES = 7
MAX_STEPS = 1_600_000
MAX_FORECASTS_PER_MODEL = 13_000_000
_MAX_STEPS_SPANNED = 4 * MAX_STEPS
# More than any model looks back by the row, or by the week.
_GAP_CYCLES = 40
_FEWEST_YEARS = 5
_HOUR, _DAY, _WEEK = (pd.Timedelta(hours=hours) for hours in (1, 24, 168))
_STRAY_GAP = pd.Timedelta(days=180)
_MOST_STRAYS = 5
_FAST_STEP = pd.Timedelta(minutes=5)
_DEFAULT_AVERAGE_MINUTES = 15
_RESERVED = ("time", "site", "horizon_steps", "observed", "scored")
_HORIZON_SHARES = (1 / 48, 1 / 24, 1 / 12, 1 / 8, 1 / 4, 1 / 2, 1)


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """The settings with every default made explicit. Raises `InputError` for unsuitable data."""
    column = dataset.column(settings.column) if settings.column else guess_column(dataset)
    dataset, _ = without_strays(dataset)
    forecast = _named(dataset, settings.forecast)
    if not forecast and settings.find_forecasts:
        forecast = tuple(forecasts_of(dataset, column))
    minutes = settings.average_minutes
    if minutes is None:
        fast = column_step(dataset, column) < _FAST_STEP
        fast &= not (settings.horizons or settings.period_hours)
        minutes = _DEFAULT_AVERAGE_MINUTES if fast else 0
    settings = replace(
        settings,
        column=column,
        forecast=forecast,
        known_ahead=_named(dataset, settings.known_ahead),
        clear_sky=dataset.column(settings.clear_sky) if settings.clear_sky else None,
        average_minutes=minutes,
    )
    step = working_step(dataset, settings)
    settings = replace(settings, period_hours=settings.period_hours or _usual_cycle(step) / _HOUR)
    period = period_steps(settings, step)
    horizons = settings.horizons or (1, *(max(round(period * s), 1) for s in _HORIZON_SHARES))
    settings = replace(settings, horizons=tuple(sorted(set(horizons))))
    if settings.site and settings.site not in dataset.site_names:
        raise InputError(
            f"No site is {settings.site!r} (--site). The data have: "
            f"{joined(dataset.site_names, 12) or 'no site column'}."
        )
    _check_columns(dataset, settings)
    if settings.holidays:
        public_holidays(settings.holidays, range(0))
    _check_span(dataset, settings, step, period)
    return settings


def without_strays(dataset: Dataset) -> tuple[Dataset, list[str]]:
    """Leave out a few rows far before or after all others, as a mistyped year gives."""
    times, apart = dataset.frame.index, max(_STRAY_GAP, 3 * dataset.step)
    gaps = np.flatnonzero(np.diff(times.to_numpy("datetime64[us]")) > apart.to_timedelta64()) + 1
    few = min(_MOST_STRAYS, len(times) // 20)
    first = max(gaps[gaps <= few], default=0)
    end = min(gaps[gaps >= len(times) - few], default=len(times))
    if end - first == len(times):
        return dataset, []
    strays = times[:first].append(times[end:])
    return replace(dataset, frame=dataset.frame.iloc[first:end]), [
        f"Left out as far from all others in time: {counted(len(strays), 'row')}, the first "
        f"dated {strays[0].date().isoformat()}."
    ]


def working_step(dataset: Dataset, settings: Settings) -> pd.Timedelta:
    """The step that horizons count: the data's own, or the one they are averaged to."""
    own = column_step(dataset, str(settings.column))
    if calendar_unit(own) == "M":
        return MONTH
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


def _named(dataset: Dataset, names: tuple[str, ...]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(dataset.column(name) for name in names if name))


def _usual_cycle(step: pd.Timedelta) -> pd.Timedelta:
    if step < _DAY:
        return _DAY
    return 12 * MONTH if step == MONTH else 52 * _WEEK if step == _WEEK else _WEEK


def guess_column(dataset: Dataset) -> str:
    """In a plant's file that is the output, not the weather beside it."""
    for quantity in ("power", "ghi", "poa", "wind_speed"):
        if found := dataset.measured(quantity):
            return found[0]
    observed = [name for name in dataset.numeric_columns if name not in dataset.forecasts]
    if len(only := observed or dataset.numeric_columns) == 1:
        return only[0]
    if forecast_one := observed_beside_forecasts(dataset):
        return forecast_one
    raise InputError(
        "No column looks like irradiance, power, load or wind speed. Choose the one to forecast "
        f"(--column), such as {dataset.numeric_columns[0]!r}."
        if dataset.numeric_columns
        else "The data have no numeric column to forecast."
    )


def _check_columns(dataset: Dataset, settings: Settings) -> None:
    if settings.column in (settings.clear_sky, *settings.forecast, *settings.known_ahead):
        raise InputError(
            f"{settings.column!r} is the column to forecast, so it cannot also be its own "
            "forecast, input or clear sky. Choose another column."
        )
    for count, most, kind in (
        (len(grouped(dataset, settings.forecast)), MAX_FORECASTS, "forecasts (--forecast)"),
        (len(by_lead(dataset, settings.known_ahead)), MAX_INPUTS, "inputs (--known-ahead)"),
    ):
        if count > most:
            raise InputError(
                f"At most {most} {kind} can be used at once, but there are {count}. Name fewer."
            )
    if clashing := [name for name in settings.forecast if name in MODELS or name in _RESERVED]:
        raise InputError(
            f"The forecast column {clashing[0]!r} has a name that the results use themselves. "
            "Rename the column."
        )


def _check_span(dataset: Dataset, settings: Settings, step: pd.Timedelta, period: int) -> None:
    spanned = (dataset.frame.index[-1] - dataset.frame.index[0] + dataset.step) // step
    steps = min(working_length(dataset, settings), spanned)
    fewest = _FEWEST_YEARS if period * step >= 52 * _WEEK else FEWEST_CYCLES
    if steps < fewest * period:
        cycles = "under two" if steps < 2 * period else f"{steps / period:.2g}"
        raise InputError(
            f"The series is too short: it spans {cycles} cycles of "
            f"{describe_horizon(period * step / _HOUR)}, and fitting and testing need {fewest}. "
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
