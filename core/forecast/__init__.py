"""Reference forecasts of a periodic series, and how their error grows with the horizon."""

from .defaults import resolve
from .models import MODELS, OPERATORS, Model
from .references import daylight_mask, reference_forecasts
from .series import PeriodicSeries
from .settings import Settings

__all__ = [
    "MODELS",
    "OPERATORS",
    "Model",
    "PeriodicSeries",
    "Settings",
    "daylight_mask",
    "reference_forecasts",
    "resolve",
]
