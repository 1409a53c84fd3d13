"""Find faulty samples and wrong clocks, and leave the samples out on request."""

from .assessment import Assessment, Fault, assess, site_parts
from .clock import ClockCheck, check_clock
from .clock_fixes import ClockFix
from .coverage import daily_coverage, find_gaps, gap_stamps
from .screening import Screening, screen, screening_of
from .settings import RULES, QualitySettings
from .wording import fault_sentences

__all__ = [
    "RULES",
    "Assessment",
    "ClockCheck",
    "ClockFix",
    "Fault",
    "QualitySettings",
    "Screening",
    "assess",
    "check_clock",
    "daily_coverage",
    "fault_sentences",
    "find_gaps",
    "gap_stamps",
    "screen",
    "screening_of",
    "site_parts",
]
