"""Tomorrow's clearness, energy and steadiness from a forecast of cloud cover."""

from ..record import estimate_bytes, estimate_seconds
from .analysis import analyse
from .conversion import PUBLISHED_METHODS, ClearnessModel, SteadinessModel
from .cover import daily_cover
from .evaluation import Models
from .settings import Settings, resolve

__all__ = [
    "PUBLISHED_METHODS",
    "ClearnessModel",
    "Models",
    "Settings",
    "SteadinessModel",
    "analyse",
    "daily_cover",
    "estimate_bytes",
    "estimate_seconds",
    "resolve",
]
