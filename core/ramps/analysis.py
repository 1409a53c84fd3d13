"""Ramp warnings: fit on the earlier part of the output, score on the later."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from ..data import Dataset, describe_duration
from ..errors import InputError
from ..plant.durations import fit_duration
from ..plant.power import Power
from ..plant.settings import resolve_power
from ..result import Progress, Result, build_result, no_progress
from . import description, evaluation
from .events import Ramp, departure, outcomes
from .findings import doubts, figures, findings
from .methods import Trial, run_trial
from .settings import Settings

_FEWEST_SCORED = 20


@dataclass(frozen=True, eq=False)
class Details:
    power: Power
    ramps: tuple[Ramp, ...]


def resolve(dataset: Dataset, settings: Settings) -> Settings:
    """Fill in the output columns, and refuse data that have none or are too slow."""
    return resolve_power(dataset, settings)


def estimate_seconds(dataset: Dataset, settings: Settings) -> float:
    return 0.02 * settings.trees + settings.rows(dataset) * (3 + 0.03 * settings.trees) / 1e6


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
    return build_result(
        dataset,
        settings,
        tables={
            "scores": scores,
            "timeline": lambda: evaluation.timeline_table(power, trials),
            "onsets": lambda: evaluation.onset_table(power, trials),
            "precision_recall": lambda: evaluation.precision_recall_table(trials),
            "threshold_sweep": lambda: evaluation.sweep_table(power, trials, settings),
            "feature_importance": lambda: evaluation.importance_table(trials),
            "thresholds": thresholds,
            "distribution": description.distribution_table(k),
            "by_hour": description.hourly_table(k, settings.down_threshold, settings.up_threshold),
            "units": lambda: description.unit_table(
                dataset.one_site(settings.site),
                power,
                settings.fill_gaps_s,
                settings.remove_outliers,
            ),
        },
        findings=findings(power, ramps, scores, thresholds),
        notes=[power.test_note, *duration_notes, *power.notes, *_notes(power, trials)],
        warnings=[
            *power.warnings,
            *(trial.refusal for trial in trials if trial.refusal),
            *doubts(ramps, scores),
        ],
        figures=figures(ramps, scores),
        details=Details(power, ramps),
    )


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
