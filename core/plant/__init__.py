"""A plant's output, capacity, nights and trailing windows, for every analysis of operations."""

from .columns import caution, choose_columns, quantity_of, watts_in
from .compiling import compiled
from .durations import fit_duration
from .evolution import non_dominated, nsga2
from .power import Power
from .preparation import prepare_power
from .reference import Reference, reference_of
from .settings import PowerSettings, other_sites_warning, peak_bytes, resolve_power
from .sun import follow_sun
from .windows import ahead, fading, lagged, spaced, trailing

__all__ = [
    "Power",
    "PowerSettings",
    "Reference",
    "ahead",
    "caution",
    "choose_columns",
    "compiled",
    "fading",
    "fit_duration",
    "follow_sun",
    "lagged",
    "non_dominated",
    "nsga2",
    "other_sites_warning",
    "peak_bytes",
    "prepare_power",
    "quantity_of",
    "reference_of",
    "resolve_power",
    "spaced",
    "trailing",
    "watts_in",
]
