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
    starts = rng.integers(length, size=(resamples, -(-length // block)))
    sizes = np.minimum(block, length - block * np.arange(starts.shape[1]))
    # Mark where each block begins and ends, add the marks up, then wrap the overhang around.
    width = length + block
    starts += np.arange(resamples)[:, None] * width
    edges = np.concatenate([starts, starts + sizes], axis=None)
    marks = np.bincount(edges, np.repeat([1.0, -1.0], starts.size), resamples * width)
    counts = marks.astype(np.int32).cumsum(dtype=np.int32).reshape(resamples, width)
    counts[:, :block] += counts[:, length:]
    return counts[:, :length].astype(float)
