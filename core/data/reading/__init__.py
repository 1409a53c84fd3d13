"""The way from files to a `Dataset`; `pipeline` has the order of the steps."""

from .pipeline import from_frame, outline, read
from .sources import Upload

__all__ = ["Upload", "from_frame", "outline", "read"]
