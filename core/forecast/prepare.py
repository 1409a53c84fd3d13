"""From one site's `Dataset` to the `PeriodicSeries` the models take."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ..data import Dataset, describe_duration, midpoints
from ..errors import InputError
from ..solar import clear_sky_ghi
from ..stats import first_test_time
from ..wording import joined
from .daylight import is_solar, sun_is_up, zenith_column
from .defaults import column_step, longest_gap, period_steps, working_step
from .gridding import Grid
from .models.special_days import kinds_of_day
from .series import MONTH, PeriodicSeries, window_sums
from .settings import Settings

_FEWEST_TRAINING_CYCLES = 3
_MOST_NIGHTS_MISSING = 0.7
_DAY = pd.Timedelta(days=1)
_MOST_ENERGY_AT_NIGHT = 0.03


@dataclass(frozen=True, eq=False)
class Prepared:
    """A series that runs on past its data by the longest horizon, and what was decided for it."""

    series: PeriodicSeries
    grid: Grid
    unit: str
    quantity: str | None
    notes: tuple[str, ...]
    warnings: tuple[str, ...]


def prepare(
    dataset: Dataset,
    settings: Settings,
    *,
    fit_all: bool = False,
    neighbours: Sequence[Dataset] = (),
) -> Prepared:
    """Grid, split and describe a single site's column, for resolved settings.

    With `fit_all` there is no test period. `neighbours` lend their known-ahead columns.
    """
    column, ahead = str(settings.column), max(settings.horizons)
    grid = Grid(_at_step_of(dataset, column), working_step(dataset, settings))
    quantity = "ghi" if dataset.quantities.get(column) in ("ghi", "poa") else None
    period = period_steps(settings, grid.step)
    observed = _extended(grid, grid.column(column, quantity), ahead)
    observed = _skipping_gaps(observed, longest_gap(settings, period), ahead)
    times, train_end = observed.index, len(observed) - ahead
    last = times[train_end - 1]
    if not fit_all:
        first_test = first_test_time(observed.dropna().index, settings.test_from)
        train_end = int(times.searchsorted(first_test))
    series = PeriodicSeries(times, observed.to_numpy(), period, train_end)
    _check_training(series, column)

    middles = midpoints(times, grid.step, grid.label)
    daylight, daylight_note = _daylight(grid, settings, series, middles)
    clear_sky, clear_sky_note = _clear_sky(grid, settings, quantity, times, daylight is not None)
    series = replace(series, daylight=daylight, clear_sky=clear_sky)
    series, night_note = _with_nights(series)
    series, clock_note = _on_its_clock(series, dataset.timezone, settings.clock)
    known, *others = (
        grid.known_ahead(each, settings.known_ahead, times, last) for each in (dataset, *neighbours)
    )
    series = replace(series, ahead=known, neighbours=sum(others, ()))
    series, holiday_note = _with_holidays(series, middles, dataset.timezone, settings.holidays)
    notes = (_averaging_note(grid), daylight_note, night_note, clear_sky_note, clock_note)
    hindsight, undated = _known_ahead_notes(dataset, settings.known_ahead)
    return Prepared(
        series,
        grid,
        dataset.unit(column, quantity),
        quantity,
        tuple(filter(None, (*notes, holiday_note, undated))),
        tuple(filter(None, (_night_warning(series), hindsight))),
    )


def _at_step_of(dataset: Dataset, column: str) -> Dataset:
    step = column_step(dataset, column)
    if step == dataset.step:
        return dataset
    return replace(dataset, frame=dataset.frame.dropna(subset=[column]), step=step)


def _extended(grid: Grid, observed: pd.Series, steps_ahead: int) -> pd.Series:
    first, last = observed.first_valid_index(), observed.last_valid_index()
    if first is None:
        raise InputError(f"Column {observed.name!r} has no values. Choose another (--column).")
    return observed.reindex(grid.times(first, last, steps_ahead))


def _skipping_gaps(observed: pd.Series, longest: int, horizon: int) -> pd.Series:
    """Keep `longest` rows of a longer gap: the first `horizon`, and the rest from its end."""
    known = np.flatnonzero(observed.notna())
    keep = np.ones(len(observed), dtype=bool)
    for gap in np.flatnonzero(np.diff(known) > longest + 1):
        keep[known[gap] + 1 + horizon : known[gap + 1] - (longest - horizon)] = False
    return observed[keep]


def _check_training(series: PeriodicSeries, column: str) -> None:
    known = ~np.isnan(series.training)
    phases = np.unique(series.phase[: series.train_end][known])
    if known.sum() < _FEWEST_TRAINING_CYCLES * max(len(phases), series.period / 4):
        raise InputError(
            f"The series is too short to fit: before {series.times[series.train_end]:%Y-%m-%d} "
            f"it has {known.sum():,} values, and {_FEWEST_TRAINING_CYCLES} cycles of "
            f"{series.period:,} steps are needed. Give more data, or test later (--test-from)."
        )
    if np.ptp(series.training[known]) == 0:
        raise InputError(
            f"Column {column!r} is constant at {series.training[known][0]:g} throughout the "
            "training period, so there is nothing to learn. Choose a column that varies."
        )


def _daylight(
    grid: Grid, settings: Settings, series: PeriodicSeries, middles: pd.DatetimeIndex
) -> tuple[np.ndarray | None, str]:
    dataset = replace(grid.dataset, step=grid.step)
    training = pd.Series(series.training, middles[: series.train_end])
    if settings.daylight == "no":
        return None, ""
    if settings.daylight == "auto" and not is_solar(dataset, str(settings.column), training):
        return None, ""
    name = zenith_column(dataset)
    angles = grid.following_the_sun(name, "zenith", series.times) if name else None
    return sun_is_up(dataset, middles, angles, training)


def _clear_sky(
    grid: Grid, settings: Settings, quantity: str | None, times: pd.DatetimeIndex, solar: bool
) -> tuple[np.ndarray | None, str]:
    dataset = grid.dataset
    if settings.clear_sky:
        return grid.following_the_sun(settings.clear_sky, quantity, times), (
            f"The clear sky is the column {settings.clear_sky!r}, taken as known in advance: if it "
            "was made from the weather that occurred, it flatters the models that use it. Where it "
            "has no value, as after the end of the data, the day before stands in."
        )
    if not solar:
        return None, ""
    unused = next(iter(dataset.find("clear_sky")), None)
    hint = f" To use the column {unused!r}, choose it (--clear-sky)." if unused else ""
    wanted = settings.computed_clear_sky and quantity == "ghi"
    if wanted and dataset.site is not None and dataset.timezone is not None:
        computed = clear_sky_ghi(midpoints(times, grid.step, grid.label), dataset.site, grid.step)
        return computed, f"The clear sky is pvlib's Ineichen model for the site.{hint}"
    return None, f"No clear sky is used: the highest values of the last 21 cycles stand in.{hint}"


def _with_nights(series: PeriodicSeries) -> tuple[PeriodicSeries, str]:
    """Many inverters log nothing at night, which would leave no origin to forecast dawn from."""
    if series.daylight is None:
        return series, ""
    missing = np.isnan(series.values)
    # A night counts only after a day with data, so that an outage stays a gap.
    nights = ~series.daylight & (window_sums((~missing).astype(float), _DAY // series.step) > 0)
    unlogged, end = nights & missing, series.train_end
    if unlogged[:end].sum() <= _MOST_NIGHTS_MISSING * nights[:end].sum():
        return series, ""
    unlogged[series.last_row :] = False
    return replace(series, values=np.where(unlogged, 0.0, series.values)), (
        f"The data leave out the nights, so {unlogged.sum():,} night values were taken as zero."
    )


def _on_its_clock(
    series: PeriodicSeries, timezone: str | None, choice: str
) -> tuple[PeriodicSeries, str]:
    if choice == "local" and timezone is None:
        raise InputError(
            "The local clock (--clock) needs a time zone, and the stamps do not state one. "
            "Give it (on the Data page, or --timezone)."
        )
    if series.step == MONTH:
        return series, ""
    if timezone is None or choice == "utc" or (choice == "auto" and series.daylight is not None):
        return series, ""
    local = replace(series, timezone=timezone)
    if np.ptp(local.clock - series.clock) == 0:
        return series, ""
    if choice == "auto" and (series.step >= _DAY or _misfit(local) >= _misfit(series)):
        return series, ""
    return local, f"The cycle follows the local clock ({timezone}) through summer time."


def _misfit(series: PeriodicSeries) -> float:
    """How badly the mean cycle explains the training period's changes from step to step."""
    rest = series.training - series.phase_mean[series.phase[: series.train_end]]
    return float(np.nansum(np.diff(rest) ** 2))


