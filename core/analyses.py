"""The list of analyses. Pages, commands, batch runs and the report are all driven by it."""

from __future__ import annotations

from dataclasses import dataclass
from importlib import import_module
from types import ModuleType
from typing import TYPE_CHECKING, Any

from .budget import require_memory
from .errors import InputError
from .result import Progress, Result, no_progress
from .settings import BaseSettings

if TYPE_CHECKING:
    from .data import Dataset

__all__ = ["ANALYSES", "Analysis"]

_USUAL_BYTES, _USUAL_BYTES_PER_ROW = 30e6, 150


@dataclass(frozen=True)
class Analysis:
    """An analysis by name. Its module is imported only when it is used.

    The module has `Settings`, `analyse(dataset, settings, progress)`, and
    `resolve(dataset, settings)`, which fills in guessed columns and refuses unsuitable data
    without doing the work. It states its cost in `estimate_seconds` and `estimate_bytes`, and
    one that accepts data it was not made for has `caution`.
    """

    command: str
    module_name: str
    title: str
    question: str
    needs: str
    sample: str | None
    takes_data: bool = True

    @property
    def slug(self) -> str:
        """The name of its page script, its chart module and its URL."""
        return self.command.replace("-", "_")

    @property
    def settings_type(self) -> type[BaseSettings]:
        return self._module.Settings

    def resolve(self, dataset: Dataset | None, settings: BaseSettings) -> BaseSettings:
        return self._module.resolve(dataset, settings) if self.takes_data else settings

    def obstacle(self, dataset: Dataset, settings: BaseSettings | None = None) -> str | None:
        """Why the data do not suit this analysis, or None if they do."""
        try:
            self.resolve(dataset, settings or self.settings_type())
        except InputError as error:
            return str(error)
        return None

    def caution(self, dataset: Dataset) -> str | None:
        """Why data that can be analysed should not be recommended for it, or None."""
        caution = getattr(self._module, "caution", None)
        return caution(dataset) if caution else None

    def estimate_seconds(self, dataset: Dataset | None, settings: BaseSettings) -> float:
        """A rough run time on one core, for resolved settings."""
        estimate = getattr(self._module, "estimate_seconds", None)
        return estimate(dataset, settings) if estimate else 0.0

    def estimate_bytes(self, dataset: Dataset | None, settings: BaseSettings) -> float:
        """A rough peak of the memory that the work adds, for resolved settings."""
        if estimate := getattr(self._module, "estimate_bytes", None):
            return estimate(dataset, settings)
        return _USUAL_BYTES + (0 if dataset is None else _USUAL_BYTES_PER_ROW * len(dataset.frame))

    def require_memory(self, dataset: Dataset | None, settings: BaseSettings) -> float:
        """`estimate_bytes`, or a refusal if that is beyond the memory budget."""
        needed = self.estimate_bytes(dataset, settings)
        remedy = "Use a shorter period, fewer columns or sites, or lighter settings."
        require_memory(needed, f"{self.title}, with these data and settings,", remedy)
        return needed

    def run(
        self, dataset: Dataset | None, settings: BaseSettings, progress: Progress = no_progress
    ) -> Result[Any, Any]:
        return self._module.analyse(dataset, settings, progress)

    @property
    def _module(self) -> ModuleType:
        return import_module(f".{self.module_name}", __package__)


_ALL = (
    Analysis(
        "inspect",
        "inspection",
        "Data",
        "Was the file read correctly, and can its values be trusted?",
        "Any time series.",
        "graz",
    ),
    Analysis(
        "sky",
        "sky",
        "Sky classes",
        "How much sun does each day bring, and how steady is it?",
        "Irradiance (horizontal or tilted) or PV power, with the site and time zone.",
        "graz",
    ),
    Analysis(
        "sky-synth",
        "sky.synthetic",
        "Synthetic years",
        "What could other years of sky look like at this site?",
        "Some months of irradiance, level or tilted, with the site and time zone.",
        "graz",
    ),
    Analysis(
        "day-ahead",
        "sky.day_ahead",
        "Day-ahead sun",
        "How much sun will tomorrow bring, given its cloud cover?",
        "Irradiance, level or tilted, and cloud cover, with the site and time zone.",
        "greensboro",
    ),
    Analysis(
        "regimes",
        "regimes",
        "Weather regimes",
        "When is the weather settled, and when is it changing?",
        "Two or more of pressure, temperature, humidity, wind and rain, hourly or faster.",
        "la_haute_borne",
    ),
    Analysis(
        "robustness",
        "regimes.robustness",
        "Forecast robustness",
        "Do forecasts fail in unstable weather, and which one holds up?",
        "Weather columns and an observed output, with or without forecasts of it.",
        "la_haute_borne",
    ),
    Analysis(
        "wind",
        "wind",
        "Wind resource",
        "How much power is in the wind, season by season?",
        "Wind speed at one or more sites, for a season or longer.",
        "reanalysis_wind",
    ),
    Analysis(
        "wind-yield",
        "wind.longterm",
        "Long-term yield",
        "What will a turbine deliver here over the years, and how sure is that?",
        "Six months or more of wind speed, and a reference of many years such as a reanalysis.",
        "mast_with_reference",
    ),
    Analysis(
        "wind-outlook",
        "wind.outlook",
        "Wind outlook",
        "What will a turbine produce in the coming months?",
        "Three years or more of wind speed.",
        "reanalysis_wind",
    ),
    Analysis(
        "forecast",
        "forecast",
        "Forecast error",
        "How fast does forecast error grow with the horizon, and which model wins?",
        "Some weeks or more of irradiance, power, wind or load.",
        "golden_pv",
    ),
    Analysis(
        "predict",
        "forecast.predict",
        "Next forecast",
        "What will output be next, and within what range?",
        "Some weeks of power, load, irradiance or wind, ideally with weather forecasts.",
        "wind_farm_ahead",
    ),
    Analysis(
        "forecast-lab",
        "forecast.lab",
        "Forecast lab",
        "Which reference forecast suits which kind of signal?",
        "No data: the series are simulated.",
        None,
        takes_data=False,
    ),
    Analysis(
        "ramps",
        "ramps",
        "Ramp warnings",
        "Can sudden falls and rises in output be seen coming?",
        "Power or irradiance at steps of 1 second to 10 minutes.",
        "graz_summer",
    ),
    Analysis(
        "intervals",
        "intervals",
        "Prediction intervals",
        "Within what range will output stay over the next moments?",
        "Power or irradiance at steps of 1 second to 10 minutes.",
        "simulated_farm",
    ),
    Analysis(
        "storage",
        "storage",
        "Ramp limit and battery",
        "How often does output break a ramp limit, and what is the cheapest cure?",
        "Power or irradiance at steps of 1 second to 10 minutes.",
        "graz_summer",
    ),
    Analysis(
        "schedule",
        "scheduler",
        "Reserve scheduler",
        "What does it cost to smooth output by holding units in reserve?",
        "Power, in total or per unit, at steps of 1 second to 10 minutes.",
        "simulated_farm",
    ),
)

ANALYSES: dict[str, Analysis] = {each.command: each for each in _ALL}
