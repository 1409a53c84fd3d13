"""Fluctuation of wind and solar output, and warnings of its falls and rises."""

from .columns import choose_columns
from .durations import fit_duration
from .events import Ramp, fluctuation
from .ewma import EwmaPrediction, predict_ewma
from .forest import forest_warnings
from .power import Power, prepare_power
from .trailing import ahead, lagged, trailing

__all__ = [
    "EwmaPrediction",
    "Power",
    "Ramp",
    "ahead",
    "choose_columns",
    "fit_duration",
    "fluctuation",
    "forest_warnings",
    "lagged",
    "predict_ewma",
    "prepare_power",
    "trailing",
]
