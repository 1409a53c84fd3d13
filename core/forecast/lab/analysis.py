"""The `forecast-lab` analysis: one example series, and a Monte Carlo over many."""

from __future__ import annotations

from functools import partial

import pandas as pd

from ...data import Dataset
from ...headline import SHARE, Figure
from ...result import Progress, Result, build_result, no_progress
from ...wording import counted
from ..backtesting import Backtest, backtest
from ..cycle import phase_statistics
from ..models import OPERATORS
from ..wording import named, percent
from . import monte_carlo
from .settings import Settings
from .signal import as_series, simulate, variability

_FEWEST_SERIES = 5
_NOTES = (
    "These series are simulated, not measured.",
    "Each is fitted on its first two thirds. The steps where the periodic part is near zero are "
    "not scored, as nights are not for solar data.",
    "Kruskal-Wallis and Mann-Whitney treat the models' errors as independent samples, though all "
    "come from the same series. They can miss a small but steady lead; the share won shows it.",
)


def resolve(dataset: Dataset | None, settings: Settings) -> Settings:
    """The lab takes no data, so there is nothing to fill in."""
    return settings


def analyse(
    dataset: Dataset | None = None,
    settings: Settings | None = None,
    progress: Progress = no_progress,
) -> Result[Settings, Backtest]:
    """Simulate and score. `dataset` is ignored; `details` holds the example's forecasts."""
    settings = settings or Settings()
    signal = simulate(
        settings.length, settings.period, settings.amplitude, settings.window, settings.seed
    )
    series = as_series(signal, settings.period, settings.known_cycle)
    example = backtest(series, settings.steps_ahead, settings.model_names, seed=settings.seed)
    described, scores, warnings = monte_carlo.run(settings, progress)
    summary, measures = monte_carlo.summary(scores), variability(signal)
    tables = {
        "summary": summary,
        "scores": scores,
        "series": described,
        "trends": partial(monte_carlo.trends, described, scores),
        "kruskal_wallis": partial(monte_carlo.kruskal_wallis, scores),
        "mann_whitney": partial(monte_carlo.mann_whitney, scores),
        "example": signal,
        "example_measures": pd.DataFrame([measures]),
        "example_scores": example.scores(),
        "example_phase_statistics": lambda: phase_statistics(series, settings.steps_ahead).drop(
            columns="hours_into_cycle"
        ),
    }
    return build_result(
        None,
        settings,
        tables=tables,
        findings=[
            *_best_models(summary, settings.runs),
            *_effect_of_noise(described, scores, summary, settings.longest_window),
            _example(measures),
        ],
        figures=_figures(summary, settings.runs),
        notes=_NOTES,
        warnings=[*example.warnings, *warnings],
        details=example,
    )


def estimate_seconds(dataset: Dataset | None, settings: Settings) -> float:
    """A rough run time on one core."""
    fitted = len(set(settings.model_names) - set(OPERATORS))
    per_horizon = 0.0007 + settings.length * 1.5e-7 + 0.02 * ("phase_regression" in settings.models)
    return settings.runs * (len(settings.horizons) * per_horizon + fitted * settings.length * 4e-6)


def estimate_bytes(dataset: Dataset | None, settings: Settings) -> float:
    """A little over the peak extra memory. One series is held at a time."""
    forecasts = len(settings.horizons) * len(settings.model_names)
    return 2e7 + settings.length * (600 + 4 * forecasts) + 400 * settings.runs * forecasts


def _figures(summary: pd.DataFrame, runs: int) -> list[Figure]:
    best = summary.groupby("horizon_steps")["nrmse_median"].min()
    ends = {best.index[-1]: "nrmse_last", best.index[0]: "nrmse_first"}
    return [
        *(
            Figure(name, f"Error {counted(h, 'step')} ahead", best[h], SHARE)
            for h, name in sorted(ends.items())
        ),
        Figure("runs", "Simulated series", runs),
    ]


def _best_models(summary: pd.DataFrame, runs: int) -> list[str]:
    sentences = []
    for horizon in summary["horizon_steps"].agg(["min", "max"]).unique():
        ranked = summary[summary["horizon_steps"] == horizon].sort_values("nrmse_median")
        best, worst = ranked.iloc[0], ranked.iloc[-1]
        sentences.append(
            f"At {counted(horizon, 'step')} ahead, {named(best['model'])} has the lowest median "
            f"error, {percent(best['nrmse_median'])} of the mean, and wins on "
            f"{best['share_won']:.0%} of the {runs} simulated series; {named(worst['model'])} has "
            f"the highest, {percent(worst['nrmse_median'])}."
        )
    return sentences


def _effect_of_noise(
    described: pd.DataFrame, scores: pd.DataFrame, summary: pd.DataFrame, longest_window: int
) -> list[str]:
    horizon = scores["horizon_steps"].min()
    model = (
        summary[summary["horizon_steps"] == horizon].sort_values("nrmse_median")["model"].iloc[0]
    )
    own = scores[(scores["horizon_steps"] == horizon) & (scores["model"] == model)]
    own, middle = own.merge(described), longest_window // 2
    rough, smooth = own["nrmse"][own["window"] <= middle], own["nrmse"][own["window"] > middle]
    if min(len(rough), len(smooth)) < _FEWEST_SERIES:
        return []
    return [
        f"At {counted(horizon, 'step')} ahead, the median error of {named(model)} is "
        f"{percent(rough.median())} where the noise is averaged over up to "
        f"{counted(middle, 'step')}, and {percent(smooth.median())} where over more."
    ]


def _example(measures: dict[str, float]) -> str:
    return (
        f"The example series varies by {measures['cv']:.0%} of its mean, moves "
        f"{measures['mean_absolute_return']:.3g} per step on average, and has a correlation of "
        f"{measures['rho_1']:.2f} with the step before."
    )
