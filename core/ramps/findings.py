"""The scores in plain sentences."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import pandas as pd

from ..data import describe_duration
from ..headline import SHARE, Figure
from ..plant.power import Power
from ..wording import counted, joined
from .events import Ramp

_NAMES = {"random_forest": "the random forest", "ewma": "the trend"}
_FEW_ONSETS = 10
_STEADY = 0.01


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
                f"{row['onsets_warned']:.0%} of {counted(row['onsets'], f'new {ramp.noun[:-1]}')} "
                f"({row['false_alarms_per_day']:,.1f} false alarms a day)"
            )
    if onsets:
        yield f"A warning came before {joined(onsets)}."
    usual, _, rare = thresholds["threshold"]
    time = "daytime" if power.solar else "time"
    mean = f"its mean over the last {describe_duration(ramps[0].window * power.step)}"
    if rare < _STEADY:
        yield f"Nine tenths of the {time}, output is within {_STEADY:.0%} of {mean}."
    else:
        yield (
            f"Half of the {time}, output is within {max(usual, _STEADY):.0%} of {mean}. A tenth of "
            f"the time it is more than {rare:.0%} away."
        )


def doubts(ramps: Sequence[Ramp], scores: pd.DataFrame) -> Iterator[str]:
    for ramp in ramps:
        own = scores[scores["direction"] == ramp.direction]
        method, rows = leading_method(own), own.set_index("method")
        ours, always = rows.loc[method], rows.loc["always"]
        if not ours["event_share"]:
            continue
        if ours["onsets"] < _FEW_ONSETS:
            yield (
                f"The test period holds few new {ramp.noun} ({ours['onsets']}), so their scores "
                "are uncertain."
            )
        if ours["f1"] <= always["f1"]:
            yield (
                f"For {ramp.noun}, {_NAMES[method]} does no better than warning all the time "
                f"(F1 {ours['f1']:.2f} against {always['f1']:.2f})."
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
    record = f"catches {row['recall']:.0%}, and {row['precision']:.0%} of its warnings come true"
    return (
        f"{subject}, {describe_duration(ramp.lead * power.step)} ahead: {name} "
        f"{record if row['recall'] else 'catches none'}. That is "
        f"{verdict} assuming nothing changes (F1 {row['f1']:.2f} against "
        f"{row['f1'] - row['f1_gain']:.2f})."
    )


def figures(ramps: Sequence[Ramp], scores: pd.DataFrame) -> Iterator[Figure]:
    for ramp in ramps:
        own = scores[scores["direction"] == ramp.direction]
        row = own.set_index("method").loc[leading_method(own)]
        if row["onsets"] >= _FEW_ONSETS:
            yield Figure(
                f"{ramp.direction}_warned",
                f"New {ramp.noun} warned of",
                row["onsets_warned"],
                SHARE,
            )
