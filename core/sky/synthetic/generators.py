"""Years of daily clearness and steadiness that follow twelve monthly means."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...errors import InputError
from .conditional import draw_steadiness
from .library import (
    K_D_CLASS_EDGES,
    POP_CLASS_EDGES,
    STATES,
    Library,
    MonthClass,
    invert_rows,
    learn_library,
)
from .months import CALENDAR, MONTH_OF_DAY, solve_increasing

METHODS = ("joint", "independent")

# One day's worth keeps a thinly observed state from trapping the chain.
_PRIOR_DAYS = 1.0
_STRONGEST_TILT = 40.0
_WARM_UP_DAYS = 10


@dataclass(frozen=True, eq=False)
class _Chain:
    """How one month is drawn: its matrix, and the value at a share of the way through a state."""

    source: MonthClass
    matrix: np.ndarray
    value_at: Callable[[np.ndarray, np.ndarray], np.ndarray]


def generate_years(
    daily: pd.DataFrame,
    monthly_k_d: Sequence[float],
    monthly_pop: Sequence[float],
    years: int = 100,
    method: str = "joint",
    seed: int = 0,
) -> pd.DataFrame:
    """Years of 365 days (year, month, day, k_d, pop_k_d), learned from a `daily` table.

    `independent` draws clearness and steadiness from separate chains. `joint` draws clearness
    from a chain tilted to each month's mean, and steadiness given that day's clearness.

    All values are shares from 0 to 1. Source of `independent`: Kang (2014), chapter 3.
    """
    if method not in METHODS:
        raise InputError(f"The method must be one of {', '.join(METHODS)}, but is {method!r}.")
    if len(monthly_k_d) != 12 or len(monthly_pop) != 12:
        raise InputError(
            f"A year needs 12 monthly means of each kind, but got {len(monthly_k_d)} of clearness "
            f"and {len(monthly_pop)} of steadiness."
        )
    rng = np.random.default_rng(seed)
    days = daily.set_index("date")
    library = learn_library(days["k_d"], K_D_CLASS_EDGES)
    if method == "joint":
        k_d = _walk([_tilted_chain(library, mean) for mean in monthly_k_d], years, rng)
        pop_k_d = draw_steadiness(days, k_d, monthly_pop, rng)
    else:
        k_d = _walk([_plain_chain(library, mean) for mean in monthly_k_d], years, rng)
        library = learn_library(days["pop_k_d"], POP_CLASS_EDGES)
        pop_k_d = _walk([_plain_chain(library, mean) for mean in monthly_pop], years, rng)
    return pd.DataFrame(
        {
            "year": np.repeat(np.arange(1, years + 1), len(CALENDAR)),
            "month": np.tile(CALENDAR.month, years),
            "day": np.tile(CALENDAR.day, years),
            "k_d": k_d.ravel(),
            "pop_k_d": pop_k_d.ravel(),
        }
    )


def _walk(chains: list[_Chain], years: int, rng: np.random.Generator) -> np.ndarray:
    """All years side by side, shape (years, 365), each begun in the December before it."""
    drawn = np.empty((years, len(CALENDAR)))
    values = rng.choice(chains[-1].source.values, years)
    for day in range(-_WARM_UP_DAYS, len(CALENDAR)):
        chain = chains[MONTH_OF_DAY[day]]
        rows = chain.matrix[chain.source.state_of(values)]
        values = drawn[:, day] = chain.value_at(*invert_rows(rows, rng.random(years)))
    return drawn


def _plain_chain(library: Library, monthly_mean: float) -> _Chain:
    source = library.for_mean(monthly_mean)

    def value_at(state: np.ndarray, share: np.ndarray) -> np.ndarray:
        return np.interp(state + share, np.arange(STATES + 1), source.edges)

    return _Chain(source, source.matrix(), value_at)


def _tilted_chain(library: Library, monthly_mean: float) -> _Chain:
    """Weight the moves to each state by exp(tilt · its mean), until the chain has the mean asked.

    A class is 0.05 wide, and the lowest has no floor, so its own mean can be far from a month's.
    """
    source = library.for_mean(monthly_mean)
    counts, plain = source.days_by_state, source.matrix(_PRIOR_DAYS)
    sums = np.bincount(source.state_of(source.values), source.values, STATES)
    state_means = sums / np.maximum(counts, 1)

    def tilted(tilt: float) -> np.ndarray:
        weights = plain * np.exp(tilt * state_means)
        return weights / weights.sum(axis=1, keepdims=True)

    def long_run_mean(tilt: float) -> float:
        return counts / counts.sum() @ np.linalg.matrix_power(tilted(tilt), 32) @ state_means

    def value_at(state: np.ndarray, share: np.ndarray) -> np.ndarray:
        """Interpolate between the state's observed days, which are not evenly spread in it."""
        first = (counts.cumsum() - counts)[state]
        rank = np.clip(share * counts[state] - 0.5, 0, counts[state] - 1)
        return np.interp(first + rank, np.arange(len(source.values)), source.values)

    tilt = solve_increasing(long_run_mean, monthly_mean, _STRONGEST_TILT)
    return _Chain(source, tilted(tilt), value_at)
