"""Reference forecasts of a periodic series, and how their error grows with the horizon."""

from .analysis import Details, analyse, estimate_bytes, estimate_seconds
from .backtesting import Backtest, backtest
from .cycle import suggest_period
from .defaults import resolve
from .hardest import describe_hardest_times
from .layouts.choosing import own_forecasts
from .models import MODELS, OPERATORS, Model
from .references import daylight_mask, reference_forecasts
from .series import PeriodicSeries
from .settings import Settings
from .significance import diebold_mariano
from .sites import SiteBenchmark
from .wording import describe_horizon

__all__ = [
    "MODELS",
    "OPERATORS",
    "Backtest",
    "Details",
    "Model",
    "PeriodicSeries",
    "Settings",
    "SiteBenchmark",
    "analyse",
    "backtest",
    "daylight_mask",
    "describe_hardest_times",
    "describe_horizon",
    "diebold_mariano",
    "estimate_bytes",
    "estimate_seconds",
    "own_forecasts",
    "reference_forecasts",
    "resolve",
    "suggest_period",
]
