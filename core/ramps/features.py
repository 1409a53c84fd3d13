"""What the forest sees: the recent past, relative to the reference mean."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from ..data import describe_duration
from .events import Ramp
from .power import Power
from .trailing import lagged, trailing


def ramp_features(power: Power, ramp: Ramp) -> Iterator[tuple[str, np.ndarray]]:
    """Named columns, one at a time so that a caller can keep only the rows it needs."""
    total = power.total
    reference = trailing(total, ramp.window)
    scale = np.maximum(reference, power.floor)
    yield "Fluctuation now", (total - reference) / scale
    yield "Reference mean", reference / power.capacity
    for steps in sorted({max(2, ramp.window // part) for part in (60, 15, 6, 2)}):
        span = describe_duration(steps * power.step)
        yield f"Mean of {span}", (trailing(total, steps) - reference) / scale
        yield f"Spread over {span}", trailing(total, steps, "std") / scale
        yield f"Change over {span}", (total - lagged(total, steps)) / scale
