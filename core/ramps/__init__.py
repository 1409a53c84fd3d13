"""Fluctuation of wind and solar output, and warnings of its falls and rises."""

from .analysis import Details, analyse, estimate_seconds, resolve
from .columns import caution, choose_columns
from .durations import fit_duration
from .events import Ramp, fluctuation
from .ewma import EwmaPrediction, predict_ewma
from .forest import forest_warnings
from .methods import METHODS
from .power import Power, prepare_power
from .scores import warning_scores
from .settings import PowerSettings, Settings, other_sites_warning, resolve_power
from .windows import ahead, fading, lagged, spaced, trailing

__all__ = [
    "METHODS",
    "Details",
    "EwmaPrediction",
    "Power",
    "PowerSettings",
    "Ramp",
    "Settings",
    "ahead",
    "analyse",
    "caution",
    "choose_columns",
    "estimate_seconds",
    "fading",
    "fit_duration",
    "fluctuation",
    "forest_warnings",
    "lagged",
    "other_sites_warning",
    "predict_ewma",
    "prepare_power",
    "resolve",
    "resolve_power",
    "spaced",
    "trailing",
    "warning_scores",
]
