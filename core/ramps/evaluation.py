"""The tables that compare the warning methods."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np
import pandas as pd

from ..errors import InputError
from ..plant.power import Power
from .events import reference_level
from .forest import warnings_by_threshold
from .methods import Trial
from .scores import (
    count_false_alarms,
    f1_gain_range,
    find_onsets,
    leads_achieved,
    memory,
    onsets_by_chance,
    warning_scores,
)
from .settings import Settings

SWEEPS = {
    "down": (0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8, 0.9, 1.0),
    "up": (0.15, 0.2, 0.3, 0.4, 0.5, 0.6, 0.7, 0.8),
}
FEWEST_ONSETS = 10
_CURVE_POINTS = 100
_DIM = 0.3


def score_table(power: Power, trials: Sequence[Trial], seed: int) -> pd.DataFrame:
    days = power.days(slice(power.fit_end, None))
    level = np.where(power.scored, power.total, np.nan)[power.fit_end :]
    if power.sun_shapes:
        # In dim light the ratio shows the errors of the shape, which last.
        shape = power.sun_shapes[-1][power.fit_end :]
        level = level / np.where(shape > _DIM * np.nanmax(shape, initial=0), shape, np.nan)
    rows = []
    for trial in trials:
        ramp, scored = trial.ramp, trial.scored
        remembered = memory(level, ramp.lead)
        event = trial.later[scored] > ramp.threshold
        baseline = trial.warned("persistence")[scored]
        for method in trial.signals:
            warned = trial.warned(method) & scored
            scores = _all_scores(power, trial, warned, ramp.threshold)
            low, high = f1_gain_range(warned[scored], baseline, event, seed)
            over_always = f1_gain_range(warned[scored], np.ones_like(event), event, seed)[0]
            holds = trial.now > ramp.threshold
            false_alarms = count_false_alarms(warned, holds, ramp.lead)
            chance, p_value = onsets_by_chance(warned, holds, ~np.isnan(trial.now), ramp.lead)
            rows.append(
                {
                    "method": method,
                    "direction": ramp.direction,
                    **scores,
                    "false_alarms_per_day": false_alarms / days,
                    "f1_gain": scores["f1"] - warning_scores(baseline, event)["f1"],
                    "f1_gain_low": low,
                    "f1_gain_high": high,
                    "threshold": ramp.threshold,
                    "lead_s": ramp.lead * power.step.total_seconds(),
                    "n": len(event),
                    "f1_over_always_low": over_always,
                    "onsets_by_chance": chance,
                    "onsets_p_value": p_value,
                    "memory": remembered,
                }
            )
    return pd.DataFrame(rows)


def _all_scores(power: Power, trial: Trial, warned: np.ndarray, threshold: float) -> dict[str, Any]:
    lead, scored, step_s = trial.ramp.lead, trial.scored, power.step.total_seconds()
    event = trial.later[scored] > threshold
    leads = leads_achieved(warned, _onsets(trial, threshold), lead) * step_s
    return {
        **warning_scores(warned[scored], event),
        "event_share": event.mean(),
        "onsets": len(leads),
        "onsets_warned": np.mean(leads > 0) if len(leads) else np.nan,
        "median_lead_s": np.median(leads[leads > 0]) if leads.any() else np.nan,
        "mean_delay_s": lead * step_s - leads.mean() if len(leads) else np.nan,
    }


def _onsets(trial: Trial, threshold: float) -> np.ndarray:
    return find_onsets(trial.now > threshold, ~np.isnan(trial.now), trial.ramp.lead)


def sweep_table(power: Power, trials: Sequence[Trial], settings: Settings) -> pd.DataFrame:
    """Scores as the size of ramp to be warned of grows."""
    table = pd.DataFrame(
        {
            "method": method,
            "direction": trial.ramp.direction,
            "threshold": threshold,
            **_all_scores(power, trial, warned & trial.scored, threshold),
        }
        for trial in trials
        for method, threshold, warned in _swept_warnings(power, trial)
    )
    penalty = 1 + settings.threshold_penalty * table["threshold"]
    table["penalised_f1"] = settings.accuracy_weight * table["f1"] / penalty
    promptness = (1 / (table["mean_delay_s"] / 60).clip(lower=1)).fillna(0)
    parts = np.column_stack([table["f1"], promptness, 1 - table["false_positive_rate"]])
    table["overall_score"] = parts @ np.array(settings.overall_weights)
    table.loc[table["event_share"] == 0, ["penalised_f1", "overall_score"]] = np.nan
    return table


def best_threshold_table(sweep: pd.DataFrame) -> pd.DataFrame:
    """For each method and direction, the sweep's row with the best penalised F1, in hindsight."""
    judged = sweep[(sweep["onsets"] >= FEWEST_ONSETS) & (sweep["method"] != "always")]
    best = judged.groupby(["direction", "method"], sort=False)["penalised_f1"].idxmax()
    return sweep.loc[best].reset_index(drop=True)


