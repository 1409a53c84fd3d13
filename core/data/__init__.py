"""Reading files, their time axis, and the `Dataset` every analysis takes."""

from .dataset import Caveat, Dataset, Site
from .grid import Label, average, describe_duration, infer_step, midpoints, regular
from .limits import LIMITS
from .meaning import STATISTICS, Meaning
from .names.columns import is_forecast
from .options import ColumnQuestion, ReadOptions, ReadQuestion
from .quantities import IRRADIANCES, QUANTITIES
from .reading import Upload, from_frame, outline, read
from .report import Duplicates, FileOutline, ReadReport
from .units import UNIT_CHOICES

__all__ = [
    "IRRADIANCES",
    "LIMITS",
    "QUANTITIES",
    "STATISTICS",
    "UNIT_CHOICES",
    "Caveat",
    "ColumnQuestion",
    "Dataset",
    "Duplicates",
    "FileOutline",
    "Label",
    "Meaning",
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
