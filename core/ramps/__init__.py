"""Fluctuation of wind and solar output, and warnings of its falls and rises."""

from ..plant import (
    Power,
    PowerSettings,
    ahead,
    caution,
    choose_columns,
    fading,
    fit_duration,
    lagged,
    other_sites_warning,
    prepare_power,
    resolve_power,
    spaced,
    trailing,
)
from .analysis import Details, analyse, estimate_bytes, estimate_seconds, resolve
from .events import Ramp, fluctuation
from .ewma import EwmaPrediction, predict_ewma
from .forest import forest_warnings
from .methods import METHODS
from .scores import warning_scores
from .settings import Settings

__all__ = [
    "METHODS",
    "Details",
    "EwmaPrediction",
    "Ramp",
    "Settings",
    "analyse",
    "caution",
    "estimate_bytes",
    "estimate_seconds",
    "fluctuation",
    "forest_warnings",
    "predict_ewma",
    "resolve",
    "warning_scores",
]
# These belong to `core.plant`. Released programs import them from here.
__all__ += ["Power", "PowerSettings", "ahead", "choose_columns", "fading", "fit_duration"]
__all__ += ["lagged", "other_sites_warning", "prepare_power", "resolve_power", "spaced", "trailing"]
