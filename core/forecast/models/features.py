"""The inputs of the phase regression. Each is known at the origin of its forecast."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
import pandas as pd

from ..profiles import MAX_CYCLES, MEAN_CYCLES, trailing
from ..series import PeriodicSeries, filled, lagged, window_means, window_sums
from .weather import Weather

_WEEK_DAYS = 7
_WEEKS_AVERAGED = 4
_MANY_CYCLES = 100
_WINDOW_SHARES = (1 / 24, 1 / 6, 1)
# Keeps a ratio at its usual value while the reference is near zero, as at dawn.
_RATIO_DAMPING = 0.03

_Reader = Callable[[np.ndarray], np.ndarray]


class Features:
    """Builds the design matrix of any horizon from columns that are computed once."""

    def __init__(self, series: PeriodicSeries) -> None:
        self._series = series
        self._mean = trailing(series, "mean", MEAN_CYCLES)
        self._max = trailing(series, "max", MAX_CYCLES)
        self._recent = trailing(series, "mean", _WEEK_DAYS)
        self._usual = series.phase_mean[series.phase]
        self._usual_so_far = (
            trailing(series, "mean", _MANY_CYCLES) if _has_few_cycles(series) else None
        )
        self._usual_at_origin = (
            self._usual if self._usual_so_far is None else self._back(self._usual_so_far, 1)
        )
        self._has_envelope = series.clear_sky is not None or series.daylight is not None
        self._profile = self._back(self._mean, 1)
        self._values = filled(series.values, self._profile)
        self._windows = sorted({max(round(series.period * s), 3) for s in _WINDOW_SHARES})
        self._weekly = self._weekly_columns() if series.follows_the_week else []
        week = _WEEK_DAYS * series.period
        self._last_week = [self._back(past, 1, week) for past in self._weekly]
        self._at_origin = self._origin_columns()
        highest = self._back(self._max, 1)
        self._ratios_to_max = self._ratios(highest)
        clear = series.clear_sky
        self._clear = None if clear is None else filled(clear, highest)
        self._ratios_to_clear = (
            np.empty((0, 0)) if self._clear is None else self._ratios(self._clear)
        )

    def matrix(self, horizon: int, targets: np.ndarray) -> np.ndarray:
        """A row for each of the `targets`: a constant, the other `basic` columns, then the rest."""
        origins = targets - horizon
        back = self._reader(targets, horizon)
        envelopes = [(back(self._max), self._ratios_to_max[origins])]
        if self._clear is not None:
            envelopes.insert(0, (self._clear[targets], self._ratios_to_clear[origins]))
        scaled = [np.column_stack([top, ratios * top[:, None]]) for top, ratios in envelopes]
        usual = self._usual[targets] if self._usual_so_far is None else back(self._usual_so_far)
        plain = [self._values[origins], usual, self._usual_at_origin[origins]]
        plain += map(back, (self._values, self._mean, self._recent))
        if self._weekly:
            plain += self._week_columns(horizon, targets, back)
        ordered = [*scaled, *plain] if self._has_envelope else [*plain, *scaled]
        constant = np.full(len(targets), self._series.scale)
        seasons = self._series.seasons[targets] * usual[:, None]
        return np.column_stack([constant, *ordered, self._at_origin[origins], seasons])

    @property
    def basic(self) -> int:
        """How many columns make up the simple model that a short series falls back towards.

        That is CLIPER: on the ratio to the envelope where there is one, else on the value.
        """
        return 3 if self._has_envelope else 2

    def profile(self, horizon: int) -> np.ndarray:
        """The mean of the last cycles at each target's phase."""
        return self._back(self._mean, horizon)

    def _back(self, values: np.ndarray, horizon: int, cycle: int | None = None) -> np.ndarray:
        return self._reader(np.arange(len(values)), horizon, cycle)(values)

    def _reader(self, targets: np.ndarray, horizon: int, cycle: int | None = None) -> _Reader:
        """Reads a column whole cycles before each target; the usual value where it has none."""
        rows, usual = self._series.rows_back(targets, horizon, cycle), self._usual[targets]
        exists, rows = rows >= 0, np.maximum(rows, 0)
        return lambda values: filled(np.where(exists, values[rows], np.nan), usual)

    def _origin_columns(self) -> np.ndarray:
        values = self._values
        anomaly = self._series.values - self._profile
        columns = [self._profile, self._back(values, 1)]
        columns += [filled(lagged(self._series.values, lag), values) for lag in (1, 2)]
        columns += [filled(lagged(self._profile, 1), self._profile)]
        columns += [filled(window_means(anomaly, steps), 0.0) for steps in self._windows]
        if self._series.daylight is None:
            columns.append(self._back(self._recent, 1))
        for last_week in self._last_week:
            columns += [last_week, filled(lagged(last_week, 1), last_week)]
        return np.column_stack(columns).astype(np.float32)

    def _ratios(self, reference: np.ndarray) -> np.ndarray:
        """Value over reference, less its usual level: now, a step back and over longer windows."""
        series = self._series
        base = np.where(np.isnan(series.values), 0, np.abs(reference))
        usual = np.nansum(np.abs(series.training)) / (base[: series.train_end].sum() or 1)
        excess = filled(series.values - usual * reference, 0.0)
        damping = _RATIO_DAMPING * series.scale
        now = (excess / (base + damping)).clip(-2, 2)
        before = filled(lagged(now, 1), 0.0)
        columns = [now, before]
        for steps in self._windows:
            ratio = window_sums(excess, steps) / (window_sums(base, steps) + damping)
            columns.append(ratio.clip(-2, 2))
        if series.daylight is not None:
            # A steady sky lasts longer than a broken one.
            unrest = window_sums(np.abs(now - before), self._windows[0]) / self._windows[0]
            columns += [np.abs(now), unrest, now * unrest]
        return np.column_stack(columns).astype(np.float32)

    def _weekly_columns(self) -> list[np.ndarray]:
        week = _WEEK_DAYS * self._series.period
        weeks = [self._values]
        for _ in range(_WEEKS_AVERAGED - 1):
            weeks.append(filled(self._series.cycles_back(weeks[-1], 1, week), weeks[-1]))
        # A median passes over the odd holiday.
        return [self._values, np.median(weeks, axis=0)]

    def _week_columns(
        self, horizon: int, targets: np.ndarray, days_back: _Reader
    ) -> list[np.ndarray]:
        series = self._series
        weeks_back = self._reader(targets, horizon, _WEEK_DAYS * series.period)
        columns = []
        for past, last_week in zip(self._weekly, self._last_week, strict=True):
            columns += [weeks_back(past), days_back(last_week)]
        weekday = series.weekday[targets]
        return columns + [series.scale * (weekday == day) for day in (0, 4, 5, 6)]


