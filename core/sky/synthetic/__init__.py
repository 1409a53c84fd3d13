"""Synthetic years of daily clearness and steadiness."""

from .analysis import Details, analyse, estimate_bytes, estimate_seconds, resolve
from .generators import generate_years
from .settings import Settings

__all__ = [
    "Details",
    "Settings",
    "analyse",
    "estimate_bytes",
    "estimate_seconds",
    "generate_years",
    "resolve",
]
