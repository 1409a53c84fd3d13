"""Calibrated prediction intervals for the next seconds to hours of wind and solar output."""

from ..plant import caution
from .analysis import analyse, estimate_bytes, estimate_seconds, resolve
from .bounds import bounds_over_time, fan, issue_times
from .model import Intervals, fit_intervals
from .scores import interval_scores
from .settings import METHODS, Settings

__all__ = [
    "METHODS",
    "Intervals",
    "Settings",
    "analyse",
    "bounds_over_time",
    "caution",
    "estimate_bytes",
    "estimate_seconds",
    "fan",
    "fit_intervals",
    "interval_scores",
    "issue_times",
    "resolve",
]
