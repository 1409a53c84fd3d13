"""Stable and unstable weather, and what the difference does to forecast errors."""

from ..stability.index import stability_index, weather_features, window_statistics
from ..stability.labels import label_regimes
from .analysis import analyse, estimate_bytes, estimate_seconds, unstable_at
from .columns import forecasts_of, resolve
from .comparison.mixed import MixedModel, fit_mixed_model
from .comparison.verdict import PRACTICAL_PCT, compare_errors
from .settings import Settings
from .soundness.separation import silhouette

__all__ = [
    "PRACTICAL_PCT",
    "MixedModel",
    "Settings",
    "analyse",
    "compare_errors",
    "estimate_bytes",
    "estimate_seconds",
    "fit_mixed_model",
    "forecasts_of",
    "label_regimes",
    "resolve",
    "silhouette",
    "stability_index",
    "unstable_at",
    "weather_features",
    "window_statistics",
]
