"""Daily sky conditions by clearness and steadiness: the K-POP method of Kang (2014)."""

from .analysis import analyse, resolve
from .classes import CLASS_NAMES, KINDS, NONAGON, inside_nonagon, reference_stations, sky_class
from .comparison import describe_differences
from .days import classify_days, day_curve
from .published import reference_transitions
from .record import estimate_bytes, estimate_seconds
from .settings import Settings
from .site_sky import SiteSky

__all__ = [
    "CLASS_NAMES",
    "KINDS",
    "NONAGON",
    "Settings",
    "SiteSky",
    "analyse",
    "classify_days",
    "day_curve",
    "describe_differences",
    "estimate_bytes",
    "estimate_seconds",
    "inside_nonagon",
    "reference_stations",
    "reference_transitions",
    "resolve",
    "sky_class",
]
