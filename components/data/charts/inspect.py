"""Charts of the data page: the series with its faults, the coverage calendar, the clock."""

from __future__ import annotations

import numpy as np
import pandas as pd
import plotly.graph_objects as go

from core import Result
from core.data import Dataset
from core.data.quality import RULES, Assessment, ClockCheck, find_gaps
from core.inspection import Inspection, Settings

from ...charts import style
from ...charts.series import thin, time_axis, time_line

_RULE_COLOURS = {
    "limits": style.RED,
    "stuck": style.ORANGE,
    "dead": style.PURPLE,
    "clipping": style.GREEN,
}
_RULE_SYMBOLS = {"limits": "x", "stuck": "square", "dead": "circle", "clipping": "triangle-up"}
_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec")
_YEARS_BY_MONTH = 2
_YEARS_DRAWN = 45
_COVERAGE_SCALE = ((0.0, style.tint(style.GREY, 0.18)), (1.0, style.BLUE))

Span = tuple[pd.Timestamp, pd.Timestamp]


def first_column(dataset: Dataset, assessment: Assessment) -> str:
    """The column most worth a look: one with a serious fault, else the main measurement."""
    serious = [fault.column for fault in assessment.faults if fault.material]
    main = [name for kind in ("ghi", "power", "wind_speed") for name in dataset.measured(kind)]
    filled = (name for name in [*main, *dataset.numeric_columns] if dataset.frame[name].count())
    return serious[0] if serious else next(filled, dataset.numeric_columns[0])


def at_site(sites: pd.Series, name: str) -> np.ndarray:
    return sites.isin([each for each in sites.unique() if str(each) == name]).to_numpy()


def preview(
    dataset: Dataset,
    assessment: Assessment,
    column: str,
    site: str | None = None,
    span: Span | None = None,
    cleaned: tuple[str, ...] = (),
) -> go.Figure:
    """A column as read, with a mark on each flagged sample. The line skips `cleaned` rules."""
    frame = dataset.frame
    shown = np.ones(len(frame), bool)
    if site is not None:
        shown &= at_site(frame[dataset.site_column], site)
    if span is not None:
        shown &= (frame.index >= span[0]) & (frame.index <= span[1])
    values = dataset.series(column).replace([np.inf, -np.inf], np.nan)
    line, marks = values.copy(), []
    for rule, title in RULES.items():
        rows = assessment.rows(column, rule)
        if len(rows := rows[shown[rows]]):
            name = f"{title} (left out)" if rule in cleaned else title
            marks.append(_marks(values.iloc[rows], rule, name, faint=rule in cleaned))
            if rule in cleaned:
                line.iloc[rows] = np.nan
    style_of_line = {"color": style.BLUE, "width": 1}
    trace = time_line(_broken_at_gaps(line[shown], dataset.step), 5_000, line=style_of_line)
    figure = go.Figure([trace.update(name=style.plain(column), showlegend=False), *marks])
    figure.update_xaxes(type="date")
    unit = dataset.unit(column)
    axis = column if not unit or column.endswith((")", "]")) else f"{column} ({unit})"
    title = column if site is None else f"{column} at {site}"
    clock = "Time (UTC)"
    axis = axis if len(axis) <= 45 else unit or "Value"
    return style.finish(figure, style.plain(f"{title}, as read"), clock, style.plain(axis), 360)


def _marks(values: pd.Series, rule: str, name: str, faint: bool) -> go.Scatter:
    some = thin(values, 600)
    marker = {"color": _RULE_COLOURS[rule], "symbol": _RULE_SYMBOLS[rule], "size": 6}
    return go.Scatter(
        x=time_axis(some.index),
        y=some.to_numpy("float32"),
        mode="markers",
        name=name,
        marker=marker | {"opacity": 0.3 if faint else 0.9},
        showlegend=True,
    )


def _broken_at_gaps(values: pd.Series, step: pd.Timedelta) -> pd.Series:
    """Thinned, with a NaN in every gap wide enough to see, so that no line bridges it."""
    if len(values) < 2:
        return values
    gaps = find_gaps(values.index, step, values.notna().to_numpy())
    visible = (values.index[-1] - values.index[0]) / pd.Timedelta(hours=1_500)
    breaks = pd.Series(np.nan, index=pd.DatetimeIndex(gaps["start"][gaps["hours"] > visible]))
    return pd.concat([thin(values.dropna(), 2_400), breaks]).sort_index(kind="stable")


