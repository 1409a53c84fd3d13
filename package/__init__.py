"""Variability, forecast error and reserve planning for solar and wind time series.

>>> import heliovane
>>> result = heliovane.sky.analyse(heliovane.load_sample("graz"))

Each name is imported when it is first used, so importing the package itself is quick.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

from .core import InputError, Result, __version__

if TYPE_CHECKING:
    from .core import forecast, inspection, intervals, ramps, regimes, scheduler, sky, storage, wind
    from .core.data import Dataset, ReadOptions, ReadQuestion, Site, from_frame, read
    from .core.forecast import lab as forecast_lab
    from .core.forecast import predict
    from .core.regimes import robustness
    from .core.samples import load_sample
    from .core.sky import day_ahead
    from .core.sky import synthetic as sky_synth
    from .core.wind import longterm as wind_yield
    from .core.wind import outlook as wind_outlook

__all__ = [
    "Dataset",
    "InputError",
    "ReadOptions",
    "ReadQuestion",
    "Result",
    "Site",
    "__version__",
    "day_ahead",
    "forecast",
    "forecast_lab",
    "from_frame",
    "inspection",
    "intervals",
    "load_sample",
    "predict",
    "ramps",
    "read",
    "regimes",
    "robustness",
    "scheduler",
    "sky",
    "sky_synth",
    "storage",
    "wind",
    "wind_outlook",
    "wind_yield",
]


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
    for analysis in import_module(".core.analyses", __name__).ANALYSES.values():
        if name in (analysis.slug, analysis.module_name):
            return import_module(f".core.{analysis.module_name}", __name__)
    home = ".core.samples" if name == "load_sample" else ".core.data"
    return getattr(import_module(home, __name__), name)


def __dir__() -> list[str]:
    return list(__all__)
