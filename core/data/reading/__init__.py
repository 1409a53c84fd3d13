"""The way from files to a `Dataset`; `pipeline` has the order of the steps."""

from .containers.sources import Upload
from .pipeline import from_frame, outline, read

__all__ = ["Upload", "from_frame", "outline", "read"]
