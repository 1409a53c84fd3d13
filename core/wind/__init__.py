"""The seasonal wind resource: censored Weibull fits, power, variation and trends."""

from .analysis import analyse, estimate_bytes, estimate_seconds
from .censoring import RADAR_LIMITS_MS, censoring_weights
from .heights import log_law, power_law
from .layout import resolve
from .patterns import speed_histogram
from .periods import SEASONS
from .settings import Settings
from .turbines import TURBINES, Turbine, parse_power_curve, reference_turbine
from .variation import Trend, linear_trend
from .weibull import WeibullFit, fit_weibull

__all__ = [
    "RADAR_LIMITS_MS",
    "SEASONS",
    "TURBINES",
    "Settings",
    "Trend",
    "Turbine",
    "WeibullFit",
    "analyse",
    "censoring_weights",
    "estimate_bytes",
    "estimate_seconds",
    "fit_weibull",
    "linear_trend",
    "log_law",
    "parse_power_curve",
    "power_law",
    "reference_turbine",
    "resolve",
    "speed_histogram",
]
