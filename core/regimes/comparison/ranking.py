"""Which forecast is most robust: five measures, a ranking, and how sure that ranking is."""

from __future__ import annotations

from itertools import combinations

import numpy as np
import pandas as pd

from ...errors import InputError
from ...stability.labels import Labels
from .days import interval, ratio
from .forecasts import Forecasts
from .verdict import SIGNIFICANCE, Comparison, adjust

_TIE_DECIMALS = 9


def passes_limit(forecasts: Forecasts, limit: str) -> np.ndarray:
    """Whether each model is accurate enough to be ranked."""
    errors = forecasts.errors
    if limit == "none":
        return np.ones(errors.shape[1], dtype=bool)
    if limit == "persistence":
        baseline = (forecasts.persistence - forecasts.observed).abs().dropna()
        return (errors.loc[baseline.index].mean() < baseline.mean() * (1 - 1e-9)).to_numpy()
    return (errors.mean() <= float(limit.rstrip("% ")) / 100 * forecasts.capacity).to_numpy()


def variation_across_regimes(errors: pd.DataFrame, labels: Labels) -> np.ndarray:
    """The sample standard deviation of each model's MAE over the regimes, divided by its mean."""
    by_regime = errors.groupby(labels.state[errors.index]).mean()
    return np.nan_to_num(ratio(by_regime.std().to_numpy(), by_regime.mean().to_numpy()))


def rank_models(rpd: np.ndarray, cv: np.ndarray, eligible: np.ndarray) -> np.ndarray:
    """1 for the lowest RPD along the last axis, ties by CV; NaN for a model not eligible."""
    keys = np.broadcast_arrays(cv, np.round(rpd, _TIE_DECIMALS), ~eligible)
    return np.where(eligible, np.argsort(np.lexsort(keys), axis=-1) + 1.0, np.nan)


def _scaled(values: pd.Series) -> pd.Series:
    return (values - values.min()) / ((values.max() - values.min()) or 1)


def _skill_columns(forecasts: Forecasts, unstable: np.ndarray) -> dict[str, np.ndarray]:
    errors = forecasts.errors
    baseline = (forecasts.persistence - forecasts.observed).abs()
    known = baseline.notna().to_numpy()
    in_stable, in_unstable = (
        1 - ratio(errors[hours].sum().to_numpy(), baseline[hours].sum())
        for hours in (known & ~unstable, known & unstable)
    )
    return {
        "skill_stable": in_stable.round(12),
        "skill_unstable": in_unstable.round(12),
        "skill_ratio": ratio(in_unstable, in_stable.round(12)),
    }


def with_ranking(
    table: pd.DataFrame, comparison: Comparison, forecasts: Forecasts, labels: Labels, limit: str
) -> pd.DataFrame:
    """Add the other measures and the ranks to a comparison's table.

    `best_rank` and `worst_rank` span the middle 95% of the ranks in the resamples.
    """
    cv = variation_across_regimes(comparison.errors, labels)
    eligible = passes_limit(forecasts, limit)
    rank = rank_models(table["rpd_pct"].to_numpy(), cv, eligible)
    drawn = rank_models(comparison.rpd_draws, cv, eligible)
    best, worst = interval(drawn)
    index = (1 - _scaled(table["rpd_pct"])) * (1 - _scaled(table["mae"]))
    return table.assign(
        robustness_index=index if len(table) > 1 else np.nan,
        cv=cv,
        **_skill_columns(forecasts, comparison.unstable),
        nmae_pct=100 * ratio(table["mae"].to_numpy(), forecasts.capacity),
        passes_limit=eligible,
        rank=pd.array(rank, dtype="Int64"),
        best_rank=pd.array(np.minimum(np.floor(best), rank), dtype="Int64"),
        worst_rank=pd.array(np.maximum(np.ceil(worst), rank), dtype="Int64"),
        first_share=np.where(eligible, (drawn == 1).mean(axis=0), np.nan),
        unit=forecasts.unit,
    )


def pairwise_table(comparison: Comparison, table: pd.DataFrame) -> pd.DataFrame:
    """The difference in RPD between each two models, on the same resamples.

    The two-sided p uses the bootstrap's standard error, since the corrected levels lie further
    out than a thousand resamples can resolve.
    """
    from scipy.stats import norm

    if len(table) < 2:
        raise InputError("Comparing pairs needs two forecasts or more.")
    first, second = np.transpose(list(combinations(range(len(table)), 2)))
    rpd, draws = table["rpd_pct"].to_numpy(), comparison.rpd_draws
    difference, drawn = rpd[first] - rpd[second], draws[:, first] - draws[:, second]
    low, high = interval(drawn)
    distance = ratio(np.abs(difference), pd.DataFrame(drawn).std().to_numpy().round(_TIE_DECIMALS))
    p_values = np.nan_to_num(2 * norm.sf(distance), nan=1.0)
    adjusted = adjust(p_values, comparison.correction)
    return pd.DataFrame(
        {
            "model": table["model"].to_numpy()[first],
            "other": table["model"].to_numpy()[second],
            "rpd_difference_pct": difference,
            "low_pct": low,
            "high_pct": high,
            "p_value": p_values,
            "p_adjusted": adjusted,
            "significant": adjusted < SIGNIFICANCE,
        }
    )


def regime_error_table(comparison: Comparison, labels: Labels) -> pd.DataFrame:
    """Each model's errors in each regime. `best_share` is how often it has the lowest MAE there."""
    state = labels.state[comparison.errors.index].to_numpy()
    means, draws = comparison.means(state, len(labels.names))
    low, high = interval(draws)
    tables = []
    for number in np.unique(state):
        errors = comparison.errors[state == number]
        drawn = draws[:, :, number]
        winners = drawn[np.isfinite(drawn[:, 0])].argmin(axis=1)
        models = np.arange(errors.shape[1])
        quantiles = errors.quantile([0.05, 0.25, 0.5, 0.75, 0.95]).to_numpy()
        columns = {
            "regime": labels.names[number],
            "model": errors.columns,
            "hours": len(errors),
            "mae": means[:, number],
            "mae_low": low[:, number],
            "mae_high": high[:, number],
            "best": models == means[:, number].argmin(),
            "best_share": (winners[:, None] == models).mean(axis=0),
            **dict(zip(("p05", "p25", "median", "p75", "p95"), quantiles, strict=True)),
        }
        tables.append(pd.DataFrame(columns))
    return pd.concat(tables, ignore_index=True)
