"""Which columns make the index."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import replace
from typing import Any, TypeVar

import pandas as pd

from ..data import Dataset, describe_duration
from ..errors import InputError
from .hourly import HOUR
from .settings import WEATHER, IndexSettings

SettingsT = TypeVar("SettingsT", bound=IndexSettings)

FEWEST_DAYS = 7
_LONGEST_DAYS = 150 * 365


def resolve_weather(dataset: Dataset, settings: SettingsT) -> SettingsT:
    """Guess the weather columns if none is named, and refuse data that cannot give an index."""
    named = bool(settings.weather_columns or settings.signs)
    weather: dict[str, Any] = {
        quantity: _weather_column(dataset, getattr(settings, quantity), quantity, guess=not named)
        for quantity in WEATHER
    }
    resolved = replace(
        settings,
        **weather,
        feature=_columns(dataset, settings.feature),
        negative_feature=_columns(dataset, settings.negative_feature),
    )
    _check_features(resolved, named)
    _check_times(dataset)
    if settings.site and settings.site not in dataset.site_names:
        sites = ", ".join(dataset.site_names[:12]) or "no site column"
        raise InputError(f"No station is {settings.site!r} (--site). The data have: {sites}.")
    return resolved


def _weather_column(dataset: Dataset, given: str | None, quantity: str, guess: bool) -> str:
    if given:
        return dataset.column(given)
    if given is None and guess:
        # Equally likely columns go by name, so that their order in the file cannot change a label.
        names = sorted(dataset.frame, key=lambda name: (len(name), name))
        found = replace(dataset, frame=dataset.frame.iloc[:0][names]).measured(quantity)
        return next(iter(found), "")
    return ""


def _columns(dataset: Dataset, names: Iterable[str]) -> tuple[str, ...]:
    return tuple(dict.fromkeys(dataset.column(name) for name in names if name))


def _check_features(settings: IndexSettings, named: bool) -> None:
    used = [*settings.weather_columns.values(), *settings.feature, *settings.negative_feature]
    if len(used) < 2:
        found = f"only {used[0]!r}" if used else "none"
        raise InputError(
            "The index needs two or more of pressure, temperature, humidity, wind speed, wind "
            f"direction and rain, but {found} was {'chosen' if named else 'found'}. Choose the "
            "columns (--pressure, --temperature and so on), or give prepared ones (--feature)."
        )
    if twice := next((name for name in used if used.count(name) > 1), None):
        raise InputError(f"Column {twice!r} is chosen for two features. Use each column once.")


def _check_times(dataset: Dataset) -> None:
    if dataset.step > HOUR:
        raise InputError(
            "Regimes need weather every hour or faster, but these data have a step of "
            f"{describe_duration(dataset.step)}."
        )
    times = dataset.frame.index
    days = (times[-1] - times[0] + dataset.step) / pd.Timedelta(days=1)
    if days > _LONGEST_DAYS:
        raise InputError(
            f"The stamps run from {times[0].year} to {times[-1].year}, and regimes take 150 years "
            "at most. Look for a mistyped year."
        )
    if days < FEWEST_DAYS:
        raise InputError(
            f"Regimes need at least {FEWEST_DAYS} days of weather, but the data span {days:.2g}."
        )
