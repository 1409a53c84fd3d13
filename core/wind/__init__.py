"""The seasonal wind resource: censored Weibull fits, power, variation and trends."""

from .analysis import analyse, estimate_bytes, estimate_seconds
from .censoring import RADAR_LIMITS_MS, censoring_weights
from .heights import log_law, power_law
from .layout import resolve
from .mast.air import air_density
from .mast.shear import shear_exponent
from .mast.turbulence import turbulence_by_speed
from .operation import measured_curve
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
    "air_density",
    "analyse",
    "censoring_weights",
    "estimate_bytes",
    "estimate_seconds",
    "fit_weibull",
    "linear_trend",
    "log_law",
    "measured_curve",
    "parse_power_curve",
    "power_law",
    "reference_turbine",
    "resolve",
    "shear_exponent",
    "speed_histogram",
    "turbulence_by_speed",
]
