"""Reading files, their time axis, and the `Dataset` every analysis takes."""

from .dataset import Caveat, Dataset, Site
from .grid import Label, average, describe_duration, infer_step, midpoints, regular
from .limits import LIMITS
from .options import ReadOptions, ReadQuestion
from .quantities import QUANTITIES, is_forecast
from .reading import Upload, from_frame, outline, read
from .report import Duplicates, FileOutline, ReadReport
from .units import UNIT_CHOICES

__all__ = [
    "LIMITS",
    "QUANTITIES",
    "UNIT_CHOICES",
    "Caveat",
    "Dataset",
    "Duplicates",
    "FileOutline",
    "Label",
    "ReadOptions",
    "ReadQuestion",
    "ReadReport",
    "Site",
    "Upload",
    "average",
    "describe_duration",
    "from_frame",
    "infer_step",
    "is_forecast",
    "midpoints",
    "outline",
    "read",
    "regular",
]
