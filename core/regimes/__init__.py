"""Stable and unstable weather, and what the difference does to forecast errors."""

from .analysis import analyse, unstable_at
from .columns import resolve
from .settings import Settings

__all__ = ["Settings", "analyse", "resolve", "unstable_at"]
