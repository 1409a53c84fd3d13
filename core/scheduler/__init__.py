"""Smooth a plant's output by starting and shedding units, and find out what that costs."""

from ..plant import caution
from .analysis import Details, analyse, estimate_bytes, estimate_seconds, resolve
from .findings import describe_plan
from .plans import Plan
from .plant import Plant, build_plant
from .settings import PREDICTORS, Settings
from .simulation import Measures, Run, measure, simulate
from .tables import schedule_table, tolerance_curve

__all__ = [
    "PREDICTORS",
    "Details",
    "Measures",
    "Plan",
    "Plant",
    "Run",
    "Settings",
    "analyse",
    "build_plant",
    "caution",
    "describe_plan",
    "estimate_bytes",
    "estimate_seconds",
    "measure",
    "resolve",
    "schedule_table",
    "simulate",
    "tolerance_curve",
]
