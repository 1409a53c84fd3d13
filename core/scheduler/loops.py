"""The two loops that run once per plan and step. Plain Python, compiled on first use."""

from __future__ import annotations

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np


@cache
def compiled(loop: Callable[..., Any]) -> Callable[..., Any]:
    """`loop` as machine code, kept on disk where some folder is writable."""
    from numba import njit

    # numba names its files after this, and a file only loads under the module name that wrote it:
    # an installed copy is imported both as `core` and as `heliovane.core`.
    loop.__qualname__ = f"{__name__}.{loop.__name__}"
    options: dict[str, Any] = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True}
    try:
        return njit(cache=True, **options)(loop)
    except RuntimeError:
        return njit(**options)(loop)


def control(
    output: np.ndarray,
    active: np.ndarray,
    mean_weight: np.ndarray,
    lower_factor: np.ndarray,
    upper_factor: np.ndarray,
    floor: float,
    window: int,
    lag: int,
    hold: int,
    base: int,
    normal: int,
    threshold: float,
    online: np.ndarray,
    delivered: np.ndarray,
    reference: np.ndarray,
) -> None:
    """Fill `online`, `delivered` and `reference`, one step after another.

    `output` is the plant's `stacked`, flattened because a view of each row would cost as much as
    the step itself. The reference is the mean of the `window` steps that end `lag` steps ago. The
    factors move the band's edges inward on a warning.
    """
    units = len(output) // len(active) - 1
    count = normal
    total = 0.0
    free_from = 0
    for t in range(len(online)):
        row = t * (units + 1)
        now = output[row + count]
        online[t] = count
        delivered[t] = now
        if t >= lag:
            total += delivered[t - lag]
        if t >= lag + window:
            total -= delivered[t - lag - window]
        mean = total * mean_weight[t]
        reference[t] = mean
        if t < free_from or not active[t]:
            continue

        reach = threshold * (mean if mean > floor else floor)
        bottom, top = mean - reach, mean + reach
        lower, upper = bottom * lower_factor[t], top * upper_factor[t]
        lower = lower if lower < mean else mean
        upper = upper if upper > mean else mean
        before = count
        if now < lower:
            # A unit is switched only if that leaves output in the band, or nearer to it.
            while count < units and output[row + count] < lower:
                over = output[row + count + 1] - top
                if over > 0 and over >= bottom - output[row + count]:
                    break
                count += 1
        elif now > upper:
            while count > base and output[row + count] > upper:
                under = bottom - output[row + count - 1]
                if under > 0 and under >= output[row + count] - top:
                    break
                count -= 1
        elif count > normal and output[row + count - 1] >= lower:
            count -= 1
        elif count < normal and output[row + count + 1] <= upper:
            count += 1
        if count != before:
            free_from = t + hold


def tally(
    available: np.ndarray,
    scored: np.ndarray,
    online: np.ndarray,
    delivered: np.ndarray,
    reference: np.ndarray,
    shift: int,
    start: int,
    stop: int,
    floor: float,
    tolerance: float,
    decay: float,
    shortfall_penalty: float,
    down_lead: int,
    up_lead: int,
) -> tuple[int, float, float, float, int, float]:
    """Score the rows from `start` to `stop`, each judged by the reference `shift` rows back.

    In order: steps within tolerance, their time-weighted share, the summed capacity score, the
    share of energy withheld, unit switches, and the share of excursions that ended in time.
    """
    within = switches = excursions = late = length = lead = 0
    weighted = weight = adequacy = withheld = offered = 0.0
    fading = 1.0
    for t in range(start, stop):
        if t > 0:
            switches += abs(online[t] - online[t - 1])
        fading *= decay
        if not scored[t]:
            length = 0  # Cut short by a gap: whether it would have ended in time is unknown.
            continue
        mean = reference[t - shift]
        reach = tolerance * (mean if mean > floor else floor)
        withheld += available[t] - delivered[t]
        offered += available[t]
        # Fading is applied only here, so that a gap at the end cannot fade every weight to 0.
        weighted, weight, fading = weighted * fading, weight * fading + 1.0, 1.0
        shortfall = mean - reach - available[t]
        if shortfall > 0:
            scale = available[t] if available[t] > floor else floor
            adequacy += math.exp(-shortfall_penalty * shortfall / scale)
        else:
            adequacy += 1.0
        if abs(delivered[t] - mean) <= reach:
            within += 1
            weighted += 1.0
            excursions += 0 < length <= lead
            length = 0
        else:
            if length == 0:
                lead = down_lead if delivered[t] < mean else up_lead
            length += 1
            if length == lead + 1:
                excursions += 1
                late += 1
    timely = 1.0 - late / excursions if excursions else 1.0
    withheld = withheld / offered if offered > 0 else 0.0
    return within, weighted / weight, adequacy, withheld, switches, timely