class WeatherFeatures:
    """Further columns, from what the known-ahead inputs suggest and how that has erred lately."""

    def __init__(self, series: PeriodicSeries, weather: Weather) -> None:
        self._series, self._weather = series, weather
        latest = weather.at(1).values
        errors = series.values - latest
        windows = sorted({1, 2, *(max(round(series.period * s), 3) for s in (1 / 6, 1, 14))})
        self._at_origin = np.column_stack(
            [filled(window_means(errors, steps), 0.0) for steps in windows]
        ).astype(np.float32)
        recent = series.over_cycles(
            errors,
            lambda table: pd.DataFrame(table).rolling(_WEEK_DAYS, min_periods=1).mean().to_numpy(),
        )
        self._by_phase = [filled(errors, 0.0), filled(recent, 0.0)]
        sizes = window_means(np.abs(latest), 14 * series.period) + _RATIO_DAMPING * series.scale
        self._bias = filled(self._at_origin[:, -1] / sizes, 0.0)

    def columns(self, horizon: int) -> Callable[[np.ndarray], np.ndarray]:
        """From targets to their rows. The first column is the suggested output itself."""
        series, signal = self._series, self._weather.for_forecast(horizon).values
        around = [signal, filled(lagged(signal, 1), signal)]
        if not self._weather.is_issued:
            around.append(filled(lagged(signal[::-1], 1)[::-1], signal))
        around.append(signal * filled(lagged(self._bias, horizon), 0.0))
        around += [filled(series.cycles_back(each, horizon), 0.0) for each in self._by_phase]
        if series.follows_the_week:
            week = _WEEK_DAYS * series.period
            around.append(filled(series.cycles_back(self._by_phase[0], horizon, week), 0.0))
        return lambda targets: np.column_stack(
            [*(each[targets] for each in around), self._at_origin[targets - horizon]]
        )


def _has_few_cycles(series: PeriodicSeries) -> bool:
    """The mean of a few cycles holds much of each training target, and a fit would trust it."""
    return int(np.count_nonzero(~np.isnan(series.training))) < _MANY_CYCLES * series.period
