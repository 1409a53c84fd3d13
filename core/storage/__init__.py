"""Keep output within a ramp limit with a set-point and a battery, at the least cost."""

from ..plant import caution
from .alone import perfect_foresight
from .analysis import Details, analyse, estimate_bytes, estimate_seconds, resolve
from .findings import describe_plan, level_text
from .plant import build_plant
from .rule import Rule, band_rule, change_rule
from .search import best_control
from .settings import Settings
from .simulation import Plan, Plant, schedule_table, trace_plan, under_rule

__all__ = [
    "Details",
    "Plan",
    "Plant",
    "Rule",
    "Settings",
    "analyse",
    "band_rule",
    "best_control",
    "build_plant",
    "caution",
    "change_rule",
    "describe_plan",
    "estimate_bytes",
    "estimate_seconds",
    "level_text",
    "perfect_foresight",
    "resolve",
    "schedule_table",
    "trace_plan",
    "under_rule",
]
