"""Synthetic years of daily clearness and steadiness."""

from .analysis import Details, Settings, analyse, resolve
from .generators import generate_years

__all__ = ["Details", "Settings", "analyse", "generate_years", "resolve"]
