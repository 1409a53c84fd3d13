"""Score the models on many series, and compare them."""

from __future__ import annotations

from dataclasses import replace
from functools import lru_cache
from itertools import combinations

import numpy as np
import pandas as pd

from ...result import Progress
from ..backtesting import backtest
from ..significance import holm
from .settings import Settings
from .signal import MEASURES, as_series, simulate, variability

_TREND_DEGREE = 3
_TREND_POINTS = 25


def run(settings: Settings, progress: Progress) -> tuple[pd.DataFrame, pd.DataFrame, list[str]]:
    """Each series' parameters and variability, its scores, and any model's failures."""
    # With the settings that do not concern a series set aside, changing one repeats no work.
    common = replace(settings, period=settings.longest_period, window=1, runs=10)
    described, scores = [], {}
    warnings: list[str] = []
    for number in range(1, settings.runs + 1):
        progress(number / settings.runs, "Scoring simulated series")
        facts, scores[number], failures = _one_series(common, number)
        described.append(facts)
        warnings += failures
    stacked = pd.concat(scores, names=["series"]).reset_index("series").reset_index(drop=True)
    columns = ["series", "model", "horizon_steps", "n", "nrmse", "nmae"]
    return pd.DataFrame(described), stacked[columns], warnings


@lru_cache(maxsize=500)
def _one_series(
    settings: Settings, number: int
) -> tuple[dict[str, float], pd.DataFrame, tuple[str, ...]]:
    rng = np.random.default_rng([settings.seed, number])
    period = int(rng.integers(settings.shortest_period, settings.longest_period + 1))
    window = int(rng.integers(1, settings.longest_window + 1))
    signal = simulate(settings.length, period, settings.amplitude, window, rng)
    series = as_series(signal, period, settings.known_cycle)
    test = backtest(series, settings.steps_ahead, settings.model_names, seed=settings.seed)
    facts = {"series": number, "period": period, "window": window} | variability(signal)
    return facts, test.scores(), test.warnings


def summary(scores: pd.DataFrame) -> pd.DataFrame:
    """The quartiles of each model's nRMSE at each horizon, and the share of series it wins."""
    lowest = scores.groupby(["series", "horizon_steps"])["nrmse"].transform("min")
    groups = scores.assign(won=scores["nrmse"] == lowest).groupby(
        ["model", "horizon_steps"], sort=False
    )
    columns = {
        "nrmse_q1": groups["nrmse"].quantile(0.25),
        "nrmse_median": groups["nrmse"].median(),
        "nrmse_q3": groups["nrmse"].quantile(0.75),
        "share_won": groups["won"].mean(),
    }
    return pd.DataFrame(columns).reset_index()


def trends(described: pd.DataFrame, scores: pd.DataFrame) -> pd.DataFrame:
    """Points along a cubic fit of nRMSE to each measure, by model and horizon."""
    wide = scores.pivot(index="series", columns=["model", "horizon_steps"], values="nrmse").dropna(
        axis=1
    )
    frames = []
    for measure in MEASURES:
        values = described.set_index("series")[measure][wide.index].to_numpy()
        scaled = (values - values.min()) / (np.ptp(values) or 1)
        fit = np.linalg.lstsq(np.vander(scaled, _TREND_DEGREE + 1), wide.to_numpy())[0]
        along = np.linspace(0, 1, _TREND_POINTS)
        curves = pd.DataFrame(np.vander(along, _TREND_DEGREE + 1) @ fit, columns=wide.columns)
        curves.index = pd.Index(values.min() + along * np.ptp(values), name="measure_value")
        frames.append(
            curves.melt(value_name="nrmse", ignore_index=False)
            .reset_index()
            .assign(measure=measure)
        )
    return pd.concat(frames, ignore_index=True)[
        ["measure", "model", "horizon_steps", "measure_value", "nrmse"]
    ]


def kruskal_wallis(scores: pd.DataFrame) -> pd.DataFrame:
    """Whether the models' nRMSE differ at all, at each horizon."""
    from scipy.stats import kruskal

    rows = []
    for horizon, part in scores.groupby("horizon_steps"):
        samples = [own.to_numpy() for _, own in part.groupby("model")["nrmse"]]
        rows.append((horizon, *(kruskal(*samples) if len(samples) > 1 else (np.nan, np.nan))))
    return pd.DataFrame(rows, columns=["horizon_steps", "statistic", "p_value"])


def mann_whitney(scores: pd.DataFrame) -> pd.DataFrame:
    """Two-sided tests of every pair at each horizon. `model` has the lower median of the two."""
    from scipy.stats import mannwhitneyu

    rows = []
    for horizon, part in scores.groupby("horizon_steps"):
        wide = part.pivot(index="series", columns="model", values="nrmse")
        for model, rival in combinations(wide.median().sort_values().index, 2):
            both = wide[[model, rival]].dropna().to_numpy().T
            rows.append((horizon, model, rival, (both[0] < both[1]).mean(), *mannwhitneyu(*both)))
    columns = ["horizon_steps", "model", "rival", "share_won", "statistic", "p_value"]
    tests = pd.DataFrame(rows, columns=columns)
    return tests.assign(p_value_holm=tests.groupby("horizon_steps")["p_value"].transform(holm))
