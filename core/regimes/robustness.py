"""Forecast robustness: the regime analysis, led by its verdict on forecast errors."""

from __future__ import annotations

from dataclasses import dataclass, replace
from typing import Any

from ..data import Dataset
from ..errors import InputError
from ..result import Progress, Result, no_progress
from ..settings import option, options_of
from ..stability.settings import MOST_COLUMNS
from . import columns
from . import settings as regime_settings
from .analysis import Details, estimate_bytes, estimate_seconds, run

__all__ = ["Settings", "analyse", "estimate_bytes", "estimate_seconds", "resolve"]


def _inherited(name: str, *, advanced: bool) -> Any:
    each = next(each for each in options_of(regime_settings.Settings) if each.name == name)
    return option(
        each.default,
        each.label,
        each.help,
        minimum=each.minimum,
        maximum=each.maximum,
        choices=each.choices,
        kind=each.kind,
        empty=each.empty,
        advanced=advanced,
    )


@dataclass(frozen=True)
class Settings(regime_settings.Settings):
    """The settings of the regime analysis, with the output and its forecasts in front."""

    window_h: int = _inherited("window_h", advanced=True)
    window: str = _inherited("window", advanced=True)
    labeller: str = _inherited("labeller", advanced=True)
    observed: str | None = _inherited("observed", advanced=False)
    forecast: tuple[str, ...] = _inherited("forecast", advanced=False)
    accuracy_limit: str = _inherited("accuracy_limit", advanced=False)


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Guess the weather and the observed output. An output brings its own forecasts."""
    if not settings.observed:
        given = [dataset.column(name) for name in settings.forecast if name]
        observed, forecasts = _guess_output(dataset, given)
        settings = replace(settings, observed=observed, forecast=tuple(forecasts))
    elif not settings.forecast:
        own = columns.forecasts_of(dataset, dataset.column(settings.observed))
        settings = replace(settings, forecast=tuple(own[:MOST_COLUMNS]))
    return columns.resolve(dataset, settings)


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Details]:
    """Compare forecast errors between stable and unstable weather, and rank the forecasts."""
    return run(dataset, resolve(dataset, settings or Settings()), progress, verdict_first=True)


def _guess_output(dataset: Dataset, given: list[str]) -> tuple[str, list[str]]:
    """The likeliest output, preferring one that a forecast is named after."""
    outputs = [
        name
        for quantity in ("power", "ghi", "poa")
        for name in dataset.measured(quantity)
        if name not in given
    ]
    if not outputs:
        raise InputError(
            "No column looks like power or irradiance. Choose the output whose forecasts are to "
            "be judged (--observed)."
        )
    forecasts = given or dataset.forecasts
    named_after = {output: columns.named_after(output, forecasts) for output in outputs}
    if len(outputs) == 1 and not named_after[outputs[0]]:
        alike = dataset.find(dataset.quantities[outputs[0]])
        return outputs[0], given or [name for name in forecasts if name in alike]
    output = next((name for name in outputs if named_after[name]), outputs[0])
    return output, given or named_after[output][:MOST_COLUMNS]
