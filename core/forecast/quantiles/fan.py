"""From point forecasts at a ladder of horizons to quantiles of any target."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import replace

import numpy as np
import pandas as pd

from ...errors import InputError
from ...result import Progress, no_progress
from ...workers import one_thread
from ..models.linear import interleaved_folds
from ..models.phase_regression import Regression
from ..models.weather import Weather
from ..profiles import MAX_CYCLES, MEAN_CYCLES, seasonal, trailing
from ..series import PeriodicSeries, carried, filled, lagged, window_means, window_sums
from .forest import Cases, QuantileForest

PERCENTILES = np.arange(1, 100) / 100
FEWEST_ERRORS = 20
_RUNGS = 12
_CASES = (6_000, 20_000)
_RECENT, _DOUBT_CYCLES = pd.Timedelta(days=30), 10
_MEAN_TO_SD = 1.25
_HEADROOM, _ROUGH_HEADROOM = 1.05, 1.15
_LOW_SUN = 0.15
_TWILIGHT = pd.Timedelta(hours=1)


def ladder(steps: int, period: int, rungs: int = _RUNGS) -> list[int]:
    """The horizons that are fitted. A step between two takes the longer, from an older origin."""
    if steps <= rungs:
        return list(range(1, steps + 1))
    spaced = np.geomspace(1, steps, rungs).round().astype(int)
    spaced = np.where(spaced > 2 * period, np.rint(spaced / period).astype(int) * period, spaced)
    return sorted({*spaced[:-1].clip(max=steps).tolist(), min(period, steps), steps})


def regression_fan(
    series: PeriodicSeries,
    horizons: Sequence[int],
    levels: np.ndarray = PERCENTILES,
    seed: int = 0,
    capacity: float | None = None,
    progress: Progress = no_progress,
) -> Fan:
    """The phase regression and its quantiles, both fitted to the training rows."""
    with one_thread():
        lit = with_twilight(series)
        progress(0.0, "Learning from the inputs")
        model, centres = Regression(lit, seed, quick=True), {}
        for done, horizon in enumerate(horizons):
            progress(0.2 + 0.5 * done / len(horizons), "Fitting each horizon")
            try:
                centres[horizon] = model.forecast(horizon)
            except InputError as error:
                raise InputError(f"The series is too short or too patchy to fit. {error}") from None
        weather = model.weather
        del model
        return Fan(lit, centres, lit.fitted_rows, levels, seed, capacity, weather, progress)


def with_twilight(series: PeriodicSeries) -> PeriodicSeries:
    """The hour before and after daylight has some output too, and so a range."""
    if series.daylight is None:
        return series
    reach = max(_TWILIGHT // series.step, 1)
    near = window_sums(np.pad(series.daylight, (0, reach)) * 1.0, 2 * reach + 1)[reach:] > 0
    return replace(series, daylight=near)


class Fan:
    """Learns from the errors of `centres`, a point forecast of every row for each horizon.

    Only the errors at `rows` are used, and they must be out of sample.
    """

    def __init__(
        self,
        series: PeriodicSeries,
        centres: Mapping[int, np.ndarray],
        rows: np.ndarray,
        levels: np.ndarray = PERCENTILES,
        seed: int = 0,
        capacity: float | None = None,
        weather: Weather | None = None,
        progress: Progress = no_progress,
    ) -> None:
        self.series, self.centres, self.levels = series, centres, levels
        self.horizons, self._weather = np.array(sorted(centres)), weather
        shown, is_firm = (capacity, True) if capacity else _ceiling(series, rows)
        self.ceiling, self._is_rough_ceiling = shown if is_firm else np.inf, not is_firm
        # A plant that has since passed its ceiling has grown.
        record = filled(np.fmax.accumulate(series.values), 0.0)
        grown = (record > shown) & (capacity is None)
        self._ceilings = np.where(grown, _HEADROOM * record, shown)
        self._sun = _sun(series)
        self._rows = rows
        self._scales: dict[int, float] = {}
        self._latest = filled(carried(series.values), series.phase_mean[series.phase])
        changes = np.abs(series.values - lagged(series.values, 1))
        self._unrest = filled(window_means(changes, max(series.period // 6, 3)), 0.0)
        chosen = self._sample(np.random.default_rng(seed))
        targets = np.concatenate([np.empty(0, int), *chosen.values()])
        if (count := len(np.unique(targets))) < FEWEST_ERRORS:
            raise InputError(
                f"A range needs {FEWEST_ERRORS} past errors to learn from, and there are {count}. "
                "Give a longer series."
            )
        parts = [self._cases(horizon, at) for horizon, at in chosen.items()]
        cases = Cases(*map(np.concatenate, zip(*(vars(p).values() for p in parts), strict=True)))
        fold = interleaved_folds(targets, np.unique(targets), series.period)
        floor = float(series.bounded(np.array(-np.inf)))
        self._forest = QuantileForest(
            cases, series.values[targets], fold, levels, floor, seed, len(targets) / count, progress
        )

    @property
    def shares(self) -> np.ndarray:
        """The share of all steps ahead that each horizon serves."""
        return np.diff(self.horizons, prepend=0) / self.horizons[-1]

    def quantiles(self, horizon: int, targets: np.ndarray) -> np.ndarray:
        """A row for each target, a column for each level. NaN without a point forecast."""
        series, centre = self.series, self.centres[horizon][targets]
        result = np.full((len(targets), len(self.levels)), np.nan)
        usable = ~np.isnan(centre) & (horizon in self._scales)
        if series.daylight is not None:
            dark = ~series.daylight[targets]
            nights = series.training[~series.daylight[: series.train_end]]
            result[dark] = np.nanmedian(nights) if np.isfinite(nights).any() else 0.0
            usable &= ~dark
        if usable.any():
            result[usable] = self._forest.quantiles(self._cases(horizon, targets[usable]))
        return result

    def ahead(self) -> tuple[np.ndarray, np.ndarray]:
        """The point forecast and the quantiles of each step after the last observation."""
        first, centres, parts = self.series.last_row + 1, [], []
        for start, horizon in zip([0, *self.horizons[:-1]], self.horizons, strict=True):
            targets = np.arange(first + start, first + horizon)
            centres.append(self.centres[horizon][targets])
            parts.append(self.quantiles(horizon, targets))
        return np.concatenate(centres), np.vstack(parts)

    def _sample(self, rng: np.random.Generator) -> dict[int, np.ndarray]:
        """Targets for each horizon. A long series lends each to one horizon, a short to several."""
        series, rows = self.series, self._rows
        shares = (self.shares + 1 / len(self.horizons)) / 2
        shares *= np.clip(len(rows), *_CASES) / max(len(rows), 1)
        lots, chosen = rng.random(len(rows)), {}
        for horizon, end, share in zip(self.horizons, shares.cumsum(), shares, strict=True):
            errors = ((series.values - self.centres[horizon]) / self._sun)[rows]
            if np.isfinite(errors).any():
                size = np.nanmean(np.abs(errors))
                self._scales[horizon] = max(_MEAN_TO_SD * size, 1e-6 * series.scale)
                drawn = (end - lots) % 1 < share
                if len(at := rows[np.isfinite(errors) & drawn]):
                    chosen[horizon] = at
        return chosen

    def _lately(self, missed: np.ndarray) -> np.ndarray:
        """The size of the last month's errors against the usual, nearer 1 the fewer they are."""
        series = self.series
        steps = max(_RECENT // series.step, _DOUBT_CYCLES * series.period)
        doubt = _DOUBT_CYCLES * series.period * len(series.fitted_rows) / series.train_end
        sums, counts = (window_sums(each, steps) for each in (missed, np.isfinite(missed) * 1.0))
        return (_MEAN_TO_SD * sums + doubt) / (counts + doubt)

    def _cases(self, horizon: int, targets: np.ndarray) -> Cases:
        series, centre = self.series, self.centres[horizon]
        origins, scale = np.maximum(targets - horizon, 0), self._scales[horizon]
        missed = np.abs(series.values - centre) / (scale * self._sun)
        if series.daylight is not None:
            missed[~series.daylight] = np.nan
        mean, top = (
            series.cycles_back(trailing(series, *each), horizon)[targets]
            for each in (("mean", MEAN_CYCLES), ("max", MAX_CYCLES))
        )
        angle, own = 2 * np.pi * series.phase[targets] / series.period, centre[targets]
        columns = [own, own - mean, own / (np.abs(top) + 0.03 * series.scale), top]
        if series.daylight is not None:
            columns += [self._sun[targets], own / self._sun[targets]]
        columns += [np.full(len(targets), np.log(horizon)), np.sin(angle), np.cos(angle)]
        columns += [self._latest[origins], self._unrest[origins], series.seasons[targets]]
        columns += [window_means(missed, n * series.period)[origins] for n in (1, 7)]
        if series.follows_the_week:
            columns.append(series.weekday[targets])
        if series.day_kinds is not None:
            columns.append(series.day_kinds[targets] > 0)
        if self._weather:
            signal = self._weather.for_forecast(horizon)
            now = signal.values[targets]
            sides = (-2, -1) if self._weather.is_issued else (-2, -1, 1, 2)
            near = [filled(signal.values.take(targets + k, mode="clip"), now) for k in sides]
            columns += [now, np.mean(near, axis=0), np.std([now, *near], axis=0), near[1], near[-2]]
            columns.append(signal.leading[targets])
        features = np.nan_to_num(np.column_stack(columns).astype(np.float32))
        ceiling = self._ceilings[origins]
        if self._is_rough_ceiling:
            ceiling = np.maximum(ceiling, _ROUGH_HEADROOM * own)
        scales = scale * self._sun[targets] * self._lately(missed)[origins]
        horizons = np.full(len(targets), horizon)
        return Cases(features, np.minimum(own, ceiling), scales, ceiling, horizons)


def _sun(series: PeriodicSeries) -> np.ndarray:
    """What the errors of a solar series grow with, about 1 on average. Otherwise 1."""
    if series.daylight is None:
        return np.ones(len(series))
    usual = np.abs(seasonal(series))
    return usual / (usual[series.fitted_rows].mean() or 1) + _LOW_SUN


def _ceiling(series: PeriodicSeries, rows: np.ndarray) -> tuple[float, bool]:
    """The most that a plant's record suggests, and whether that is plainly its capacity."""
    known = series.values[: rows[-1] + 1] if len(rows) else series.training
    known = known[~np.isnan(known)]
    highest = float(known.max())
    if highest <= 0 or np.quantile(known, 0.02) > 0.1 * highest:
        return np.inf, False
    if (known >= 0.99 * highest).sum() >= max(20, 0.002 * len(known)):
        return highest, True
    if 0.7 < highest <= 1:
        return 1.0, True
    # After a whole year, only a growing plant goes much beyond its record.
    return _HEADROOM * highest if series.seasons.shape[1] else np.inf, False
