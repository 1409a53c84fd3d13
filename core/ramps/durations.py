"""Durations as whole numbers of steps."""

from __future__ import annotations

import pandas as pd

from ..data import describe_duration


def fit_duration(
    seconds: float, step: pd.Timedelta, what: str = "duration", min_steps: int = 1
) -> tuple[int, str | None]:
    """The nearest whole number of steps, and a note if that changes the duration.

    `what` names the duration in the note, such as "lead time for falls".
    """
    wanted = pd.Timedelta(seconds=seconds)
    steps = max(min_steps, int(wanted / step + 0.5))
    if steps * step == wanted:
        return steps, None
    return steps, (
        f"The {what} of {describe_duration(wanted)} does not fit steps of "
        f"{describe_duration(step)}, so {describe_duration(steps * step)} is used."
    )
