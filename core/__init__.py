"""Heliovane's computations. Each analysis is a subpackage; `core.data` reads the input."""

from ._version import __version__
from .errors import InputError
from .headline import Figure, Input
from .result import Progress, Result

__all__ = ["Figure", "Input", "InputError", "Progress", "Result", "__version__"]
