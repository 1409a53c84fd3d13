"""Which columns an analysis of regimes uses."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import replace
from typing import TypeVar

from ..data import Dataset
from ..errors import InputError
from ..stability.columns import resolve_weather
from .settings import Settings

SettingsT = TypeVar("SettingsT", bound=Settings)


def resolve(dataset: Dataset, settings: SettingsT) -> SettingsT:
    """Guess the weather columns if none is named, and refuse data that cannot give an index."""
    observed = settings.observed and dataset.column(settings.observed)
    forecast = tuple(dict.fromkeys(dataset.column(name) for name in settings.forecast if name))
    if forecast and not observed:
        raise InputError(
            f"The forecast {forecast[0]!r} has nothing to be compared with. "
            "Choose the observed column (--observed)."
        )
    return resolve_weather(dataset, replace(settings, observed=observed, forecast=forecast))


def named_after(output: str, names: Iterable[str]) -> list[str]:
    """The names that hold every word of the output's, as solar_forecast_mw does of solar_mw."""

    def words(name: str) -> set[str]:
        return set(re.findall(r"[^\W_]+", name.casefold())) - {"actual", "observed", "measured"}

    return [name for name in names if name != output and words(output) <= words(name)]


def forecasts_of(dataset: Dataset, output: str) -> list[str]:
    """The columns whose names say that they forecast `output`."""
    return named_after(output, dataset.forecasts)
