"""The usual tests, which take hours to be independent and are therefore overconfident."""

from __future__ import annotations

import warnings

import numpy as np
import pandas as pd

from .days import ratio
from .verdict import SIGNIFICANCE, Comparison, adjust

_LABEL_SHUFFLES = 40
_LOESS_POINTS = 40
_LOESS_SPAN = 0.4


def permutation_p_values(
    errors: np.ndarray, unstable: np.ndarray, permutations: int, seed: int
) -> np.ndarray:
    """One-sided p of the difference in means, for each column of `errors`.

    Every shuffle of the errors is paired with every one of a few shuffles of the labels. Each
    pairing is a uniform relabelling and any two are independent, so p is as precise as from
    that many separate shuffles, for a small part of the cost.
    """
    rng = np.random.default_rng(seed)
    labels = np.array([rng.permutation(unstable) for _ in range(_LABEL_SHUFFLES)], dtype=float)
    errors = np.ascontiguousarray(errors)
    real = errors[unstable].sum(axis=0) * (1 - 1e-12)
    sums = [
        labels @ errors.take(rng.permutation(len(errors)), axis=0)
        for _ in range(-(-permutations // _LABEL_SHUFFLES))
    ]
    as_large = (np.concatenate(sums)[:permutations] >= real).sum(axis=0)
    return (as_large + 1) / (permutations + 1)


def cohens_d(errors: np.ndarray, unstable: np.ndarray) -> np.ndarray:
    """The difference in mean error over the pooled standard deviation, for each column."""
    high, low = errors[unstable], errors[~unstable]
    squares = len(high) * high.var(axis=0) + len(low) * low.var(axis=0)
    return ratio(high.mean(axis=0) - low.mean(axis=0), np.sqrt(squares / (len(errors) - 2)))


def significance_table(comparison: Comparison, wsi: pd.Series, permutations: int) -> pd.DataFrame:
    """The day-shift test beside the four that treat hours as independent. All are one-sided."""
    from scipy import stats

    errors, unstable = comparison.errors.to_numpy(), comparison.unstable
    high, low = errors[unstable], errors[~unstable]
    index = wsi[comparison.errors.index].to_numpy()
    point = comparison.point_table()
    # A constant error has no ranks or variance: SciPy warns, and its NaN is the right answer.
    with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
        ranked = stats.mannwhitneyu(high, low, alternative="greater", method="asymptotic")
        welch = stats.ttest_ind(high, low, equal_var=False, alternative="greater")
        rho, rho_p = np.transpose(
            [tuple(stats.spearmanr(index, error, alternative="greater")) for error in errors.T]
        )
    shuffled_p = permutation_p_values(errors, unstable, permutations, comparison.seed)
    rank_biserial = 2 * ranked.statistic / (len(high) * len(low)) - 1
    tests = {
        "day_shift": (point["apd"], "rpd_pct", point["rpd_pct"], point["p_value"]),
        "mann_whitney": (ranked.statistic, "rank_biserial", rank_biserial, ranked.pvalue),
        "welch": (welch.statistic, "cohens_d", cohens_d(errors, unstable), welch.pvalue),
        "permutation": (point["apd"], "rpd_pct", point["rpd_pct"], shuffled_p),
        "spearman": (rho, "spearman_rho", rho, rho_p),
    }
    tables = [
        point[["model"]].assign(
            test=test,
            statistic=statistic,
            degrees_of_freedom=welch.df if test == "welch" else np.nan,
            effect_measure=measure,
            effect=effect,
            p_value=p_values,
            p_adjusted=adjust(p_values, comparison.correction),
            significant=lambda table: table["p_adjusted"] < SIGNIFICANCE,
            overconfident=test != "day_shift",
        )
        for test, (statistic, measure, effect, p_values) in tests.items()
    ]
    return pd.concat(tables).sort_index(kind="stable").reset_index(drop=True)


def loess_table(errors: pd.DataFrame, wsi: pd.Series) -> pd.DataFrame:
    """The local mean error along the index, from its 1st to its 99th percentile."""
    from statsmodels.nonparametric.smoothers_lowess import lowess

    index = wsi[errors.index].to_numpy()
    order = np.argsort(index)
    low, high = np.quantile(index, [0.01, 0.99])
    grid = np.linspace(low, high, _LOESS_POINTS)
    # No robustness iterations: they would discount the large errors that matter here.
    with np.errstate(invalid="ignore", divide="ignore"):
        curves = {
            model: lowess(
                error.to_numpy()[order], index[order], _LOESS_SPAN, 0, xvals=grid, is_sorted=True
            )
            for model, error in errors.items()
        }
    table = pd.DataFrame(curves, pd.Index(grid, name="wsi")).rename_axis(columns="model")
    return table.unstack().rename("abs_error").reset_index()
