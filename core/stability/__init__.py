"""The weather stability index and its labels, for the analyses of regimes and of forecasts."""

from .index import stability_index, weather_features, window_statistics
from .labels import label_regimes
from .settings import IndexSettings

__all__ = [
    "IndexSettings",
    "label_regimes",
    "stability_index",
    "weather_features",
    "window_statistics",
]
