"""What the quantile models see: the recent past, in units of its own restlessness."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..plant import Power, fading, lagged, trailing

_LEAST_SCALE = 1e-4
_DAY_US = 86_400_000_000


def change_scale(power: Power, reach: int) -> np.ndarray:
    """The recent size of changes, blending memories shorter and longer than `reach` steps.

    Dividing by it lets one small model serve calm and gusty spells, and levels it never saw.
    """
    size = np.abs(power.total - lagged(power.total, max(reach // 12, 1)))
    short, long = (np.nan_to_num(fading(size, reach * share)) for share in (0.15, 1))
    return (short + long) / 2 + _LEAST_SCALE * power.capacity


def interval_features(power: Power, reach: int, scale: np.ndarray) -> Iterator[np.ndarray]:
    """Columns one at a time, so that a caller can keep only the rows it needs."""
    total = power.total
    yield total / power.capacity
    yield scale / power.capacity
    yield total / scale
    yield power.times.as_unit("us").asi8 % _DAY_US / _DAY_US
    for steps in sorted({1, 2, max(reach // 12, 3), reach // 2}):
        yield (total - lagged(total, steps)) / scale
    change = total - lagged(total, 1)
    yield fading(np.abs(change), 1) / scale
    yield fading(np.abs(change), 5 * reach) / scale
    for steps in (max(reach // 4, 3), reach, 5 * reach):
        yield (trailing(total, steps) - total) / scale
        yield (total - trailing(total, steps, "min")) / scale
        yield (trailing(total, steps, "max") - total) / scale
    yield trailing(total, reach, "std") / scale
