"""What can be chosen in a forecast benchmark."""

from __future__ import annotations

from dataclasses import dataclass

from ..errors import InputError
from ..settings import BaseSettings, option
from .models import MODELS

MAX_HORIZONS = 48
MAX_FORECASTS = 12
MAX_INPUTS = 24


@dataclass(frozen=True)
class Settings(BaseSettings):
    """Settings of the forecast benchmark."""

    column: str | None = option(
        None,
        "Column to forecast",
        "The observed irradiance, power, wind or load.",
        kind="column",
        advanced=False,
    )
    forecast: tuple[str, ...] = option(
        (),
        "Your forecasts",
        "Columns that forecast it, or hold its quantiles. By default, those that plainly do.",
        kind="column",
        advanced=False,
        empty="None",
    )
    known_ahead: tuple[str, ...] = option(
        (),
        "Known ahead",
        "Columns that the phase regression may read at the time it forecasts, such as a weather "
        "forecast.",
        kind="column",
        advanced=False,
        empty="None",
    )
    horizons: tuple[int, ...] = option(
        (),
        "Horizons (steps)",
        "How far ahead to forecast, such as 1,3,6. By default, from one step to one cycle.",
        minimum=1,
        maximum=100_000,
        advanced=False,
    )
    site: str | None = option(
        None, "Site", "Score this site alone. By default every site is scored.", kind="site"
    )
    test_from: str | None = option(
        None,
        "Test from (UTC)",
        "Models are fitted before this date and scored from it on. By default the first two "
        "thirds are for fitting, in whole years where possible.",
        kind="date",
    )
    holidays: str | None = option(
        None,
        "Holidays",
        "The country or region whose public holidays change the load, such as DE or DE-BY.",
        empty="None",
    )
    find_forecasts: bool = option(
        True,
        "Find my forecasts",
        "If none is chosen, score the columns that plainly forecast the output.",
    )
    clear_sky: str | None = option(
        None,
        "Clear-sky column",
        "What the column would be without cloud. It is used only if you choose it.",
        kind="column",
    )
    computed_clear_sky: bool = option(
        True,
        "Compute a clear sky",
        "Without a clear-sky column, use pvlib's for irradiance at a known site. Otherwise a "
        "profile is learned from the past.",
    )
    models: tuple[str, ...] = option(
        (),
        "Models",
        "The models to score. By default, all of them.",
        choices={name: model.title for name, model in MODELS.items()},
    )
    period_hours: float | None = option(
        None,
        "Cycle length (hours)",
        "The period after which the series repeats: a day by default, 168 for a week. Weekly and "
        "monthly data get a year.",
        minimum=0.001,
        maximum=8_784,
    )
    average_minutes: int | None = option(
        None,
        "Average to (minutes)",
        "Forecast means over this step; 0 keeps the data's own. By default, data faster than "
        "5 minutes are averaged to 15, unless horizons are given.",
        minimum=0,
        maximum=10_080,
    )
    daylight: str = option(
        "auto",
        "Score daylight only",
        "Nights are easy to forecast and would flatter every model of a solar series.",
        choices={"auto": "If the series is solar", "yes": "Yes", "no": "No"},
    )
    clock: str = option(
        "auto",
        "Clock of the cycle",
        "Load follows the local clock through summer time. Sun and wind do not.",
        choices={"auto": "Whichever fits", "local": "Local clock", "utc": "UTC"},
    )
    seed: int = option(
        0, "Random seed", "Draws the ELM's hidden layer.", minimum=0, maximum=2**32 - 1
    )

    @property
    def model_names(self) -> tuple[str, ...]:
        return tuple(name for name in MODELS if name in (self.models or MODELS))

    def _validate(self) -> None:
        if len(self.horizons) > MAX_HORIZONS:
            raise InputError(
                f"At most {MAX_HORIZONS} horizons (--horizons) can be scored at once, but "
                f"{len(self.horizons)} were given. Leave some out."
            )
