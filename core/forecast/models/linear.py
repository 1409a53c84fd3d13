"""What the regression models share."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence

import numpy as np

from ..series import PeriodicSeries

FOLDS = 4
_CHUNK_ROWS = 20_000
_BLOCKS_PER_FOLD = 6


def rows_to_forecast(series: PeriodicSeries, horizon: int) -> np.ndarray:
    """The targets whose origin is the last training row or later."""
    return np.arange(series.train_end - 1 + horizon, len(series))


def interleaved_folds(rows: np.ndarray, fitted: np.ndarray, period: int) -> np.ndarray:
    """The fold of each of `rows`, when the sorted rows `fitted` are dealt out in long blocks."""
    rounds = int(np.clip(len(fitted) // (FOLDS * 3 * period), 1, _BLOCKS_PER_FOLD))
    place = np.searchsorted(fitted, rows).clip(max=len(fitted) - 1)
    return place * FOLDS * rounds // len(fitted) % FOLDS


def chunks(rows: np.ndarray, size: int = _CHUNK_ROWS) -> Iterator[np.ndarray]:
    """`rows` in pieces, so that a design matrix stays small however long the series is."""
    for start in range(0, len(rows), size):
        yield rows[start : start + size]


def history(values: np.ndarray, length: int, most: int) -> Callable[[np.ndarray], np.ndarray]:
    """A function from origins to their last `length` values, the latest first. Gaps count as 0.

    To stay within `most` columns, the older values are averaged in blocks.
    """
    if length <= most:
        edges = np.arange(length + 1)
    else:
        older = np.linspace(most // 4, length, most - most // 4 + 1).round().astype(int)
        edges = np.concatenate([np.arange(most // 4), older])
    totals = np.concatenate([np.zeros(length), np.cumsum(np.nan_to_num(values))])
    return lambda origins: np.diff(totals[origins[:, None] + (length - edges)]) / -np.diff(edges)


def ridge_ahead(
    design: np.ndarray,
    origins: np.ndarray,
    training: np.ndarray,
    horizons: Sequence[int],
    penalty: float,
    prior: np.ndarray | None = None,
) -> np.ndarray:
    """Ridge coefficients from `design` at `origins` to `training`, a column per horizon.

    The penalty pulls them towards `prior`, or zero.
    """
    gram = design.T @ design + penalty * np.eye(design.shape[1])
    padded = np.concatenate([training, np.full(max(horizons), np.nan)])
    columns = []
    for column, horizon in enumerate(horizons):
        target = padded[origins + horizon]
        unusable = design[np.isnan(target)]
        moment = np.nan_to_num(target) @ design
        if prior is not None:
            moment += penalty * prior[:, column]
        columns.append(np.linalg.solve(gram - unusable.T @ unusable, moment))
    return np.column_stack(columns)