def calendar(days: pd.DataFrame, title: str) -> go.Figure:
    """One cell per day from rows of the coverage table: a row per month, or per year if many."""
    recent = days["date"].dt.year > days["date"].max().year - _YEARS_DRAWN
    if not recent.all():
        days, title = days[recent], f"{title}, the last {_YEARS_DRAWN} years"
    dates = days["date"].dt
    by_month = days["date"].max() - days["date"].min() <= pd.Timedelta(days=366 * _YEARS_BY_MONTH)
    if by_month:
        row, place = dates.year * 12 + dates.month - 1, dates.day
    else:
        row, place = dates.year, dates.day_of_year
    rows = np.arange(row.min(), row.max() + 1)
    names = [f"{_MONTHS[each % 12]} {each // 12}" if by_month else str(each) for each in rows]
    cells = np.full((len(rows), 31 if by_month else 366), np.nan, "float32")
    cells[row - rows[0], place - 1] = 100 * days["coverage"]
    labels = np.full(cells.shape, "", object)
    labels[row - rows[0], place - 1] = dates.strftime("%Y-%m-%d")
    heatmap = go.Heatmap(
        z=cells,
        x0=1,
        text=labels,
        y=names,
        zmin=0,
        zmax=100,
        colorscale=_COVERAGE_SCALE,
        xgap=2 if by_month else 0,
        ygap=2,
        hoverongaps=False,
        colorbar={"title": "Covered (%)", "thickness": 12},
        hovertemplate="%{text}: %{z:.0f}% covered<extra></extra>",
    )
    flagged = (days["flagged_share"] > 0).to_numpy()
    marks = go.Scatter(
        x=place[flagged],
        text=labels[row - rows[0], place - 1][flagged],
        y=[names[each] for each in row[flagged] - rows[0]],
        customdata=100 * days["flagged_share"][flagged].to_numpy("float32"),
        mode="markers",
        name="Day with flagged samples",
        showlegend=True,
        marker={"color": style.ORANGE, "size": 9 if by_month else 5, "symbol": "diamond"},
        hovertemplate="%{text}: %{customdata:.1f}% flagged<extra></extra>",
    )
    figure = go.Figure([heatmap, marks] if flagged.any() else [heatmap])
    figure.update_yaxes(type="category", range=[len(rows) - 0.5, -0.5], showgrid=False)
    if by_month:
        figure.update_xaxes(range=[0.5, 31.5], tickvals=[1, 5, 10, 15, 20, 25, 30], showgrid=False)
    else:
        firsts = pd.date_range("2001-01-01", periods=12, freq="MS").day_of_year
        figure.update_xaxes(range=[0.5, 366.5], tickvals=firsts, ticktext=_MONTHS, showgrid=False)
    height = max(220, 110 + len(rows) * (24 if len(rows) <= 25 else 15))
    x = "Day of the month" if by_month else "Day of the year"
    return style.finish(figure, style.plain(title), x, None, height)


def noon_offsets(check: ClockCheck) -> go.Figure:
    """Each day's offset from solar noon, over the band in which the clock counts as right."""
    assert check.offsets is not None
    points = go.Scatter(
        x=time_axis(check.offsets.index),
        y=check.offsets.to_numpy("float32"),
        mode="markers",
        name="One day",
        marker={"color": style.BLUE, "size": 5, "opacity": 0.7},
        hovertemplate="%{x|%Y-%m-%d}: %{y:.0f} min<extra></extra>",
    )
    figure = go.Figure(points)
    figure.add_hrect(
        -check.tolerance_min,
        check.tolerance_min,
        fillcolor=style.tint(style.GREEN, 0.18),
        line_width=0,
        layer="below",
        name="Where most days fall if the clock is right",
        showlegend=True,
    )
    figure.update_xaxes(type="date")
    title = style.plain(f"The middle of each day's light in {check.column}, against solar noon")
    return style.finish(figure, title, "Date", "After solar noon (min)", 340)


def report_figures(result: Result[Settings, Inspection]) -> list[go.Figure]:
    dataset, screening = result.details.dataset, result.details.screening
    if not dataset.numeric_columns:
        return []
    column = first_column(dataset, screening.assessment)
    site = next(iter(dataset.site_names), None)
    days = result.tables["coverage"]
    days = days[(days["column"] == column) & (days["site"] == site if site else True)]
    return [
        preview(dataset, screening.assessment, column, site, None, screening.cleaned),
        calendar(days, f"Coverage of {column}" + (f" at {site}" if site else "")),
    ]