def _swept_warnings(power: Power, trial: Trial) -> Iterator[tuple[str, float, np.ndarray]]:
    thresholds = SWEEPS[trial.ramp.direction]
    if trial.forest:
        rows = np.flatnonzero(trial.scored)
        warned = np.zeros((len(thresholds), len(trial.now)), dtype=bool)
        warned[:, rows] = warnings_by_threshold(
            trial.forest, power, thresholds, rows + power.fit_end
        ).T
        for threshold, each in zip(thresholds, warned, strict=True):
            own = threshold == trial.ramp.threshold
            yield "random_forest", threshold, trial.warned("random_forest") if own else each
    for method, signal in trial.signals.items():
        if method != "random_forest":
            yield from ((method, threshold, signal > threshold) for threshold in thresholds)


def precision_recall_table(trials: Sequence[Trial]) -> pd.DataFrame:
    """What each method would reach with other cut-offs, the ramps staying the same."""
    rows = []
    for trial in trials:
        event = trial.later[trial.scored] > trial.ramp.threshold
        for method, whole in trial.signals.items():
            signal = whole[trial.scored]
            if not len(finite := signal[np.isfinite(signal)]):
                continue
            for cutoff in np.unique(np.quantile(finite, np.linspace(0, 0.99, _CURVE_POINTS))):
                scores = warning_scores(signal >= cutoff, event)
                rows.append(
                    {"method": method, "direction": trial.ramp.direction, "cutoff": cutoff} | scores
                )
    return pd.DataFrame(rows)


def importance_table(trials: Sequence[Trial]) -> pd.DataFrame:
    tables = [
        pd.DataFrame(
            {
                "direction": trial.ramp.direction,
                "feature": trial.forest.names,
                "importance": trial.forest.model.feature_importances_,
            }
        ).sort_values("importance", ascending=False)
        for trial in trials
        if trial.forest
    ]
    if not tables:
        raise InputError("There were too few ramps to grow a forest. Try lower thresholds.")
    return pd.concat(tables, ignore_index=True)


def onset_table(power: Power, trials: Sequence[Trial]) -> pd.DataFrame:
    """Each onset, with how long before it each method first warned (0 for not at all)."""
    tables = []
    for trial in trials:
        onsets = _onsets(trial, trial.ramp.threshold)
        table = pd.DataFrame(
            {"time": power.times[onsets + power.fit_end], "direction": trial.ramp.direction}
        )
        for method in trial.signals:
            steps = leads_achieved(trial.warned(method) & trial.scored, onsets, trial.ramp.lead)
            table[f"{method}_lead_s"] = steps * power.step.total_seconds()
        tables.append(table)
    return pd.concat(tables).sort_values("time", kind="stable", ignore_index=True)


def timeline_table(power: Power, trials: Sequence[Trial]) -> pd.DataFrame:
    """The later part: output, whether a ramp holds, and whether each method warns of one."""
    test, first = slice(power.fit_end, None), trials[0]
    columns = {
        "time": power.times[test],
        "output": power.total[test],
        "reference": reference_level(power, first.ramp.window)[test],
        "fluctuation": first.ramp.sign * first.now,
    }
    for trial in trials:
        columns[f"{trial.ramp.direction}_event"] = trial.now > trial.ramp.threshold
        for method in trial.signals:
            if method not in ("persistence", "always"):
                columns[f"{trial.ramp.direction}_{method}"] = trial.warned(method)
    table = pd.DataFrame(columns)
    return table[table["output"].notna()].reset_index(drop=True)
