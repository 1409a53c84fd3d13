"""A plant's output made ready for warnings, intervals and scheduling."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ..data import Dataset, average, describe_duration, midpoints, regular
from ..errors import InputError
from ..wording import counted
from .columns import (
    choose_columns,
    double_counting,
    quantity_of,
    slow_step_warning,
    unit_factors,
    unit_of,
)
from .durations import fit_duration
from .night import DARK_SHARE, LOWEST_SUN_DEG, looks_solar, night_at_site, night_from_past
from .power import Power

_CLEARLY_NEGATIVE = 0.03
_SIGNED_SHARE = 0.01
_ROWS_JUDGED = 20_011
_MICROSECOND = pd.Timedelta(microseconds=1)


def prepare_power(
    dataset: Dataset,
    columns: Sequence[str] = (),
    *,
    capacity: float | None = None,
    fit_share: float = 0.75,
    step_s: float | None = None,
    source: str = "auto",
    keep_units: bool = False,
    keep_sign: bool = False,
) -> Power:
    """Add up `columns` of one site (or average them, if irradiance) on a regular grid.

    The first `fit_share` of the values are the fitting part, whose 99.9th percentile is the
    capacity unless one is given. `step_s` averages to a longer step first. `source` is "solar",
    "wind" or "auto"; only solar output has nights. With `keep_sign`, a series that goes clearly
    below zero, as net load does, keeps its sign and has no nights.
    """
    dataset = dataset.one_site(None)
    columns = choose_columns(dataset, columns)
    step, step_note = working_step(dataset.step, step_s)
    is_signed = _is_signed(dataset, columns)
    signed = keep_sign and is_signed
    times, total, units = _add_up(dataset, columns, step, keep_units, signed)
    known = np.flatnonzero(~np.isnan(total))
    if len(known) < 2:
        raise InputError(
            f"At least two time stamps need a value in every chosen column, but the data have "
            f"{len(known)}. Leave out empty columns (--column), or use a longer series."
        )
    fit_end = int(known[max(1, round(len(known) * fit_share)) - 1]) + 1
    power = Power(
        times=times,
        total=total,
        step=step,
        capacity=capacity or _capacity(np.abs(total[:fit_end])),
        night=np.zeros(len(total), dtype=bool),
        fit_end=fit_end,
        capacity_given=bool(capacity),
        columns=columns,
        unit=unit_of(dataset, columns[0]),
        units=units,
        signed=signed,
        timezone=dataset.timezone,
    )
    notes = [step_note, *_describe(dataset, power, len(known))]
    power = replace(
        power,
        notes=tuple(filter(None, notes)),
        warnings=(*_doubts(power, is_signed), *double_counting(dataset, columns)),
    )
    is_solar = not signed and _is_solar(power, dataset, source)
    return _with_nights(power, dataset) if is_solar else power


def working_step(step: pd.Timedelta, step_s: float | None) -> tuple[pd.Timedelta, str | None]:
    """The multiple of the data's step nearest to `step_s`, with a note if that is longer."""
    longer = step * fit_duration(step_s, step)[0] if step_s else step
    if longer == step:
        return step, None
    return longer, (
        f"Values every {describe_duration(step)} are averaged over {describe_duration(longer)}."
    )


def _add_up(
    dataset: Dataset, columns: tuple[str, ...], step: pd.Timedelta, keep_units: bool, signed: bool
) -> tuple[pd.DatetimeIndex, np.ndarray, np.ndarray | None]:
    index, cuts, removed = _shorten_gaps(dataset.frame.index, step)

    def on_grid(values: np.ndarray) -> pd.Series:
        series = pd.Series(values, index, copy=False)
        if step == dataset.step:
            return regular(series, step)
        return average(series, dataset.step, dataset.label, step)

    share = 1 / len(columns) if quantity_of(dataset, columns[0]) == "ghi" else 1.0
    total, units = np.zeros(len(index)), None
    for place, factor in enumerate(unit_factors(dataset, columns)):
        values = dataset.series(columns[place], quantity_of(dataset, columns[place])).to_numpy()
        values = np.where(np.isfinite(values), values * (factor * share), np.nan)
        values = values if signed else values.clip(min=0)
        total += values
        if keep_units:
            unit = on_grid(values).to_numpy()
            if units is None:
                units = np.empty((len(unit), len(columns)), dtype=np.float32)
            units[:, place] = unit
    gridded = on_grid(total)
    times = gridded.index.as_unit("us")
    if len(cuts):
        times = times + removed[np.searchsorted(cuts, times.asi8)].astype("timedelta64[us]")
    return times, gridded.to_numpy(), units


