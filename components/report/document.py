"""The report as one HTML file that needs no network."""

from __future__ import annotations

import platform
from collections.abc import Iterable
from datetime import UTC, datetime
from importlib.metadata import version
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from core import InputError, __version__
from core.data import describe_duration
from core.headline import describe_inputs

from ..charts.clock import local_text
from ..charts.headline import main_figures
from ..charts.style import title_of
from ..frame.wording import without_flags
from .content import Chapter, Section

_SHORT_CHART_PX = 230
_LIBRARIES = (
    "numpy",
    "pandas",
    "scipy",
    "pvlib",
    "scikit-learn",
    "statsmodels",
    "hmmlearn",
    "pymoo",
    "plotly",
)


def report_html(chapters: Iterable[Chapter], detailed: bool = False) -> str:
    """Each analysis's answer and headline chart. `detailed` adds every finding, chart and note."""
    from plotly.offline import get_plotlyjs

    templates = Environment(
        loader=FileSystemLoader(Path(__file__).parent), autoescape=True, undefined=StrictUndefined
    )
    versions = {"Heliovane": __version__, "Python": platform.python_version()}
    return templates.get_template("report.html").render(
        chapters=chapters,
        made=f"{datetime.now(UTC):%Y-%m-%d %H:%M} UTC",
        versions=versions | {name: version(name) for name in _LIBRARIES},
        plotly_js=Markup(get_plotlyjs()),
        figures=_figures,
        detailed=detailed,
        worded=lambda text, zone: without_flags(local_text(text, zone)),
        describe_inputs=describe_inputs,
        describe_duration=describe_duration,
    )


def _figures(section: Section, zone: str | None, detailed: bool) -> list[tuple[str, Markup]]:
    try:
        figures = main_figures(section.analysis, section.result, zone)
    except InputError as error:
        return [(f"The charts could not be drawn. {error}", Markup())]
    drawn = []
    for figure in figures if detailed else figures[:1]:
        height = figure.layout.height or 420
        if not detailed:
            height = min(height, max(_SHORT_CHART_PX, round(0.6 * height)))
        # The dashboard's template holds placeholder colours that only its own front end replaces.
        figure.update_layout(template="plotly_white", height=height, font_size=11)
        html = figure.to_html(
            full_html=False,
            include_plotlyjs=False,
            default_height=f"{height}px",
            config={"displaylogo": False, "responsive": True},
        )
        drawn.append((title_of(figure), Markup(html)))
    return drawn
