"""What a forecast would gain from being corrected by its own past errors."""

from __future__ import annotations

import numpy as np

# The forecast as it stands counts as this many earlier targets.
_PRIOR_TARGETS = 30


def as_it_goes(
    forecasts: np.ndarray, observed: np.ndarray, positions: np.ndarray, horizon: int
) -> np.ndarray:
    """The first column of `forecasts`, plus its error as a regression on all of them foresees it.

    Each target's regression has only the targets at least `horizon` steps before it. `positions`
    are the steps that the rows stand at.
    """
    first = forecasts[:, 0]
    design = np.column_stack([np.ones(len(first)), first, forecasts[:, 1:] - first[:, None]])
    counts = np.searchsorted(positions, positions - horizon, side="right")
    last = np.maximum(counts - 1, 0)
    grams = np.cumsum(design[:, :, None] * design[:, None], axis=0)[last]
    moments = np.cumsum(design * (observed - first)[:, None], axis=0)[last]
    diagonal = np.arange(design.shape[1])
    grams[:, diagonal, diagonal] *= 1 + _PRIOR_TARGETS / (last[:, None] + 1)
    grams[:, diagonal, diagonal] += 1e-12
    weights = np.linalg.solve(grams, moments[..., None])[..., 0]
    return first + (counts > 0) * (design * weights).sum(axis=1)
