"""The next forecast: every step ahead with its quantiles, and how that method did lately."""

from .analysis import Details, analyse, estimate_bytes, estimate_seconds
from .checking import Check
from .defaults import resolve
from .settings import Settings
from .sites import SiteForecast

__all__ = [
    "Check",
    "Details",
    "Settings",
    "SiteForecast",
    "analyse",
    "estimate_bytes",
    "estimate_seconds",
    "resolve",
]
