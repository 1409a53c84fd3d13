"""The scores in plain sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import pandas as pd

from ..data import describe_duration
from .events import Ramp
from .power import Power

_NAMES = {"random_forest": "the random forest", "ewma": "the trend", "rule": "the change-rate rule"}


def leading_method(scores: pd.DataFrame) -> str:
    """The forest where it was grown, else the trend: named beforehand, not picked by its score."""
    return "random_forest" if "random_forest" in set(scores["method"]) else "ewma"


def findings(
    power: Power, ramps: Sequence[Ramp], scores: pd.DataFrame, thresholds: pd.DataFrame
) -> Iterator[str]:
    onsets = []
    for ramp in ramps:
        own = scores[scores["direction"] == ramp.direction]
        method = leading_method(own)
        row = own.set_index("method").loc[method]
        yield _accuracy(power, ramp, _NAMES[method], row)
        if row["onsets"]:
            onsets.append(
                f"{row['onsets_warned']:.0%} of {row['onsets']:,.0f} new {ramp.noun} "
                f"({row['false_alarms_per_day']:,.1f} false alarms a day)"
            )
    if onsets:
        yield f"A warning came before {' and '.join(onsets)}."
    usual, _, rare = thresholds["threshold"]
    yield (
        f"Half of the {'daytime' if power.solar else 'time'}, output is within {usual:.0%} of its "
        f"mean over the last {describe_duration(ramps[0].window * power.step)}. A tenth of the "
        f"time it is more than {rare:.0%} away."
    )


def _accuracy(power: Power, ramp: Ramp, name: str, row: pd.Series) -> str:
    subject = f"{ramp.noun.capitalize()} of over {100 * ramp.threshold:g}%"
    if not row["event_share"]:
        return f"{subject} did not occur in the test period, so their warnings cannot be judged."
    if row["f1_gain_low"] > 0:
        verdict = "better than"
    elif row["f1_gain_high"] < 0:
        verdict = "worse than"
    else:
        verdict = "not clearly different from"
    return (
        f"{subject}, {describe_duration(ramp.lead * power.step)} ahead: {name} catches "
        f"{row['recall']:.0%}, and {row['precision']:.0%} of its warnings come true. That is "
        f"{verdict} assuming nothing changes (F1 {row['f1']:.2f} against "
        f"{row['f1'] - row['f1_gain']:.2f})."
    )
