"""The reference forecasts on simulated series, whose cycle and noise are known."""

from .analysis import analyse, estimate_bytes, estimate_seconds, resolve
from .settings import Settings
from .signal import MEASURES, simulate, variability

__all__ = [
    "MEASURES",
    "Settings",
    "analyse",
    "estimate_bytes",
    "estimate_seconds",
    "resolve",
    "simulate",
    "variability",
]
