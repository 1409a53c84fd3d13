"""What a file holds, how it was read, and how far its values can be trusted."""

from .analysis import Inspection, Settings, analyse, estimate_bytes, estimate_seconds, resolve
from .overview import describe_level, describe_variability
from .tables import ALL_COLUMNS

__all__ = [
    "ALL_COLUMNS",
    "Inspection",
    "Settings",
    "analyse",
    "describe_level",
    "describe_variability",
    "estimate_bytes",
    "estimate_seconds",
    "resolve",
]
