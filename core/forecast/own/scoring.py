"""The user's forecasts scored by lead, and set against the models at the same lead."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from ...data import Dataset
from ...errors import InputError
from ...result import Progress
from ...wording import joined
from ..backtesting import Backtest, backtest
from ..layouts.choosing import unit_sentence
from ..layouts.tables import grouped, quantile_table, unit_map
from ..models import MODELS, OPERATORS
from ..prepare import Prepared
from ..quantiles import crps, pinball
from ..settings import Settings
from ..significance import diebold_mariano
from .improving import as_it_goes

OWN_TABLES = ("own_scores", "own_quantiles", "own_comparison")
_HOUR = pd.Timedelta(hours=1)
_LEADS_COMPARED = 8
_UNDATED = -1
_TWILIGHT_SHARE = 0.005


@dataclass(frozen=True, eq=False)
class _Placed:
    """`table` has the series' `row`, the lead in `steps`, the `point` and a column per level."""

    table: pd.DataFrame
    levels: list[float]

    @property
    def is_dated(self) -> bool:
        return bool((self.table["steps"] != _UNDATED).any())

    def at(self, steps: int, length: int) -> np.ndarray:
        rows, values = self.table[self.table["steps"] == steps], np.full(length, np.nan)
        values[rows["row"]] = rows["point"]
        return values


