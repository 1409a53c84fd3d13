"""Markov transition matrices by class of month (Kang 2014, section 3.5)."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np
import pandas as pd

from ...stats import transition_counts

STATES = 10
K_D_CLASS_EDGES = np.round(0.40 + 0.05 * np.arange(9), 3)
POP_CLASS_EDGES = np.round(0.70 + 0.025 * np.arange(9), 3)


@dataclass(frozen=True, eq=False)
class MonthClass:
    """The sorted days of the months in one class, and the transitions between their ten states."""

    months: int
    values: np.ndarray
    transitions: np.ndarray

    @property
    def edges(self) -> np.ndarray:
        return np.linspace(self.values[0], self.values[-1], STATES + 1)

    @property
    def days_by_state(self) -> np.ndarray:
        return np.bincount(self.state_of(self.values), minlength=STATES)

    def state_of(self, values: np.ndarray) -> np.ndarray:
        """A value outside the class's range takes the nearest state."""
        return _state_of(values, self.values[0], self.values[-1])

    def matrix(self, prior: float = 0.0) -> np.ndarray:
        """Transition probabilities, after adding `prior` days of the class's distribution to each
        row. An empty row is that distribution."""
        shares = self.days_by_state / len(self.values)
        empty = self.transitions.sum(axis=1, keepdims=True) == 0
        counts = self.transitions + np.where(empty, 1.0, prior) * shares
        return counts / counts.sum(axis=1, keepdims=True)


@dataclass(frozen=True, eq=False)
class Library:
    """The classes, numbered from 0, that the observed months fell in."""

    class_edges: np.ndarray
    classes: dict[int, MonthClass]

    def class_of(self, monthly_mean: float) -> int:
        return int(np.searchsorted(self.class_edges, monthly_mean))

    def nearest(self, monthly_mean: float) -> int:
        """The class of a monthly mean or, if that is empty, the nearest that is not."""
        wanted = self.class_of(monthly_mean)

        def distance(number: int) -> tuple[int, float]:
            return abs(number - wanted), abs(self.classes[number].values.mean() - monthly_mean)

        return min(self.classes, key=distance)

    def for_mean(self, monthly_mean: float) -> MonthClass:
        return self.classes[self.nearest(monthly_mean)]


def learn_library(days: pd.Series, class_edges: np.ndarray) -> Library:
    """Sort the months of a daily series (indexed by date) into classes by their means."""
    month = days.index.to_period("M")
    numbers = np.searchsorted(class_edges, days.groupby(month).transform("mean"))
    classes = {}
    for number, values in days.groupby(numbers):
        states = pd.Series(_state_of(values.to_numpy(), values.min(), values.max()), values.index)
        counts = transition_counts(states, pd.Timedelta(days=1), range(STATES))
        months = month[numbers == number].nunique()
        classes[int(number)] = MonthClass(months, np.sort(values.to_numpy()), counts.to_numpy())
    return Library(class_edges, classes)


def invert_rows(rows: np.ndarray, uniform: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The state at which each row's cumulative sum passes a uniform number, and how far into it."""
    cumulative = rows.cumsum(axis=1)
    reached = uniform * cumulative[:, -1]
    state = (cumulative <= reached[:, None]).sum(axis=1)
    each = np.arange(len(rows))
    return state, 1 - (cumulative[each, state] - reached) / rows[each, state]


def _state_of(values: np.ndarray, lowest: float, highest: float) -> np.ndarray:
    return np.digitize(values, np.linspace(lowest, highest, STATES + 1)[1:-1])