def _averaging_note(grid: Grid) -> str:
    if grid.step == MONTH:
        return "Each month is stamped with its first day."
    if not grid.is_averaged:
        return ""
    return (
        f"The data were averaged from {describe_duration(grid.dataset.step)} to "
        f"{describe_duration(grid.step)}, stamped at the end. Horizons count the longer step."
    )


def _night_warning(series: PeriodicSeries) -> str:
    if series.daylight is None:
        return ""
    output = np.nan_to_num(series.values).clip(0)
    share = output[~series.daylight].sum() / (output.sum() or 1)
    if share <= _MOST_ENERGY_AT_NIGHT:
        return ""
    return (
        f"{share:.0%} of the output falls in what is taken as night, and is not scored. "
        "Give or check the site, the time zone and the interval label."
    )


def _with_holidays(
    series: PeriodicSeries, middles: pd.DatetimeIndex, timezone: str | None, region: str | None
) -> tuple[PeriodicSeries, str]:
    if not region:
        hint = "The series follows the week. To allow for public holidays, name the country "
        return series, f"{hint}(--holidays)." if series.follows_the_week else ""
    if series.step > _DAY or _DAY % series.step:
        raise InputError("Holidays (--holidays) need a step that divides a day. Leave them out.")
    dates = middles.tz_convert(timezone or "UTC").tz_localize(None).normalize()
    clock = f"in {timezone}" if timezone else "as the stamps are written"
    return replace(series, day_kinds=kinds_of_day(dates, region)), (
        f"The holidays of {region}, the days beside them and Christmas week are allowed for by the "
        f"phase regression, with dates {clock}."
    )


def _known_ahead_notes(dataset: Dataset, names: Sequence[str]) -> tuple[str, str]:
    """A warning for the columns that are no forecasts, and a note for those without a lead."""
    undated = [n for n in names if n not in dataset.issues and dataset.meaning(n).lead_h is None]
    hindsight = [repr(name) for name in undated if not dataset.meaning(name).is_forecast]
    forecasts = [repr(name) for name in undated if dataset.meaning(name).is_forecast]
    warning = (
        "Measured or reanalysed weather flatters the scores and ranges. Not named as forecasts: "
        f"{joined(hindsight, 1)}."
    )
    note = (
        f"Taken as known at every horizon, for want of an issue time: {joined(forecasts, 4)}. "
        "That flatters any horizon beyond their real lead."
    )
    return warning * bool(hindsight), note * bool(forecasts)