class OwnForecasts:
    """The chosen forecasts of one site, on the rows of its series."""

    def __init__(self, dataset: Dataset, settings: Settings, prepared: Prepared) -> None:
        self._settings, self._series = settings, prepared.series
        self._hours = self._series.step / _HOUR
        column, series = str(settings.column), prepared.series
        self._wanted = ~np.isnan(series.values)
        if series.daylight is not None:
            self._wanted &= series.daylight
        self._placed = {
            each.name: _place(quantile_table(dataset, each, column), each.levels, prepared, column)
            for each in grouped(dataset, settings.forecast)
        }
        self.undated = {
            name: each.at(_UNDATED, len(series))
            for name, each in self._placed.items()
            if not each.is_dated
        }
        units = {
            unit_sentence(dataset, name, column): unit_map(dataset, name, column) is None
            for name in settings.forecast
        }
        self.notes = tuple(text for text, is_doubt in units.items() if text and not is_doubt)
        self.warnings = tuple(text for text, is_doubt in units.items() if is_doubt)
        self.warnings += tuple(
            f"The forecast {name!r} has no value at any observed time, and is left out."
            for name, each in self._placed.items()
            if each.is_dated and not self._wanted[each.table["row"]].any()
        )
        if self.undated:
            self.notes += (
                f"The data do not say how far ahead {joined(map(repr, self.undated), 4)} "
                f"{'was' if len(self.undated) == 1 else 'were'} issued, so the same error is shown "
                "at every horizon. The fair comparison is at the real lead.",
            )
        if len(self.undated) < len(self._placed):
            self.notes += (
                "A forecast with issue times is scored at each horizon on its issues of exactly "
                "that lead, and is compared with the models on those targets alone.",
            )

    def paired(self, test: Backtest) -> Iterator[tuple[str, Backtest]]:
        """For each forecast with issue times, the models and it on the targets that it has."""
        for name, each in self._placed.items():
            if each.is_dated and (narrowed := self._beside(test, name)):
                yield name, narrowed

    def tables(self, test: Backtest, progress: Progress) -> dict[str, pd.DataFrame]:
        """Those of `OWN_TABLES` that have rows."""
        scores, quantiles, comparisons = [], [], []
        for name, each in self._placed.items():
            # Twilight counts too, where the forecast itself expects some output.
            lit = each.table["point"] > _TWILIGHT_SHARE * self._series.scale
            known = ~np.isnan(self._series.values[each.table["row"]])
            table = each.table[self._wanted[each.table["row"]] | (lit & known)]
            for steps, rows in table.groupby("steps"):
                key = {"forecast": name, "lead_h": np.nan if steps < 0 else steps * self._hours}
                observed = self._series.values[rows["row"]]
                spread, by_level = _quantile_scores(
                    observed, rows[each.levels].to_numpy(float), each.levels
                )
                scores.append(key | _point_scores(observed, rows["point"].to_numpy()) | spread)
                quantiles += [key | row for row in by_level]
        for name, pair in self._pairs_to_compare(test, progress):
            is_dated = self._placed[name].is_dated
            horizons = pair.horizons if is_dated else pair.horizons[-1:]
            comparisons += [self._compared(pair, name, h, is_dated) for h in horizons]
        found = zip(OWN_TABLES, (scores, quantiles, comparisons), strict=True)
        return {name: pd.DataFrame(rows) for name, rows in found if rows}

    def _beside(self, test: Backtest, name: str) -> Backtest | None:
        series = self._series
        values = np.array([self._placed[name].at(h, len(series)) for h in test.horizons])
        values = values[:, series.train_end :]
        scored = test.scored & np.isfinite(values)
        kept = (scored & (test.observed != 0)).any(axis=1)
        if not kept.any():
            return None
        forecasts = {n: each for n, each in test.forecasts.items() if n in MODELS} | {name: values}
        return replace(
            test,
            horizons=tuple(np.array(test.horizons)[kept].tolist()),
            forecasts={n: each[kept] for n, each in forecasts.items()},
            scored=scored[kept],
        )

    def _pairs_to_compare(
        self, test: Backtest, progress: Progress
    ) -> Iterator[tuple[str, Backtest]]:
        """Those with issue times need the models run again, at a spread of their own leads."""
        yield from ((name, test) for name in self.undated if name in test.forecasts)
        series, chosen = self._series, self._settings.model_names
        leads = {}
        for name, each in self._placed.items():
            rows, steps = each.table["row"], each.table["steps"]
            tested = self._wanted[rows] & (rows - steps >= series.train_end - 1)
            own = np.unique(steps[tested & steps.between(1, len(series) // 4)])
            if len(own):
                leads[name] = own[np.linspace(0, len(own) - 1, _LEADS_COMPARED).round().astype(int)]
        if not leads:
            return
        models = [name for name in chosen if name in (*OPERATORS, "phase_regression")] or chosen
        horizons = sorted({int(steps) for own in leads.values() for steps in own})
        try:
            again = backtest(
                series, horizons, models, None, self._settings.seed, lambda _, s: progress(1.0, s)
            )
        except InputError as error:
            self.warnings += (f"The models could not be run at your forecast's leads. {error}",)
            return
        yield from ((name, pair) for name in leads if (pair := self._beside(again, name)))

    def _compared(
        self, test: Backtest, name: str, horizon: int, is_dated: bool
    ) -> dict[str, object]:
        at, errors = test.errors(horizon)
        observed, missed = test.observed[at], dict(zip(test.names, errors, strict=True))
        rmse = {each: float(np.sqrt(np.mean(own**2))) for each, own in missed.items()}
        models = [each for each in rmse if each in MODELS]
        best = min(models, key=rmse.__getitem__)
        simple = min((m for m in models if m in OPERATORS), key=rmse.__getitem__, default=None)
        partner = "phase_regression" if "phase_regression" in models else best
        row = {"forecast": name, "horizon_hours": horizon * self._hours, "is_its_lead": is_dated}
        row |= {"n": len(at), "mean_observed": np.abs(observed).mean(), "rmse": rmse[name]}
        row |= {"best_model": best, "model_rmse": rmse[best], "best_operator": simple}
        row |= {"operator_rmse": rmse[simple] if simple else np.nan, "combined_with": partner}
        for kind, sources in (("recalibrated", [name]), ("combined", [name, partner])):
            inputs = np.column_stack([observed + missed[each] for each in sources])
            better = self._series.bounded(as_it_goes(inputs, observed, at, horizon)) - observed
            losses = np.array([better, missed[name]]) ** 2
            row[f"{kind}_rmse"] = np.sqrt(losses[0].mean())
            row[f"{kind}_p_value"] = diebold_mariano(losses, horizon, self._series.period, at)[1][
                0, 1
            ]
        return row


def _place(table: pd.DataFrame, levels: list[float], prepared: Prepared, column: str) -> _Placed:
    grid, times = prepared.grid, prepared.series.times
    values = table[["point", *levels]]
    if prepared.quantity:
        # The series is in W/m², whatever the column's own unit.
        given, used = (grid.dataset.series(column, each) for each in (None, prepared.quantity))
        values = values * (used.abs().sum() / (given.abs().sum() or 1))
    rows = grid.rows(table.index, None, times)
    # The lead counts to the stamp of the series' own row, in whole steps.
    lead = table["lead_h"].to_numpy() + ((times[rows] - table.index) / _HOUR).to_numpy()
    steps = np.nan_to_num(np.floor(lead.clip(0) / (grid.step / _HOUR) + 1e-6), nan=_UNDATED)
    keyed = values.reset_index(drop=True).assign(row=rows, steps=steps.astype(int))
    return _Placed(keyed[rows >= 0].groupby(["row", "steps"]).mean().reset_index(), levels)


def _point_scores(observed: np.ndarray, forecast: np.ndarray) -> dict[str, float]:
    errors, size = forecast - observed, np.abs(observed).mean() or np.nan
    rmse, mae = np.sqrt(np.mean(errors**2)), np.abs(errors).mean()
    shares = {"nrmse": rmse / size, "nmae": mae / size}
    return {"n": len(errors), **shares, "rmse": rmse, "mae": mae, "mbe": errors.mean()}


def _quantile_scores(
    observed: np.ndarray, quantiles: np.ndarray, levels: list[float]
) -> tuple[dict[str, float], list[dict[str, float]]]:
    """Scores of the whole set, with the range nearest to P10-P90, and those of each level."""
    known = np.isfinite(quantiles).all(axis=1)
    if not levels or not known.any():
        return {}, []
    observed, quantiles = observed[known], quantiles[known]
    losses = pinball(observed, quantiles, levels).mean(axis=0)
    below = (observed[:, None] <= quantiles).mean(axis=0)
    by_level = [
        {"quantile": level, "n": len(observed), "share_below": share, "pinball": loss}
        for level, share, loss in zip(levels, below, losses, strict=True)
    ]
    if len(levels) < 2:
        return {"pinball": losses.mean()}, by_level
    low = int(np.abs(np.array(levels[:-1]) - 0.1).argmin())
    high = low + 1 + int(np.abs(np.array(levels[low + 1 :]) - 0.9).argmin())
    return {
        "pinball": losses.mean(),
        "crps": crps(observed, quantiles, levels).mean(),
        "lower_quantile": levels[low],
        "upper_quantile": levels[high],
        "coverage": ((quantiles[:, low] <= observed) & (observed <= quantiles[:, high])).mean(),
        "width": (quantiles[:, high] - quantiles[:, low]).mean(),
    }, by_level
