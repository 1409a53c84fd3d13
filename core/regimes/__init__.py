"""Stable and unstable weather, and what the difference does to forecast errors."""

from .analysis import analyse, estimate_seconds, unstable_at
from .columns import forecasts_of, resolve
from .index import stability_index, weather_features, window_statistics
from .labels import label_regimes
from .mixed import MixedModel, fit_mixed_model
from .separation import silhouette
from .settings import Settings
from .verdict import PRACTICAL_PCT, compare_errors

__all__ = [
    "PRACTICAL_PCT",
    "MixedModel",
    "Settings",
    "analyse",
    "compare_errors",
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
