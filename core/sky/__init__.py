"""Daily sky conditions by clearness and steadiness: the K-POP method of Kang (2014)."""

from .analysis import Settings, SiteSky, analyse, resolve
from .classes import CLASS_NAMES, NONAGON, inside_nonagon, reference_stations, sky_class
from .days import classify_days, day_curve

__all__ = [
    "CLASS_NAMES",
    "NONAGON",
    "Settings",
    "SiteSky",
    "analyse",
    "classify_days",
    "day_curve",
    "inside_nonagon",
    "reference_stations",
    "resolve",
    "sky_class",
]
