"""Block bootstrap for series whose neighbouring values are not independent."""

from __future__ import annotations

import numpy as np


def block_bootstrap_counts(
    length: int, block: int, resamples: int, rng: np.random.Generator
) -> np.ndarray:
    """How often each of `length` items (days, say) is drawn in each circular block resample.

    The shape is (resamples, length) and each row sums to `length`, so `counts @ sums` gives every
    resample's total in one product.
    """
    block = max(1, min(block, length))
    starts = rng.integers(length, size=(resamples, -(-length // block), 1))
    drawn = (starts + np.arange(block)).reshape(resamples, -1)[:, :length] % length
    drawn += np.arange(resamples)[:, None] * length
    counts = np.bincount(drawn.ravel(), minlength=resamples * length)
    return counts.reshape(resamples, length).astype(float)