def _shorten_gaps(
    index: pd.DatetimeIndex, step: pd.Timedelta
) -> tuple[pd.DatetimeIndex, np.ndarray, np.ndarray]:
    """The index with long gaps cut, where the cuts are, and the microseconds cut before each."""
    index = index.as_unit("us")
    width = step // _MICROSECOND
    kept = max(pd.Timedelta(days=1), 500 * step) // _MICROSECOND
    excess = ((np.diff(index.asi8) - kept) // width).clip(min=0) * width
    before = np.flatnonzero(excess)
    if len(before):
        index = index - np.r_[0, excess.cumsum()].astype("timedelta64[us]")
    return index, index.asi8[before] + kept // 2, np.r_[0, excess[before].cumsum()]


def _is_signed(dataset: Dataset, columns: Sequence[str]) -> bool:
    """Whether more lies below zero than a standing plant's own use or a sensor's offset."""
    rows = dataset.frame.iloc[:: len(dataset.frame) // _ROWS_JUDGED + 1][list(columns)]
    sums = rows.to_numpy(dtype=float, na_value=np.nan) @ np.array(unit_factors(dataset, columns))
    if quantity_of(dataset, columns[0]) == "ghi" or not len(sums := sums[np.isfinite(sums)]):
        return False
    depth = _CLEARLY_NEGATIVE * np.quantile(np.abs(sums), 0.999)
    if np.mean(sums < -depth) < _SIGNED_SHARE:
        return False
    # An offset, however large, hardly varies.
    return bool(np.ptp(np.quantile(sums[sums < 0], [0.1, 0.9])) > depth)


def _negatives(dataset: Dataset, columns: Sequence[str]) -> int:
    return sum(int((dataset.frame[name] < 0).sum()) for name in columns)


def _capacity(fitted: np.ndarray) -> float:
    capacity = float(np.nanquantile(fitted, 0.999)) or float(np.nanmax(fitted))
    if capacity <= 0:
        raise InputError(
            "Output is zero or negative throughout the part used for fitting: the plant is at a "
            "standstill. Choose a period, or a column (--column), with some output."
        )
    return capacity


def _describe(dataset: Dataset, power: Power, known: int) -> list[str]:
    notes = []
    if len(power.columns) > 1:
        how = "mean" if quantity_of(dataset, power.columns[0]) == "ghi" else "sum"
        notes.append(
            f"Output is the {how} of {len(power.columns)} columns, and is missing where any is."
        )
    if not power.capacity_given:
        amount = power.amount(power.capacity)
        notes.append(f"Capacity is taken as {amount}, the 99.9th percentile of the fitting part.")
    if power.signed:
        notes.append("The series goes well below zero, so it keeps its sign.")
    elif negative := _negatives(dataset, power.columns):
        notes.append(f"Negative output counts as 0 ({counted(negative, 'value')}).")
    if missing := (power.times[-1] - power.times[0]) // power.step + 1 - known:
        notes.append(f"Gaps ({counted(missing, 'step')}) are neither filled nor scored.")
    return notes


def _doubts(power: Power, is_signed: bool) -> list[str]:
    doubts = [slow] if (slow := slow_step_warning(power.step)) else []
    above = np.mean(power.total[~np.isnan(power.total)] > power.capacity)
    if is_signed and not power.signed:
        doubts.append(
            "The series goes well below zero, as net load does. Here that counts as no output, so "
            "changes below zero are not seen. Choose the plant's own output (--column) if you can."
        )
    if power.capacity_given and above > 0.01:
        doubts.append(
            f"Output exceeds the capacity of {power.capacity:g} in {above:.0%} of the samples. "
            "Check that the capacity is the whole plant's, in the unit of the data."
        )
    later = power.total[power.fit_end :]
    if not power.capacity_given and np.sum(later > 1.1 * power.capacity) > 0.005 * len(later):
        doubts.append(
            f"Capacity is taken as {power.amount(power.capacity)} from the earlier data, but "
            f"output later reaches {power.amount(np.nanmax(later))}. Give the plant's capacity "
            "(--capacity)."
        )
    return doubts


def _is_solar(power: Power, dataset: Dataset, source: str) -> bool:
    if source != "auto":
        return source == "solar"
    fitted = slice(power.fit_end)
    is_named = all(dataset.meaning(name).source == "solar" for name in power.columns)
    return (
        is_named
        or quantity_of(dataset, power.columns[0]) == "ghi"
        or looks_solar(power.times[fitted], power.total[fitted] / power.capacity)
    )


def _with_nights(power: Power, dataset: Dataset) -> Power:
    warnings = power.warnings
    if dataset.site is None or dataset.timezone is None:
        night = night_from_past(power.total / power.capacity, power.step)
        note = (
            f"Nights are not scored. Without a site and time zone, night is output under "
            f"{DARK_SHARE:.0%} of capacity at a time that was also dark the day before."
        )
    else:
        label = dataset.label if power.step == dataset.step else "end"
        middles = midpoints(power.times, power.step, label)
        night = night_at_site(middles, dataset.site)
        power = replace(power, sun_site=dataset.site, to_middle=middles[0] - power.times[0])
        note = f"Nights (the sun less than {LOWEST_SUN_DEG}° above the horizon) are not scored."
        if (share := np.nansum(power.total[night]) / (np.nansum(power.total) or 1)) > 0.1:
            warnings += (
                f"{share:.0%} of the energy falls in the site's night. Check the coordinates and "
                "the time zone.",
            )
    return replace(power, night=night, solar=True, notes=(*power.notes, note), warnings=warnings)
