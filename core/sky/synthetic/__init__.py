"""Synthetic years of daily clearness and steadiness."""

from .analysis import Details, analyse, resolve
from .generators import generate_years
from .settings import Settings

__all__ = ["Details", "Settings", "analyse", "generate_years", "resolve"]
