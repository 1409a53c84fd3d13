"""Settings of the day-ahead estimate, and the columns they default to."""

from __future__ import annotations

from dataclasses import dataclass, replace
from datetime import date

from ...data import Dataset
from ...errors import InputError
from ...settings import option
from ..record import RecordSettings, resolve_one_site
from .issues import names_issue_time

FULL_COVER = {"percent": 100, "fraction": 1, "tenths": 10, "oktas": 8}
SKY_INVISIBLE_OKTAS = 9
_MOST_TYPED_VALUES = 24


@dataclass(frozen=True)
class Settings(RecordSettings):
    """Settings of the day-ahead estimate."""

    cloud: str | None = option(
        None,
        "Observed cover column",
        "Total cloud cover as it was observed: a fraction, percent, tenths or oktas.",
        kind="column",
        quantity="cloud",
        advanced=False,
    )
    cloud_forecast: str | None = option(
        None,
        "Forecast cover column",
        "Cloud cover as it was forecast the day before. Without one, observed cover stands in.",
        kind="column",
        quantity="cloud",
    )
    issue_time: str | None = option(
        None,
        "Issue time column",
        "When each value of the forecast column was issued. Late issues are not used.",
        kind="text_column",
    )
    forecast_file: str | None = option(
        None,
        "Cover forecasts with issue times (CSV)",
        "Columns issue_time, valid_time and cover, with any number of issues per valid time. "
        "It replaces the forecast column.",
        kind="file",
    )
    issue_deadline: float = option(
        18.0,
        "Issue deadline (hour)",
        "The last forecast issued before this hour of the day before, in local standard time, "
        "is used.",
        minimum=0,
        maximum=24,
    )
    longest_gap: float = option(
        6.0,
        "Longest gap in cover (hours)",
        "Cover is interpolated between values no further apart than this.",
        minimum=1,
        maximum=24,
    )
    test_from: str | None = option(
        None,
        "Test from",
        "Days before this date are fitted and the rest scored. By default, the last third.",
        kind="date",
    )
    tomorrow_cover: tuple[float, ...] = option(
        (),
        "Tomorrow's cloud cover",
        "One value for the whole day, or several from morning to evening, separated by commas.",
        minimum=0,
        maximum=100,
        advanced=False,
    )
    cover_unit: str = option(
        "percent",
        "Unit of typed cover",
        "The unit of tomorrow's cover and of the forecast file. Columns have their own units.",
        choices=tuple(FULL_COVER),
        advanced=False,
    )
    tomorrow: str | None = option(
        None,
        "Tomorrow's date",
        "It sets the hours of daylight and the kWh/m². By default, the day after the data.",
        kind="date",
        advanced=False,
    )

    def _validate(self) -> None:
        if len(self.tomorrow_cover) > _MOST_TYPED_VALUES:
            raise InputError(
                f"Tomorrow's cloud cover (--tomorrow-cover) takes at most {_MOST_TYPED_VALUES} "
                f"values, but has {len(self.tomorrow_cover)}. Give one for each hour at most."
            )
        for value in self.tomorrow_cover:
            self.check_cover(value, "Tomorrow's cloud cover (--tomorrow-cover)")
        if self.tomorrow:
            _check_date(self.tomorrow)

    def check_cover(self, value: float, subject: str) -> None:
        full = FULL_COVER[self.cover_unit]
        if not 0 <= value <= full and (self.cover_unit, value) != ("oktas", SKY_INVISIBLE_OKTAS):
            raise InputError(
                f"{subject} must be from 0 to {full} as {self.cover_unit}, but has {value:g}. "
                "Correct it, or choose its unit (--cover-unit)."
            )

    @property
    def has_forecast(self) -> bool:
        return bool(self.cloud_forecast or self.forecast_file)


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the columns and the site, or raise `InputError` if the data do not suit."""
    settings = resolve_one_site(dataset, settings)
    covers = [
        name
        for name in dataset.find("cloud")
        if name not in (settings.cloud, settings.cloud_forecast)
    ]
    cloud = _column(
        dataset, settings.cloud, [name for name in covers if name not in dataset.forecasts]
    )
    # Naming the observed cover alone asks for a test of the conversion.
    named = settings.cloud or settings.forecast_file
    forecasts = [] if named else [name for name in covers if name in dataset.forecasts]
    forecast = _column(dataset, settings.cloud_forecast, forecasts)
    settings = replace(
        settings,
        cloud=cloud,
        cloud_forecast=forecast,
        issue_time=_issue_column(dataset, settings.issue_time, bool(forecast)),
    )
    if not (cloud or settings.has_forecast or settings.tomorrow_cover):
        raise InputError(
            "No column looks like cloud cover. If one is, choose it (--cloud or "
            "--cloud-forecast). Without one, type tomorrow's cover (--tomorrow-cover) for an "
            "estimate from published constants."
        )
    return settings


def _column(dataset: Dataset, given: str | None, guesses: list[str]) -> str | None:
    if given is None:
        return guesses[0] if guesses else None
    return given and dataset.column(given)


def _issue_column(dataset: Dataset, given: str | None, wanted: bool) -> str | None:
    texts = [name for name in dataset.frame.columns if name not in dataset.numeric_columns]
    if given is None:
        return next(filter(names_issue_time, texts), None) if wanted else None
    if given and given not in texts:
        raise InputError(
            f"There is no column of times called {given!r} (--issue-time). The data have: "
            f"{', '.join(map(repr, texts)) or 'none'}."
        )
    return given


def _check_date(text: str) -> None:
    try:
        valid = 1900 <= date.fromisoformat(text).year <= 2200
    except ValueError:
        valid = False
    if not valid:
        raise InputError(
            f"Tomorrow's date (--tomorrow) must be a date from 1900 to 2200, such as 2024-06-21, "
            f"but is {text!r}."
        )
