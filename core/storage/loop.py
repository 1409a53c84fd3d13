"""The plant and its battery, step by step. Plain Python, compiled on first use.

Powers are shares of capacity, and energies are steps at full capacity.
"""

from __future__ import annotations

import numpy as np

# Plans run side by side, in one flat array with fixed offsets: that lets the compiler work on
# several at once, instead of waiting for each step's result.
LANES = 32
POWER, ENERGY, REST, FOLLOW, GAIN, PACE, CURTAILS = (LANES * row for row in range(7))
STORED, LAST, SUM, BREACHES, CURTAILED, CHARGED, DISCHARGED = (LANES * row for row in range(7, 14))
ROWS = 14
SLACK = 1e-9


def operate(
    available: np.ndarray,
    idle: np.ndarray,
    night: np.ndarray,
    scored: np.ndarray,
    lower: np.ndarray,
    upper: np.ndarray,
    fall: float,
    rise: float,
    least_top: float,
    window: int,
    efficiency: float,
    start: int,
    stop: int,
    state: np.ndarray,
    past: np.ndarray,
    trace: np.ndarray,
) -> None:
    """Advance `state` from row `start` to `stop`; `past` is a ring of the latest deliveries.

    The rule allows `lower`·S - `fall` to `upper`·S + `rise`, with S the sum of the oldest `window`
    deliveries in the ring; where `lower` is NaN it allows anything. A `trace` with rows receives
    the first plan's delivered, curtailed and stored.
    """
    depth = len(past)
    loss, per_step = 1 / efficiency, 1 / window
    oldest, entering = start % depth, (start + window) % depth
    for t in range(start, stop):
        offered = available[t]
        curtailed_before = state[CURTAILED]
        if idle[t]:
            for lane in range(LANES):
                state[LAST + lane] = offered
        else:
            is_free = np.isnan(lower[t])
            below, above = (0.0, 0.0) if is_free else (lower[t], upper[t])
            up = np.inf if is_free else rise
            pull, counts = 0.0 if night[t] else 1.0, 1.0 if scored[t] else 0.0
            highest = max(offered, 1.0)
            for lane in range(LANES):
                power, size, stored = (
                    state[POWER + lane],
                    state[ENERGY + lane],
                    state[STORED + lane],
                )
                bottom, top = below * state[SUM + lane] - fall, above * state[SUM + lane] + up
                level = state[SUM + lane] * per_step
                set_point = max(level + (top - level) * state[PACE + lane], least_top)
                set_point = max(set_point, bottom)
                resting = min(state[REST + lane] + state[FOLLOW + lane] * state[LAST + lane], 1.0)
                aim = min(offered + pull * state[GAIN + lane] * (stored - size * resting), highest)
                wanted = max(min(aim, set_point), bottom, 0.0) - offered
                given = min(max(wanted, 0.0), min(power, stored * efficiency))
                taken = min(max(-wanted, 0.0), min(power, (size - stored) * loss))
                output = offered + given - taken
                spilt = max(output - set_point, 0.0) * state[CURTAILS + lane]
                output -= spilt
                stored += taken * efficiency - given * loss
                state[STORED + lane] = min(max(stored, 0.0), size)
                state[LAST + lane] = output
                is_breach = max(bottom - output, output - top) > SLACK
                state[BREACHES + lane] += counts if is_breach else 0.0
                state[CURTAILED + lane] += spilt
                state[CHARGED + lane] += taken
                state[DISCHARGED + lane] += given
        # One loop for each ring position, since the two may be the same memory.
        for lane in range(LANES):
            state[SUM + lane] -= past[oldest, lane]
            past[oldest, lane] = state[LAST + lane]
        for lane in range(LANES):
            state[SUM + lane] += past[entering, lane]
        oldest = oldest + 1 if oldest + 1 < depth else 0
        entering = entering + 1 if entering + 1 < depth else 0
        if len(trace):
            trace[t, 0] = state[LAST]
            trace[t, 1] = state[CURTAILED] - curtailed_before
            trace[t, 2] = state[STORED]
