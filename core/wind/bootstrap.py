"""Block-bootstrap intervals for mean speed and power."""

from __future__ import annotations

import zlib

import numpy as np
import pandas as pd

from ..stats import block_bootstrap_counts
from .censoring import ABOVE, BELOW, IN
from .estimates import PLAIN, Estimates, ratio
from .nodes import Node, Record
from .periods import by_season, by_season_pooled
from .power import year_weights
from .settings import Settings

WHOLE_YEAR = "year"
_MIN_BLOCKS = 4
_MEASURES = (
    ("in_range_mean", "_ms"),
    ("hub_mean_speed", "_ms"),
    ("power_density", "_w_m2"),
    ("capacity_factor", ""),
)


def long_term_intervals(record: Record, node: Node, settings: Settings) -> pd.DataFrame:
    """Intervals for each season over all years, and for the whole year."""
    pooled = Estimates(record, node, by_season_pooled(node.months))
    draws, weights = _draws(pooled, pooled.long_term, settings), year_weights(pooled)
    seasons = list(np.asarray(pooled.periods.keys["season"]))
    if weights.any():
        year = np.tensordot(weights[weights > 0], draws[weights > 0], axes=1)
        draws, seasons = np.concatenate([draws, year[None]]), [*seasons, WHOLE_YEAR]
    return _table(node, {"season": seasons}, draws, settings.level)


def seasonal_intervals(record: Record, node: Node, settings: Settings) -> pd.DataFrame:
    """Intervals for each season of each year."""
    estimates = Estimates(record, node, by_season(node.months))
    return _table(
        node, estimates.periods.keys, _draws(estimates, estimates.chosen, settings), settings.level
    )


def _draws(estimates: Estimates, centres: np.ndarray, settings: Settings) -> np.ndarray:
    """(period, draw, measure). Draw 0 is the estimate itself; the rest resample runs of days.

    A draw is the empirical mean of its days, with censored readings at their fitted tail means,
    scaled so that the unresampled days give the period's estimate in `centres`.
    """
    node, rated = estimates.node, estimates.record.turbine.rated_kw
    # Seeded by name, so that a node's intervals do not depend on which other nodes are present.
    rng = np.random.default_rng([settings.seed, zlib.crc32(node.name.encode())])
    amounts, weights, period_of_day = _daily_totals(estimates)
    draws = np.full((len(estimates.periods), settings.resamples + 1, len(_MEASURES)), np.nan)
    for period, each in enumerate(draws):
        days = period_of_day == period
        counts = np.ones((1, days.sum()))
        if days.sum() >= _MIN_BLOCKS * settings.block_days:
            drawn = block_bootstrap_counts(days.sum(), settings.block_days, settings.resamples, rng)
            counts = np.vstack([counts, drawn])
        means = ratio(counts @ amounts[days], counts @ weights[days])
        means[:, 1:] *= centres[:, period] / np.where(means[0, 1:] > 0, means[0, 1:], 1)
        each[: len(means)] = means
        each[0, 1:] = centres[:, period]
    draws[..., -1] = (draws[..., -1] / rated).clip(max=1)
    return draws


def _daily_totals(estimates: Estimates) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Each day's weighted sum of each measure, the weight behind it, and the day's period."""
    node, period = estimates.node, estimates.periods.of_reading
    starts = np.unique(node.times.astype("datetime64[D]"), return_index=True)[1]

    def daily(values: np.ndarray) -> np.ndarray:
        return np.add.reduceat(values, starts, axis=-1)

    weights, day_period = daily(node.weights), period[starts]
    below, above = estimates.censored_means(spread=estimates.methods != PLAIN)
    amounts = daily(estimates.of_speeds(node.speeds) * node.weights[IN])
    amounts += weights[BELOW] * below[:, day_period] + weights[ABOVE] * above[:, day_period]
    in_range = node.in_range_hours
    return (
        np.vstack([daily(in_range * node.speeds), amounts]).T,
        np.vstack([daily(in_range), *[weights.sum(axis=0)] * 3]).T,
        day_period,
    )


def _table(node: Node, keys: dict[str, object], draws: np.ndarray, level: float) -> pd.DataFrame:
    lower, upper = np.quantile(draws[:, 1:], [(1 - level) / 2, (1 + level) / 2], axis=1)
    columns = {"node_id": node.name, **keys}
    for at, (name, unit) in enumerate(_MEASURES):
        columns[name + unit] = draws[:, 0, at]
        columns[f"{name}_lower{unit}"] = lower[:, at]
        columns[f"{name}_upper{unit}"] = upper[:, at]
    return pd.DataFrame(columns)
