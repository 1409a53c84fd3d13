"""Whether one forecast is better than another by more than chance."""

from __future__ import annotations

from itertools import combinations

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from .backtesting import Backtest

LEVEL = 0.05
FEWEST_TO_RANK = 100
_BLOCKS_WANTED = 40
_FEWEST_BLOCKS = 8


def diebold_mariano(
    losses: ArrayLike, horizon: int = 1, period: int = 1, positions: ArrayLike | None = None
) -> tuple[np.ndarray, np.ndarray]:
    """The statistic and two-sided p-value for every pair of rows of `losses`, as matrices.

    Entry (i, j) is negative where row i has the smaller mean loss. `positions` are the steps the
    columns stand at, if there are gaps. Losses are summed over blocks of up to one `period`, which
    absorbs the correlation within a cycle; Newey and West's estimator allows for that between
    blocks. Both are NaN with fewer than eight blocks.

    `horizon` and `period` are in steps; the statistic has no unit. Source: Diebold and Mariano
    (1995).
    """
    from scipy.special import stdtr

    losses = np.asarray(losses, dtype=float)
    steps = np.arange(losses.shape[1]) if positions is None else np.asarray(positions)
    length = int(np.clip((steps[-1] - steps[0] + 1) // _BLOCKS_WANTED, 1, period))
    block = (steps - steps[0]) // length
    counts = np.bincount(block)
    blocks = int(np.count_nonzero(counts))
    if blocks < _FEWEST_BLOCKS:
        return np.full((len(losses),) * 2, np.nan), np.full((len(losses),) * 2, np.nan)
    sums = np.array([np.bincount(block, row) for row in losses])
    differences = sums[:, None] - sums[None]
    totals = differences.sum(axis=-1)
    centred = differences - totals[..., None] * counts / counts.sum()
    lags = min(-(-max(horizon, period) // length) + int(blocks ** (1 / 3)), blocks // 2)
    variance = (centred**2).sum(axis=-1)
    for lag in range(1, lags + 1):
        products = np.einsum("ijk,ijk->ij", centred[..., lag:], centred[..., :-lag])
        variance += 2 * (1 - lag / (lags + 1)) * products
    # Removing the mean shrinks the estimate, the more so the wider the window.
    variance /= 1 - (lags + 1) / (blocks + 1)
    with np.errstate(divide="ignore", invalid="ignore"):
        statistic = np.where(totals == 0, 0.0, totals / np.sqrt(variance.clip(0)))
    return statistic, 2 * stdtr(1.5 * blocks / (lags + 1), -np.abs(statistic))


def holm(p_values: ArrayLike) -> np.ndarray:
    """Holm's correction for testing all of them at once. NaN stays NaN."""
    raw = np.asarray(p_values, dtype=float)
    order = np.argsort(raw)
    corrected = np.empty(len(raw))
    corrected[order] = np.maximum.accumulate(raw[order] * np.arange(len(raw), 0, -1)).clip(max=1)
    return corrected


def pairwise_tests(test: Backtest, period: int) -> pd.DataFrame:
    """Diebold-Mariano on squared errors, for every pair of models at every horizon."""
    names = np.array(test.names, dtype=object)
    first, second = np.triu_indices(len(names), 1)
    frames = []
    for horizon in test.horizons:
        at, errors = test.errors(horizon)
        squares = errors**2
        statistic, p_value = diebold_mariano(squares, horizon, period, at)
        means = squares.mean(axis=1)
        swap = means[first] > means[second]
        better, worse = np.where(swap, second, first), np.where(swap, first, second)
        columns = {"horizon_steps": horizon, "model": names[better], "rival": names[worse]}
        columns |= {"statistic": statistic[better, worse], "p_value": p_value[better, worse]}
        frames.append(pd.DataFrame(columns | {"p_value_holm": holm(p_value[better, worse])}))
    return pd.concat(frames, ignore_index=True)


def site_tests(scores: pd.DataFrame) -> pd.DataFrame:
    """Wilcoxon's signed-rank test on the sites' nRMSE, for every pair of models and horizon."""
    rows = []
    for horizon, part in scores.groupby("horizon_steps"):
        wide = part.pivot(index="site", columns="model", values="nrmse")
        for model, rival in combinations(wide.median().sort_values().index, 2):
            gaps = (wide[rival] - wide[model]).dropna().to_numpy()
            rows.append((horizon, model, rival, len(gaps), int((gaps > 0).sum()), _wilcoxon(gaps)))
    columns = ["horizon_steps", "model", "rival", "sites", "sites_won", "p_value"]
    tests = pd.DataFrame(rows, columns=columns)
    return tests.assign(p_value_holm=tests.groupby("horizon_steps")["p_value"].transform(holm))


def _wilcoxon(gaps: np.ndarray) -> float:
    from scipy.stats import wilcoxon

    gaps = gaps[gaps != 0]
    return float(wilcoxon(gaps).pvalue) if len(gaps) > 1 else 1.0
