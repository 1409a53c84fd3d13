"""Which column is forecast, from what, and how far."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ...data import Dataset, midpoints
from ...errors import InputError
from ...wording import joined
from .. import defaults as benchmark
from ..gridding import Grid
from ..layouts.choosing import forecasts_of
from ..layouts.tables import issues_of
from .settings import MAX_STEPS, Settings

# A logger's other channels often outlast one by a few rows. That makes them no forecast.
_SHORTEST_RUN_ON = pd.Timedelta(hours=6)


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """The settings with the guesses filled in. `steps` stays open: each site may have its own."""
    dataset, _ = benchmark.without_strays(dataset)
    column = dataset.column(settings.column) if settings.column else _guess_column(dataset)
    if dataset.frame[column].isna().all():
        raise InputError(f"Column {column!r} has no values. Choose another (--column).")
    known = tuple(dataset.column(name) for name in settings.known_ahead if name)
    if not known and settings.find_known_ahead:
        known = _running_on(dataset, column)
    minutes = settings.average_minutes
    wanted = replace(
        settings,
        column=column,
        known_ahead=known,
        average_minutes=0 if minutes is None and settings.steps else minutes,
        quantiles=tuple(sorted(set(settings.quantiles))),
    )
    past = replace(dataset, frame=dataset.frame[: dataset.frame[column].last_valid_index()])
    if len(past.frame) < 2:
        raise InputError(f"Column {column!r} has a single value. Give a longer series.")
    checked = benchmark.resolve(past, wanted.as_benchmark())
    filled = ("known_ahead", "clear_sky", "period_hours", "average_minutes")
    resolved = replace(wanted, **{name: getattr(checked, name) for name in filled})
    if short := [name for name in known if _run_on(dataset, column)[name] <= pd.Timedelta(0)]:
        raise InputError(
            f"Known ahead (--known-ahead): {joined(map(repr, short), 4)} has no value after the "
            f"last of {column!r}. Add rows for the time to forecast, with {column!r} left empty. "
            "To score such a column on the past, use Forecast error."
        )
    return resolved


def steps_ahead(dataset: Dataset, settings: Settings) -> tuple[int, list[str]]:
    """How far a single site is forecast, and notes on what cut that short."""
    column, shared = str(settings.column), settings.as_benchmark()
    step, observed = benchmark.working_step(dataset, shared), dataset.frame[column].dropna().index
    if len(observed) < 2:
        raise InputError(f"Column {column!r} has fewer than two values.")
    steps, notes = settings.steps or benchmark.period_steps(shared, step), []
    grid = Grid(replace(dataset, step=benchmark.column_step(dataset, column)), step)
    last = grid.column(column).last_valid_index() or observed[-1]
    ends, later = [], 0
    for name in settings.known_ahead:
        issues = issues_of(dataset, [name])
        later += int(((issues.times - last) / pd.Timedelta(hours=1) > issues.lead_h + 1e-6).sum())
        ends += list(issues.out_at(last).index[-1:])
    if later:
        notes.append(
            "Issues from after the last observation are not used. Add the observations up to "
            "their issue time to use them."
        )
    if ends and not settings.steps:
        end = midpoints(pd.DatetimeIndex([max(ends)]), grid.dataset.step, dataset.label)[0]
        start = midpoints(pd.DatetimeIndex([last]), step, grid.label)[0]
        steps = min(round((end - start) / step), MAX_STEPS) if end > start + step / 2 else steps
    longest = max(round((observed[-1] - observed[0]) / step) // 2, 1)
    if steps > longest and settings.steps:
        raise InputError(
            f"The series is too short for {steps:,} steps ahead (--steps): it allows {longest:,}, "
            "half its own length."
        )
    if steps > longest:
        notes.append(f"The forecast stops at {longest:,} steps, half the length of the record.")
    return min(steps, longest), notes


def _guess_column(dataset: Dataset) -> str:
    """A column that is left empty in the last rows is the one whose future is wanted."""
    ends = {name: dataset.frame[name].last_valid_index() for name in dataset.numeric_columns}
    cut = dataset.frame.index[-1] - _SHORTEST_RUN_ON
    early = [n for n, end in ends.items() if end and end <= cut and n not in dataset.forecasts]
    latest = max((ends[name] for name in early), default=cut)
    early = [name for name in early if ends[name] > latest - _SHORTEST_RUN_ON]
    outputs = dataset.measured("power")
    # A sensor that died is empty too, but the output beside it runs on.
    if early and (not outputs or set(early) & set(outputs)):
        kept = [*early, *dataset.forecasts, *filter(None, [dataset.site_column])]
        dataset = replace(dataset, frame=dataset.frame[kept])
    return benchmark.guess_column(dataset)


def _run_on(dataset: Dataset, column: str) -> dict[str, pd.Timedelta]:
    """How far each column's values reach beyond the last observation, at the site where most."""
    frame, never = dataset.frame, np.iinfo(np.int64).min // 4
    stamps = np.where(frame[dataset.numeric_columns].notna(), frame.index.asi8[:, None], never)
    sites = frame[dataset.site_column].to_numpy() if dataset.site_column else np.zeros(len(frame))
    ends = pd.DataFrame(stamps, columns=dataset.numeric_columns).groupby(sites).max()
    ends = ends[ends[column] > never]
    beyond = ends.sub(ends[column], axis=0).max().clip(lower=0)
    return {name: pd.Timedelta(int(each), frame.index.unit) for name, each in beyond.items()}


def _running_on(dataset: Dataset, column: str) -> tuple[str, ...]:
    """The columns with values for the time to forecast, but not the plant's other outputs."""
    found = []
    for name, reach in _run_on(dataset, column).items():
        meaning = dataset.meaning(name)
        is_apart = meaning.role == "flag" or meaning.quantity in ("zenith", "clear_sky")
        if meaning.is_forecast:
            is_known = reach > pd.Timedelta(0)
        else:
            is_known = reach >= _SHORTEST_RUN_ON and meaning.quantity != "power" and not is_apart
        if is_known and dataset.frame[name].nunique() > 1:
            found.append(name)
    # Of a vendor's many quantiles, the middle says nearly all.
    tails = [n for n in found if dataset.meaning(n).quantile not in (None, 0.5)]
    if len(tails) > 8 and set(forecasts_of(dataset, column)) - set(tails):
        found = [name for name in found if name not in tails]
    return tuple(found)
