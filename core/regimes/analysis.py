"""The regime analysis."""

from __future__ import annotations

from dataclasses import dataclass

import pandas as pd

from ..data import Dataset
from ..result import Progress, Result, build_result, no_progress
from .columns import resolve
from .hourly import HourlyClock
from .labels import Labeller
from .settings import Settings
from .weather import build_weather, stations_of


@dataclass(frozen=True, eq=False)
class Details:
    clock: HourlyClock


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Details]:
    """Label each hour as stable or unstable."""
    settings = resolve(dataset, settings or Settings())
    weather = build_weather(stations_of(dataset, settings), settings)
    labeller = Labeller(weather.index, settings.window_h, settings.window == "trailing")
    labels = labeller.label(settings)
    return build_result(
        dataset,
        settings,
        tables={"timeline": labeller.timeline(labels)},
        findings=[f"{labels.unstable.mean():.0%} of the hours are unstable."],
        details=Details(weather.clock),
        notes=weather.notes,
        warnings=weather.warnings,
    )


def unstable_at(result: Result[Settings, Details], moments: pd.DatetimeIndex) -> pd.Series:
    """1 where a moment lies in an unstable hour, 0 in any other labelled hour, else NaN.

    For intervals, pass their midpoints.
    """
    unstable = result.tables["timeline"].set_index("time")["unstable"].astype(float)
    return unstable.reindex(result.details.clock.stamps(moments)).set_axis(moments)
