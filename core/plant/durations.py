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
    too_few = min_steps > 1 and wanted < min_steps * step
    problem = f"needs at least {min_steps}" if too_few else "does not fit"
    return steps, (
        f"The {what} of {describe_duration(wanted)} {problem} steps of "
        f"{describe_duration(step)}, so {describe_duration(steps * step)} is used."
    )
