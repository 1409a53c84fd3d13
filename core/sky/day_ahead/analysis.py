"""The `day-ahead` analysis: tomorrow's sunshine from its cloud cover."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
import pandas as pd

from ...data import Dataset
from ...errors import InputError
from ...result import Progress, Result, build_result, no_progress
from ...solar import solar_date
from ..light import dated_site
from ..record import Record, read_record, site_notes, without_settled_caveats
from ..samples import ONE_DAY
from ..steadiness import LONGEST_CLASSED_STEP
from .evaluation import Evaluation, Models, constants, evaluate
from .findings import describe, figures
from .history import STAND_IN, read_history
from .settings import Settings, resolve
from .tomorrow import estimate_tomorrow

_LONE_STAMP = pd.Timedelta(days=180)
_NO_HISTORY = (
    "The data have no cloud cover, so nothing was fitted or tested here. The estimate uses the "
    "published constants, made for Golden, Colorado, where their 95% bands held on 81 to 91% "
    "of days."
)
_TESTED = (
    "The conversion has been tested on real observed cover. The steps for forecasts (issue "
    "times, bias by level, range normalisation) have been tested on simulated forecasts only."
)


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Models]:
    """Fit and score the conversions, and estimate a typed day. `details` holds the conversions."""
    settings = resolve(dataset, settings or Settings())
    part = dataset.one_site(settings.site)
    has_history = bool(settings.cloud or settings.has_forecast)
    done, assumptions = Evaluation(warnings=[_NO_HISTORY]), []
    if has_history:
        progress(0, "Classifying days")
        record = read_record(part, settings, lambda share, doing: progress(0.4 * share, doing))
        progress(0.4, "Fitting and scoring")
        done, assumptions = _on_history(part, record, settings), record.light.assumptions
        dataset = without_settled_caveats(dataset, {part.name: record})
    if settings.tomorrow_cover:
        date = _tomorrows_date(part, settings)
        try:
            done.tables["tomorrow"] = estimate_tomorrow(
                settings, date, dated_site(part), done.models, part.step <= LONGEST_CLASSED_STEP
            )
        except InputError as error:
            if not has_history:
                raise
            done.warnings.append(str(error))
    if len(settings.tomorrow_cover) == 1:
        done.notes.append(
            "One typed value means cover that never changes, and so the steadiest day. Type "
            "several for a better estimate of steadiness."
        )
    return build_result(
        dataset,
        settings,
        tables={**done.tables, "constants": constants(done.models)},
        findings=describe(done, settings.has_forecast),
        notes=[*site_notes(dataset, settings), *done.notes, _TESTED],
        warnings=done.warnings,
        figures=figures(done.tables, done.models),
        assumptions=assumptions,
        details=done.models,
    )


def _on_history(dataset: Dataset, record: Record, settings: Settings) -> Evaluation:
    history = read_history(dataset, settings)
    done = evaluate(record, history.days, settings)
    notes = [*record.notes, *history.notes, *done.notes]
    if not record.has_steadiness:
        notes.append(
            "Steadiness is scored against those rough values, so a typed day's steadiness and "
            "class come from the published line, untested here."
        )
    return replace(
        done,
        tables=done.tables | {"left_out": record.left_out},
        notes=notes,
        warnings=[*([] if settings.has_forecast else [STAND_IN]), *record.warnings, *done.warnings],
    )


def _tomorrows_date(dataset: Dataset, settings: Settings) -> np.datetime64:
    if settings.tomorrow:
        return np.datetime64(pd.Timestamp(settings.tomorrow).date())
    latest = dataset.midpoints[-2:]
    # A lone stamp long after the rest is a mistyped one.
    last = latest[:1] if latest[-1] - latest[0] > _LONE_STAMP else latest[-1:]
    # Values in the small hours do not yet make their day a past one.
    return solar_date(last - pd.Timedelta(hours=6), dated_site(dataset))[0] + ONE_DAY
