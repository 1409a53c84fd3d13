"""One site's benchmark, and the tables that can be drawn from it."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace

import pandas as pd

from ..data import Dataset, midpoints
from ..result import Progress, no_progress
from ..wording import counted
from . import breakdowns, ranking
from .backtesting import Backtest, backtest
from .cycle import phase_statistics, suggest_period
from .models import MODELS
from .outlook import next_forecast
from .own.scoring import OwnForecasts
from .prepare import Prepared, prepare
from .settings import Settings
from .significance import FEWEST_TO_RANK, pairwise_tests
from .wording import describe_horizon

_HOUR = pd.Timedelta(hours=1)
_LONGEST_SUGGESTION = pd.Timedelta(days=10)


class SiteBenchmark:
    """The scores of one site. `table(name)` gives its rows of any table of the result."""

    def __init__(
        self, dataset: Dataset, settings: Settings, progress: Progress = no_progress
    ) -> None:
        self.dataset, self.settings = dataset, settings
        prepared = prepare(dataset, settings)
        own = OwnForecasts(dataset, settings, prepared)
        series, test = prepared.series, self._run(prepared, own, progress)
        self.step, self.period, self.unit = series.step, series.period, prepared.unit
        self.cycle_clock, self.solar = series.timezone, series.daylight is not None
        self.horizons, self.names = test.horizons, test.names
        self.scores = self._described(test.scores())
        self.notes = (*_period_notes(prepared), *prepared.notes, *_scoring_notes(test), *own.notes)
        self.warnings = (*prepared.warnings, *test.warnings, *_few_targets(test))
        self._label = prepared.grid.label
        self._test: Backtest | None = test
        self._tables = {"diebold_mariano": pairwise_tests(test, self.period)}
        self._tables |= {
            name: table.assign(unit=self.unit) for name, table in own.tables(test, progress).items()
        }
        self.warnings += own.warnings
        # A forecast with issue times has targets of its own, so it takes no part in the ranking.
        dated = {name: self._described(each.scores()) for name, each in own.paired(test)}
        mine = [rows[rows["model"] == name] for name, rows in dated.items()]
        self._tables["scores"] = pd.concat([self.scores, *mine], ignore_index=True)
        skills = [(name, ranking.skill(rows)) for name, rows in dated.items()]
        skills = [rows[rows["model"] == name] for name, rows in skills]
        self._tables["skill"] = pd.concat([ranking.skill(self.scores), *skills], ignore_index=True)
        self._outlooks: dict[str, pd.DataFrame] = {}

    @property
    def backtest(self) -> Backtest:
        if self._test:
            return self._test
        prepared = prepare(self.dataset, self.settings)
        return self._run(prepared, OwnForecasts(self.dataset, self.settings, prepared))

    @property
    def local_clock(self) -> str:
        """The clock of the hours and months in the breakdowns."""
        return self.dataset.timezone or "UTC"

    def release(self) -> None:
        """Drop the forecasts to save memory. They are computed again when needed."""
        self._test = None

    def has_table(self, name: str) -> bool:
        return name in TABLES or name in self._tables

    def table(self, name: str) -> pd.DataFrame:
        if name not in self._tables:
            self._tables[name] = TABLES[name](self)
        return self._tables[name]

    def next_forecast(self, model: str | None = None) -> pd.DataFrame:
        """The forecast from the end of the data, by default of the model that scored best."""
        ours = self.scores[self.scores["model"].isin(MODELS)]
        model = model or str(ours.groupby("model")["nrmse"].mean().idxmin())
        if model not in self._outlooks:
            settings = replace(self.settings, horizons=self.horizons)
            ahead = next_forecast(self.dataset, settings, model)
            self._outlooks[model] = ahead.assign(unit=self.unit)
        return self._outlooks[model]

    def _run(
        self, prepared: Prepared, own: OwnForecasts, progress: Progress = no_progress
    ) -> Backtest:
        given = self.settings
        return backtest(
            prepared.series, given.horizons, given.model_names, own.undated, given.seed, progress
        )

    def _described(self, scores: pd.DataFrame) -> pd.DataFrame:
        scores.insert(2, "horizon_hours", scores["horizon_steps"] * (self.step / _HOUR))
        return scores.assign(unit=self.unit)

    def _errors_by(self, name: str, groups: Callable[[pd.DatetimeIndex], object]) -> pd.DataFrame:
        test = self.backtest
        middles = midpoints(test.times, self.step, self._label).tz_convert(self.local_clock)
        return breakdowns.errors_by(test, name, groups(middles)).assign(unit=self.unit)

    def _by_sky_class(self) -> pd.DataFrame:
        column = str(self.settings.column)
        return self._errors_by(
            "sky_class", lambda at: breakdowns.sky_classes(self.dataset, column, at)
        )

    def _by_regime(self) -> pd.DataFrame:
        return self._errors_by(
            "regime", lambda at: breakdowns.regimes(self.dataset, at.tz_convert("UTC"))
        )

    def _test_forecasts(self) -> pd.DataFrame:
        frame = self.backtest.frame(self.horizons[0]).dropna(subset="observed").reset_index()
        frame.insert(1, "horizon_steps", self.horizons[0])
        return frame


TABLES: dict[str, Callable[[SiteBenchmark], pd.DataFrame]] = {
    "scores": lambda site: site.scores,
    "winners": lambda site: ranking.winners(site.scores, site.table("diebold_mariano")),
    "skill": lambda site: ranking.skill(site.scores),
    "diebold_mariano": lambda site: pairwise_tests(site.backtest, site.period),
    "by_hour": lambda site: site._errors_by("hour", lambda at: at.hour),
    "by_month": lambda site: site._errors_by("month", lambda at: at.month),
    "by_sky_class": SiteBenchmark._by_sky_class,
    "by_regime": SiteBenchmark._by_regime,
    "phase_statistics": lambda site: phase_statistics(
        prepare(site.dataset, site.settings).series, site.horizons
    ),
    "next_forecast": SiteBenchmark.next_forecast,
    "test_forecasts": SiteBenchmark._test_forecasts,
}


def _period_notes(prepared: Prepared) -> list[str]:
    series = prepared.series
    zone = prepared.grid.dataset.timezone
    rows = [0, series.train_end - 1, series.train_end, series.last_row]
    first, end, split, last = series.times[rows].tz_convert(zone or "UTC")
    notes = [
        f"Fitted on {first:%Y-%m-%d} to {end:%Y-%m-%d}, and scored "
        f"from {split:%Y-%m-%d %H:%M} to {last:%Y-%m-%d} ({zone or 'as written'})."
    ]
    longest = max(_LONGEST_SUGGESTION // series.step, 2 * series.period, 400)
    found = suggest_period(series.training, longest)
    used = describe_horizon(series.period * series.step / _HOUR)
    if found is None:
        return [*notes, f"The cycle is taken as {used}. The training data show no strong one."]
    if abs(found - series.period) <= series.period / 50:
        return [*notes, f"The cycle is {used}, as the training data suggest."]
    return [
        *notes,
        f"The cycle is taken as {used}, but the training data repeat more closely after "
        f"{describe_horizon(found * series.step / _HOUR)}. To use that, set the cycle length "
        f"(--period-hours {found * series.step / _HOUR:.6g}).",
    ]


def _few_targets(test: Backtest) -> list[str]:
    fewest = int(test.scored.sum(axis=1).min())
    if fewest >= FEWEST_TO_RANK:
        return []
    return [
        f"The scores rest on as few as {counted(fewest, 'target')}, too few to rank the models. "
        "Give more data, or test from an earlier date (--test-from)."
    ]


def _scoring_notes(test: Backtest) -> list[str]:
    notes = ["All models are scored on the same targets, where none lacks an input."]
    if not test.mean_is_usable:
        notes.append(
            "The mean is near or below zero, so errors are shares of the mean absolute value."
        )
    return notes
