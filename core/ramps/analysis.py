"""Ramp warnings: fit on the earlier part of the output, score on the later."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np
import pandas as pd

from ..data import Dataset, describe_duration
from ..errors import InputError
from ..plant.durations import fit_duration
from ..plant.power import Power
from ..plant.settings import resolve_power
from ..result import Progress, Result, build_result, no_progress
from . import description, evaluation
from .events import Ramp, departure, outcomes
from .findings import figures, findings
from .methods import Trial, run_trial
from .settings import Settings

_FEWEST_SCORED = 20
_BYTES_PER_ROW, _BYTES_PER_TEST_ROW, _BYTES_FOR_FORESTS = 180, 260, 10e6


@dataclass(frozen=True, eq=False)
class Details:
    power: Power
    ramps: tuple[Ramp, ...]


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the output columns, and refuse data that have none or are too slow."""
    return resolve_power(dataset, settings)


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    return 0.02 * settings.trees + settings.rows(dataset) * (3 + 0.03 * settings.trees) / 1e6


def estimate_bytes(dataset: Dataset, settings: Settings) -> float:
    """A slightly high estimate of the peak extra memory, for resolved settings."""
    return (
        settings.bytes_for(dataset, _BYTES_PER_ROW + _BYTES_PER_TEST_ROW * (1 - settings.fit_share))
        + _BYTES_FOR_FORESTS
    )


def analyse(
    dataset: Dataset, settings: Settings | None = None, progress: Progress = no_progress
) -> Result[Settings, Details]:
    """Describe the output's fluctuation, and score five ways to warn of its falls and rises."""
    settings = resolve(dataset, settings or Settings())
    progress(0.0, "Preparing the output")
    power = settings.prepare(dataset)
    ramps, duration_notes = _ramps(power, settings)
    trials: list[Trial] = []
    for ramp in ramps:
        _require_test_period(power, ramp)
        progress(0.1 + 0.4 * len(trials), f"Learning to warn of {ramp.noun}")
        trials.append(run_trial(power, ramp, settings))
    progress(0.9, "Scoring the warnings")
    scores = evaluation.score_table(power, trials, settings.seed)
    k = description.scored_fluctuation(power, ramps[0].window)
    thresholds = description.threshold_table(k)
    events = description.event_table(power, ramps)
    frequency = description.frequency_table(events, _days_scored(power, k))
    sweep = cache(lambda: evaluation.sweep_table(power, trials, settings))
    refusals = [trial.refusal for trial in trials if trial.refusal]
    has_ramps = bool(scores["event_share"].any())
    power.forget_courses()
    return build_result(
        dataset,
        settings,
        tables={
            "scores": scores,
            "frequency": frequency,
            "events": events,
            "timeline": lambda: evaluation.timeline_table(power, trials),
            "onsets": lambda: evaluation.onset_table(power, trials),
            "precision_recall": lambda: evaluation.precision_recall_table(trials),
            "threshold_sweep": sweep,
            "best_threshold": lambda: evaluation.best_threshold_table(sweep()),
            "feature_importance": lambda: evaluation.importance_table(trials),
            "thresholds": thresholds,
            "distribution": description.distribution_table(k),
            "by_hour": description.hourly_table(
                power, k, settings.down_threshold, settings.up_threshold
            ),
            "units": lambda: description.unit_table(
                dataset.one_site(settings.site),
                power,
                settings.fill_gaps_s,
                settings.remove_outliers,
            ),
            "unit_distribution": lambda: description.unit_distribution_table(
                dataset.one_site(settings.site), power
            ),
        },
        findings=findings(power, ramps, frequency, scores, thresholds),
        notes=[power.test_note, *duration_notes, *power.notes, *_notes(power, trials), *refusals],
        warnings=[*power.warnings, *power.sun_warnings, *(refusals if has_ramps else ())],
        figures=figures(frequency, scores),
        details=Details(power, ramps),
    )


def _days_scored(power: Power, k: pd.Series) -> float:
    """The record's days, less the share of its daylight that has no course of the sun yet."""
    share = len(k) / np.count_nonzero(power.scored) if power.sun_shapes else 1
    return power.days(slice(None)) * share


def _ramps(power: Power, settings: Settings) -> tuple[tuple[Ramp, ...], list[str]]:
    window, window_note = fit_duration(settings.window_s, power.step, "reference window", 3)
    down, down_note = fit_duration(settings.down_lead_s, power.step, "lead time for falls")
    up, up_note = fit_duration(settings.up_lead_s, power.step, "lead time for rises")
    notes = [window_note, down_note, up_note]
    if settings.rule_window_s:
        notes.append(fit_duration(settings.rule_window_s, power.step, "rule's window")[1])
    ramps = (
        Ramp("down", settings.down_threshold, down, window),
        Ramp("up", settings.up_threshold, up, window),
    )
    return ramps, list(filter(None, notes))


def _require_test_period(power: Power, ramp: Ramp) -> None:
    later = outcomes(departure(power, ramp), ramp)[power.fit_end :]
    scored = np.count_nonzero(~np.isnan(later))
    if scored < _FEWEST_SCORED or len(power.total) < ramp.window:
        raise InputError(
            f"The series is too short or too patchy: it must outlast the reference window of "
            f"{describe_duration(ramp.window * power.step)}, and its later part needs "
            f"{_FEWEST_SCORED} {'daylight ' if power.solar else ''}values with another "
            f"{describe_duration(ramp.lead * power.step)} after them, but has {scored}. Use a "
            "longer series, or a shorter window (--window-s) and lead times. A window that is "
            "over half gaps does not count; averaging (--step-s) closes small ones."
        )


def _notes(power: Power, trials: list[Trial]) -> Iterator[str]:
    yield from power.sun_notes
    yield (
        f"Where the reference mean is under {power.amount(power.floor)} (10% of capacity), "
        "fluctuation is relative to that instead."
    )
    for trial in trials:
        if trial.forest and not trial.forest.validated:
            yield (
                f"The validation part holds no {trial.ramp.noun}, so the forest's cut-off for them "
                "comes from the training part alone."
            )
