"""The report as one HTML file that needs no network."""

from __future__ import annotations

import platform
from collections.abc import Sequence
from datetime import UTC, datetime
from importlib import import_module
from importlib.metadata import version
from pathlib import Path

import pandas as pd
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from core import InputError, __version__
from core.data import describe_duration
from core.headline import describe_inputs
from core.wording import counted

from ..charts.numbers import number_format
from ..charts.style import title_of
from .content import Chapter, Section

_ROWS_SHOWN = 24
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


def report_html(chapters: Sequence[Chapter]) -> str:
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
        cells=_cells,
        rows_shown=_ROWS_SHOWN,
        counted=counted,
        describe_inputs=describe_inputs,
        describe_duration=describe_duration,
    )


def _figures(section: Section) -> list[tuple[str, Markup]]:
    slug = section.analysis.slug
    module = next(Path(__file__).parents[1].glob(f"*/charts/{slug}.py"))
    charts = import_module(f"..{module.parents[1].name}.charts.{slug}", __package__)
    try:
        figures = charts.report_figures(section.result)
    except InputError as error:
        return [(f"The charts could not be drawn. {error}", Markup())]
    drawn = []
    for figure in figures:
        # The dashboard's template holds placeholder colours that only its own front end replaces.
        figure.update_layout(template="plotly_white")
        html = figure.to_html(
            full_html=False,
            include_plotlyjs=False,
            default_height=f"{figure.layout.height or 420}px",
            config={"displaylogo": False, "responsive": True},
        )
        drawn.append((title_of(figure), Markup(html)))
    return drawn


def _cells(table: pd.DataFrame) -> list[tuple[str, ...]]:
    columns = [_texts(column) for _, column in table.head(_ROWS_SHOWN).items()]
    return list(zip(*columns, strict=True))


def _texts(column: pd.Series) -> list[str]:
    if pd.api.types.is_float_dtype(column):
        texts = column.map(number_format(column).__mod__, na_action="ignore")
    else:
        texts = column.astype(str)
        if isinstance(column.dtype, pd.DatetimeTZDtype):
            texts = texts.str.removesuffix("+00:00")
    return texts.astype(object).where(column.notna(), "–").tolist()
