"""Forecast errors set against the regimes: the verdict at once, and the depth when asked for."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property
from typing import TypeAlias

import pandas as pd

from ...stability.labels import Labeller, Labels
from ..settings import Settings
from .checks import checklist_table
from .forecasts import Forecasts
from .hourly_tests import loess_table, significance_table
from .levels import equal_level_columns, level_table
from .mixed import MixedModel, fit_mixed_model
from .ranking import pairwise_table, regime_error_table, with_ranking
from .sensitivity import sensitivity_table
from .verdict import Comparison

Table: TypeAlias = pd.DataFrame | Callable[[], pd.DataFrame]


class ErrorStudy:
    """`robustness` has a row per model in the order given; `leading` is the most accurate one's."""

    def __init__(
        self,
        forecasts: Forecasts,
        labeller: Labeller,
        labels: Labels,
        settings: Settings,
        by_station: Callable[[], dict[str, Forecasts]] = dict,
    ) -> None:
        self._by_station = by_station
        self.forecasts, self.labeller, self.labels = forecasts, labeller, labels
        self.settings = settings
        self.comparison = comparison = Comparison(
            forecasts.errors,
            labels.unstable,
            settings.resamples,
            settings.seed,
            settings.correction,
        )
        table = comparison.table().join(equal_level_columns(comparison, forecasts.predicted))
        self.robustness = with_ranking(
            table, comparison, forecasts, labels, settings.accuracy_limit
        )
        self.leading = self.robustness.loc[self.robustness["mae"].idxmin()]
        self.regime_errors = regime_error_table(comparison, labels)

    @property
    def void(self) -> str | None:
        """Why the comparison says nothing, where even the best forecast is of something else."""
        return self.forecasts.unrelated.get(self.leading.model)

    def tables(self) -> dict[str, Table]:
        comparison, wsi = self.comparison, self.labeller.wsi
        eligible = self.robustness["passes_limit"].to_numpy()
        return {
            "robustness": self.robustness,
            "regime_errors": self.regime_errors,
            "levels": lambda: level_table(comparison, self.forecasts.predicted),
            "tests": lambda: significance_table(comparison, wsi, self.settings.permutations),
            "shifts": comparison.shift_table,
            "loess": lambda: loess_table(comparison.errors, wsi),
            "mixed_model": lambda: self._mixed.coefficients,
            "mixed_model_slopes": lambda: self._mixed.slopes,
            "mixed_model_fit": lambda: self._mixed.summary(),
            "pairwise": lambda: pairwise_table(comparison, self.robustness),
            "sensitivity": lambda: sensitivity_table(
                self.labeller, self.labels, comparison, eligible, self.settings
            ),
            "checklist": lambda: checklist_table(comparison, self.robustness),
            "errors": self._hourly_errors,
        }

    def _hourly_errors(self) -> pd.DataFrame:
        errors = self.comparison.errors
        hours = pd.DataFrame(
            {
                "wsi": self.labeller.wsi[errors.index],
                "unstable": self.comparison.unstable,
                "observed": self.forecasts.observed,
            }
        )
        by_model = {
            model: hours.assign(forecast=self.forecasts.predicted[model], abs_error=errors[model])
            for model in errors
        }
        return pd.concat(by_model, names=["model", "time"]).reset_index()

    @cached_property
    def _mixed(self) -> MixedModel:
        rows, terms = self._hourly_errors(), self.settings.mixed_terms
        if "site" in terms and len(stations := self._by_station()) > 1:
            errors = {
                name: each.errors.rename_axis(index="time", columns="model").unstack()
                for name, each in stations.items()
            }
            rows = pd.concat(errors, names=["site"]).rename("abs_error").reset_index()
            rows["wsi"] = self.labeller.wsi.reindex(rows["time"]).to_numpy()
        times = rows["time"].dt
        if "season" in terms:
            rows["season"] = (times.month % 12 // 3).map(
                dict(enumerate(("DJF", "MAM", "JJA", "SON")))
            )
        return fit_mixed_model(rows.assign(day=times.floor("D"), hour=times.hour))
