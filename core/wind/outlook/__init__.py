"""The monthly outlook of turbine power: SARIMA, Holt-Winters and climatology, by backtest."""

from .analysis import analyse, estimate_bytes, estimate_seconds, resolve
from .models import MODEL_NAMES
from .segments import split_segments
from .settings import Settings

__all__ = [
    "MODEL_NAMES",
    "Settings",
    "analyse",
    "estimate_bytes",
    "estimate_seconds",
    "resolve",
    "split_segments",
]
