"""Any analysis's main charts, by its name."""

from __future__ import annotations

from importlib import import_module
from pathlib import Path
from typing import Any

import plotly.graph_objects as go

from core import Result
from core.analyses import Analysis

from .clock import local_figure


def main_figures(analysis: Analysis, result: Result[Any, Any], zone: str | None) -> list[go.Figure]:
    """The headline first, on the data's clock."""
    module = next(Path(__file__).parents[1].glob(f"*/charts/{analysis.slug}.py"))
    charts = import_module(f"..{module.parents[1].name}.charts.{analysis.slug}", __package__)
    return [local_figure(each, zone) for each in charts.report_figures(result)]
