"""Find faulty samples and wrong clocks, and leave the samples out on request."""

from .screening import screen
from .settings import RULES, QualitySettings

__all__ = ["RULES", "QualitySettings", "screen"]
