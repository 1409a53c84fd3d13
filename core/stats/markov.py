"""Counts of Markov transitions, from consecutive pairs only."""

from __future__ import annotations

from collections.abc import Hashable, Sequence

import numpy as np
import pandas as pd


def transition_counts(
    sequence: pd.Series, step: pd.Timedelta, states: Sequence[Hashable]
) -> pd.DataFrame:
    """How often each state (row, "from") is followed by each state (column, "to").

    `sequence` has a sorted time index. A pair counts only if its stamps are exactly `step`
    apart and both values are among `states`, so neither a gap nor a missing value is bridged.
    """
    labels = pd.Index(states)
    found, values = pd.factorize(sequence)
    position = {state: number for number, state in enumerate(states)}
    # The last entry serves the code -1 of a missing value.
    codes = np.array([*(position.get(value, -1) for value in values), -1])[found]
    consecutive = sequence.index[1:] - sequence.index[:-1] == step
    counted = consecutive & (codes[:-1] >= 0) & (codes[1:] >= 0)
    size = len(labels)
    counts = np.bincount((codes[:-1] * size + codes[1:])[counted], minlength=size * size)
    return pd.DataFrame(counts.reshape(size, size), labels.rename("from"), labels.rename("to"))
