"""Reading files, their time axis, and the `Dataset` every analysis takes."""

from .dataset import Caveat, Dataset, Site
from .grid import Label, average, describe_duration, infer_step, midpoints, regular
from .options import ReadOptions
from .quantities import QUANTITIES, is_forecast
from .reader import Upload, from_frame, read

__all__ = [
    "QUANTITIES",
    "Caveat",
    "Dataset",
    "Label",
    "ReadOptions",
    "Site",
    "Upload",
    "average",
    "describe_duration",
    "from_frame",
    "infer_step",
    "is_forecast",
    "midpoints",
    "read",
    "regular",
]
