"""Widen or narrow intervals by a trailing quantile of their own misses."""

from __future__ import annotations

import math
from dataclasses import dataclass

import numpy as np

from ..errors import InputError

_UPDATES_PER_MEMORY = 24
_FEEDBACK = 1.0
# Of the allowed share of misses. The upper end is low so that a standstill, where nothing is
# missed, cannot earn the right to miss when the plant runs again.
_LEAST_AIM, _MOST_AIM = 0.1, 2


@dataclass(frozen=True, eq=False)
class Stretch:
    """A quantile of past misses over time: `factors[i]` holds from row `starts[i]` on."""

    starts: np.ndarray
    factors: np.ndarray

    def over(self, start: int, stop: int) -> np.ndarray:
        """The factor at each row of a range that begins no earlier than the first."""
        return np.repeat(self.factors, np.diff(np.r_[self.starts, stop].clip(start, stop)))


def fewest_misses(level: float) -> int:
    """The least n for which the rank ⌈(n + 1)·level⌉ exists."""
    return math.ceil(level / (1 - level) - 1e-9)


def conformal_stretch(
    misses: np.ndarray, horizon: int, level: float, memory: int, start: int
) -> Stretch:
    """From row `start` on, the factor that would have covered `level` of the last `memory` misses.

    `misses[t]` is how far the outcome fell outside the interval issued at t (negative inside), and
    NaN where there is none. It is used only from row t + `horizon` on, when it became
    known. The factor is renewed 24 times per memory.

    Neighbouring misses are not independent, so a plain trailing quantile covers too little. The
    share aimed at therefore rises after too many misses and falls after too few.
    """
    issued = np.flatnonzero(~np.isnan(misses))
    values, known_at = misses[issued], issued + horizon
    first = int(np.searchsorted(known_at, start, side="right"))
    if min(first, memory) < fewest_misses(level):
        raise InputError(
            f"A level of {level:g} needs at least {fewest_misses(level)} calibration points, but "
            f"there are {min(first, memory)}. Lower the level (--level), or use a longer series "
            "or memory (--calibration-s)."
        )
    stride = max(memory // _UPDATES_PER_MEMORY, 1)
    counts = np.arange(first, len(values) + 1, stride)
    starts = np.r_[start, known_at[counts[1:] - 1]]
    in_force = issued.searchsorted(np.append(starts, len(misses)))
    factors = np.empty(len(counts), dtype=misses.dtype)
    missed = np.zeros(len(values), dtype=bool)
    allowed = aim = 1 - level
    for update, count in enumerate(counts):
        if len(news := missed[max(count - stride, in_force[0]) : count]):
            aim += _FEEDBACK * (allowed * len(news) - np.count_nonzero(news)) / memory
            aim = min(max(aim, allowed * _LEAST_AIM), allowed * _MOST_AIM, 0.75)
        factors[update] = _conformal_quantile(values[max(count - memory, 0) : count], 1 - aim)
        covered = slice(in_force[update], in_force[update + 1])
        missed[covered] = values[covered] > factors[update]
    return Stretch(starts, factors)


def _conformal_quantile(misses: np.ndarray, level: float) -> float:
    rank = min(math.ceil((len(misses) + 1) * level - 1e-9), len(misses)) - 1
    return np.partition(misses, rank)[rank]
