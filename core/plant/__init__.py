"""A plant's output, capacity, nights and trailing windows, for every analysis of operations."""

from .columns import caution, choose_columns
from .durations import fit_duration
from .power import Power, prepare_power
from .settings import PowerSettings, other_sites_warning, resolve_power
from .windows import ahead, fading, lagged, spaced, trailing

__all__ = [
    "Power",
    "PowerSettings",
    "ahead",
    "caution",
    "choose_columns",
    "fading",
    "fit_duration",
    "lagged",
    "other_sites_warning",
    "prepare_power",
    "resolve_power",
    "spaced",
    "trailing",
]
