"""From a mast and a long reference to the long-term wind, and to P50 and P90."""

from .analysis import analyse, estimate_bytes, estimate_seconds
from .correction import Correction, correct_to_long_term
from .inputs import resolve
from .settings import Settings

__all__ = [
    "Correction",
    "Settings",
    "analyse",
    "correct_to_long_term",
    "estimate_bytes",
    "estimate_seconds",
    "resolve",
]
