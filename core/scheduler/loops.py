"""The two loops that run once per plan and step. Plain Python, compiled on first use."""

from __future__ import annotations

import math

import numpy as np

# A reference under this share of the floor is a standstill.
STILL = 1e-6
# Of the floor: what a running sum may have gathered in rounding.
_DRIFT = 1e-9


def control(
    output: np.ndarray,
    shares: np.ndarray,
    active: np.ndarray,
    mean_weight: np.ndarray,
    course: np.ndarray,
    untouched: np.ndarray,
    lower_factor: np.ndarray,
    upper_factor: np.ndarray,
    floor: float,
    window: int,
    lag: int,
    hold: int,
    startup: int,
    least_on: int,
    least_off: int,
    base: int,
    normal: int,
    threshold: float,
    online: np.ndarray,
    delivered: np.ndarray,
    reference: np.ndarray,
) -> None:
    """Fill `online`, `delivered` and `reference`, one step after another.

    `output` is the plant's `stacked`, flattened because a view of each row would cost as much as
    the step itself; n units give its column n, or its only column, times `shares[n]`. The
    reference is the mean of the `window` steps that end `lag` steps ago. The factors move the
    band's edges inward on a warning.
    """
    units, width = len(shares) - 1, len(output) // len(active)
    stride = 1 if width > 1 else 0
    # The first step at which each unit may be in its other state.
    free_at = np.zeros(units, np.int64)
    count = ordered = normal
    total = 0.0
    free_from = ready_at = 0
    for t in range(len(online)):
        if t >= ready_at:
            count = ordered
        row = t * width
        now = output[row + count * stride] * shares[count]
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

        if course[t] != 1:
            mean = min(max(now, mean * min(course[t], 1)), mean * max(course[t], 1))
        reach = threshold * mean
        if untouched[t] < floor:
            reach = reach * floor / untouched[t] if untouched[t] > STILL * floor else np.inf
        bottom, top = mean - reach, mean + reach
        lower, upper = min(bottom * lower_factor[t], mean), max(top * upper_factor[t], mean)
        level = now
        if now < lower:
            # A unit is switched only if that leaves output in the band, or nearer to it.
            while ordered < units and level < lower and free_at[ordered] <= t + 1:
                more = output[row + (ordered + 1) * stride] * shares[ordered + 1]
                if more > top and more - top >= bottom - level:
                    break
                ordered, level = ordered + 1, more
        elif now > upper:
            while ordered > base and level > upper and free_at[ordered - 1] <= t + 1:
                less = output[row + (ordered - 1) * stride] * shares[ordered - 1]
                if less < bottom and bottom - less >= level - top:
                    break
                ordered, level = ordered - 1, less
        elif count > normal and free_at[count - 1] <= t + 1:
            ordered -= int(output[row + (count - 1) * stride] * shares[count - 1] >= lower)
        elif count < normal and free_at[count] <= t + 1:
            ordered += int(output[row + (count + 1) * stride] * shares[count + 1] <= upper)
        if ordered > count:
            ready_at = t + startup
            free_at[count:ordered] = ready_at + least_on
            free_from = t + max(hold, startup)
        elif ordered < count:
            free_at[ordered:count] = t + 1 + least_off
            free_from = t + hold


def tally(
    available: np.ndarray,
    scored: np.ndarray,
    online: np.ndarray,
    delivered: np.ndarray,
    reference: np.ndarray,
    course: np.ndarray,
    untouched: np.ndarray,
    shift: int,
    start: int,
    stop: int,
    floor: float,
    tolerance: float,
    decay: float,
    shortfall_penalty: float,
    down_lead: int,
    up_lead: int,
) -> tuple[int, int, float, float, float, int, float]:
    """Score the rows from `start` to `stop`, each judged by the reference `shift` rows back.

    In order: steps within tolerance, the same without the floor, their time-weighted share,
    the summed capacity score, the
    share of energy withheld, unit switches, and the share of excursions that ended in time.
    """
    within = strictly = switches = excursions = late = length = lead = 0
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
        if course[t] != 1:
            mean = min(max(delivered[t], mean * min(course[t], 1)), mean * max(course[t], 1))
        # The floor shrinks with the share that is delivered, so that holding back earns nothing.
        scale = mean
        if untouched[t] <= STILL * floor:
            scale = floor * delivered[t] / available[t] if available[t] > 0 else floor
        elif untouched[t] < floor:
            scale = mean * floor / untouched[t]
        reach, distance = tolerance * scale, abs(delivered[t] - mean) - _DRIFT * floor
        strictly += distance <= tolerance * mean
        withheld += available[t] - delivered[t]
        offered += available[t]
        # Fading is applied only here, so that a gap at the end cannot fade every weight to 0.
        weighted, weight, fading = weighted * fading, weight * fading + 1.0, 1.0
        shortfall = mean - reach - available[t]
        if shortfall > 0:
            adequacy += math.exp(-shortfall_penalty * shortfall / max(available[t], floor))
        else:
            adequacy += 1.0
        if distance <= reach:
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
    return within, strictly, weighted / weight, adequacy, withheld, switches, timely
