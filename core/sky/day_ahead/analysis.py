"""The `day-ahead` analysis: tomorrow's sunshine from its cloud cover."""

from __future__ import annotations

import numpy as np
import pandas as pd

from ...data import Dataset, describe_duration
from ...errors import InputError
from ...result import Progress, Result, build_result, no_progress
from ...solar import solar_date
from ..record import read_record, site_notes
from ..samples import MINUTE, ONE_DAY
from .evaluation import Evaluation, Models, constants, evaluate
from .findings import describe, figures
from .history import STAND_IN, read_history
from .settings import Settings, resolve
from .tomorrow import estimate_tomorrow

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
    done = (
        _on_history(part, settings, progress) if has_history else Evaluation(warnings=[_NO_HISTORY])
    )
    if settings.tomorrow_cover:
        date = _tomorrows_date(part, settings)
        try:
            done.tables["tomorrow"] = estimate_tomorrow(
                settings, date, part.require_sun(), done.models, part.step <= MINUTE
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
        findings=describe(done.tables, done.models, settings.has_forecast),
        notes=[*site_notes(dataset, settings), *done.notes, _TESTED],
        warnings=done.warnings,
        figures=figures(done.tables, done.models),
        details=done.models,
    )


def _on_history(dataset: Dataset, settings: Settings, progress: Progress) -> Evaluation:
    progress(0, "Classifying days")
    record = read_record(dataset, settings)
    progress(0.4, "Fitting and scoring")
    history = read_history(dataset, settings)
    done = evaluate(record, history.days, settings)
    notes = [*record.notes, *history.notes, *done.notes]
    if dataset.step > MINUTE:
        notes.append(
            "The published line for steadiness predicts 1-minute steadiness, so it cannot score "
            f"well against {describe_duration(dataset.step)} data. The fitted line is for that "
            "step. A typed day's steadiness and class come from the published line, untested here."
        )
    warnings = [*([] if settings.has_forecast else [STAND_IN]), *record.warnings, *done.warnings]
    return Evaluation(done.models, done.tables | {"left_out": record.left_out}, notes, warnings)


def _tomorrows_date(dataset: Dataset, settings: Settings) -> np.datetime64:
    if settings.tomorrow:
        return np.datetime64(pd.Timestamp(settings.tomorrow).date())
    # Values in the small hours do not yet make their day a past one.
    last = dataset.midpoints[-1:] - pd.Timedelta(hours=6)
    return solar_date(last, dataset.require_sun())[0] + ONE_DAY
